"""Following a user's own particles, or field lines, through one realisation of a field."""

from __future__ import annotations  # so that help() shows ArrayLike by name, not spelled out

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from replicate.analysis.bias import SMALLEST_TURN, tracing_biases
from replicate.api import notebook
from replicate.arrays import Floats
from replicate.errors import ReplicateError, warn
from replicate.execution.following import BLOCK, Follower, Timetable
from replicate.fields.realisation import Realisation, turned, vectors
from replicate.machine import free_memory, usable_cores
from replicate.reading.numbers import number_within, refuse_masked
from replicate.reading.units import as_quantity, in_unit, unit_of
from replicate.runs import flat
from replicate.runs.parts import FIELD_LINE_SOLVERS, SOLVERS
from replicate.transport.motion import Method, Motion
from replicate.transport.regions import Region

_MOST_STEPS = 1e15
_TOLERANCE_OF_LINES = 1e-6  # tighter than a run's, which needs only their statistics
_NEGLIGIBLE_TURN = 1e-3
_BYTES_PER_TIME = 100


class Paths(TypedDict):
    time: Floats
    position: Floats
    direction: Floats
    b: NotRequired[Floats]
    escape_time: NotRequired[Floats]


def trace(
    b: Realisation,
    rg: float | str | None = None,
    position: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    times: ArrayLike | None = None,
    *,
    dt: float | None = None,
    charge: Literal[1, -1] = 1,
    solver: Literal["boris", "field-line", "unit-field-line"] = "boris",
    return_b: bool = False,
    region: Literal["across", "along", "sphere"] | None = None,
    size: float | str | None = None,
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Paths:
    """Follow your own particles, or field lines, through one realisation of a field, and return their paths.

    The Boris method solves dn/dt = ± n × B/rg and dr/dt = n, where n is the direction of motion, B is in units of Brms,
    and t is the distance travelled. All lengths are in the field's unit, or are quantities if that unit is physical.
    This runs on the CPU only.

    Args:
        b: A realisation, from a field's `realise`.
        rg: The gyroradius in Brms.
        position: Where the particles are at time zero, with the shape (n, 3), or (3,) if they share it.
        direction: The way in which they move then, with the same choice of shapes. It need not be normalised.
        times: The distances vt at which to record them, in any order. Negative ones lie in the past.
        dt: The largest step Ω·dt, where Ω = v/rg. Steps are shortened to land on each of the times.
        charge: The sign of the charge, 1 or -1.
        solver: "boris" follows particles. "unit-field-line" follows field lines, with their length as the time, and
            "field-line" solves dr/dt = B/Brms. Lines need only `position` and `times`.
        return_b: Also return B along the paths.
        region: Stop each path where it first leaves this region around its start, as in `escape`.
        size: The half-width or radius of that region.
        workers: The number of threads. Default: one for each core.
        progress: A function that is called with the particle steps done and their total.

    Returns:
        A dict of the arrays "time", "position", "direction" and, if asked for, "b". All but the first have the axes
        (particle, time, component). With a region, "escape_time" is when each path left, or infinity if it has not.
    """
    if not isinstance(b, Realisation):
        raise ReplicateError("trace needs one realisation of a field: pass field.realise(seed=...).")
    stop_at = _region(b, region, size)
    is_line = _follows_lines(solver, rg=rg, direction=direction, dt=dt)
    motion = _motion_of_lines(b, solver, stop_at) if is_line else _motion_of_particles(b, rg, dt, charge)
    threads = usable_cores() if workers is None else number_within(workers, "workers", 1, 10**6, whole=True)
    if position is None or times is None or (direction is None and not is_line):
        raise ReplicateError(f"trace needs position{'' if is_line else ', direction'} and times: give each of them.")
    start = b._points(position, "position")
    start, heading = _starts(start, b(start) if is_line else direction)
    when = _times(in_unit(times, "times", b.field.centimetres), motion.step)
    is_sorted = bool((np.diff(when) > 0).all())
    per_sample = 24 * (2 + return_b + (not is_sorted))
    if (needed := (per_sample * len(start) + _BYTES_PER_TIME) * len(when)) > free_memory():
        raise ReplicateError(f"These paths need {needed / 1e9:.3g} GB of memory: ask for fewer particles or times.")

    distinct, order = (when, None) if is_sorted else np.unique(when, return_inverse=True)
    timetables = {sign: Timetable(sign * distinct[sign * distinct > 0][::sign], motion.step) for sign in (1, -1)}
    timetables = {sign: timetable for sign, timetable in timetables.items() if len(timetable.counts)}
    if stop_at and len(timetables) > 1:
        raise ReplicateError("A path leaves its region once in the past and once in the future: trace each way apart.")
    if not is_line:
        _refuse_lost_turns(list(timetables.values()), 1 / abs(motion.omega))
    warn(tracing_biases(b, None if is_line else 1 / abs(motion.omega), motion.step))

    found = [np.empty((len(start), len(distinct), 3)) for _ in range(2)]
    found[0][:, distinct == 0], found[1][:, distinct == 0] = start[:, None], heading[:, None]
    escape_times = np.full(len(start), -np.inf if -1 in timetables else np.inf)
    here, ahead = b._in_run_axes(start), turned(heading, b.field.frame.T)
    with notebook.progress("trace") as bar, ThreadPoolExecutor(threads) as pool:
        counter = _Counter(len(start) * sum(int(each.counts.sum()) for each in timetables.values()), progress or bar)
        try:
            jobs = []
            for sign, timetable in timetables.items():
                follower = Follower(b._drawn, motion, timetable, sign, b.field.frame, b.field.corner, counter.add)
                for rows in (slice(first, first + BLOCK) for first in range(0, len(start), BLOCK)):
                    paths = [array[rows, ::sign][:, -len(timetable.counts) :] for array in found]
                    follow: Any = follower.follow
                    if stop_at:
                        follow = partial(follower.follow_within, stop_at, escape_times=escape_times[rows])
                    jobs.append(pool.submit(follow, here[rows], ahead[rows], paths))
            for job in jobs:
                job.result()
            if counter.done < counter.total:
                counter.add(counter.total - counter.done)
        finally:
            counter.stopped = True
    if order is not None:
        for index in range(2):  # one at a time, to save memory
            found[index] = found[index].take(order, axis=1)
    result: Paths = {"time": when, "position": found[0], "direction": found[1]}
    if return_b:
        result["b"] = b(found[0])
    if stop_at:
        result["escape_time"] = escape_times
    return result


class _Counter:
    """The steps that all threads have done. Once it is stopped, each of them ends at its next report."""

    def __init__(self, total: int, report: Callable[[int, int], None] | None) -> None:
        self.done, self.total, self.stopped = 0, total, False
        self._report, self._lock = report, threading.Lock()

    def add(self, steps: int) -> None:
        if self.stopped:
            raise CancelledError
        with self._lock:
            self.done += steps
            if self._report:
                self._report(self.done, self.total)


def _region(b: Realisation, name: Any, size: Any) -> Region | None:
    if (name is None) != (size is None):
        raise ReplicateError('region and size go together: give both, as in region="sphere", size=1.5.')
    return None if name is None else Region(name, in_unit(size, "size", b.field.centimetres))


def _follows_lines(solver: Any, **of_particles: Any) -> bool:
    if solver not in ("boris", *FIELD_LINE_SOLVERS):
        raise ReplicateError(f"solver is {solver!r}: choose boris, {' or '.join(FIELD_LINE_SOLVERS)}.")
    if solver != "boris" and (unused := [name for name, value in of_particles.items() if value is not None]):
        warn([f"field lines have no {' and no '.join(unused)}: leave out what does not apply"])
    return bool(solver != "boris")


def _motion_of_lines(b: Realisation, solver: str, region: Region | None) -> Motion:
    """The solver chooses its own steps. It lands on every 32nd of these, or on each to look for the region's edge."""
    scale = b.field.scale
    step = 0.01 * min(scale, region.size) if region else 0.001 * scale
    return Motion(SOLVERS[solver], step, 1 / scale, _TOLERANCE_OF_LINES)


def _motion_of_particles(b: Realisation, rg: Any, dt: Any, charge: Any) -> Motion:
    checked = flat.checked({"rg": in_unit(rg, "rg", b.field.centimetres), "dt": dt}, b.field.eddy_size)
    if "rg" not in checked or unit_of(charge) or np.ndim(charge) or charge not in (1, -1):
        raise ReplicateError(f"rg is {rg!r} and charge is {charge!r}: give a gyroradius, and the sign 1 or -1.")
    rg = checked["rg"]
    return Motion(Method.BORIS, rg * checked["dt"] if "dt" in checked else b._usual_step(rg), charge / rg, 1.0)


def _refuse_lost_turns(timetables: list[Timetable], rg: float) -> None:
    for timetable in timetables:
        short = timetable.steps < 0.5 * SMALLEST_TURN * rg  # landing on the times can halve a step
        if timetable.spans[short].sum() > _NEGLIGIBLE_TURN * min(rg, timetable.spans.sum()) + SMALLEST_TURN * rg:
            raise ReplicateError(
                f"Steps of Ω·dt = {timetable.steps[short].max() / rg:.2g} turn a particle by less than single "
                f"precision can hold: keep dt, and the spacing of times over rg, above {SMALLEST_TURN:g}."
            )


def _starts(position: Floats, direction: Any) -> tuple[Floats, Floats]:
    bare = as_quantity(direction, "direction").value if unit_of(direction) else direction
    given = position, vectors(bare, "direction")
    lengths = {len(rows) for rows in given if rows.ndim == 2} - {1}
    if len(lengths) > 1 or max(rows.ndim for rows in given) > 2:
        raise ReplicateError(
            f"position has the shape {given[0].shape} and direction {given[1].shape}: give each as (n, 3) or (3,)."
        )
    start, heading = np.broadcast_arrays(*map(np.atleast_2d, given))
    largest = np.abs(heading).max(axis=1, keepdims=True)
    if not largest.all():
        raise ReplicateError(f"The direction of particle {largest.argmin()} is zero: give the way in which it moves.")
    heading = heading / largest  # or its square might overflow
    return start, heading / np.sqrt((heading * heading).sum(axis=1, keepdims=True))


def _times(times: Any, step: float) -> Floats:
    refuse_masked(times, "times")
    try:
        when = np.array(times, float, ndmin=1)
    except (TypeError, ValueError):
        when = np.array([np.nan])
    if when.ndim != 1 or not np.isfinite(when).all():
        raise ReplicateError("times is not a list of finite numbers: give the distances vt, in the unit of rg.")
    if np.abs(when).max(initial=0) > _MOST_STEPS * step:
        raise ReplicateError(f"times reaches {np.abs(when).max():g}, or over 1e15 steps: give vt in the unit of rg.")
    return when
