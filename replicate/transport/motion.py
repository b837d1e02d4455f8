"""What every backend is given and gives back."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from replicate.arrays import Integers, Values
from replicate.turbulence.harmonic import HarmonicField
from replicate.turbulence.levels import GridField

Field = GridField | HarmonicField
Array = Any
"""A NumPy array, or one on the backend's device."""

ANCHOR_STEPS = 32
"""The adaptive solver lands exactly on every this many nominal steps, as in kernel/layout.h."""


class Method(IntEnum):
    BORIS = 0
    DOPRI5 = 1
    FIELD_LINE = 2
    UNIT_FIELD_LINE = 3


@dataclass(frozen=True)
class Motion:
    method: Method
    step: float  # v dt; for an adaptive method, only the unit in which intervals are counted
    omega: float  # 1 / rg; 1 for field lines
    tolerance: float


@dataclass
class Particles:
    position: Array  # float64 (3, particle)
    velocity: Array  # float32 (3, particle); of a field line, its tangent
    trial_step: Array  # float32 (particle,), where the adaptive solver resumes


class Tracer:
    """One field and one equation of motion, ready on a backend. These defaults suit one that computes on the host.

    On a GPU it may hold several fields. `field_of` then gives each particle's, as int32.
    """

    xp: Any = np  # or a module that mirrors NumPy on a device

    def to_device(self, array: Values) -> Array:
        return array

    def to_host(self, array: Array) -> Values:
        return np.asarray(array)

    def synchronise(self) -> None:
        """Wait for the queued work. A thread calls this before it first touches the tracer's arrays."""

    def field_at(self, position: Array, field_of: Array = None) -> Array:
        """B at float64 positions of shape (3, n)."""
        raise NotImplementedError

    def advance(self, particles: Particles, intervals: Integers, field_of: Array = None) -> tuple[Array, Array]:
        """Move `particles` in place through each interval, given in steps.

        Returns the positions and velocities after each, with axes (interval, 3, particle).
        """
        raise NotImplementedError
