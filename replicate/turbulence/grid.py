"""The nested-grid method: turbulence as a sum of periodic tiles, each 2.5 times finer than the last."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from replicate.arrays import Complexes, Floats, Words
from replicate.turbulence import fft, portable, synthesis, tile
from replicate.turbulence.levels import Form, GridField, Level, repeat_first_planes
from replicate.turbulence.memory import empty_words
from replicate.turbulence.polarisation import EQUAL, largest_component
from replicate.turbulence.spectrum import LEVEL_RATIO, Spectrum
from replicate.turbulence.streams import Purpose, Streams, portable_normal
from replicate.turbulence.tile import CELLS_PER_LONGEST_WAVE

LARGE_TILE = 128
SMALL_TILE = 64
_CACHE_LINE_WORDS = 16
_ALIKE = 0.005  # two levels may share a tile if no more of their variance lies differently within the band


@dataclass(frozen=True)
class GridLayout:
    """How the levels are made and stored. `make study-numerics` measures what each choice does to the result."""

    levels: int
    large_levels: int = 2  # this many of the coarsest are 128³, the rest 64³
    shared_tiles: bool = True  # levels of one size read the same tile
    packed_nodes: bool = True  # 4 bytes a node, not 12
    rotate: bool = True  # each level is turned at random against B0
    compensate: bool = True  # the interpolated field has the intended spectrum, where otherwise the nodes do
    plane_power: float = 1.0  # see fourier_modes
    helicity: float = 0.0
    polarisation: float = EQUAL  # the Alfvénic share
    smooth: bool = True  # or the small packed tiles hold facets
    edition: int = 2  # the first made its tiles by FFT, which rounds differently

    def size(self, level: int) -> int:
        return LARGE_TILE if level < self.large_levels else SMALL_TILE

    def form(self, level: int) -> Form:
        if not self.packed_nodes:
            return Form.FLOAT_NODES
        return Form.PACKED_NODES if self.smooth or level < self.large_levels else Form.FACETS

    def tile_shape(self, level: int) -> tuple[int, ...]:
        side = self.size(level) + (self.form(level) is not Form.FACETS)
        return side, side, side, {Form.PACKED_NODES: 1, Form.FLOAT_NODES: 3, Form.FACETS: 4}[self.form(level)]

    def tile_words(self, spectrum: Spectrum) -> dict[int, int]:
        """The room for each tile, by its owner."""
        words = {owner: math.prod(self.tile_shape(owner)) for owner in tile_owners(self, spectrum)}
        return {owner: count + -count % _CACHE_LINE_WORDS for owner, count in words.items()}


@lru_cache(maxsize=16)
def tile_owners(layout: GridLayout, spectrum: Spectrum) -> list[int]:
    """For each level, the coarsest one that reads the same tile: of the same size, and with the same shape of E(k)."""
    shapes: dict[int, Floats] = {}
    owners = []
    edges = np.array([spectrum.level_edge(level) for level in range(layout.levels)])
    within = edges[:, None] / portable.power(LEVEL_RATIO, np.linspace(0, 1, 7))
    for level, below in enumerate(spectrum.variance_below(within)):
        shape = (below - below[-1]) / (below[0] - below[-1] or 1)
        alike = (g for g in shapes if layout.size(g) == layout.size(level) and np.abs(shapes[g] - shape).max() < _ALIKE)
        owners.append(next(alike, level) if layout.shared_tiles else level)
        shapes.setdefault(owners[-1], shape)
    return owners


def grid_field(spectrum: Spectrum, layout: GridLayout, streams: Streams, mean_field: float | None = None) -> GridField:
    """Draw nested grids (Giacinti et al. 2012, JCAP 07, 031) with the bands of the paper's Section 2.2.2."""
    tile_words = layout.tile_words(spectrum)
    words = empty_words(sum(tile_words.values()))
    tiles: dict[int, tuple[int, float]] = {}
    first_word, headroom = 0, largest_component(layout.polarisation)  # or packing would clip that component
    for owner, count in tile_words.items():
        shape = layout.tile_shape(owner)
        stored = words[first_word : first_word + math.prod(shape)].reshape(shape)
        modes = tile_modes(spectrum, layout, owner, streams)
        if headroom != 1:
            modes = tile.divided(modes, headroom)
        tiles[owner] = first_word, headroom * _fill(stored, modes, layout, owner)
        first_word += count

    levels = []
    for level, owner in enumerate(tile_owners(layout, spectrum)):
        size, (first_word, unit) = layout.size(level), tiles[owner]
        shift, rotation = _placement(layout, level, owner, streams)
        cell = spectrum.level_edge(level) / CELLS_PER_LONGEST_WAVE
        amplitude = unit * float(np.sqrt(spectrum.level_variance(level)))
        levels.append(Level(layout.form(level), (size, size, size), cell, first_word, rotation, shift, amplitude))
    return GridField(spectrum.mean_field if mean_field is None else mean_field, tuple(levels), words)


