"""PLUTO's outputs, with the files beside them that give their mesh and units.

yt-idefix does not read PLUTO's .dbl and .flt, nor its HDF5 without files that are often not kept.
"""

import math
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from replicate.errors import ReplicateError
from replicate.reading.snapshots.stored import FileUnit, StoredField, not_cartesian
from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable
from replicate.reading.snapshots.vtk import VtkFile, read_vtk
from replicate.reading.text import decoded

BINARY = re.compile(r"(.+)\.(\d{4,})\.(dbl|flt)")

_CONSTANTS = {"pc": 3.0856775807e18, "au": 1.49597892e13, "ly": 0.9461e18, "Rsun": 6.96e10, "Rearth": 6.378136e8}
_CONSTANTS |= {"mp": 1.67262171e-24, "mH": 1.6733e-24, "amu": 1.66053886e-24, "c": 2.99792458e10}


def refuse_curvilinear(path: Path) -> None:
    for name, pattern in (("grid.out", r"# *GEOMETRY: *(\w+)"), ("definitions.h", r"#define +GEOMETRY +(\w+)")):
        told = re.search(pattern, decoded(path.with_name(name))) if path.with_name(name).is_file() else None
        if told and told[1] != "CARTESIAN":
            raise not_cartesian(str(path), told[1].lower())


def binary_output(path: Path) -> Contents:
    """grid.out gives the cells, and dbl.out or flt.out each output's time, layout, byte order and variables."""
    _, number, kind = path.name.rsplit(".", 2)
    if missing := [name for name in ("grid.out", f"{kind}.out") if not path.with_name(name).is_file()]:
        raise ReplicateError(f"{path} is PLUTO's, and cannot be read without {missing[0]}: put that beside it.")
    refuse_curvilinear(path)
    if not (listed := _listing(path.with_name(f"{kind}.out"), int(number))):
        raise ReplicateError(f"{kind}.out does not list the output {int(number)}: put that of its run beside {path}.")
    _, time, _, _, layout, order, *names = listed
    dtype, edges = np.dtype(f"{'<' if order == 'little' else '>'}f{8 if kind == 'dbl' else 4}"), _edges(path)
    variables, offset = {}, 0
    for name in names:
        faces = re.fullmatch(r"[BEbe]x([123])s", name)
        on_faces = int(faces[1]) if faces else None
        points = [along if axis == on_faces else (along[1:] + along[:-1]) / 2 for axis, along in enumerate(edges, 1)]
        axes = tuple(StoredAxis(letter, along) for letter, along in zip("zyx", points[::-1], strict=True))
        shape = tuple(len(along) for along in points[::-1])
        file, start = (path, offset) if layout == "single_file" else (path.with_name(f"{name}.{number}.{kind}"), 0)
        variables[name] = Variable(partial(np.memmap, file, dtype, "r", start, shape), shape, dtype, axes)
        offset += math.prod(shape) * dtype.itemsize
    if layout == "single_file" and offset != path.stat().st_size:
        raise ReplicateError(
            f"{path} has {path.stat().st_size:,} bytes, and grid.out and {kind}.out describe {offset:,}: "
            "check that it is whole, and that they are of the same run."
        )
    return Contents(str(path), "PLUTO", variables, {"time": float(time)})


def vtk_output(given: VtkFile) -> Contents:
    """With the layout multiple_files, each variable has a file of its own, and any of them stands for all."""
    refuse_curvilinear(path := given.path)
    variables, attributes = dict(given.variables), dict(given.attributes)
    if numbered := re.fullmatch(r"(.+)\.(\d{4,})\.vtk", path.name):
        if listed := _listing(path.with_name("vtk.out"), int(numbered[2])):
            attributes = {"time": float(listed[1])}
        if numbered[1] in variables or listed[4:5] == ["multiple_files"]:
            for other in sorted(path.parent.glob(f"[Bb]*.{numbered[2]}.vtk")):
                variables |= read_vtk(other).variables
            if missing := [f"Bx{n}" for n in "123" if f"Bx{n}" not in variables and numbered[1].startswith("Bx")]:
                raise ReplicateError(f"{path} holds one component of B: put {missing[0]}.{numbered[2]}.vtk beside it.")
    return Contents(str(path), "PLUTO", variables, attributes)


def _listing(log: Path, number: int) -> list[str]:
    """The words of the last line on an output: its number, time, step, count of steps, layout and so on."""
    lines = [line.split() for line in decoded(log).splitlines()] if log.is_file() else []
    return next((words for words in lines[::-1] if words[:1] == [str(number)]), [])


def with_definitions(found: StoredField, path: Path) -> StoredField:
    """The units that definitions.h sets as products of numbers and constants. PLUTO's defaults say nothing of a run."""
    header = path.with_name("definitions.h")
    text = re.sub(r"(?s)/\*.*?\*/|//[^\n]*", "", decoded(header)) if header.is_file() else ""
    length, density, speed = (_defined(text, f"UNIT_{name}") for name in ("LENGTH", "DENSITY", "VELOCITY"))
    field = math.sqrt(4 * math.pi * density) * speed if density and speed else None
    if re.search(r"#define\s+BACKGROUND_FIELD\s+YES", text) and found.choices.mean_field is None:
        lack = "PLUTO ran with BACKGROUND_FIELD, so its output lacks B0: add that with --mean-field, in code units"
        found = replace(found, warnings=(lack,))
    return replace(found, format="PLUTO", length_unit=FileUnit("", length), field_unit=FileUnit("", field))


def _edges(path: Path) -> list[np.ndarray]:
    rows = [line.split() for line in decoded(path.with_name("grid.out")).splitlines() if line.strip()[:1] not in "#"]
    edges, start = [], 0
    for _ in range(3):
        cells = np.array(rows[start + 1 : (start := start + 1 + int(rows[start][0]))], float)
        edges.append(np.append(cells[:, 1], cells[-1, 2]))
    return edges


def _defined(text: str, name: str) -> float | None:
    if not (line := re.search(rf"(?m)^\s*#define\s+{name}\s+\(?([^()\n]+?)\)?\s*$", text)):
        return None
    with suppress(ValueError, ZeroDivisionError):
        value = 1.0
        for operation, word in re.findall(r"([*/])\s*([^*/]+)", f"*{line[1]}"):
            factor = _CONSTANTS.get(word.strip().removeprefix("CONST_")) or float(word)
            value = value * factor if operation == "*" else value / factor
        return value
    return None
