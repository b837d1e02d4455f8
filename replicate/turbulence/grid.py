"""The nested-grid method: turbulence as a sum of periodic tiles, each 2.5 times finer than the last."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from replicate.turbulence.spectrum import Spectrum
from replicate.turbulence.streams import Purpose, Streams
from replicate.turbulence.tile import CELLS_PER_LONGEST_WAVE, pack, tile_nodes, unpack

LARGE_TILE = 128
SMALL_TILE = 64
_HUGE_PAGE_BYTES = 2 << 20


@dataclass(frozen=True)
class GridLayout:
    """How the levels are stored. docs/numerics.md measures what each choice does to the result."""

    levels: int
    large_levels: int = 2  # this many of the coarsest are 128³, the rest 64³
    shared_tiles: bool = True  # levels of one size read the same tile
    packed_nodes: bool = True  # 4 bytes a node, not 12
    rotate: bool = True  # each level is turned at random against B0
    compensate: bool = True  # see tile_nodes
    plane_power: float = 1.0  # see fourier_modes

    def size(self, level: int) -> int:
        return LARGE_TILE if level < self.large_levels else SMALL_TILE

    def tile_owner(self, level: int) -> int:
        """The coarsest level that reads the same tile as `level`."""
        if not self.shared_tiles:
            return level
        return 0 if level < self.large_levels else self.large_levels

    def tile_words(self) -> dict[int, int]:
        """The 4-byte words in each tile, by its owner."""
        per_node = 1 if self.packed_nodes else 3
        return {self.tile_owner(g): per_node * (self.size(g) + 1) ** 3 for g in range(self.levels)}


@dataclass(frozen=True, eq=False)
class Level:
    size: int
    cell: float
    first_word: int
    rotation: NDArray[np.float64]  # from space to the tile's axes
    shift: NDArray[np.float64]  # in cells
    amplitude: float


@dataclass(frozen=True, eq=False)
class GridField:
    """B(r) = B0 ẑ + Σ_g a_g R_gᵀ T_g(R_g r / Δx_g + s_g), with T_g a trilinearly interpolated tile.

    `words` holds the tiles end to end. Each has axes (z, y, x) of length size + 1, the last plane
    repeating the first, and a node is one packed word or three floats.
    """

    mean_field: float
    levels: tuple[Level, ...]
    words: NDArray[np.int32]
    packed_nodes: bool

    def __call__(self, position: NDArray[np.float64]) -> NDArray[np.float64]:
        """B at positions of shape (3, n)."""
        field = np.zeros(position.shape)
        field[2] = self.mean_field
        corners = np.array(list(product((0, 1), repeat=3))).T[:, :, None]
        for level in self.levels:
            point = level.rotation @ position / level.cell + level.shift[:, None]
            fraction = (point - np.floor(point))[:, None]
            weights = np.where(corners, fraction, 1 - fraction).prod(axis=0)
            nodes = self.nodes(level, (np.floor(point).astype(np.int64)[:, None] + corners) % level.size)
            field += level.amplitude * level.rotation.T @ (weights * nodes).sum(axis=1)
        return field

    def nodes(self, level: Level, index: NDArray[np.int64]) -> NDArray[np.float64]:
        """The stored components at the nodes `index` = (x, y, z), along a new first axis."""
        row = level.size + 1
        node = (index[2] * row + index[1]) * row + index[0]
        if self.packed_nodes:
            return unpack(self.words[level.first_word + node])
        floats = self.words.view(np.float32)
        return np.array([floats[level.first_word + 3 * node + axis] for axis in range(3)], float)


def grid_field(spectrum: Spectrum, layout: GridLayout, streams: Streams) -> GridField:
    """Draw nested grids (Giacinti et al. 2012, JCAP 07, 031) with the bands of the paper's Section 2.2.2."""
    from scipy.spatial.transform import Rotation  # slow to import

    tile_words = layout.tile_words()
    words = _on_huge_pages(sum(tile_words.values()))
    tiles: dict[int, tuple[int, float]] = {}
    first_word = 0
    for owner, count in tile_words.items():
        random = streams.generator(Purpose.TILE, owner)
        nodes = tile_nodes(layout.size(owner), spectrum.gamma, layout.compensate, random, layout.plane_power)
        if layout.packed_nodes:
            packed, unit = pack(nodes)
            stored = np.pad(packed, (0, 1), mode="wrap")
        else:
            unit = 1.0
            stored = np.pad(np.moveaxis(nodes, 0, -1), [(0, 1)] * 3 + [(0, 0)], mode="wrap").view(np.int32)
        words[first_word : first_word + count] = stored.ravel()
        tiles[owner] = first_word, unit
        first_word += count

    levels = []
    for level in range(layout.levels):
        random = streams.generator(Purpose.PLACEMENT, level)
        first_word, unit = tiles[layout.tile_owner(level)]
        shift = random.uniform(0, layout.size(level), 3)
        turned = Rotation.from_quat(random.standard_normal(4)).as_matrix()
        levels.append(
            Level(
                size=layout.size(level),
                cell=spectrum.level_edge(level) / CELLS_PER_LONGEST_WAVE,
                first_word=first_word,
                rotation=turned if layout.rotate else np.eye(3),
                shift=shift,
                amplitude=unit * float(np.sqrt(spectrum.level_variance(level))),
            )
        )
    return GridField(spectrum.mean_field, tuple(levels), words, layout.packed_nodes)


def _on_huge_pages(count: int) -> NDArray[np.int32]:
    """NumPy asks for huge pages for arrays of 4 MB or more, and only aligned ranges can get them."""
    page = _HUGE_PAGE_BYTES // 4
    buffer = np.empty(count + 3 * page, np.int32)
    start = -(buffer.ctypes.data // 4) % page + page
    return buffer[start : start + count]
