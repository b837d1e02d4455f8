"""One realisation of a field, as users hold it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from replicate.arrays import Floats, Values
from replicate.errors import ReplicateError
from replicate.reading.numbers import refuse_masked
from replicate.reading.units import in_unit
from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import Field, Method, Motion

_POINTS_AT_ONCE = 1 << 14


class Realisation:
    """One magnetic field, as a field's `realise` returns it.

    Call it on points of shape (..., 3), in the field's unit of length, to get B there in units of Brms.
    A snapshot keeps its file's axes and coordinates. In the other fields, B0 points along z.
    """

    def __init__(self, field: Any, drawn: Field, shortest: float, usage: Any) -> None:
        """Get one from a field's `realise`: this constructor is private."""
        self.field = field
        self._drawn, self._shortest, self._usage = drawn, shortest, usage
        self._tracer = CpuTracer(drawn, Motion(Method.BORIS, 1.0, 1.0, 1.0))

    def __repr__(self) -> str:
        return f"<A realisation of {self.field!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Realisation, (self.field, self._drawn, self._shortest, self._usage)

    def __call__(self, points: ArrayLike) -> Floats:
        given, frame = self._points(points, "points"), self.field.frame
        rows = given.reshape(-1, 3)
        found = np.empty(rows.shape)
        for some in (slice(first, first + _POINTS_AT_ONCE) for first in range(0, len(rows), _POINTS_AT_ONCE)):
            found[some] = turned(self._tracer.field_at(self._in_run_axes(rows[some]).T).T, frame)
        return found.reshape(given.shape)

    def _points(self, given: Any, name: str) -> Floats:
        refuse_masked(given, name)
        return vectors(in_unit(given, name, self.field.centimetres), name)

    def _in_run_axes(self, points: Floats) -> Floats:
        """A run has z along B0, and a snapshot's corner at zero."""
        return turned(points - self.field.corner, self.field.frame.T)

    def _usual_step(self, rg: float) -> float:
        """The step resolves the shortest wave, unless that is too short to scatter the particle at all."""
        of_a_run = self.field.dt(rg) * rg
        return float(min(of_a_run, max(self._shortest, of_a_run / 10)))


def vectors(given: Any, name: str) -> Floats:
    """Plain numbers as an array, with the component last."""
    refuse_masked(given, name)
    try:
        found = np.asarray(given, float)
    except (TypeError, ValueError):
        raise ReplicateError(f"{name} is not an array of numbers: give one of shape (n, 3).") from None
    if found.shape[-1:] != (3,):
        raise ReplicateError(f"{name} has the shape {found.shape}: give (n, 3), with x, y and z along the last axis.")
    if not np.isfinite(found).all():
        raise ReplicateError(f"{name} holds NaNs or infinities: give finite numbers.")
    return found


def turned(vectors: Values, rotation: Floats, axis: int = -1) -> Values:
    """The components lie along `axis`. A matrix product would round differently from one processor to another."""
    if (rotation == np.eye(3)).all():
        return vectors
    x, y, z = np.moveaxis(np.asarray(vectors, float), axis, 0)
    return np.stack([x * row[0] + y * row[1] + z * row[2] for row in rotation], axis)
