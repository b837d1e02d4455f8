"""The paper's main claim, that λ⊥ returns to slope 1/3 at low rigidity, and whether short runs could fake it."""

import numpy as np
import pandas as pd

from replicate.analysis.asymptotic import window_mean
from replicate.paper import formats, results
from replicate.paper.cells import TABLE_1
from replicate.paper.scalings import INTERMEDIATE, LOW, power_law
from replicate.paper.workspace import Workspace

TITLE = "The main claim"
CAPTION = (
    "The paper's main claim is that λ⊥ returns to slope 1/3 at low rigidity. Runs that are too short would fake that, "
    "so each row reads λ⊥ in another window of time."
)
RUNS = TABLE_1
OUTPUTS = {"low-rigidity.md": "The slope of λ⊥, by window"}

_SHORT_RUN = 100.0


def _cut_short(data: Workspace) -> pd.DataFrame:
    """Table 1 as it would be if every run had ended at the same, early, time."""
    cells = results.our_cells(data).copy()
    cells[["lambda_perp", "lambda_perp_err"]] = [
        window_mean(data.load(spec), "perp", _SHORT_RUN / 2).times(3) for spec in TABLE_1
    ]
    return cells


def tabulate(data: Workspace) -> list[str]:
    windows = {
        f"cut short at vt = {_SHORT_RUN:g} Lc": _cut_short(data),
        "2× earlier": results.our_cells(data, 0.5),
        "**as in Table 1**": results.our_cells(data),
        "2× later": results.our_cells(data, 2),
        "3× later": results.our_cells(data, 3),
    }
    rows = []
    for eta in LOW:
        for title, cells in windows.items():
            low, middle = (power_law(cells, "lambda_perp", eta, span).slope for span in (LOW[eta], INTERMEDIATE))
            flatter = (middle.value - low.value) / np.hypot(low.error, middle.error)
            from_third = (low.value - 1 / 3) / low.error
            rows.append([eta, title, low, middle, f"{flatter:.1f}σ", f"{from_third:+.1f}σ"])
    header = ["η", "Window", "Slope at low rg", "Slope for 0.01 < rg < 1", "Flatter by", "Distance from 1/3"]
    return [formats.markdown(header, rows)]
