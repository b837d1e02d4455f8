"""Escape from a region, against advection and cooling (the paper's Section 4), in any consistent units."""

from dataclasses import dataclass
from typing import Any


def escape_time(size: Any, kappa: Any) -> Any:
    return size**2 / (2 * kappa)


@dataclass(frozen=True)
class PerpendicularEscape:
    """λ⊥ = `mean_free_path` (rg / `pivot`)^`slope`, across a region of `size`. Units: Lc and c."""

    mean_free_path: Any
    pivot: float
    slope: Any
    size: float

    @property
    def _time_at_pivot(self) -> Any:
        return escape_time(self.size, self.mean_free_path / 3)

    def advection_transition(self, speed: float) -> Any:
        """The rg below which advection is the faster way out."""
        return self.pivot * (self._time_at_pivot * speed / self.size) ** (1 / self.slope)

    def cooling_transition(self, cooling_time: float, at_rg: float) -> Any:
        """The rg above which cooling, whose time goes as 1/rg, is faster than escape."""
        return self.pivot * (cooling_time * at_rg / self.pivot / self._time_at_pivot) ** (1 / (1 - self.slope))
