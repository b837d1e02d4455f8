"""The slopes that the text quotes, and the ratio at low rigidity."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from replicate.analysis.statistics import Measured, propagate
from replicate.analysis.tables import published_tables
from replicate.paper import results, scalings
from replicate.paper.scalings import HIGH, INTERMEDIATE, LOW, RESONANT, centre, low_rigidity_ratio, power_law
from replicate.paper.verdicts import RULES, WORDING, Comparison, compare
from replicate.paper.workspace import Workspace

RUNS = results.RUNS
_SOURCE = "Section 3.3"


def comparisons(data: Workspace) -> Iterator[Comparison]:
    cells, published = results.our_cells(data), published_tables().cells
    for eta in (0.2, 0.5, 0.8):
        claims = [
            ("lambda_par", "rg<0.1", RESONANT, 1 / 3),
            ("lambda_par", "rg>1", HIGH, 2),
            ("lambda_perp", "0.01<rg<1", INTERMEDIATE, 0.5),
            ("lambda_perp", "rg>1", HIGH, 0),
            ("ratio", "0.01<rg<1", INTERMEDIATE, 0.2),
        ]
        if eta in LOW:
            claims.append(("lambda_perp", f"rg<{LOW[eta][1]:g}", LOW[eta], 1 / 3))
        for quantity, where, span, slope in claims:
            ours, theirs = (power_law(table, quantity, eta, span).slope for table in (cells, published))
            note = f"the same fit to the published entries gives {theirs.value:.2f}"
            if quantity == "ratio":
                early = power_law(cells, quantity, eta, scalings.BEFORE_THE_TURNOVER).slope
                note += f"; this range includes the turnover, and for 0.01<rg<0.1 ours is {early.value:.2f}"
            row = compare("slope", _SOURCE, f"slope of {quantity} for {where} at eta={eta}", ours, slope, note=note)
            # The text is loose where the paper's own table fails it, by the rule that we are held to.
            if row.verdict != "agrees" and RULES["slope"](theirs, row.published) != "agrees":
                row = replace(row, cause=WORDING, reason="loose wording", evidence=f"{note.capitalize()}.")
            yield row
    for eta, printed in ((0.5, 3e-3), (0.8, 1e-2)):
        yield compare("estimate", _SOURCE, f"rg where lambda_perp steepens at eta={eta}", _bend(cells, eta), printed)
    yield ratio_comparison(cells)


def ratio_comparison(cells: pd.DataFrame) -> Comparison:
    return compare("simulated", "Section 4", "ratio for rg<0.003 at eta=0.5", low_rigidity_ratio(cells, 0.5), 0.02)


def _bend(cells: pd.DataFrame, eta: float) -> Measured:
    """Where the power laws fitted at low and at intermediate rigidity cross."""
    low, middle = (power_law(cells, "lambda_perp", eta, span) for span in (LOW[eta], INTERMEDIATE))
    first, second = (np.log(centre(cells, eta, span)) for span in (LOW[eta], INTERMEDIATE))

    def log_crossing(slope_1: float, height_1: float, slope_2: float, height_2: float) -> float:
        return (np.log(height_1 / height_2) + slope_2 * second - slope_1 * first) / (slope_2 - slope_1)

    return propagate(log_crossing, low.slope, low.at_pivot, middle.slope, middle.at_pivot).exp()
