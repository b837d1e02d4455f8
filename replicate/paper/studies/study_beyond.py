"""Whether λ⊥ returns to slope 1/3 in the cells that the paper could not afford."""

from itertools import product

from replicate.paper import formats, results
from replicate.paper.cells import BEYOND, TABLE_1
from replicate.paper.scalings import INTERMEDIATE, LOW, power_law, rows_in
from replicate.paper.workspace import Workspace

TITLE = "Slopes beyond the paper"
CAPTION = "The slopes at low rigidity with the entries that the paper leaves empty, read in three windows of time."
RUNS = (*TABLE_1, *BEYOND)
OUTPUTS = {"beyond-slopes.md": "Slopes in rg"}

# The paper names no range for η = 0.2, so it takes that of η = 0.5. That was fixed before the slopes were seen.
_LOW = LOW[0.5]
_WINDOWS = {"2× earlier": 0.5, "**as in Table 1**": 1.0, "2× later": 2.0}
_SLOPES = {
    "λ⊥ for rg < 0.003": ("lambda_perp", _LOW),
    "λ⊥ for 0.01 < rg < 1": ("lambda_perp", INTERMEDIATE),
    "λ∥ for rg < 0.003": ("lambda_par", _LOW),
}


def tabulate(data: Workspace) -> list[str]:
    rows = []
    for eta, (title, later) in product((0.2, 0.8), _WINDOWS.items()):
        cells = results.extended_cells(data, later)
        low, middle, along = (power_law(cells, name, eta, span).slope for name, span in _SLOPES.values())
        entries, apart = len(rows_in(cells, eta, _LOW)), (low.value - 1 / 3) / low.error
        rows.append([eta, title, entries, low, middle, along, f"{apart:+.1f}σ"])
    return [formats.markdown(["η", "Window", "Entries", *_SLOPES, "λ⊥'s distance from 1/3"], rows)]
