"""Slab and two-dimensional turbulence on nested grids: the modes with k ∥ B0, and those with k ⊥ B0.

Both have δB ⊥ B0, and the same E(k).
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from replicate.turbulence.grid import GridLayout
from replicate.turbulence.levels import Form, GridField, Level
from replicate.turbulence.spectrum import LEVEL_RATIO, Spectrum
from replicate.turbulence.streams import Purpose, Streams
from replicate.turbulence.tile import CELLS_PER_LONGEST_WAVE, made_helical

SLAB_SPREAD = 32
"""Particles start over this many times their reach along B0, so that they do not all follow one stretch of the slab."""

_SLAB_CELLS, _AMPLE_SLAB_CELLS, _MOST_SLAB_CELLS = 2**14, 2**18, 2**23
_PLANE_SIDE = 4  # times that of a three-dimensional tile


@dataclass(frozen=True)
class Composite:
    slab_fraction: float
    reach: float  # no particle goes further along B0

    def slab_cells(self, spectrum: Spectrum, level: int) -> int:
        """Field lines diffuse on the waves nearest to k = 0. The first level holds those, so it must not repeat."""
        needed = self.reach / _cell(spectrum, 0) if level == 0 else 1
        cells = max(_SLAB_CELLS, min(SLAB_SPREAD * needed, _AMPLE_SLAB_CELLS), min(needed, _MOST_SLAB_CELLS))
        return 2 ** math.ceil(math.log2(cells))

    def slab_period(self, spectrum: Spectrum) -> float:
        return self.slab_cells(spectrum, 0) * _cell(spectrum, 0)

    def words(self, spectrum: Spectrum, layout: GridLayout) -> int:
        return sum(2 * self.slab_cells(spectrum, g) + (_PLANE_SIDE * layout.size(g)) ** 2 for g in range(layout.levels))


def _cell(spectrum: Spectrum, level: int) -> float:
    return spectrum.level_edge(level) / CELLS_PER_LONGEST_WAVE


def composite_field(spectrum: Spectrum, layout: GridLayout, composite: Composite, streams: Streams) -> GridField:
    """Every level has a tile of its own."""
    levels: list[Level] = []
    tiles: list[NDArray[np.int32]] = []

    def add(
        form: Form, shape: tuple[int, int, int], level: int, tile: NDArray[np.float64], *place: NDArray[np.float64]
    ) -> None:
        share = composite.slab_fraction if form is Form.SLAB else 1 - composite.slab_fraction
        first_word = sum(map(len, tiles))
        levels.append(Level(form, shape, _cell(spectrum, level), first_word, place[0], place[1], math.sqrt(share)))
        tiles.append(tile.astype(np.float32).ravel().view(np.int32))

    for level in range(layout.levels * (composite.slab_fraction > 0)):
        random, cells = streams.generator(Purpose.SLAB, level), composite.slab_cells(spectrum, level)
        nodes = _slab_nodes(spectrum, level, cells, layout.helicity, random)
        add(Form.SLAB, (1, 1, cells), level, nodes, np.eye(3), random.uniform(0, cells, 3))
    for level in range(layout.levels * (composite.slab_fraction < 1)):
        random, size = streams.generator(Purpose.FLUX, level), _PLANE_SIDE * layout.size(level)
        angle = random.uniform(0, 2 * np.pi)
        turned = np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
        add(Form.FLUX, (size, size, 1), level, _flux(spectrum, level, size, random), turned, random.uniform(0, size, 3))
    return GridField(spectrum.mean_field, tuple(levels), np.concatenate(tiles))


def _slab_nodes(
    spectrum: Spectrum, level: int, cells: int, helicity: float, random: np.random.Generator
) -> NDArray[np.float64]:
    """By (z, component). Each mode has the variance of its own interval of k, from k = 0 in the first level."""
    lowest = cells // CELLS_PER_LONGEST_WAVE
    waves = np.arange(round(lowest * LEVEL_RATIO) + 1)
    edges = np.clip(np.append(waves, len(waves)) - 0.5, lowest if level else 1e-9, lowest * LEVEL_RATIO)
    variances = np.maximum(-np.diff(spectrum.variance_below(lowest * spectrum.level_edge(level) / edges)), 0)
    modes = random.standard_normal((3, len(waves))) + 1j * random.standard_normal((3, len(waves)))
    modes = made_helical(modes, np.array([[0.0], [0], [1]]), helicity)[:2] * np.sqrt(variances / 8)
    modes[:, 0] = random.standard_normal(2) * np.sqrt(variances[0] / 2)
    nodes = np.fft.irfft(modes / np.sinc(waves / cells) ** 2, cells, norm="forward")
    return np.pad(nodes.T, [(0, 1), (0, 0)], mode="wrap")


def _flux(spectrum: Spectrum, level: int, size: int, random: np.random.Generator) -> NDArray[np.float64]:
    """The spline's coefficients by (y, x), with the level's variance in B."""
    lowest = size // CELLS_PER_LONGEST_WAVE
    highest = round(lowest * LEVEL_RATIO)
    x, y = np.mgrid[0:highest, -highest:highest].reshape(2, -1)
    length = np.hypot(x, y)
    inside = ((x > 0) | (y > 0)) & (length >= lowest) & (length < highest)
    x, y, length = x[inside], y[inside], length[inside]
    modes = random.standard_normal(len(x)) + 1j * random.standard_normal(len(x))
    modes *= spectrum.mode_amplitudes(level, length, lowest, dimensions=2)
    modes *= np.sqrt(spectrum.level_variance(level) / (2 * np.sum(np.abs(modes) ** 2) or 1))
    modes /= 2 * np.pi * length / size * (np.sinc(x / size) * np.sinc(y / size)) ** 3
    plane = np.zeros((size, highest), complex)
    plane[y, x], plane[-y[x == 0], 0] = modes, modes[x == 0].conj()
    flux = np.fft.irfft(np.fft.ifft(plane, axis=0, norm="forward"), size, norm="forward")
    return np.pad(flux, [(0, 2), (0, 3)], mode="wrap")
