"""The split of a run into units of work, and where each unit's particles start."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from replicate.runs.parameters import Parameters
from replicate.turbulence.grid import LARGE_TILE
from replicate.turbulence.streams import Purpose, Streams
from replicate.turbulence.tile import CELLS_PER_LONGEST_WAVE

BLOCK = 128
"""Particles that share a random stream. A unit is whole blocks, so its size changes no particle."""


@dataclass(frozen=True)
class Unit:
    """Consecutive particles of one realisation."""

    realisation: int
    first: int
    count: int

    @property
    def name(self) -> str:
        return f"{self.realisation}-{self.first}-{self.count}"

    def kept(self, parameters: Parameters) -> int:
        """How many of its trajectories are stored. They are spread evenly over the realisations."""
        each, spare = divmod(parameters.keep, parameters.realisations)
        return min(self.count, max(0, each + (self.realisation < spare) - self.first))


def split(parameters: Parameters, unit_particles: int = BLOCK, realisations: int | None = None) -> Iterator[Unit]:
    """The units of all the realisations, or of the first few."""
    for realisation in range(realisations or parameters.realisations):
        particles = parameters.particles_in(realisation)
        for first in range(0, particles, unit_particles):
            yield Unit(realisation, first, min(unit_particles, particles - first))


def starting_points(parameters: Parameters, unit: Unit) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Positions and isotropic directions, each of shape (3, particle)."""
    streams = Streams(parameters.seed, unit.realisation)
    box = parameters.spectrum.longest_wavelength * LARGE_TILE / CELLS_PER_LONGEST_WAVE
    positions, directions = [], []
    for first in range(unit.first, unit.first + unit.count, BLOCK):
        random = streams.generator(Purpose.PARTICLES, first // BLOCK)
        positions.append(random.uniform(0, box, (3, BLOCK)))
        directions.append(random.standard_normal((3, BLOCK)))
    position, direction = np.hstack(positions)[:, : unit.count], np.hstack(directions)[:, : unit.count]
    if parameters.start == "point":
        position[:] = streams.generator(Purpose.SOURCE).uniform(0, box, (3, 1))
    return position, direction / np.linalg.norm(direction, axis=0)
