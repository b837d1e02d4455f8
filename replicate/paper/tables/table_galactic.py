"""The Galactic estimates side by side."""

import math

from replicate.analysis.statistics import Measured
from replicate.paper import formats, results
from replicate.paper.numbers import galactic
from replicate.paper.scalings import INTERMEDIATE, LOW, power_law
from replicate.paper.workspace import Workspace

TITLE = "The Galactic estimates"
CAPTION = (
    "The rg/Lc below which advection beats escape across B0, and above which cooling does, at η = 0.5. Every row "
    "extrapolates λ⊥ from rg/Lc = 0.003, with the paper's two slopes or with the two that we fit."
)
RUNS = galactic.RUNS
OUTPUTS = {"galactic.md": "Transitions to advection and cooling"}


def _with_factor(rg: Measured) -> str:
    return f"{rg.value:.1e} (×/÷ {math.exp(rg.relative_error):.2f})"


def tabulate(data: Workspace) -> list[str]:
    cells = results.our_cells(data)
    slopes = {name: Measured(slope, 0.0) for name, slope in galactic.SLOPES.items()}
    for where, span in (("below 0.003", LOW[galactic.ETA]), ("from 0.01 to 1", INTERMEDIATE)):
        slope = power_law(cells, "lambda_perp", galactic.ETA, span).slope
        slopes[f"{slope.value:.2f}, ours {where}"] = slope
    rows = []
    for name, slope in slopes.items():
        rows.append([name])
        for process in galactic.TIMES:
            ours = galactic.our_transition(cells, process, slope)
            rows[-1] += [galactic.PRINTED.get((process, name), "–"), _with_factor(ours)]
    header = ["Slope of λ⊥", "Advection, printed", "Ours", "Cooling, printed", "Ours"]
    stated, ours = galactic.largest_aspect_ratio(data)
    note = (
        f"\nOur λ⊥ at rg = {galactic.START:g} is {formats.with_error(galactic.our_start(cells))}, where the paper "
        f"takes {galactic.STATED_PATH:g}. With our mean λ⊥/λ∥ below that rg, escape across B0 is the faster only if "
        f"L⊥/L∥ is below {ours.value:.2f}. The paper's ratio gives {stated:.2f}.\n"
    )
    return [formats.markdown(header, rows) + note]
