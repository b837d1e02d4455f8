"""The books that every executor keeps: what is left to do, what is done, and what is saved."""

import threading
from collections.abc import Callable, Iterator

from replicate.execution.checkpoints import Checkpoints
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.tallies import UnitState
from replicate.runs.units import Unit, split

ProgressReport = Callable[[int, int], None]
"""Called with the particle steps done so far, and those in the whole run."""


class Ledger:
    """Safe to use from several threads."""

    def __init__(
        self,
        parameters: Parameters,
        unit_particles: int,
        checkpoints: Checkpoints,
        report: ProgressReport,
        realisations: int | None = None,
    ) -> None:
        self.parameters = parameters
        self.checkpoints = checkpoints
        self._unit_particles = unit_particles
        self._realisations = realisations
        self._report = report
        self._steps = schedule_for(parameters).steps
        self._total = self._steps * sum(unit.count for unit in self.units())
        self._lock = threading.Lock()
        self._waiting = self.units()
        self._counted: dict[Unit, int] = {}
        saved = ((unit, checkpoints.load(unit)) for unit in self.units())
        self._done = sum(unit.count * state.steps_done for unit, state in saved if state)
        report(self._done, self._total)

    @property
    def share_left(self) -> float:
        """Of the whole run."""
        return (self._total - self._done) / (self._steps * self.parameters.particles)

    def units(self) -> Iterator[Unit]:
        return split(self.parameters, self._unit_particles, self._realisations)

    def take(self) -> tuple[Unit, UnitState | None] | None:
        """The next unfinished unit and its saved state, or None when all are handed out."""
        with self._lock:
            for unit in self._waiting:
                state = self.checkpoints.load(unit)
                if state is None or state.steps_done < self._steps:
                    self._counted[unit] = state.steps_done if state else 0
                    return unit, state
        return None

    def record(self, unit: Unit, state: UnitState) -> bool:
        """Book the end of a leg, and say whether the unit is finished."""
        finished = state.steps_done == self._steps
        (self.checkpoints.save if finished else self.checkpoints.save_if_due)(unit, state)
        with self._lock:
            self._done += unit.count * (state.steps_done - self._counted.pop(unit))
            if not finished:
                self._counted[unit] = state.steps_done
            self._report(self._done, self._total)
        return finished

    def results(self) -> Iterator[tuple[Unit, UnitState]]:
        """The finished units, always in the same order so that sums round the same way."""
        for unit in self.units():
            state = self.checkpoints.load(unit)
            if state is None or state.steps_done < self._steps:
                raise OSError(f"a checkpoint in {self.checkpoints.folder} was lost")
            yield unit, state
