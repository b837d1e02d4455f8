"""Doing a unit's work, a leg at a time. Where the legs end has no effect on the numbers."""

import threading
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from replicate.runs.parameters import Parameters
from replicate.runs.passages import PASSAGE_ORIGINS, first_passages
from replicate.runs.schedule import Schedule, schedule_for
from replicate.runs.tallies import Z_SQUARED_EDGES, UnitState
from replicate.runs.units import Unit, starting_points
from replicate.transport.backends import TRACERS
from replicate.transport.motion import ANCHOR_STEPS, Array, Particles, Tracer

_CALL_SECONDS = 0.2
_last_tracer = threading.local()


def run_leg(parameters: Parameters, backend: str, unit: Unit, state: UnitState | None, seconds: float) -> UnitState:
    """Work on `unit` for about `seconds`, from `state` or the start. `state` may be changed in place."""
    tracer = _tracer(parameters, backend, unit.realisation)
    deadline = time.perf_counter() + seconds
    schedule = schedule_for(parameters)
    state = _first_state(parameters, unit, tracer) if state is None else state.converted(tracer.xp.asarray)
    allowance = ANCHOR_STEPS
    while True:
        started, steps_before = time.perf_counter(), state.steps_done
        _advance(parameters, schedule, tracer, state, allowance)
        now = time.perf_counter()
        if state.steps_done == schedule.steps:
            return _finished(parameters, unit, tracer, state)
        if now > deadline:
            return state.converted(tracer.to_host)
        affordable = (state.steps_done - steps_before) * _CALL_SECONDS / max(now - started, 1e-9)
        allowance = max(ANCHOR_STEPS, int(min(affordable, 16 * allowance)))


def _tracer(parameters: Parameters, backend: str, realisation: int) -> Tracer:
    """Each thread keeps the field it last used."""
    key = (parameters, backend, realisation)
    if getattr(_last_tracer, "key", None) != key:
        _last_tracer.key = _last_tracer.tracer = None  # free the old grids before making new ones
        field = parameters.make_field(realisation)
        _last_tracer.tracer = TRACERS[backend](field, parameters.motion)
        _last_tracer.key = key
    return _last_tracer.tracer


def _first_state(parameters: Parameters, unit: Unit, tracer: Tracer) -> UnitState:
    xp, schedule = tracer.xp, schedule_for(parameters)
    position, velocity = (xp.asarray(np.ascontiguousarray(a)) for a in starting_points(parameters, unit))
    if parameters.field_lines:
        velocity = tracer.field_at(position)
    if parameters.solver == "unit-field-line":
        velocity = velocity / xp.sqrt((velocity * velocity).sum(axis=0))
    history = (schedule.segments + 1, 3, unit.count)
    followed = min(PASSAGE_ORIGINS, int(schedule.origins[0]))
    state = UnitState(
        steps_done=0,
        push_seconds=0.0,
        position=position,
        velocity=velocity.astype(np.float32),
        trial_step=xp.full(unit.count, parameters.step, np.float32),
        origin_position=xp.zeros(history),
        origin_velocity=xp.zeros(history, np.float32),
        squares=xp.zeros((len(schedule.lags), 3)),
        products=xp.zeros((1 + len(schedule.lags), 3)),
        speeds=xp.zeros(schedule.segments + 1),
        z_bins=xp.zeros((len(schedule.lags), len(Z_SQUARED_EDGES) - 1, 3) if parameters.field_lines else 0),
        z_passages=xp.zeros((followed, len(schedule.lags), 2, unit.count) if parameters.field_lines else 0, np.float32),
    )
    state.origin_position[0], state.origin_velocity[0] = state.position, state.velocity
    return state


