"""Power laws in rigidity, over the ranges that the paper's text names."""

import numpy as np
import pandas as pd

from replicate.analysis.fits import FittedPowerLaw, fit_power_law
from replicate.analysis.statistics import Measured
from replicate.analysis.tables import measured

Range = tuple[float, float]

RESONANT: Range = (0, 0.1)
LOW: dict[float, Range] = {0.5: (0, 3e-3), 0.8: (0, 1e-2)}
INTERMEDIATE: Range = (1e-2, 1)
BEFORE_THE_TURNOVER: Range = (1e-2, 0.1)  # not the paper's range: no verdict rests on it
HIGH: Range = (1, np.inf)


def rows_in(cells: pd.DataFrame, eta: float, span: Range) -> pd.DataFrame:
    return cells[(cells.eta == eta) & cells.rg_over_lc.between(*span)]


def ratio(rows: pd.DataFrame) -> Measured:
    return measured(rows, "lambda_perp").over(measured(rows, "lambda_par"))


def values(rows: pd.DataFrame, quantity: str) -> Measured:
    """A column of Table 1, or `ratio` for λ⊥/λ∥."""
    return ratio(rows) if quantity == "ratio" else measured(rows, quantity)


def centre(cells: pd.DataFrame, eta: float, span: Range) -> float:
    """The rg at which the errors of λ⊥'s fitted slope and height are independent."""
    rows = rows_in(cells, eta, span)
    weights = values(rows, "lambda_perp").relative_error ** -2.0
    return float(np.exp(np.average(np.log(rows.rg_over_lc), weights=weights)))


def power_law(cells: pd.DataFrame, quantity: str, eta: float, span: Range) -> FittedPowerLaw:
    rows = rows_in(cells, eta, span)
    return fit_power_law(rows.rg_over_lc, values(rows, quantity), centre(cells, eta, span))


def low_rigidity_ratio(cells: pd.DataFrame, eta: float) -> Measured:
    """The weighted mean of λ⊥/λ∥."""
    low = ratio(rows_in(cells, eta, LOW[eta]))
    weights = low.relative_error**-2.0
    return Measured(np.average(np.log(low.value), weights=weights), weights.sum() ** -0.5).exp()