@lru_cache(maxsize=64)
def _placement(layout: GridLayout, level: int, owner: int, streams: Streams) -> tuple[Floats, Floats]:
    """A level's shift and rotation.

    A polarised tile is drawn for one direction of B0. So the levels that share it keep its owner's tilt against B0,
    and are turned about B0 alone.
    """
    random = streams.generator(Purpose.PLACEMENT, level)
    shift = random.uniform(0, layout.size(level), 3)
    quaternion = np.array([portable_normal(random) for _ in range(4)])
    if not layout.rotate:
        return shift, np.eye(3)
    if layout.polarisation == EQUAL or level == owner:
        return shift, _rotation(quaternion)
    tilt, spin = _placement(layout, owner, owner, streams)[1], _rotation(quaternion * [0, 0, 1, 1])
    return shift, (tilt[:, :, None] * spin).sum(axis=1)  # a matrix product's rounding depends on the processor


def tile_modes(spectrum: Spectrum, layout: GridLayout, owner: int, streams: Streams) -> Complexes:
    size, random = layout.size(owner), streams.generator(Purpose.TILE, owner)
    amplitudes, axis = _amplitudes(spectrum, owner, size), _placement(layout, owner, owner, streams)[1][:, 2]
    return tile.fourier_modes(size, amplitudes, random, layout.plane_power, layout.helicity, layout.polarisation, axis)


@lru_cache(maxsize=64)
def _amplitudes(spectrum: Spectrum, level: int, size: int) -> Floats:
    return tile.amplitudes_of(spectrum, level, tile.band(size), size)


def _fill(stored: Words, modes: Complexes, layout: GridLayout, owner: int) -> float:
    """Write a tile into `stored`, and return the unit of its components."""
    size, packed = layout.size(owner), layout.packed_nodes
    if layout.form(owner) is Form.FACETS:
        synthesis.synthesise(size, modes * tile.facet_weights(size), packed, stored)
        return synthesis.PACKED_UNIT
    if layout.compensate:
        modes = tile.divided(modes, tile.trilinear_response(size))
    unit = synthesis.PACKED_UNIT if packed else 1.0
    if layout.edition > 1:
        synthesis.synthesise(size, modes[None], packed, stored)
    elif packed:
        stored[:-1, :-1, :-1, 0], unit = tile.pack(fft.tile_nodes(size, modes))
    else:
        stored[:-1, :-1, :-1] = np.moveaxis(fft.tile_nodes(size, modes), 0, -1).view(np.int32)
    repeat_first_planes(stored)
    return unit


def _rotation(quaternion: Floats) -> Floats:
    """SciPy's `Rotation.from_quat` does the same, but its import takes longer than a short run."""
    x, y, z, w = quaternion.tolist()
    x, y, z, w = (quaternion / math.sqrt(x * x + y * y + z * z + w * w)).tolist()
    return np.array(
        [
            [x * x - y * y - z * z + w * w, 2 * (x * y - z * w), 2 * (x * z + y * w)],
            [2 * (x * y + z * w), -x * x + y * y - z * z + w * w, 2 * (y * z - x * w)],
            [2 * (x * z - y * w), 2 * (y * z + x * w), -x * x - y * y + z * z + w * w],
        ]
    )
