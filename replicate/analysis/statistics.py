"""Means and errors over realisations, which are the independent blocks of a run."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from replicate.arrays import Values


class Measured(NamedTuple):
    """A number or an array, with its standard error."""

    value: Any
    error: Any

    @property
    def relative_error(self) -> Any:
        return self.error / abs(self.value)

    def times(self, factor: Any) -> "Measured":
        return Measured(self.value * factor, self.error * factor)

    def exp(self) -> "Measured":
        return Measured(1.0, self.error).times(np.exp(self.value))

    def over(self, other: "Measured") -> "Measured":
        """The ratio to an independent measurement."""
        ratio = self.value / other.value
        return Measured(ratio, abs(ratio) * np.hypot(self.relative_error, other.relative_error))


def mean_over_blocks(blocks: Values) -> Measured:
    """The blocks lie along the first axis."""
    return Measured(blocks.mean(axis=0), blocks.std(axis=0, ddof=1) / np.sqrt(len(blocks)))


def student(sigmas: float, blocks: int) -> float:
    """The errors that stand for so many σ when they come from the scatter of a few blocks. SciPy is slow to import."""
    z, freedom = sigmas, blocks - 1
    terms = (  # Abramowitz & Stegun 26.7.5
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return float(z + sum(term / freedom**power for power, term in enumerate(terms, 1)))


def jackknife(statistic: Callable[[Values], Any], blocks: Values) -> Measured:
    """A non-linear statistic of the mean block, with its error from leaving out each block in turn."""
    count, total = len(blocks), blocks.sum(axis=0, dtype=float)
    partial = np.array([statistic((total - block) / (count - 1)) for block in blocks])
    return Measured(statistic(total / count), partial.std(axis=0) * np.sqrt(count - 1))


def propagate(function: Callable[..., float], *inputs: Measured) -> Measured:
    """`function` of independent inputs, with their errors carried through to first order."""
    values, errors = np.array(inputs, float).T
    shifts = [function(*(values + nudge)) - function(*(values - nudge)) for nudge in np.diag(errors / 10)]
    return Measured(float(function(*values)), 5 * float(np.linalg.norm(shifts)))
