"""The power-law spectrum, in units of Lc and Brms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

LEVEL_RATIO = 2.5
"""Longest over shortest wavelength of one level, as in the paper."""


@dataclass(frozen=True)
class Spectrum:
    """g(k) ∝ k^(−γ) for k ≥ 2π/Lmax, with total variance δB² = η.

    It is normalised as if it went on to k = ∞, so leaving out small scales drops their power
    and does not rescale the rest.
    """

    eta: float
    gamma: float = 5 / 3

    @property
    def mean_field(self) -> float:
        return float(np.sqrt(1 - self.eta))

    @property
    def longest_wavelength(self) -> float:
        """Lmax, from Lc = Lmax (γ − 1) / (2γ) = 1."""
        return 2 * self.gamma / (self.gamma - 1)

    def level_edge(self, level: int) -> float:
        """The longest wavelength of `level`, and the shortest of the level above."""
        return self.longest_wavelength / LEVEL_RATIO**level

    def variance_below(self, wavelength: ArrayLike) -> NDArray[np.float64]:
        return self.eta * (np.asarray(wavelength, float) / self.longest_wavelength) ** (self.gamma - 1)

    def level_variance(self, level: int) -> float:
        longest, shortest = self.level_edge(level), self.level_edge(level + 1)
        return float(self.variance_below(longest) - self.variance_below(shortest))
