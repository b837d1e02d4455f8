"""Following chosen particles or field lines through one field, and recording them at chosen times."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from replicate.arrays import Floats, Integers
from replicate.fields.realisation import turned
from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import Field, Method, Motion, Particles
from replicate.transport.regions import Region, crossing

BLOCK = 64
"""The particles that a thread takes at once."""

_STEPS_IN_A_CALL = 2**13  # so that an interruption is seen soon
_SAMPLES_IN_A_CALL = 2**13  # of all its particles, so that they stay in the cache until they are copied
_STEPS_BETWEEN_REMOVALS = 256


class Call(NamedTuple):
    """One call of the kernel. Each interval ends on one of the times from `first` on, unless `first` is None."""

    step: float
    intervals: Integers
    first: int | None


class Timetable:
    """Equal steps from each of the rising, positive `times` to the next, none of them above `longest`."""

    def __init__(self, times: Floats, longest: float) -> None:
        self.spans = np.diff(times, prepend=0)
        self.counts = np.ceil(self.spans / longest * (1 - 1e-9)).astype(np.int64)
        self.steps = (self.spans / self.counts).astype(np.float32)
        self._totals = np.append(0, np.cumsum(self.counts))
        self._changes = np.append(np.flatnonzero(np.diff(self.steps)) + 1, len(times))

    def calls(self, most_steps: int, most_samples: int) -> Iterator[Call]:
        """Intervals that have the same step go together, and a long one goes in pieces."""
        first = 0
        while first < len(self.counts):
            step, count = float(self.steps[first]), int(self.counts[first])
            for _ in range((count - 1) // most_steps):
                yield Call(step, np.array([most_steps]), None)
            alike = self._changes[self._changes.searchsorted(first, "right")]
            within = self._totals.searchsorted(self._totals[first] + most_steps, "right") - 1
            end = int(max(first + 1, min(alike, within, first + most_samples)))
            intervals = self.counts[first:end].copy()
            intervals[0] = (count - 1) % most_steps + 1
            yield Call(step, intervals, first)
            first = end


@dataclass(frozen=True)
class Follower:
    """One way in time. It takes particles in the run's axes, and records them in the user's."""

    field: Field
    motion: Motion
    timetable: Timetable
    sign: int  # −1 for the past
    frame: Floats
    corner: Floats
    report: Callable[[int], None]  # is told of the particle steps done, and may raise to stop the work

    def _begin(self, position: Floats, direction: Floats) -> tuple[CpuTracer, Particles]:
        """The past is the future of a particle that is sent the opposite way, through the opposite field."""
        is_line = self.motion.method != Method.BORIS
        tracer = CpuTracer(-self.field if is_line and self.sign < 0 else self.field, self.motion)
        velocity = (self.sign * direction.T).astype(np.float32, order="C")
        return tracer, Particles(position.T.copy(), velocity, np.full(len(position), self.motion.step, np.float32))

    def _advance(self, tracer: CpuTracer, moving: Particles, step: float, intervals: Integers) -> list[Floats]:
        omega = self.motion.omega * (self.sign if self.motion.method == Method.BORIS else 1)
        tracer.motion = replace(self.motion, step=step, omega=omega)
        return list(tracer.advance(moving, intervals))

    def _record(self, samples: list[Floats], paths: list[Floats], first: int) -> None:
        """`samples` have the axes (time, component, particle), and `paths` (particle, time, component)."""
        position, direction = samples
        if self.motion.method == Method.FIELD_LINE:
            direction = direction / np.sqrt(np.square(direction).sum(axis=1, keepdims=True) + 1e-36)
        position, direction = (turned(vectors, self.frame, axis=1) for vectors in (position, direction))
        if self.corner.any():
            position = position + self.corner[:, None]
        for path, values in zip(paths, (position, direction if self.sign > 0 else -direction), strict=True):
            path[:, first : first + len(values)] = values.transpose(2, 0, 1)

    def follow(self, position: Floats, direction: Floats, paths: list[Floats]) -> None:
        """Fill in `paths`, the positions and directions at the times, from those at time zero."""
        tracer, moving = self._begin(position, direction)
        for step, intervals, first in self.timetable.calls(_STEPS_IN_A_CALL, _SAMPLES_IN_A_CALL // len(position)):
            samples = self._advance(tracer, moving, step, intervals)
            if first is not None:
                self._record(samples, paths, first)
            self.report(len(position) * int(intervals.sum()))

    def follow_within(
        self, region: Region, position: Floats, direction: Floats, paths: list[Floats], escape_times: Floats
    ) -> None:
        """Follow each particle only until it first leaves `region`, and fill in its time. It then stays there."""
        tracer, moving = self._begin(position, direction)
        inside, origin, time, recorded = np.arange(len(position)), position.T, 0.0, 0
        final = np.zeros((2, 3, len(position)))
        for step, intervals, first in self.timetable.calls(_STEPS_BETWEEN_REMOVALS, _STEPS_BETWEEN_REMOVALS):
            before = np.array([moving.position, moving.velocity])[:, None]
            after = self._advance(tracer, moving, step, np.ones(intervals.sum(), np.int64))
            states = np.concatenate([before, after], axis=1)
            depth = region.depth(states[0] - origin[:, inside])
            (leaving,) = np.nonzero((depth <= 0).any(axis=0))
            for own, last in zip(leaving, (depth[:, leaving] <= 0).argmax(axis=0) - 1, strict=True):
                share, pair = crossing(*depth[last : last + 2, own]), states[:, last : last + 2, :, own]
                at_exit = final[..., inside[own]] = pair[:, 0] + share * (pair[:, 1] - pair[:, 0])
                at_exit[1] = final[1, :, inside[own]] = at_exit[1] / np.sqrt(np.square(at_exit[1]).sum())
                states[:, last + 1 :, :, own] = at_exit[:, None]
                escape_times[inside[own]] = self.sign * (time + (last + share) * step)
            if first is not None:
                samples = np.repeat(final[:, None], len(intervals), axis=1)
                samples[..., inside] = states[:, np.cumsum(intervals)]
                self._record(list(samples), paths, first)
                recorded = first + len(intervals)
            time += step * int(intervals.sum())
            self.report(len(position) * int(intervals.sum()))
            inside = np.delete(inside, leaving)
            moving = Particles(*(np.delete(array, leaving, -1).copy() for array in vars(moving).values()))
            if not len(inside):
                break
        if recorded < len(self.timetable.counts):
            self._record(list(final[:, None]), paths, recorded)
            for path in paths:
                path[:, recorded + 1 :] = path[:, recorded, None].copy()
