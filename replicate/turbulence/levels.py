"""A field as a sum of periodic levels, and the plain statement of how each form of level is read."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import product

import numpy as np
from numpy.typing import NDArray

from replicate.arrays import Floats, Shape, Words
from replicate.turbulence.tile import unpack


class Form(IntEnum):
    """How a level is stored. Its axes are (z, y, x), and interpolated forms repeat their first nodes at the end."""

    CUBE_NODES = 0  # as FLOAT_NODES, in an array of its own
    PACKED_NODES = 1  # one word a node; trilinear
    FLOAT_NODES = 2  # three floats a node; trilinear
    FACETS = 3  # four packed words a cell: the value at its centre, and the slopes along x, y and z
    SLAB = 4  # Bx and By along z; linear
    FLUX = 5  # the coefficients of a quadratic B-spline A(x, y), with B = (∂A/∂y, −∂A/∂x, 0)


@dataclass(frozen=True, eq=False)
class Level:
    form: Form
    shape: Shape  # cells along x, y and z
    cell: float  # in a user's cube, a column with the width along each axis
    first_word: int
    rotation: Floats  # from space to the tile's axes
    shift: Floats  # in cells
    amplitude: float


@dataclass(frozen=True, eq=False)
class GridField:
    """B(r) = B0 ẑ + Σ_g a_g R_gᵀ T_g(R_g r / Δx_g + s_g), with T_g a periodic tile.

    `words` holds the tiles end to end. The levels of one form stand together, coarsest first.
    """

    mean_field: float
    levels: tuple[Level, ...]
    words: Words
    cube: Words = field(default_factory=lambda: np.zeros(1, np.int32))

    def __call__(self, position: Floats) -> Floats:
        """B at positions of shape (3, n)."""
        total = np.zeros(position.shape)
        total[2] = self.mean_field
        for level in self.levels:
            point = level.rotation @ position / level.cell + level.shift[:, None]
            words = (self.cube if level.form is Form.CUBE_NODES else self.words)[level.first_word :]
            total += level.amplitude * level.rotation.T @ _READERS.get(level.form, _trilinear)(level, words, point)
        return total

    def __neg__(self) -> "GridField":
        levels = tuple(replace(level, amplitude=-level.amplitude) for level in self.levels)
        return replace(self, mean_field=-self.mean_field, levels=levels)


def _trilinear(level: Level, words: Words, point: Floats) -> Floats:
    corners = np.array(list(product((0, 1), repeat=3))).T[:, :, None]
    fraction = (point - np.floor(point))[:, None]
    weights = np.where(corners, fraction, 1 - fraction).prod(axis=0)
    x, y, z = (np.floor(point).astype(np.int64)[:, None] + corners) % np.reshape(level.shape, (3, 1, 1))
    node = (z * (level.shape[1] + 1) + y) * (level.shape[0] + 1) + x
    if level.form is Form.PACKED_NODES:
        return (weights * unpack(words[node])).sum(axis=1)
    return (weights * np.array([words.view(np.float32)[3 * node + axis] for axis in range(3)], float)).sum(axis=1)


def _facets(level: Level, words: Words, point: Floats) -> Floats:
    size = level.shape[0]
    x, y, z = np.rint(point).astype(np.int64) % size
    stored = unpack(words[4 * ((z * size + y) * size + x) + np.arange(4)[:, None]])
    return stored[:, 0] + (stored[:, 1:] * (point - np.rint(point))).sum(axis=1)


def _slab(level: Level, words: Words, point: Floats) -> Floats:
    node, along = np.floor(point[2]).astype(np.int64) % level.shape[2], point[2] % 1
    x, y, next_x, next_y = words.view(np.float32)[2 * node + np.arange(4)[:, None]].astype(float)
    return np.array([x + along * (next_x - x), y + along * (next_y - y), 0 * along])


def _flux(level: Level, words: Words, point: Floats) -> Floats:
    """B is continuous and has no divergence at all, so field lines keep to their flux surfaces."""
    (x, y), t = np.floor(point[:2]).astype(np.int64) % level.shape[0], point[:2] % 1
    spline, slope = np.array([(1 - t) ** 2 / 2, 0.5 + t - t * t, t * t / 2]), np.array([t - 1, 1 - 2 * t, t])
    near = np.arange(3)[:, None]
    flux = words.view(np.float32)[(y + near[:, None]) * (level.shape[0] + 3) + x + near]
    along_y = np.einsum("yxp,yp,xp->p", flux, slope[:, 1], spline[:, 0])
    along_x = np.einsum("yxp,yp,xp->p", flux, spline[:, 1], slope[:, 0])
    return np.array([along_y, -along_x, 0 * along_x])


_READERS = {Form.FACETS: _facets, Form.SLAB: _slab, Form.FLUX: _flux}


def repeat_first_planes(nodes: NDArray[np.generic]) -> None:
    """Copy the first plane of each of the first three axes into its last."""
    nodes[:, :, -1] = nodes[:, :, 0]
    nodes[:, -1] = nodes[:, 0]
    nodes[-1] = nodes[0]
