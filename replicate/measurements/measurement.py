"""What every measurement answers. The answers here suit sums over pairs of samples, with a row for each lag."""

from typing import ClassVar, NamedTuple

import numpy as np

from replicate.arrays import Arrays, Floats, Integers, Values
from replicate.measurements.samples import Ensemble, Samples
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.work_units import BLOCK, UnitState, WorkUnit
from replicate.transport.motion import Array

Layout = dict[str, tuple[tuple[int, ...], type]]
"""The shape and the type of each array."""


class Plot(NamedTuple):
    """One panel of a run's picture. In its texts, Lc stands for the run's unit of length."""

    title: str
    xlabel: str
    ylabel: str
    curves: dict[str, tuple[Values, Values]]  # by label: x, and the values in each realisation
    references: dict[str, tuple[Values, Values]] = {}  # by label: x and y
    x_is: str = ""  # "length" or "time", for a second axis in physical units
    logarithmic: bool = True


def ratios(sums: Values, counts: Values) -> Floats:
    """Values by realisation, whose mean is Σ sums / Σ counts and whose scatter gives the error of that ratio."""
    usual = np.where(counts.mean(axis=0) > 0, counts.mean(axis=0), np.nan)
    ratio = sums.mean(axis=0) / usual
    return ratio + (sums - ratio * counts) / usual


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
        return not self.parameters.sampling.region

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

    def warnings(self, moments: Arrays) -> list[str]:
        return []

    @staticmethod
    def comparable(values: Floats, fresh: Values) -> Floats | None:
        """Logarithms by (realisation, quantity) for `verify`, if a dataset's own values are too far from Gaussian."""
        return None

    def plots(self, moments: Arrays, t: float | None = None) -> list[Plot]:
        """`t` is a time that the user would like to see."""
        return []

    def spaced_lags(self, ratio: float, first: float = 1, last: float = np.inf) -> Integers:
        """The places of lags that are at least `ratio` apart, between two numbers of steps. Doubling keeps them."""
        places = []
        for place, lag in enumerate(self.schedule.lags.tolist()):
            if first <= lag <= last:
                places.append(place)
                first = ratio * lag
        return np.array(places)

    @property
    def particles(self) -> Integers:
        sampling = self.parameters.sampling
        return np.array([sampling.particles_in(index) for index in range(sampling.realisations)])

    @property
    def origins(self) -> Values:
        return np.insert(self.schedule.weights, 0, self.schedule.origins[0])

    def means(self, totals: Values) -> Floats:
        """The totals are by (realisation, lag, element). If they lack the lag zero, they are zero there."""
        totals = np.pad(totals, [(0, 0), (1 + self.lags - totals.shape[1], 0), (0, 0)])
        return totals / (self.particles[:, None, None] * self.origins[:, None])

    def as_stored(self, **moments: Values) -> Arrays:
        """Only the paper's field is sure to fit single precision: a length in cm overflows when it is squared."""
        precision = np.float32 if self.parameters.field.is_the_papers else np.float64
        return {name: moment.astype(precision) for name, moment in moments.items()}


class Driver(Measurement):
    """The first measurement of a run, which also decides how the particles are moved."""

    particles_in_a_unit: ClassVar[int] = BLOCK

    @property
    def expected_steps(self) -> int:
        """The steps that one particle is expected to take."""
        return self.schedule.steps

    def particle_steps(self, moments: Arrays) -> float:
        return float(self.parameters.sampling.particles * self.schedule.steps)

    def advance(self, ensemble: Ensemble, steps: int) -> Samples | None:
        """Take at most so many steps, and return any samples for the other measurements."""
        raise NotImplementedError
