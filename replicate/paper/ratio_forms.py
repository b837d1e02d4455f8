"""Rival forms for λ⊥/λ∥ at low rigidity. Each is fitted over the same ranges, and judged by the same rule."""

from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from replicate.analysis.statistics import Measured
from replicate.arrays import Floats
from replicate.paper.limit_plan import LEAST_CHANCE
from replicate.paper.scalings import ratio


class RatioForm(NamedTuple):
    """A polynomial in rg^`exponent`. Without an exponent, ln(λ⊥/λ∥) is a polynomial in ln rg."""

    name: str
    terms: int
    exponent: float | None

    def powers(self, rg: ArrayLike) -> Floats:
        variable = np.log(rg) if self.exponent is None else np.asarray(rg, float) ** self.exponent
        return variable[..., None] ** np.arange(self.terms)


TWO_TERMS, POWER_LAW, CONSTANT = FORMS = (
    RatioForm("R₀ + R₁ rg^(1/3)", 2, 1 / 3),
    RatioForm("power law", 2, None),
    RatioForm("constant", 1, 0),
)
SQUARE_ROOT = RatioForm("R₀ + R₁ rg^(1/2)", 2, 1 / 2)
UPPER_ENDS = (0.1, 0.01, 0.003, 0.001)


class Fit(NamedTuple):
    coefficients: Floats
    covariance: Floats
    chi_squared: float
    freedom: int


class Candidate(NamedTuple):
    """A form, fitted at each η to the entries whose rg is `below` some value."""

    form: RatioForm
    below: float
    fits: dict[float, Fit]

    @classmethod
    def fitted(cls, form: RatioForm, below: float, cells: pd.DataFrame) -> "Candidate":
        return cls(form, below, {eta: _fit(form, rows) for eta, rows in cells[cells.rg_over_lc < below].groupby("eta")})

    @property
    def chi_squared(self) -> float:
        return sum(fit.chi_squared for fit in self.fits.values())

    @property
    def freedom(self) -> int:
        return sum(fit.freedom for fit in self.fits.values())

    @property
    def chance(self) -> float:
        """The probability of fits this poor or worse, if the form were right at every η."""
        return float(chdtrc(self.freedom, self.chi_squared))

    @property
    def holds(self) -> bool:
        return self.chance >= LEAST_CHANCE

    def at(self, rg: ArrayLike, eta: float) -> Measured:
        powers, fit = self.form.powers(rg), self.fits[eta]
        value, error = powers @ fit.coefficients, np.sqrt(((powers @ fit.covariance) * powers).sum(axis=-1))
        return Measured(value, error).exp() if self.form.exponent is None else Measured(value, error)


def candidates(cells: pd.DataFrame, forms: tuple[RatioForm, ...] = FORMS) -> list[Candidate]:
    """Every form over every range that holds at least three entries at each η."""
    third_lowest = max(rows.rg_over_lc.nsmallest(3).max() for _, rows in cells.groupby("eta"))
    return [Candidate.fitted(form, end, cells) for form, end in product(forms, UPPER_ENDS) if end > third_lowest]


def _fit(form: RatioForm, rows: pd.DataFrame) -> Fit:
    """Weighted linear least squares."""
    found = ratio(rows)
    value, error = (np.log(found.value), found.relative_error) if form.exponent is None else found
    design, target = form.powers(rows.rg_over_lc.to_numpy()) / error[:, None], value / error
    covariance = np.linalg.inv(design.T @ design)
    coefficients = covariance @ design.T @ target
    return Fit(coefficients, covariance, float(np.sum((design @ coefficients - target) ** 2)), len(rows) - form.terms)
