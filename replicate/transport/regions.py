"""The regions that a particle can escape from. Each is centred on the particle's start, and has z along B0."""

from dataclasses import dataclass

import numpy as np

from replicate.arrays import Floats
from replicate.errors import ReplicateError
from replicate.reading.numbers import number_within
from replicate.transport.motion import Array

REGIONS = {"across": (0,), "along": (2,), "sphere": (0, 1, 2)}
"""The components of a displacement that count towards leaving each region."""


@dataclass(frozen=True)
class Region:
    """|Δx| < size for "across", |Δz| < size for "along", and |Δr| < size for "sphere"."""

    name: str
    size: float

    def __post_init__(self) -> None:
        if (name := str(self.name).strip().lower()) not in REGIONS:
            raise ReplicateError(f"region is {self.name!r}: choose one of {', '.join(REGIONS)}.")
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "size", float(number_within(self.size, "size", 1e-100, 1e100)))

    def depth(self, moved: Array) -> Array:
        """The distance to the boundary, which is negative outside. `moved` has the axes (..., component, particle)."""
        first, *others = (moved[..., axis, :] for axis in REGIONS[self.name])
        if not others:
            return self.size - abs(first)
        return self.size - sum((other * other for other in others), first * first) ** 0.5

    def diffusion_time(self, kappa: float) -> float:
        """The mean time to leave by diffusion: L²/2κ between two planes, and L²/6κ from a sphere if κ is isotropic."""
        return self.size * self.size / (2 * len(REGIONS[self.name]) * kappa)

    def diffusive_share(self, time: Floats) -> Floats:
        """The share that diffusion leaves inside after a time, which is in units of the mean time to leave."""
        n = np.arange(1, 200)[:, None]
        if self.name == "sphere":
            return (-2 * (-1) ** n * np.exp(-time * (n * np.pi) ** 2 / 6)).sum(axis=0)
        k = (n - 0.5) * np.pi
        return (-2 * (-1) ** n / k * np.exp(-time * k * k / 2)).sum(axis=0)


def crossing(inside: Array, outside: Array) -> Array:
    """The share of a step that has passed at the boundary, from the depths before and after that step."""
    return inside / (inside - outside)
