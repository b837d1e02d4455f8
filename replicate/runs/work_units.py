"""The split of a run into units of work, and where each unit's particles start."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from replicate.arrays import Floats
from replicate.runs.parameters import Parameters
from replicate.turbulence.streams import Purpose, Streams

BLOCK = 128
"""Particles that share a random stream. A unit is whole blocks, so its size changes no particle."""


@dataclass(frozen=True)
class WorkUnit:
    """Consecutive particles of one realisation."""

    realisation: int
    first: int
    count: int

    @property
    def name(self) -> str:
        return f"{self.realisation}-{self.first}-{self.count}"

    def kept(self, parameters: Parameters) -> int:
        """How many of its trajectories are stored. They are spread evenly over the realisations."""
        each, spare = divmod(parameters.sampling.keep, parameters.sampling.realisations)
        return min(self.count, max(0, each + (self.realisation < spare) - self.first))


def split(
    parameters: Parameters,
    unit_particles: int = BLOCK,
    realisations: int | None = None,
    started: Collection[WorkUnit] = (),
) -> Iterator[WorkUnit]:
    """The units of all the realisations, or of the first few. Those `started`, perhaps at another size, are kept."""
    kept = {(unit.realisation, unit.first): unit for unit in sorted(started, key=lambda unit: unit.count)}
    for realisation in range(realisations or parameters.sampling.realisations):
        first, particles = 0, parameters.sampling.particles_in(realisation)
        while first < particles:
            end = min(first + unit_particles, particles)
            end = next((start for start in range(first + BLOCK, end, BLOCK) if (realisation, start) in kept), end)
            unit = kept.get((realisation, first)) or WorkUnit(realisation, first, end - first)
            yield unit
            first += unit.count


def starting_points(parameters: Parameters, unit: WorkUnit) -> tuple[Floats, Floats]:
    """Positions and isotropic directions, each of shape (3, particle)."""
    streams = Streams(parameters.sampling.seed, unit.realisation)
    positions, directions = [], []
    for first in range(unit.first, unit.first + unit.count, BLOCK):
        random = streams.generator(Purpose.PARTICLES, first // BLOCK)
        positions.append(parameters.field.scattered(parameters.usage, random, BLOCK))
        directions.append(random.standard_normal((3, BLOCK)))
    position, direction = np.hstack(positions)[:, : unit.count], np.hstack(directions)[:, : unit.count]
    if parameters.sampling.start == "point":
        position[:] = parameters.field.scattered(parameters.usage, streams.generator(Purpose.SOURCE), 1)
    return position, direction / np.linalg.norm(direction, axis=0)


class UnitState(SimpleNamespace):
    """The particles' `position`, `velocity` and `trial_step`, and the arrays of the run's measurements, by name.

    Once a unit can go no further, it holds only what the run keeps.
    """

    def __init__(self, steps_done: int = 0, push_seconds: float = 0.0, **arrays: Any) -> None:
        super().__init__(steps_done=steps_done, push_seconds=push_seconds, **arrays)
