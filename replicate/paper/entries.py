"""Every coefficient that we have measured in the paper's kind of field, as one table."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from replicate.analysis.asymptotic import isotropic_mean_free_path, mean_free_path
from replicate.analysis.first_plateau import excess, excess_on_field_lines, first_plateau
from replicate.analysis.statistics import Measured
from replicate.analysis.tensor import drift_path
from replicate.paper import limit_plan, wider
from replicate.paper.catalogue import RunSpec
from replicate.paper.cells import BEYOND, TABLE_1, TABLE_2
from replicate.paper.workspace import Workspace
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES
from replicate.turbulence.spectrum import KOLMOGOROV

LONG = (*TABLE_1, *TABLE_2, *BEYOND, *limit_plan.KRAICHNAN, *wider.FULL)
"""The runs that last until both mean free paths are final."""
SHORT = (*wider.PLATEAUS, *(checks["default"] for checks in wider.NUMERICS.values()))
RUNS = (*LONG, *wider.DRIFT, *SHORT)

_KEYS = ["gamma", "eta", "rg_over_lc"]
_QUANTITIES = ("lambda_par", "lambda_perp", "lambda_drift", "first_plateau")


def gamma_of(spec: RunSpec) -> float:
    return float(spec.options.get("gamma", KOLMOGOROV))


def lowest_long_run(eta: float, gamma: float) -> RunSpec:
    return min((spec for spec in LONG if (spec.eta, gamma_of(spec)) == (eta, gamma)), key=lambda spec: spec.rg)


def assumed_excess(data: Workspace, eta: float, gamma: float) -> Measured:
    """The first plateau over the final λ∥, below the long runs.

    It grows as rg falls, so it lies between the last measured value and its limit. The error reaches both.
    """
    last, limit = excess(data.load(lowest_long_run(eta, gamma))), excess_on_field_lines(eta, gamma)
    return Measured((last.value + limit) / 2, np.hypot(limit - last.value, last.error) / 2)


def mean_free_paths(run: Run) -> dict[str, Measured]:
    """What a long run adds to the table."""
    if run.parameters.field.eta == 1:
        return dict.fromkeys(("lambda_par", "lambda_perp"), isotropic_mean_free_path(run))
    found = {f"lambda_{axis}": mean_free_path(run, axis) for axis in AXES}
    return found | ({"lambda_drift": drift_path(run)} if "drift" in run.moments else {})


def _readings(data: Workspace) -> Iterator[tuple[RunSpec, dict[str, Measured]]]:
    for spec in LONG:
        yield spec, mean_free_paths(data.load(spec))
    for spec in wider.DRIFT:
        yield spec, {"lambda_drift": drift_path(data.load(spec))}
    for spec in SHORT:
        found = {"first_plateau": first_plateau(data.load(spec))}
        if spec.rg < lowest_long_run(spec.eta, gamma_of(spec)).rg:
            found["lambda_par"] = found["first_plateau"].over(assumed_excess(data, spec.eta, gamma_of(spec)))
        yield spec, found


@cache
def all_entries(data: Workspace) -> pd.DataFrame:
    """One row for each (γ, η, rg). Two runs of one quantity are averaged by their errors."""
    long = pd.DataFrame(
        [
            (gamma_of(spec), spec.eta, spec.rg, name, measured.value / measured.error**2, measured.error**-2)
            for spec, found in _readings(data)
            for name, measured in found.items()
        ],
        columns=[*_KEYS, "name", "weighted", "weight"],
    )
    sums = long.pivot_table(index=_KEYS, columns="name", aggfunc="sum")
    columns: dict[str, pd.Series] = {}
    for name in _QUANTITIES:
        weight = sums["weight", name]
        columns |= {name: sums["weighted", name] / weight, f"{name}_err": weight**-0.5}
    return pd.DataFrame(columns).reset_index()
