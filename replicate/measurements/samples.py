"""The particles in flight, and the samples that they give. The same code runs on the host and on a GPU."""

import math
import time
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from replicate.arrays import Integers, Mask
from replicate.compiled import core
from replicate.transport.motion import Array, Particles, Tracer


@dataclass
class Ensemble:
    """Units of work of equal size, side by side along the last axis, so that each call acts on all of them."""

    tracer: Tracer
    units: int
    unit_of: Array  # by particle
    field_of: Array  # by particle, the place of its realisation among the tracer's fields
    particles: Particles
    arrays: dict[str, Array]  # of the measurements
    steps_done: int = 0
    push_seconds: float = 0.0

    def push(self, particles: Particles, intervals: Integers, field_of: Array) -> tuple[Array, Array]:
        started = time.perf_counter()
        sampled = self.tracer.advance(particles, intervals, field_of)
        self.push_seconds += time.perf_counter() - started
        return sampled


class Samples:
    """Pairs of samples, one for each lag in `lags`. Their vectors have the axes (pair, component, particle)."""

    def __init__(self, ensemble: Ensemble, sampled: tuple[Array, Array], pairs: Integers) -> None:
        """The rows of `pairs` give each pair's lag, its place in `sampled`, and its time origin."""
        self.ensemble, self.xp, self._sampled, self.pairs = ensemble, ensemble.tracer.xp, sampled, pairs
        self.lags, self._ends, self._origins = self.xp.asarray(pairs)

    def only(self, chosen: Mask) -> "Samples":
        return Samples(self.ensemble, self._sampled, self.pairs.compress(chosen, axis=1))

    def among(self, places: Integers) -> tuple["Samples", Integers]:
        """The pairs whose lags are among the sorted `places`, and where among them each one is."""
        rows = places.searchsorted(self.pairs[0])
        chosen = places.take(rows, mode="clip") == self.pairs[0]
        return self.only(chosen), rows[chosen]

    @property
    def position(self) -> Array:
        return self._sampled[0][self._ends]

    @cached_property
    def compiled(self) -> Any:
        """On the host, the pairs as transport/kernel/pair_sums.h takes them. It has the sums that every run needs."""
        if self.xp is not np:
            return None
        arrays = self.ensemble.arrays
        return core.Pairs(*self._sampled, arrays["origin_position"], arrays["origin_velocity"], self.pairs)

    @cached_property
    def moved(self) -> Array:
        moved = self.position
        moved -= self.ensemble.arrays["origin_position"][self._origins]
        return moved

    @cached_property
    def velocity(self) -> Array:
        return self._sampled[1][self._ends]

    @cached_property
    def first_velocity(self) -> Array:
        return self.ensemble.arrays["origin_velocity"][self._origins]

    def _by_unit(self, terms: Array) -> Array:
        return terms.reshape(*terms.shape[:-1], self.ensemble.units, -1)

    def total(self, terms: Array) -> Array:
        """The sum over each unit's particles."""
        return self._by_unit(terms).sum(axis=-1, dtype=np.float64)

    def binned(self, bins: Array, count: int, *terms: Array) -> Array:
        """The counts in `bins`, and the sums of `terms`: from (pair, particle) to (pair, bin, sum, unit)."""
        xp, shape = self.xp, (len(bins), count, self.ensemble.units)
        slots = ((bins + count * xp.arange(len(bins))[:, None]) * shape[2] + self.ensemble.unit_of).ravel()
        sums = [xp.bincount(slots, minlength=math.prod(shape))]
        for term in map(self._by_unit, terms):
            if xp is not np:  # a GPU adds in an order that varies, but terms that are rounded like this add exactly
                bound = abs(term).max(axis=-1, keepdims=True) * (2 * term.shape[-1])
                term = term + bound - bound
            sums.append(xp.bincount(slots, term.ravel(), math.prod(shape)))
        return xp.stack([each.reshape(shape) for each in sums], axis=2)
