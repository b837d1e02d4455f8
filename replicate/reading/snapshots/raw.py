"""Bare floats, as CRPropa and Fortran write them. Their type and layout are told from the size and the values."""

import math
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from replicate.arrays import Shape, Values
from replicate.errors import ReplicateError
from replicate.reading.snapshots.variables import Contents, Variable

_SAMPLE = 3 << 14
_LONGEST_ASPECT = 8


def raw_floats(path: Path, shape: Shape | None) -> Contents:
    size, start = path.stat().st_size, 0
    with path.open("rb") as file:
        marker = file.read(4)
    if size > 8 and size - 8 in (int.from_bytes(marker, "little"), int.from_bytes(marker, "big")):
        size, start = size - 8, 4  # a Fortran record, between two counts of its bytes
    widths = [width for width in (4, 8) if size and size % (3 * width) == 0]
    if shape:
        widths = [width for width in widths if size == 3 * width * math.prod(shape)]
    if not widths:
        wanted = f"the {12 * math.prod(shape):,} of {shape} float32 vectors" if shape else "a cube of float32 vectors"
        raise ReplicateError(
            f"{path} has {size:,} bytes, not {wanted}: if it is whole and holds nothing but B, give its --shape."
        )

    def mapped(dtype: Any, sides: tuple[int, ...] | None = None) -> Any:
        return np.memmap(path, dtype, "r", start, sides or (size // dtype.itemsize,))

    kinds = [np.dtype(f"{order}f{width}") for width in widths[::-1] for order in "<>"]
    dtype = min(kinds, key=lambda kind: (_implausibility(mapped(kind)), not _side(size // kind.itemsize // 3)))
    # Neighbouring values are alike if they are of one component.
    components_first = _roughness(mapped(dtype), 1) < 0.85 * _roughness(mapped(dtype), 3)
    shape = shape or _cubic_shape(path, mapped(dtype), 1 if components_first else 3)
    sides = (3, *shape) if components_first else (*shape, 3)
    layout = f"raw {dtype.name}" + (", one component after another" if components_first else "")
    return Contents(str(path), layout, {"": Variable(partial(mapped, dtype, sides), sides, dtype)})


def _side(cells: int) -> int:
    """The side of the cube that has so many cells, or 0."""
    return side if (side := round(cells ** (1 / 3))) ** 3 == cells else 0


def _sample(values: Values, offset: int = 0) -> Values:
    return np.array(values[len(values) // 12 * 6 + offset :][:_SAMPLE])


def _implausibility(values: Values) -> float:
    """The wrong width or byte order scatters the exponents, or leaves every other value zero."""
    sample = _sample(values)
    with np.errstate(all="ignore"):
        sizes = np.abs(sample[np.isfinite(sample) & (sample != 0)])
        if not len(sizes):
            return 0.0
        halved = abs(np.mean(sample[::2] == 0) - np.mean(sample[1::2] == 0)) if len(sample) > 1 else 0
        return float(np.log2(sizes).std() + 100 * np.mean(sizes < np.finfo(sample.dtype).tiny) + 100 * (halved > 0.5))


def _roughness(values: Values, lag: int) -> float:
    later = _sample(values, lag)
    with np.errstate(all="ignore"):
        return float(np.mean(np.abs(later - _sample(values)[: len(later)].astype(float)))) if len(later) else math.inf


def _cubic_shape(path: Path, values: Values, stride: int) -> Shape:
    """The shape of a cube, unless the size fits none, or the values are much smoother in another shape."""

    def roughness(shape: Shape) -> float:
        return _roughness(values, stride * shape[2]) + _roughness(values, stride * shape[1] * shape[2])

    cells = len(values) // 3
    side = _side(cells)
    lengths = [length for length in range(2, 4 * round(cells ** (1 / 3)) + 2) if cells % length == 0]
    shapes = [(cells // (y * z), y, z) for y in lengths for z in lengths if cells % (y * z) == 0]
    shapes = [shape for shape in shapes if min(shape) > 1 and max(shape) <= _LONGEST_ASPECT * min(shape)]
    best = min(shapes, key=roughness, default=None)
    if side and not (best and roughness(best) < 0.6 * roughness((side, side, side))):
        return side, side, side
    likely = f", which seems to be {'x'.join(map(str, best))}" if best else ""
    raise ReplicateError(
        f"{path} holds {cells:,} vectors of {values.dtype.name}, by the look of its values, and they do not form "
        "a cube. A code's own dump, with a header or other variables, needs that code's converter. If the file is "
        f"whole and holds nothing but B, give its --shape{likely}."
    )
