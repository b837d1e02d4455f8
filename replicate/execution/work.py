"""Doing units' work, a little at a time. Where it pauses, and which units go together, change no number."""

import time
from copy import copy, deepcopy

import numpy as np

from replicate.execution.shared_tracers import shared_tracer
from replicate.measurements.kinds import measurements_of
from replicate.measurements.measurement import Measurement
from replicate.measurements.samples import Ensemble
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.work_units import UnitState, WorkUnit, starting_points
from replicate.transport.cuda_backend import explaining_a_full_gpu
from replicate.transport.motion import ANCHOR_STEPS, Array, Particles, Tracer

_CALL_SECONDS = 0.2
_OF_PARTICLES = "position", "velocity", "trial_step"

Batch = dict[WorkUnit, UnitState | None]
"""Units of equal size that have taken equally many steps, with their saved states."""


class Job:
    """A batch in progress. Its states stay where the backend computes, until they are asked for."""

    def __init__(self, parameters: Parameters, backend: str, batch: Batch) -> None:
        self._parameters, self._steps, self._units = parameters, schedule_for(parameters).steps, list(batch)
        self._saved = [state for state in batch.values() if state]
        self._by_doubling = [
            [each for each in measurements_of(parameters.doubled(doublings)) if all(map(each.is_in, self._saved))]
            for doublings in range(parameters.sampling.doublings + 1)
        ]
        self._sums = {name for each in self._by_doubling[0] for name in each.sums()}
        self._realisations = tuple(dict.fromkeys(unit.realisation for unit in batch))
        self._fields = shared_tracer(parameters, backend, self._realisations)
        self._allowance = ANCHOR_STEPS

    @explaining_a_full_gpu()
    def work(self, seconds: float) -> int:
        """Go on for about `seconds`, or to the end. Returns the steps that each particle has taken in all."""
        tracer = self._fields.get()
        tracer.synchronise()
        deadline = time.perf_counter() + seconds
        if not hasattr(self, "_ensemble"):
            self._ensemble = self._loaded(tracer)
        while (before := self._ensemble.steps_done) < self._steps:
            started = time.perf_counter()
            self._advance(self._ensemble)
            now = time.perf_counter()
            affordable = (self._ensemble.steps_done - before) * _CALL_SECONDS / max(now - started, 1e-9)
            if now > deadline:
                break
            self._allowance = max(ANCHOR_STEPS, int(min(affordable, 16 * self._allowance)))
        tracer.synchronise()
        return self._ensemble.steps_done

    @explaining_a_full_gpu()
    def states(self) -> dict[WorkUnit, UnitState]:
        """The units' states on the host. They are valid until the next `work`."""
        ensemble = self._ensemble
        ensemble.tracer.synchronise()
        states = {unit: UnitState(ensemble.steps_done, ensemble.push_seconds / ensemble.units) for unit in self._units}
        for name, array in (vars(ensemble.particles) | ensemble.arrays).items():
            parts = np.split(ensemble.tracer.to_host(array), ensemble.units, axis=-1)
            for state, part in zip(states.values(), parts, strict=True):
                setattr(state, name, part[..., 0] if name in self._sums else part)
        if ensemble.steps_done == self._steps and not self._parameters.grows:
            return {unit: finished(self._parameters, unit, state) for unit, state in states.items()}
        return states

    def _loaded(self, tracer: Tracer) -> Ensemble:
        units, count, saved, self._saved = len(self._units), self._units[0].count, self._saved, []
        fields = np.array([self._realisations.index(unit.realisation) for unit in self._units], np.int32)
        unit_of, field_of = (tracer.to_device(np.repeat(each, count)) for each in (np.arange(units), fields))
        if not saved:
            ensemble = Ensemble(tracer, units, unit_of, field_of, self._started(tracer, field_of), {})
            self._make_room(ensemble, self._by_doubling[0])
            return ensemble
        arrays, histories = {}, (name for each in self._by_doubling[0] for name in each.histories())
        for name in (*_OF_PARTICLES, *self._sums, *histories):
            join = np.stack if name in self._sums else np.concatenate
            arrays[name] = tracer.to_device(np.ascontiguousarray(join([vars(each)[name] for each in saved], axis=-1)))
        particles, seconds = Particles(*map(arrays.pop, _OF_PARTICLES)), sum(each.push_seconds for each in saved)
        return Ensemble(tracer, units, unit_of, field_of, particles, arrays, saved[0].steps_done, seconds)

    def _started(self, tracer: Tracer, field_of: Array) -> Particles:
        xp, parameters = tracer.xp, self._parameters.doubled(0)
        starts = np.concatenate([starting_points(parameters, unit) for unit in self._units], axis=-1)
        position, velocity = map(tracer.to_device, np.ascontiguousarray(starts))
        if parameters.field_lines:
            velocity = tracer.field_at(position, field_of)
        if parameters.solver.name == "unit-field-line":
            velocity = velocity / xp.sqrt((velocity * velocity).sum(axis=0))
        return Particles(position, velocity.astype(np.float32), xp.full(len(field_of), parameters.step, np.float32))

    def _make_room(self, ensemble: Ensemble, measurements: list[Measurement]) -> None:
        """Make the measurements' arrays, at the start and again when the run doubles."""
        for each in measurements:
            for name, (shape, kind) in (each.sums() | each.histories()).items():
                width = ensemble.units if name in self._sums else len(ensemble.unit_of)
                array = ensemble.tracer.xp.zeros((*shape, width), kind)
                if name in ensemble.arrays:
                    before = each.carried_over(name, ensemble.arrays[name])
                    array[tuple(map(slice, before.shape))] = before
                ensemble.arrays[name] = array

    def _advance(self, ensemble: Ensemble) -> None:
        ends = [measurements[0].schedule.steps for measurements in self._by_doubling]
        driver, *others = measurements = self._by_doubling[sum(end <= ensemble.steps_done for end in ends)]
        if ensemble.steps_done in ends:
            self._make_room(ensemble, measurements)
        if samples := driver.advance(ensemble, self._allowance):
            for measurement in others:
                measurement.add(ensemble.arrays, samples)


def finished(parameters: Parameters, unit: WorkUnit, state: UnitState) -> UnitState:
    """What the run keeps of a unit. It is a copy, which does not hold on to the rest of the batch."""
    state = copy(state)
    for measurement in reversed(measurements_of(parameters)):  # the driver's histories are the last to go
        if measurement.is_in(state):
            measurement.finish(unit, state)
    state.position = state.velocity = state.trial_step = np.zeros(0)
    return deepcopy(state)
