"""A snapshot that has been opened but not yet read, whatever its format."""

import importlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from replicate.arrays import Shape, Triple, Values
from replicate.errors import ReplicateError
from replicate.reading.snapshots.choices import Choices

BLOCK_VALUES = 1 << 21


class FileUnit(NamedTuple):
    name: str = ""
    cgs: float | None = None  # its size in cm or G, if that is known


class Piece(NamedTuple):
    """Values for `field[place]`, where `field` has axes (x, y, z, component)."""

    place: tuple[Any, ...]
    values: Values


@dataclass(frozen=True)
class StoredField:
    name: str
    format: str
    variables: tuple[str, ...]
    shape: Shape  # the cells that the pieces fill, along x, y and z
    pieces: Callable[[], Iterator[Piece]]
    choices: Choices  # with what was left to the file filled in, so that they read it the same way again
    summed: bool = False  # whether a cell is the sum of the pieces that touch it
    sides: Triple | None = None
    corner: tuple[float, ...] = (0, 0, 0)  # the box's lowest, with each coordinate over the side along it
    length_unit: FileUnit = FileUnit()
    field_unit: FileUnit = FileUnit()
    shifts: tuple[Triple, ...] = ((0, 0, 0),) * 3  # of each component from the cell's centre, in cells
    scratch_bytes: float = 0  # that reading takes, beyond a block
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def unit_called(spelling: str, kind: str) -> FileUnit:
    """`kind` is LENGTH or FIELD. A unit that is not physical, such as d_i, keeps its name and has no size."""
    if spelling.lower() in ("", "1", "none", "dimensionless", "-"):
        return FileUnit()
    from replicate.reading import quantities  # astropy is slow to import

    size = quantities.size_of(spelling, getattr(quantities, kind))
    return FileUnit("" if size and re.match(r"\d+\.\d{7}", spelling) else spelling, size)  # a mere size is no name


def from_extra(module: str, name: str, what: str) -> Any:
    """A library of the extra `snapshots`."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise ReplicateError(
            f"{name} is {what}, which needs {module}: run `make install-snapshots`, "
            'or `pip install ".[snapshots]"` in the folder of this package\'s source.'
        ) from None


def not_cartesian(name: str, geometry: str) -> ReplicateError:
    return ReplicateError(f"{name} has a curvilinear mesh ({geometry}): resample it in a periodic Cartesian box.")


def without_range(name: str, remedy: str) -> ReplicateError:
    return ReplicateError(f"{name} holds unsigned integers, and not the range of B that they stand for: {remedy}.")


def stretched(name: str, axis: str, widths: Values) -> ReplicateError:
    return ReplicateError(
        f"{name} has a stretched mesh, whose cells along {axis} are from {np.min(widths):.3g} to "
        f"{np.max(widths):.3g} wide: resample it in even cells."
    )


def rounded(length: float, precision: Any) -> float:
    """Drop the digits that rounding has left in a side, so that 2 is the same box in every format."""
    return float(f"{length:.{6 if np.dtype(precision).itemsize <= 4 else 12}g}")


def coarsened(name: str, shape: Sequence[int], factor: int) -> Shape:
    x, y, z = (int(side) // factor for side in shape)
    if any(side % factor for side in shape) or min(x, y, z) < 2:
        cells = " × ".join(map(str, shape))
        raise ReplicateError(f"The {cells} cells of {name} cannot be joined in groups of {factor}: raise --mesh-level.")
    return x, y, z


def averaged(start: Sequence[int], values: Values, component: Any, factor: int) -> Piece:
    """What a block that begins at the fine cell `start` adds to cells that are `factor` times as wide."""
    place = []
    for axis, first in enumerate(start):
        coarse = (first + np.arange(values.shape[axis])) // factor
        if factor > 1:
            values = np.add.reduceat(values, np.flatnonzero(np.diff(coarse, prepend=-1)), axis, float) / factor
        place.append(slice(coarse[0], coarse[-1] + 1))
    return Piece((*place, component), values)
