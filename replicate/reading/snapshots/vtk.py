"""Binary files in VTK's legacy format, as Athena 4, Athena++, Idefix and PLUTO write them."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from replicate.arrays import Values
from replicate.errors import ReplicateError
from replicate.reading.snapshots.stored import not_cartesian
from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable

_TYPES = {"float": ">f4", "double": ">f8", "int": ">i4", "short": ">i2", "char": "i1", "long": ">i8"}
_TYPES |= {f"unsigned_{name}": code.replace("i", "u") for name, code in _TYPES.items() if "i" in code}
_COMPONENTS = {"SCALARS": 1, "VECTORS": 3, "NORMALS": 3, "TENSORS": 9}


@dataclass
class VtkFile:
    path: Path
    title: str
    points: list[Values] = field(default_factory=list)  # along x, y and z. They are the edges of any cells.
    variables: dict[str, Variable] = field(default_factory=dict)  # by (z, y, x). A vector gives NAME_x, _y and _z.
    attributes: dict[str, Any] = field(default_factory=dict)

    def contents(self, format: str) -> Contents:
        return Contents(str(self.path), format, self.variables, self.attributes)


def read_vtk(path: Path) -> VtkFile:
    """Only the headings are read. Each array is mapped when it is needed."""
    with path.open("rb") as file:
        _, title, encoding = (file.readline(512).decode(errors="replace").strip() for _ in range(3))
        if encoding.upper() != "BINARY":
            raise ReplicateError(f"{path} is VTK in text form: save it as binary, or save B with numpy.save.")
        found = VtkFile(path, title)
        if time := re.search(r"time= *([-+.\de]+)", title):
            found.attributes["time"] = float(time[1])
        _read_sections(file, found)
    return found


def _read_sections(file: BinaryIO, found: VtkFile) -> None:
    path, mesh, shape = found.path, dict[str, Any](), tuple[int, ...]()
    for keyword, *words in _headings(file):
        if keyword == "DATASET" and words[0] not in ("STRUCTURED_POINTS", "RECTILINEAR_GRID"):
            raise not_cartesian(str(path), f"a VTK {words[0].lower().replace('_', ' ')}")
        if keyword in ("DIMENSIONS", "ORIGIN", "SPACING"):
            mesh[keyword] = np.array(words, float)
        elif keyword.endswith("_COORDINATES"):
            found.points.append(np.array(_skipped(file, path, (int(words[0]),), words[1])()))
        elif keyword in ("CELL_DATA", "POINT_DATA"):
            counts = mesh["DIMENSIONS"].astype(int)
            if counts.min() < 2:
                raise ReplicateError(f"{path} is a slice, or has under three dimensions: give a whole box.")
            found.points = found.points or [
                first + step * np.arange(n)
                for first, step, n in zip(mesh["ORIGIN"], mesh["SPACING"], counts, strict=True)
            ]
            shape = tuple(int(n) - (keyword == "CELL_DATA") for n in counts[::-1])
        elif keyword in _COMPONENTS:
            if keyword == "SCALARS":
                file.readline(256)  # the name of its lookup table
            count = int(words[2]) if words[2:] else _COMPONENTS[keyword]
            _add(found, words[0], _skipped(file, path, (*shape, count), words[1]))
        elif keyword == "FIELD":
            for _, (name, width, rows, kind) in zip(range(int(words[1])), _headings(file), strict=False):
                if shape:
                    _add(found, name, _skipped(file, path, (*shape, int(width)), kind))
                else:
                    found.attributes[name] = np.array(_skipped(file, path, (int(width) * int(rows),), kind)())


def _headings(file: BinaryIO) -> Iterator[list[str]]:
    while line := file.readline(256):
        if words := line.decode(errors="replace").split():
            yield words


def _skipped(file: BinaryIO, path: Path, shape: tuple[int, ...], kind: str) -> Callable[[], Any]:
    """Move past the array that starts here, and return a function that maps it."""
    dtype, start = np.dtype(_TYPES[kind.lower()]), file.tell()
    if file.seek(start + math.prod(shape) * dtype.itemsize) > path.stat().st_size:
        raise ReplicateError(f"{path} ends in the middle of an array: check that it is whole.")
    return partial(np.memmap, path, dtype, "r", start, shape)


def _add(found: VtkFile, name: str, mapped: Callable[[], Any]) -> None:
    def component(index: int) -> Any:
        return mapped()[..., index]

    (*shape, count), dtype = (values := mapped()).shape, values.dtype
    axes = tuple(StoredAxis(letter, along) for letter, along in zip("zyx", found.points[::-1], strict=True))
    for index, own in enumerate({1: [name], 3: [f"{name}_{letter}" for letter in "xyz"]}.get(count, [])):
        found.variables[own] = Variable(partial(component, index), tuple(shape), dtype, axes)
