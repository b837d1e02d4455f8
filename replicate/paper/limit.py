"""The new cells that test the limit of λ⊥/λ∥ at low rigidity."""

from dataclasses import replace

import numpy as np
import pandas as pd

from replicate.analysis.asymptotic import mean_free_path, window_mean, window_start
from replicate.analysis.statistics import Measured
from replicate.measurements.kinds import SHARED
from replicate.paper import limit_plan as plan
from replicate.paper.catalogue import variant
from replicate.paper.cells import TABLE_1
from replicate.paper.ratio_forms import FORMS, SQUARE_ROOT, Candidate, candidates
from replicate.paper.results import extended_cells, our_cells
from replicate.paper.workspace import Workspace
from replicate.runs.moments import Run
from replicate.runs.parameters import Axis
from replicate.turbulence.spectrum import KOLMOGOROV

# These runs are far too short for λ⊥. They only measure what the lowest run's cheaper settings do to λ∥.
STEPS = {
    title: variant(
        plan.LOWEST_RG, plan.ETA, f"dt{dt}", dt=dt, levels=levels, t_max=8, particles=16384, edition=2, keep=4
    )
    for title, dt, levels in (("long", 0.5, 14), ("default", 0.3, 15))
}
_EARLY = 0.5  # a few scattering times at the lowest rg
_NEXT_LOWEST = tuple(spec for spec in TABLE_1 if spec.eta == plan.ETA and spec.rg < 1e-3)


def pooled(runs: list[Run]) -> Run:
    """Runs that differ in their seeds alone, as one run with all their realisations."""
    stacked = runs[0].moments.keys() - SHARED | {"particles"}
    moments = runs[0].moments | {name: np.concatenate([run.moments[name] for run in runs]) for name in stacked}
    counts = {"realisations": len(moments["particles"]), "particles": int(moments["particles"].sum())}
    return replace(runs[0], parameters=runs[0].parameters.changed(**counts), moments=moments)


def lowest_run(data: Workspace) -> Run:
    return pooled([data.load(spec) for spec in plan.PARTS])


def lowest_path(data: Workspace, axis: Axis, later: float = 1.0) -> Measured:
    """λ at the lowest rg. Its error is no less than the next runs have in a window as far through their length."""
    run = lowest_run(data)
    found, share = mean_free_path(run, axis, later), later * window_start(run, axis) / run.moments["lag"][-1]
    variances = [
        window_mean(other, axis, share * other.moments["lag"][-1]).relative_error ** 2
        * other.parameters.sampling.particles
        for other in map(data.load, _NEXT_LOWEST)
    ]
    expected = found.value * np.sqrt(np.mean(variances) / run.parameters.sampling.particles)
    return Measured(found.value, max(found.error, expected))


def lowest_ratio(data: Workspace, later: float = 1.0) -> Measured:
    return lowest_path(data, "perp", later).over(lowest_path(data, "par"))


def effect_of_settings(data: Workspace) -> Measured:
    """The factor by which the longer step and the missing level change λ∥ at the lowest rg."""
    long, default = (window_mean(data.load(spec), "par", _EARLY) for spec in STEPS.values())
    return long.over(default)


def kraichnan_cells(data: Workspace) -> pd.DataFrame:
    return our_cells(data, specs=plan.KRAICHNAN[::-1])


def kolmogorov_candidates(data: Workspace) -> list[Candidate]:
    return candidates(extended_cells(data))


def kraichnan_candidates(data: Workspace) -> list[Candidate]:
    return candidates(kraichnan_cells(data), (SQUARE_ROOT, *FORMS))


def new_cells(data: Workspace) -> pd.DataFrame:
    series = kraichnan_cells(data).assign(gamma=1.5)
    lowest = [plan.LOWEST_RG, plan.ETA, *lowest_path(data, "par"), *lowest_path(data, "perp"), KOLMOGOROV]
    return pd.concat([pd.DataFrame([lowest], columns=series.columns), series], ignore_index=True)
