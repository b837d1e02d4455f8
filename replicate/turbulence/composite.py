"""Slab and two-dimensional turbulence on nested grids: the modes with k ∥ B0, and those with k ⊥ B0.

Both have δB ⊥ B0. The 2D modes may have an E(k) and a unit of length of their own.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from replicate.arrays import Floats, Integers, Shape, Singles, Words
from replicate.turbulence import portable
from replicate.turbulence.fourier_sum import real_series
from replicate.turbulence.grid import GridLayout
from replicate.turbulence.levels import Form, GridField, Level
from replicate.turbulence.spectrum import LEVEL_RATIO, Spectrum
from replicate.turbulence.streams import Purpose, Streams
from replicate.turbulence.tile import CELLS_PER_LONGEST_WAVE, amplitudes_of, cell_means, made_helical

SLAB_SPREAD = 32
"""Particles start over this many times their reach along B0, so that they do not all follow one stretch of the slab."""

_SLAB_CELLS, _AMPLE_SLAB_CELLS, _MOST_SLAB_CELLS = 2**14, 2**18, 2**23
_MOST_LEVELS = 32  # of each form, in the kernel
_PLANE_SIDE = 4  # times that of a three-dimensional tile


@dataclass(frozen=True)
class Composite:
    slab_fraction: float
    reach: float  # no particle goes further along B0
    spectrum_2d: Spectrum | None = None  # by default the slab's
    scale_2d: float = 1.0  # its unit of length, in the slab's

    def levels_2d(self, spectrum: Spectrum, levels: int) -> int:
        """How many levels the 2D modes need to reach as short a wave as `levels` of the slab do."""
        ratio = self.scale_2d * (self.spectrum_2d or spectrum).longest_wavelength / spectrum.longest_wavelength
        return min(max(1, levels + math.ceil(portable.log(ratio) / portable.log(LEVEL_RATIO) - 1e-9)), _MOST_LEVELS)

    def slab_cells(self, spectrum: Spectrum, level: int) -> int:
        """Field lines diffuse on the waves nearest to k = 0. The first level holds those, so it must not repeat."""
        needed = self.reach / _cell(spectrum, 0) if level == 0 else 1
        cells = max(_SLAB_CELLS, min(SLAB_SPREAD * needed, _AMPLE_SLAB_CELLS), min(needed, _MOST_SLAB_CELLS))
        return 1 << (math.ceil(cells) - 1).bit_length()

    def slab_period(self, spectrum: Spectrum) -> float:
        return self.slab_cells(spectrum, 0) * _cell(spectrum, 0)

    def words(self, spectrum: Spectrum, layout: GridLayout) -> int:
        planes = sum(
            (_PLANE_SIDE * layout.size(level)) ** 2 for level in range(self.levels_2d(spectrum, layout.levels))
        )
        return planes + sum(2 * self.slab_cells(spectrum, level) for level in range(layout.levels))


def _cell(spectrum: Spectrum, level: int) -> float:
    return spectrum.level_edge(level) / CELLS_PER_LONGEST_WAVE


def composite_field(spectrum: Spectrum, layout: GridLayout, composite: Composite, streams: Streams) -> GridField:
    """Every level has a tile of its own."""
    levels: list[Level] = []
    tiles: list[Words] = []

    def add(form: Form, shape: Shape, cell: float, tile: Singles, rotation: Floats, shift: Floats) -> None:
        share = composite.slab_fraction if form is Form.SLAB else 1 - composite.slab_fraction
        levels.append(Level(form, shape, cell, sum(map(len, tiles)), rotation, shift, math.sqrt(share)))
        tiles.append(tile.ravel().view(np.int32))

    for level in range(layout.levels if composite.slab_fraction > 0 else 0):
        random, cells = streams.generator(Purpose.SLAB, level), composite.slab_cells(spectrum, level)
        nodes = _slab_nodes(spectrum, level, cells, layout.helicity, random)
        add(Form.SLAB, (1, 1, cells), _cell(spectrum, level), nodes, np.eye(3), random.uniform(0, cells, 3))
    of_2d = composite.spectrum_2d or spectrum
    for level in range(composite.levels_2d(spectrum, layout.levels) if composite.slab_fraction < 1 else 0):
        random, size = streams.generator(Purpose.FLUX, level), _PLANE_SIDE * layout.size(level)
        cos, sin = portable.cos_sin(random.uniform(0, 2 * np.pi))
        turned = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        cell = composite.scale_2d * _cell(of_2d, level)
        add(Form.FLUX, (size, size, 1), cell, _flux(of_2d, level, size, random), turned, random.uniform(0, size, 3))
    return GridField(spectrum.mean_field, tuple(levels), np.concatenate(tiles))


def _slab_nodes(spectrum: Spectrum, level: int, cells: int, helicity: float, random: np.random.Generator) -> Singles:
    """The nodes have the axes (z, component)."""
    variances, response = _slab_band(spectrum, level, cells)
    modes = random.standard_normal((3, len(variances))) + 1j * random.standard_normal((3, len(variances)))
    modes = made_helical(modes, np.array([[0.0], [0], [1]]), helicity)[:2] * np.sqrt(variances / 8)
    modes[:, 0] = random.standard_normal(2) * np.sqrt(variances[0] / 2)
    nodes = np.array([real_series(component, cells) for component in modes / response])
    return np.pad(nodes.T, [(0, 1), (0, 0)], mode="wrap")


@lru_cache(maxsize=32)
def _slab_band(spectrum: Spectrum, level: int, cells: int) -> tuple[Floats, Floats]:
    """Each mode's variance, and what interpolation multiplies it by.

    A mode has the variance of its own interval of k, from k = 0 in the first level.
    """
    lowest = cells // CELLS_PER_LONGEST_WAVE
    waves = np.arange(round(lowest * LEVEL_RATIO) + 1)
    edges = np.clip(np.append(waves, len(waves)) - 0.5, lowest if level else 1e-9, lowest * LEVEL_RATIO)
    variances = np.maximum(-np.diff(spectrum.variance_below(lowest * spectrum.level_edge(level) / edges)), 0)
    return variances, cell_means(waves, cells) ** 2


def _flux(spectrum: Spectrum, level: int, size: int, random: np.random.Generator) -> Singles:
    """The spline's coefficients by (y, x), with the level's variance in B."""
    (x, y), amplitudes, response = _flux_band(spectrum, level, size)
    modes = (random.standard_normal(len(x)) + 1j * random.standard_normal(len(x))) * amplitudes
    modes *= np.sqrt(spectrum.level_variance(level) / (2 * np.sum(portable.magnitude(modes) ** 2) or 1))
    modes /= response
    plane = np.zeros((size, x.max() + 1), complex)
    plane[y, x], plane[-y[x == 0], 0] = modes, modes[x == 0].conj()
    return np.pad(real_series(plane, size), [(0, 2), (0, 3)], mode="wrap")


@lru_cache(maxsize=32)
def _flux_band(spectrum: Spectrum, level: int, size: int) -> tuple[Integers, Floats, Floats]:
    """The wavevectors, one of each ± pair; their amplitudes; and the B that a unit coefficient of each gives."""
    lowest = size // CELLS_PER_LONGEST_WAVE
    highest = round(lowest * LEVEL_RATIO)
    x, y = waves = np.mgrid[0:highest, -highest:highest].reshape(2, -1)
    length = np.sqrt(x * x + y * y)
    inside = ((x > 0) | (y > 0)) & (length >= lowest) & (length < highest)
    waves, length = waves[:, inside], length[inside]
    response = 2 * np.pi * length / size * portable.power(cell_means(waves, size).prod(axis=0), 3)
    return waves, amplitudes_of(spectrum, level, waves, size), response