def _advance(parameters: Parameters, schedule: Schedule, tracer: Tracer, state: UnitState, steps: int) -> None:
    """Take at most `steps` steps, stopping on a sample or a whole number of anchor intervals after one."""
    segment, offset = divmod(state.steps_done, schedule.segment_steps)
    first, last = np.searchsorted(schedule.offsets, [offset, offset + steps], side="right")
    if first < last:
        intervals = np.diff(schedule.offsets[first:last], prepend=offset)
    else:
        intervals = np.array([steps - steps % ANCHOR_STEPS])
    started = time.perf_counter()
    positions, velocities = tracer.advance(Particles(state.position, state.velocity, state.trial_step), intervals)
    state.push_seconds += time.perf_counter() - started
    state.steps_done += int(intervals.sum())

    xp, origin = tracer.xp, segment - schedule.whole
    sampled = (first <= schedule.offset_index) & (schedule.offset_index < last)
    (lags,) = np.nonzero(sampled & (origin >= 0) & (origin < schedule.origins))
    if len(lags):
        lag, sample, start = (xp.asarray(a) for a in (lags, schedule.offset_index[lags] - first, origin[lags]))
        displacement = positions[sample]
        displacement -= state.origin_position[start]
        state.squares[lag] += _dot(xp, displacement, displacement)
        state.products[lag + 1] += _dot(xp, velocities[sample], state.origin_velocity[start])
        if parameters.field_lines:
            state.z_bins[lag] += _binned_in_z(xp, displacement)
        if len(state.z_passages):
            slot, skipped = np.divmod(origin[lags], schedule.segments // PASSAGE_ORIGINS)
            (used,) = np.nonzero(skipped == 0)
            moved = displacement[xp.asarray(used)]
            place = xp.abs(moved[:, 2]), moved[:, 0] * moved[:, 0] + moved[:, 1] * moved[:, 1]
            state.z_passages[xp.asarray(slot[used]), xp.asarray(lags[used])] = xp.stack(place, axis=1)
    if last == len(schedule.offsets):
        state.origin_position[segment + 1], state.origin_velocity[segment + 1] = (
            state.position,
            state.velocity,
        )


def _dot(xp: Any, a: Array, b: Array) -> Array:
    """Σ ab over particles. CuPy's einsum would call on cuBLAS."""
    return np.einsum("lcp,lcp->lc", a, b) if xp is np else (a * b).sum(axis=2, dtype=np.float64)


def _binned_in_z(xp: Any, displacement: Array) -> Array:
    """Counts, Σ|Δz| and Σ(Δx² + Δy²), with axes (lag, bin, 3)."""
    squares = displacement * displacement
    lags, slots = len(displacement), len(Z_SQUARED_EDGES) + 1  # a slot below the bins, and one above
    slot = xp.searchsorted(xp.asarray(Z_SQUARED_EDGES), squares[:, 2]) + slots * xp.arange(lags)[:, None]
    terms = (xp.ones(slot.shape), xp.abs(displacement[:, 2]), squares[:, 0] + squares[:, 1])
    sums = [xp.bincount(slot.ravel(), weights=term.ravel(), minlength=lags * slots) for term in terms]
    return xp.stack(sums, axis=-1).reshape(lags, slots, 3)[:, 1:-1]


def _finished(parameters: Parameters, unit: Unit, tracer: Tracer, state: UnitState) -> UnitState:
    xp, schedule, kept = tracer.xp, schedule_for(parameters), unit.kept(parameters)
    squared = state.origin_velocity * state.origin_velocity
    state.speeds = xp.sqrt(squared.sum(axis=1)).sum(axis=1, dtype=np.float64)
    state.products[0] = squared[: int(schedule.origins[0])].sum(axis=(0, 2), dtype=np.float64)
    state.origin_position = state.origin_position[..., :kept].copy()
    state.origin_velocity = state.origin_velocity[..., :kept].copy()
    state.position = state.velocity = state.trial_step = xp.zeros(0)
    state = state.converted(tracer.to_host)
    if parameters.field_lines:
        state.z_bins = np.einsum("l,lbq->bq", _weights_even_in_log_lag(schedule), state.z_bins)
    if len(state.z_passages):
        state.z_passages = first_passages(state.z_passages)
    return state


def _weights_even_in_log_lag(schedule: Schedule) -> NDArray[np.float64]:
    return np.gradient(np.log(schedule.lags)) / schedule.origins
