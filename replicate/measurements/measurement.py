"""What every measurement answers. The answers here suit sums over pairs of samples, with a row for each lag."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from replicate.measurements.samples import Ensemble, Samples
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.unit_state import UnitState
from replicate.runs.work_units import WorkUnit
from replicate.transport.motion import Array

Arrays = dict[str, NDArray[Any]]
Layout = dict[str, tuple[tuple[int, ...], type]]
"""The shape and the type of each array."""


class Measurement:
    """While particles move, its `sums` gain a last axis for the units of work, and its `histories` for particles."""

    datasets: ClassVar[dict[str, tuple[str, str]]]
    """The unit and the meaning of each array that `moments` gives."""
    shared: ClassVar[tuple[str, ...]] = ()
    """The datasets that have no row for each realisation."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters, self.schedule = parameters, schedule_for(parameters)
        self.lags = len(self.schedule.lags)

    def applies(self) -> bool:
        return True

    def sums(self) -> Layout:
        return {}

    def histories(self) -> Layout:
        return {}

    def is_in(self, state: UnitState) -> bool:
        """A run that was started without this measurement ends without it."""
        return all(len(getattr(state, name, ())) for name in self.sums() | self.histories())

    def add(self, arrays: Arrays, samples: Samples) -> None:
        raise NotImplementedError

    def carried_over(self, name: str, array: Array) -> Array:
        """What an array starts with, once the run has doubled to these parameters. The rest of it is zero."""
        return array / self.schedule.thinning

    def finish(self, unit: WorkUnit, state: UnitState) -> None:
        """Reduce a finished unit's arrays to what the run keeps."""

    def gather(self, totals: Arrays, unit: WorkUnit, state: UnitState) -> None:
        """Add a finished unit to the totals, whose first axis is the realisation."""
        for name in self.sums() or self.histories():
            term = getattr(state, name)
            if name not in totals:
                totals[name] = np.zeros((self.parameters.sampling.realisations, *term.shape))
            totals[name][unit.realisation] += term

    def moments(self, totals: Arrays) -> Arrays:
        raise NotImplementedError

    @property
    def particles(self) -> NDArray[np.int64]:
        sampling = self.parameters.sampling
        return np.array([sampling.particles_in(index) for index in range(sampling.realisations)])

    @property
    def origins(self) -> NDArray[Any]:
        return np.insert(self.schedule.weights, 0, self.schedule.origins[0])

    def means(self, totals: NDArray[Any]) -> NDArray[np.float64]:
        """From totals by (realisation, lag, element). If they lack the lag zero, they are zero there."""
        totals = np.pad(totals, [(0, 0), (1 + self.lags - totals.shape[1], 0), (0, 0)])
        return totals / (self.particles[:, None, None] * self.origins[:, None])

    def as_stored(self, **moments: NDArray[Any]) -> Arrays:
        """Only the paper's field is sure to fit single precision: a length in cm overflows when it is squared."""
        precision = np.float32 if self.parameters.field.is_the_papers else np.float64
        return {name: moment.astype(precision) for name, moment in moments.items()}


class Driver(Measurement):
    """The first measurement of a run, which also decides how the particles are moved."""

    def advance(self, ensemble: Ensemble, steps: int) -> Samples | None:
        """Take at most so many steps, and return any samples for the other measurements."""
        raise NotImplementedError
