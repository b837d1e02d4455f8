"""Can one rule for the paper's unstated t_max bring the half-plane cells to the published ones?

The paper averages from t_max/2 to t_max. These fits to published values enter no other result.
"""

from collections.abc import Callable

import numpy as np

from replicate.analysis.asymptotic import mean_free_path, window_mean, window_start
from replicate.analysis.statistics import Measured
from replicate.analysis.tables import published_path
from replicate.paper import formats
from replicate.paper.cells import HALF_PLANE
from replicate.paper.verdicts import RULES
from replicate.paper.workspace import Workspace
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES

TITLE = "The length of the paper's runs"
CAPTION = (
    "The paper does not say how long its runs are. Each row fits a rule for that length to the published values, with "
    "the half plane. This can refute a rule, but not confirm one."
)
RUNS = HALF_PLANE
OUTPUTS = {"window.md": "Ours against published, by rule"}

Scale = Callable[[Run], float]
"""t_max is the fitted number times this."""


def _lambda_par(run: Run) -> float:
    return mean_free_path(run, "par").value


# The title, the scale, the range to search, and the axes that it is fitted to.
_RULES: tuple[tuple[str, Scale, tuple[float, float], slice], ...] = (
    ("{:.2g} λ∥, fitted to λ∥ alone", _lambda_par, (1, 1e3), slice(1)),
    ("{:.0f} λ∥", _lambda_par, (1, 1e3), slice(2)),
    ("vt = {:.4g} Lc", lambda run: 1.0, (10, 1e4), slice(2)),
    ("Ωt = {:,.0f}", lambda run: run.parameters.rg, (1e3, 1e7), slice(2)),
    ("{:.2g} of ours for λ⊥", lambda run: 2 * window_start(run, "perp"), (0.02, 2), slice(2)),
)


def _ending_at(run: Run, t_max: float) -> list[Measured]:
    start = min(t_max, run.moments["lag"][-1] / 2) / 2  # by half its length, a run has levelled off
    return [window_mean(run, axis, start).times(3) for axis in AXES]


def tabulate(data: Workspace) -> list[str]:
    runs = [data.load(spec) for spec in RUNS]
    published = np.array([[published_path(spec.rg, spec.eta, axis) for axis in AXES] for spec in RUNS])

    def row(title: str, ours: list[list[Measured]]) -> list[str]:
        values = np.array(ours)  # by cell, axis, and value or error
        verdicts = [
            RULES["simulated"](Measured(*a), Measured(*b))
            for a, b in zip(values.reshape(-1, 2), published.reshape(-1, 2), strict=True)
        ]
        ratios = np.abs(values[..., 0] / published[..., 0]).T
        return [title, *map(formats.misses, ratios), f"{verdicts.count('agrees')} of {len(verdicts)}"]

    rows = [row("Our own windows, not fitted", [[mean_free_path(run, axis) for axis in AXES] for run in runs])]
    for title, rule, span, axes in _RULES:
        scales = [rule(run) for run in runs]
        tried = {
            number: [_ending_at(run, number * scale) for run, scale in zip(runs, scales, strict=True)]
            for number in np.geomspace(*span, 41)
        }
        best = min(tried, key=lambda n: np.sum(np.log(np.abs(np.array(tried[n]) / published)[:, axes, 0]) ** 2))
        rows.append(row(title.format(float(f"{best:.2g}")), tried[best]))
    header = ["t_max, fitted", "λ∥: mean, rms, worst", "λ⊥: mean, rms, worst", "Values that agree"]
    return [formats.markdown(header, rows)]
