"""A Gaussian process over rg, η and γ (Rasmussen & Williams 2006, chapter 2). It weighs each entry by its error."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from replicate.analysis.statistics import Measured
from replicate.arrays import Floats, Mask

_POINTS_AT_ONCE = 2048  # or a large grid would fill the memory


class Points(NamedTuple):
    """Flat arrays of one length."""

    rg: Floats
    eta: Floats
    gamma: Floats

    def where(self, chosen: Mask | slice) -> "Points":
        return Points(*(coordinate[chosen] for coordinate in self))


def _matern(first: Floats, second: Floats, length: float) -> Floats:
    distance = np.sqrt(5) * np.abs(first[:, None] - second) / length
    return (1 + distance + distance**2 / 3) * np.exp(-distance)


def _depth(points: Points) -> Floats:
    """The e-folds of rg below those at which the slopes still change quickly."""
    return np.log1p(0.03 / points.rg)


def _coordinates(points: Points) -> tuple[Floats, Floats, Floats]:
    """The coefficients change fastest near rg = Lc and near η = 1, so these two are stretched there."""
    rigidity = np.log(points.rg + 0.03) - _depth(points) / 10
    return rigidity, np.log((points.eta + 0.05) / (1.2 - points.eta)), 6 * points.gamma


@dataclass(frozen=True)
class Smoothness:
    """How far, and how fast, the logarithm of a coefficient may depart from its rough formula."""

    size: float
    rg_length: float
    eta_length: float
    gamma_length: float
    slope: float  # of a power law that goes on below the entries
    scatter: float  # from entry to entry, beyond their errors

    def _sizes(self, points: Points) -> tuple[Floats, Floats]:
        """The rough formulae are exact at high rigidity, so the departure fades there."""
        return self.size / (1 + (points.rg / 2) ** 1.5), self.slope * _depth(points)

    def covariance(self, first: Points, second: Points) -> Floats:
        rg, eta, gamma = zip(_coordinates(first), _coordinates(second), strict=True)
        local, power_law = map(np.outer, self._sizes(first), self._sizes(second))
        along_rg = local * _matern(*rg, self.rg_length) + power_law
        return along_rg * _matern(*eta, self.eta_length) * _matern(*gamma, self.gamma_length)

    def predict(self, known: Points, measured: Measured, wanted: Points, shared: Floats | float = 0) -> Measured:
        """`shared` is a part of the entries' errors that is common to them, and so does not average out."""
        noise = np.diag(measured.error**2 + self.scatter**2)
        inverse = np.linalg.inv(self.covariance(known, known) + noise)
        value, variance = np.empty((2, len(wanted.rg)))
        for start in range(0, len(value), _POINTS_AT_ONCE):
            part = slice(start, start + _POINTS_AT_ONCE)
            between = self.covariance(wanted.where(part), known)
            weights = between @ inverse
            prior = np.hypot(*self._sizes(wanted.where(part))) ** 2 + self.scatter**2
            value[part] = weights @ measured.value
            variance[part] = prior - np.sum(weights * between, axis=1) + np.sum(weights * shared, axis=1) ** 2
        return Measured(value, np.sqrt(variance))
