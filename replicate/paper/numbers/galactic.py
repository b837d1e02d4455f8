"""The Galactic estimates of Section 4: from the paper's stated inputs, and from our λ⊥."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from replicate.analysis.fits import fit_power_law
from replicate.analysis.statistics import Measured, propagate
from replicate.paper import results
from replicate.paper.cells import TABLE_1
from replicate.paper.scalings import LOW, low_rigidity_ratio, rows_in, values
from replicate.paper.verdicts import Comparison, arithmetic, compare
from replicate.paper.workspace import Workspace

# The paper's scenario, in units of Lc and c. It extrapolates λ⊥ from `STATED_PATH` at rg = `START`.
ETA, START, STATED_PATH, _STATED_RATIO = 0.5, 3e-3, 1e-2, 0.02
_SIZE, _SPEED, _COOLING_TIME, RG_AT_1_GV = 100, 2 / 3 * 1e-5, 1e7, 1e-8
SLOPES = {"1/3": 1 / 3, "1/2": 1 / 2}

RUNS = TABLE_1
_SOURCE = "Section 4"

TIMES = {"advection": (_SIZE / _SPEED, 0), "cooling": (_COOLING_TIME * RG_AT_1_GV / START, -1)}
"""Each process's time at `START`, and the power of rg that it goes with."""
PRINTED = {
    ("advection", "1/3"): "3e-6",
    ("advection", "1/2"): "3e-5",
    ("cooling", "1/3"): "3.1e-10",
    ("cooling", "1/2"): "1.5e-12",
}


def transition(process: str, path: float, slope: float) -> float:
    """The rg at which escape across B0, with λ⊥ = `path` (rg / START)^`slope`, takes as long as `process`."""
    escape_time = _SIZE**2 / (2 * path / 3)
    time, power = TIMES[process]
    return float(START * (escape_time / time) ** (1 / (slope + power)))


def our_start(cells: pd.DataFrame) -> Measured:
    """λ⊥ at `START`, from a power law through the entries below it."""
    rows = rows_in(cells, ETA, LOW[ETA])
    return fit_power_law(rows.rg_over_lc, values(rows, "lambda_perp"), START).at_pivot


def our_transition(cells: pd.DataFrame, process: str, slope: Measured) -> Measured:
    """The paper's estimate with our λ⊥ in place of its own. The errors of λ⊥ and `slope` are taken as independent."""
    return propagate(lambda *inputs: np.log(transition(process, *inputs)), our_start(cells), slope).exp()


def largest_aspect_ratio(data: Workspace) -> tuple[float, Measured]:
    """The L⊥/L∥ below which escape across B0 is the faster: from the stated ratio, and from ours."""
    return float(np.sqrt(_STATED_RATIO)), propagate(np.sqrt, low_rigidity_ratio(results.our_cells(data), ETA))


def comparisons(data: Workspace) -> Iterator[Comparison]:
    for (process, slope), printed in PRINTED.items():
        name = f"rg of the {process} transition for slope {slope}"
        from_inputs = transition(process, STATED_PATH, SLOPES[slope])
        yield arithmetic(_SOURCE, f"{name} from the stated inputs", from_inputs, printed)
        ours = our_transition(results.our_cells(data), process, Measured(SLOPES[slope], 0.0))
        yield compare("estimate", _SOURCE, f"{name} from our lambda_perp", ours, float(printed), note="extrapolated")
    shallow, steep = (transition("cooling", STATED_PATH, slope) for slope in SLOPES.values())
    yield arithmetic(_SOURCE, "factor between the cooling transitions", shallow / steep, "2e2")
    apart = (RG_AT_1_GV / START) ** (SLOPES["1/3"] - SLOPES["1/2"])
    yield arithmetic(_SOURCE, "factor between the two slopes at 1 GV", apart, "10^1")
    stated, ours = largest_aspect_ratio(data)
    note = "the published value follows from its ratio 0.02"
    yield compare("simulated", _SOURCE, "largest aspect ratio for perpendicular escape", ours, stated, note=note)
