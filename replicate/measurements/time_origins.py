"""The particles at each time origin: where displacements start, and what the stored trajectories and the speed are."""

from functools import lru_cache

import numpy as np

from replicate.arrays import Arrays, Integers
from replicate.measurements.measurement import Driver, Layout
from replicate.measurements.samples import Ensemble, Samples
from replicate.runs.schedule import Schedule
from replicate.runs.work_units import UnitState, WorkUnit
from replicate.transport.motion import ANCHOR_STEPS, Array


class TimeOrigins(Driver):
    datasets = {
        "lag": ("Lc/v", "time lag, from zero; for field lines, the lag in s"),
        "origins": ("1", "time origins that each lag is averaged over"),
        "particles": ("1", "particles in each realisation"),
        "time": ("Lc/v", "the time origins, and the end of the run"),
        "speed": ("v", "mean speed, by realisation and time"),
    }
    shared = ("lag", "origins", "particles", "time")

    def sums(self) -> Layout:
        return {"speeds": ((self.schedule.segments + 1,), np.float64)}

    def histories(self) -> Layout:
        shape = self.schedule.segments + 1, 3  # the end of the run is a last origin
        return {"origin_position": (shape, np.float64), "origin_velocity": (shape, np.float32)}

    def advance(self, ensemble: Ensemble, steps: int) -> Samples | None:
        """Stop on a sample, or a whole number of anchor intervals after one, so that a stop changes no number."""
        segment, offset = divmod(ensemble.steps_done, self.schedule.segment_steps)
        intervals, pairs = _plan(self.schedule, segment, offset, min(steps, self.schedule.segment_steps + ANCHOR_STEPS))
        if not ensemble.steps_done:
            self._record(ensemble, 0)
        sampled = ensemble.push(ensemble.particles, intervals, ensemble.field_of)
        ensemble.steps_done += int(intervals.sum())
        if ensemble.steps_done % self.schedule.segment_steps == 0:
            self._record(ensemble, segment + 1)
        return Samples(ensemble, sampled, pairs) if pairs.size else None

    def _record(self, ensemble: Ensemble, origin: int) -> None:
        ensemble.arrays["origin_position"][origin] = ensemble.particles.position
        ensemble.arrays["origin_velocity"][origin] = ensemble.particles.velocity

    def carried_over(self, name: str, array: Array) -> Array:
        """The speeds are only summed at the end."""
        return array[:0] if name == "speeds" else array[:: 2 * (len(array) - 1) // self.schedule.segments]

    def finish(self, unit: WorkUnit, state: UnitState) -> None:
        velocity, kept = state.origin_velocity, unit.kept(self.parameters)
        state.speeds = np.sqrt((velocity * velocity).sum(axis=1)).sum(axis=1, dtype=np.float64)
        state.origin_position, state.origin_velocity = state.origin_position[..., :kept], velocity[..., :kept]

    def moments(self, totals: Arrays) -> Arrays:
        schedule, step = self.schedule, self.parameters.step
        return self.as_stored(speed=totals["speeds"] / self.particles[:, None]) | {
            "lag": np.insert(schedule.lags, 0, 0) * step,
            "origins": self.origins,
            "particles": self.particles,
            "time": np.arange(schedule.segments + 1.0) * schedule.segment_steps * step,
        }


@lru_cache(maxsize=1024)
def _plan(schedule: Schedule, segment: int, offset: int, steps: int) -> tuple[Integers, Integers]:
    """The intervals to the next samples, and the pairs that end on those samples."""
    first, last = np.searchsorted(schedule.offsets, [offset, offset + steps], side="right")
    intervals = (
        np.diff(schedule.offsets[first:last], prepend=offset) if first < last else [steps - steps % ANCHOR_STEPS]
    )
    origin, end = segment - schedule.whole, schedule.offset_index
    (lags,) = np.nonzero((first <= end) & (end < last) & (origin >= 0) & (origin < schedule.origins))
    return np.array(intervals), np.array([lags, end[lags] - first, origin[lags]])
