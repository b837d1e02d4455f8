"""A mesh in rectangular blocks, which may be refined and may have ghost layers, sampled on one level."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from replicate.arrays import Floats, Mask, Shape, Values
from replicate.errors import ReplicateError
from replicate.reading.snapshots import stored
from replicate.reading.snapshots.choices import NO_GHOSTS, Choices, Ghosts
from replicate.reading.snapshots.ghosts import ghost_notes, repeated_ghosts
from replicate.reading.snapshots.stored import Piece, StoredField

_SAME_WIDTH = 2e-3  # as edges may have been written with a few digits


@dataclass(frozen=True, eq=False)
class Block:
    left: Floats
    right: Floats
    shape: Sequence[int]
    read: Callable[[int], Any]  # gives one component to slice, by (x, y, z)
    leaves: Callable[[], Any] | None = None  # the cells that no finer block covers, where the format tells


class BlockMesh:
    """Each block is placed among the cells of its own level."""

    def __init__(self, name: str, blocks: Sequence[Block], ghosts: Ghosts | None, domain: Any = None) -> None:
        """`domain` is the box's two corners and its cells at the root level, if the file states them."""
        self.name, self.blocks = name, blocks
        left, right = np.array([block.left for block in blocks]), np.array([block.right for block in blocks])
        sizes = np.array([block.shape for block in blocks], int)
        widths = (right - left) / sizes
        cell = widths.max(axis=0) if domain is None else (domain[1] - domain[0]) / domain[2]
        factors = np.maximum(1, np.rint(cell / widths)).astype(int)
        for axis, letter in enumerate("xyz"):
            if not np.allclose(widths[:, axis] * factors[:, 0], cell[axis], rtol=_SAME_WIDTH, atol=0):
                raise stored.stretched(name, letter, widths[:, axis])
        self.factors = factors[:, 0]
        outside = np.zeros(3, int) if domain is None else np.rint((domain[0] - left) / widths).max(axis=0).clip(0)
        if outside.any():
            self.ghosts, layers = NO_GHOSTS, np.stack([outside, outside], axis=1).astype(int)
        else:
            self.ghosts = ghosts or self._found_ghosts(left, right, widths)
            layers = np.array(self.ghosts)
        self.first, self.sizes = layers[:, 0], sizes - layers.sum(axis=1)
        if self.sizes.min() < 1:
            raise ReplicateError(f"{name} has too few cells for so many ghost layers: lower --ghosts.")
        left, right = left + layers[:, 0] * widths, right - layers[:, 1] * widths
        self.low, self.high = (
            domain[:2] if domain and self.ghosts == NO_GHOSTS else (left.min(axis=0), right.max(axis=0))
        )
        self.root = np.rint((self.high - self.low) / cell).astype(int)
        self.starts = np.rint((left - self.low) / cell * factors).astype(int)

    def _found_ghosts(self, left: Values, right: Values, widths: Values) -> Ghosts:
        """The layers by which the blocks of one level overlap or, in a lone block, those that repeat its far side."""
        if len(self.blocks) == 1:
            (block,) = self.blocks
            readers = [partial(lambda array, ranges: array[ranges], block.read(component)) for component in range(3)]
            return repeated_ghosts(readers, block.shape)
        first, *others = np.flatnonzero(self.factors == np.bincount(self.factors).argmax())
        shared = (np.minimum(right[first], right[others]) - np.maximum(left[first], left[others])) / widths[first]
        layers = int(np.rint(shared).min(axis=1).max(initial=0)) // 2
        return ((layers, layers),) * 3

    @property
    def finest_whole(self) -> int:
        """The refinement of the finest level that covers the whole box, or else that of the coarsest."""
        shares = {
            int(factor): np.prod(self.sizes[self.factors == factor] / (self.root * factor), axis=1).sum()
            for factor in np.unique(self.factors)
        }
        return max([min(shares), *(factor for factor, share in shares.items() if share > 1 - 1e-9)])

    def _leaves(self, index: int) -> Mask:
        start, size, factor = self.starts[index], self.sizes[index], self.factors[index]
        if stated := self.blocks[index].leaves:
            return np.asarray(stated(), bool)[tuple(map(slice, self.first, self.first + size))]
        leaves, finer = np.ones(size, bool), self.factors > factor
        ratios = self.factors[finer, None] // factor
        low = (self.starts[finer] // ratios - start).clip(0, size)
        high = ((self.starts + self.sizes)[finer] // ratios - start).clip(0, size)
        for inside in np.flatnonzero((high > low).all(axis=1)):
            leaves[tuple(map(slice, low[inside], high[inside]))] = False
        return leaves

    def pieces(self, shape: Shape) -> Iterator[Piece]:
        covered = 0.0
        for index, (block, start, size) in enumerate(zip(self.blocks, self.starts, self.sizes, strict=True)):
            leaves, cells = self._leaves(index), int(self.root[0] * self.factors[index])
            covered += np.count_nonzero(leaves) / np.prod(self.root * float(self.factors[index]))
            planes = max(1, stored.BLOCK_VALUES // int(size[0] * size[1]))
            for component in range(3) if leaves.any() else ():
                inner = block.read(component)[tuple(map(slice, self.first, self.first + size))]
                for z in range(0, size[2], planes):
                    values = np.where(leaves[:, :, z : z + planes], inner[:, :, z : z + planes], 0.0)
                    if cells >= shape[0]:
                        yield stored.averaged(start + [0, 0, z], values, component, cells // shape[0])
                    else:
                        yield from _repeated(start + [0, 0, z], values, component, shape[0] // cells)
        if abs(covered - 1) > 1e-9:
            raise ReplicateError(
                f"The blocks of {self.name} cover {covered:.1%} of its box: give a whole output, with all its parts."
            )

    def field(self, variables: Sequence[str], choices: Choices, ratio: int = 2, on_faces: bool = False) -> StoredField:
        """`ratio` is the refinement from one level to the next. With `on_faces`, B lies on each cell's lower faces."""
        finest, whole = (round(math.log(factor, ratio)) for factor in (self.factors.max(), self.finest_whole))
        found = on_a_level(self.name, variables, choices, (self.low, self.high, self.root), (whole, finest, ratio))
        if on_faces and np.ptp(self.factors):
            raise ReplicateError(
                f"{self.name} holds B on the faces of a refined mesh: give an output with B at the cells' centres, "
                "which Athena++ writes with variable = bcc."
            )
        shift = -0.5 * found.shape[0] / (self.root[0] * self.factors[0]) if on_faces else 0.0
        if shift < -0.5:
            raise ReplicateError(f"{self.name} has no refined cells: leave out --mesh-level.")
        return replace(
            found,
            pieces=partial(self.pieces, found.shape),
            choices=replace(found.choices, ghosts=self.ghosts),
            shifts=((shift, 0, 0), (0, shift, 0), (0, 0, shift)),
            notes=(*found.notes, *ghost_notes(self.ghosts, choices)),
        )


def on_a_level(
    name: str, variables: Sequence[str], choices: Choices, domain: Any, levels: tuple[int, int, int]
) -> StoredField:
    """All but the pieces. `levels` are the usual one, the finest, and the refinement from one to the next."""
    for option in ("axes", "shape"):
        if getattr(choices, option) not in (None, "xyz"):
            raise ReplicateError(f"{name} describes its own mesh: leave out --{option}.")
    (low, high, root), (usual, finest, ratio) = domain, levels
    level = usual if choices.mesh_level is None else choices.mesh_level
    if level > finest:
        raise ReplicateError(f"The finest level of {name} is {finest}: give a --mesh-level of that or less.")
    shape = stored.coarsened(name, [int(side) * ratio ** max(level, 0) for side in root], 2 ** max(-level, 0))
    x, y, z = (stored.rounded(side, np.float32) for side in high - low)
    note = f"the mesh is refined to level {finest}, and is sampled at level {level}; --mesh-level chooses another"
    return StoredField(
        name,
        "",
        tuple(variables),
        shape,
        lambda: iter(()),
        replace(choices, axes="xyz", ghosts=NO_GHOSTS, mesh_level=level),
        summed=True,
        sides=(x, y, z),
        corner=tuple(low / (high - low)),
        notes=(note,) if finest else (),
    )


def _repeated(start: Values, values: Values, component: int, factor: int) -> Iterator[Piece]:
    """A coarse block in finer cells, a plane at a time."""
    for x, plane in enumerate(values, start[0]):
        fine = plane.repeat(factor, 0).repeat(factor, 1)
        yield stored.averaged(
            np.array([x, *start[1:]]) * factor, np.broadcast_to(fine, (factor, *fine.shape)), component, 1
        )
