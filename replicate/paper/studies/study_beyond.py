"""Whether λ⊥ returns to slope 1/3 in the cells that the paper could not afford."""

import pandas as pd

from replicate.paper import formats, results
from replicate.paper.cells import BEYOND, TABLE_1
from replicate.paper.scalings import INTERMEDIATE, LOW, power_law, rows_in
from replicate.paper.workspace import Workspace

TITLE = "Slopes beyond the paper"
CAPTION = "The slopes at low rigidity with the entries that the paper leaves empty, read in three windows of time."
RUNS = (*TABLE_1, *BEYOND)
OUTPUTS = {"beyond-slopes.md": "Slopes in rg"}

# The paper names no range for η = 0.2, so it takes that of η = 0.5. That was fixed before the slopes were seen.
_RANGES = {0.2: LOW[0.5], 0.8: LOW[0.5]}


def tabulate(data: Workspace) -> list[str]:
    rows = []
    for eta, span in _RANGES.items():
        for title, later in (("2× earlier", 0.5), ("**as in Table 1**", 1.0), ("2× later", 2.0)):
            cells = pd.concat([results.our_cells(data, later), results.cells_beyond(data, later)])
            low, middle = (power_law(cells, "lambda_perp", eta, within).slope for within in (span, INTERMEDIATE))
            along = power_law(cells, "lambda_par", eta, span).slope
            slopes = map(formats.with_error, (low, middle, along))
            rows.append(
                [
                    f"{eta}",
                    title,
                    str(len(rows_in(cells, eta, span))),
                    *slopes,
                    f"{(low.value - 1 / 3) / low.error:+.1f}σ",
                ]
            )
    header = [
        "η",
        "Window",
        "Entries",
        "λ⊥ for rg < 0.003",
        "λ⊥ for 0.01 < rg < 1",
        "λ∥ for rg < 0.003",
        "λ⊥'s distance from 1/3",
    ]
    return [formats.markdown(header, rows)]
