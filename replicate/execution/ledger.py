"""The books that every executor keeps: what is left to do, what is done, and what is saved."""

import threading
import time
from collections import deque
from collections.abc import Callable, Collection, Iterator

from replicate.execution.checkpoints import Checkpoints
from replicate.execution.resources import CACHE_BYTES, JobSize, finished_bytes, history_bytes
from replicate.execution.work import Batch, finished
from replicate.measurements.kinds import measurements_of
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.work_units import UnitState, WorkUnit, split

ProgressReport = Callable[[int, int], None]
"""A report is called with the particle steps done so far, and those in the whole run."""

SAVE_EVERY_SECONDS = 15.0
_SAVING_SHARE = 0.02  # of the time, at most
_BYTES_PER_SECOND = 200e6  # until saving proves slower


class Ledger:
    """Several threads may use one ledger."""

    def __init__(
        self,
        parameters: Parameters,
        backend: str,
        size: JobSize,
        checkpoints: Checkpoints,
        report: ProgressReport | None,
        realisations: int | None = None,
        skipped: int = 0,
    ) -> None:
        """The ledger covers the first `realisations`, or all, but leaves out the first `skipped`."""
        self.parameters, self.steps = parameters, schedule_for(parameters).steps
        self._backend, self._checkpoints, self._report = backend, checkpoints, report or (lambda *_: None)
        units = split(parameters, size.unit_particles, realisations, checkpoints.units())
        self._units = [unit for unit in units if unit.realisation >= skipped]
        self._most_units = size.units
        self._taken = {unit: self._saved_steps(unit) for unit in self._units}
        self._waiting = deque(unit for unit in self._units if self._taken[unit] < self.steps)
        self._saved_at: dict[WorkUnit, float] = {}  # of the units in hand
        self._seconds_per_particle = self._least_per_particle = 2 * history_bytes(parameters) / _BYTES_PER_SECOND
        self._finished: dict[WorkUnit, UnitState] = {}  # in a small run, as reading them back takes a tenth of its time
        self._is_small = finished_bytes(parameters, len(self._units)) <= CACHE_BYTES
        self._expected: int = measurements_of(parameters)[0].expected_steps
        self._total = self._expected * sum(unit.count for unit in self._units)
        self._done = sum(unit.count * self._counted(steps) for unit, steps in self._taken.items())
        self._lock = threading.Lock()
        self._report(self._done, self._total)

    def _saved_steps(self, unit: WorkUnit) -> int:
        state = self._checkpoints.load(unit)
        return state.steps_done if state else 0

    def _counted(self, steps: int) -> int:
        """Towards the progress. Where particles may stop early, a unit nears its expected steps until all have."""
        if self._expected == self.steps or steps == self.steps:
            return min(steps, self._expected)
        return self._expected * steps // (self._expected + steps)

    @property
    def share_left(self) -> float:
        return (self._total - self._done) / (self._expected * self.parameters.sampling.particles)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def take(self, workers: int) -> Batch:
        """The next units, at most a fair share among `workers`. Empty when all are handed out."""
        units: list[WorkUnit] = []
        with self._lock:
            most = min(self._most_units, -(-len(self._units) // workers))
            while self._waiting and len(units) < most:
                if len({(unit.count, self._taken[unit]) for unit in (*units[:1], self._waiting[0])}) > 1:
                    break
                units.append(self._waiting.popleft())
            self._saved_at |= dict.fromkeys(units, time.monotonic())
        return {unit: self._checkpoints.load(unit) for unit in units}

    def give_back(self, units: Collection[WorkUnit]) -> None:
        """Their worker is lost, so they go on from their checkpoints."""
        for unit in units:
            self.record([unit], self._saved_steps(unit))
        with self._lock:
            self._waiting.extendleft(reversed(list(units)))
            for unit in units:
                del self._saved_at[unit]

    def record(self, units: Collection[WorkUnit], steps: int) -> None:
        with self._lock:
            self._done += sum(unit.count * (self._counted(steps) - self._counted(self._taken[unit])) for unit in units)
            self._taken |= dict.fromkeys(units, steps)
            self._report(self._done, self._total)

    def save_is_due(self, units: Collection[WorkUnit], within: float = 0.0) -> bool:
        """All the units in hand share one disk, so large or many ones are saved less often."""
        with self._lock:
            cost = self._seconds_per_particle * sum(unit.count for unit in self._saved_at)
            unsaved = time.monotonic() + within - self._saved_at[next(iter(units))]
        return unsaved >= max(SAVE_EVERY_SECONDS, cost / _SAVING_SHARE)

    def save(self, states: dict[WorkUnit, UnitState], started: float) -> None:
        """`started` is when fetching the states began, which is part of the cost."""
        self._checkpoints.add_backend(self._backend)
        for unit, state in states.items():
            self._checkpoints.save(unit, state)
            if self._is_small and state.steps_done == self.steps:
                self._finished[unit] = self._reduced(unit, state)
        now = time.monotonic()
        with self._lock:
            for unit, state in states.items():
                self._saved_at[unit] = now
                if state.steps_done == self.steps:
                    del self._saved_at[unit]
            if state.steps_done < self.steps:
                slow = (now - started) / sum(unit.count for unit in states) if now - started > 1 else 0
                self._seconds_per_particle = max(self._least_per_particle, slow)

    def results(self) -> Iterator[tuple[WorkUnit, UnitState]]:
        """The finished units, always in the same order so that sums round the same way."""
        for unit in self._units:
            state = self._finished.get(unit) or self._checkpoints.load(unit)
            if state is None or state.steps_done < self.steps:
                raise OSError(f"a checkpoint in {self._checkpoints.folder} was lost")
            yield unit, state if unit in self._finished else self._reduced(unit, state)

    def _reduced(self, unit: WorkUnit, state: UnitState) -> UnitState:
        """The units of a run that may still grow are saved whole."""
        return finished(self.parameters, unit, state) if self.parameters.grows else state
