"""From the named arrays of a file to B in a box: its time, axes, ghost layers and staggering."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from replicate.arrays import Triple, Values
from replicate.errors import ReplicateError
from replicate.reading.snapshots import stored
from replicate.reading.snapshots.choices import Choices, Ghosts, chosen_time, time_in_words
from replicate.reading.snapshots.coordinates import role_of, spacing, spatial_axes, stated_corner, stated_spacings
from replicate.reading.snapshots.ghosts import ghost_notes, repeated_ghosts
from replicate.reading.snapshots.stored import FileUnit, Piece, StoredField, unit_called
from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable, magnetic_names


@dataclass(frozen=True)
class _Part:
    """One variable of B. Each of its stored axes has a role: x, y, z, c for the components, or the index to take."""

    variable: Variable
    roles: tuple[str | int, ...]
    axes: dict[str, StoredAxis]
    components: slice
    time: Any

    @property
    def order(self) -> str:
        return "".join(role for role in self.roles if role in ("x", "y", "z"))  # type: ignore[misc]

    def size(self, letter: str) -> int:
        return self.variable.shape[self.roles.index(letter)]

    def first_point(self, letter: str, step: float) -> float:
        """Where the first value lies. Coordinates may be the cells' edges, or the centres between the values."""
        points = np.asarray(self.axes[letter].points, float)
        return float(points[0] + (len(points) - self.size(letter)) * step / 2)

    def read(self, slices: Sequence[slice]) -> Values:
        """The values in `slices` of x, y and z, with axes (x, y, z, component)."""
        ranges = dict(zip("xyz", slices, strict=True))
        index = tuple(ranges.get(role, slice(None)) if isinstance(role, str) else role for role in self.roles)
        values, left = np.asarray(self.variable.open()[index]), [role for role in self.roles if isinstance(role, str)]
        if "c" not in left:
            values, left = values[..., None], [*left, "c"]
        values = values.transpose([left.index(role) for role in "xyzc"])
        return values if self.variable.factor == 1 else np.multiply(values, self.variable.factor, dtype=float)


def field_in(contents: Contents, named: Sequence[str], choices: Choices) -> StoredField:
    names, time = magnetic_names(contents, named, choices.time)
    parts = _parts(contents, names, choices if time is None else replace(choices, time=None))
    time = parts[0].time if time is None else time
    held = [min(part.size(letter) for part in parts) for letter in "xyz"]
    as_stored = tuple(held["xyz".index(letter)] for letter in parts[0].order)
    if choices.shape and choices.shape != as_stored:
        raise ReplicateError(f"{contents.name} has the shape {as_stored}, not {choices.shape}: leave out shape.")
    if (level := choices.mesh_level or 0) > 0:
        raise ReplicateError(f"{contents.name} has no refined levels: give a --mesh-level of 0 or less.")
    ghosts = choices.ghosts or repeated_ghosts([part.read for part in parts], held)
    cells = [size - sum(layers) for size, layers in zip(held, ghosts, strict=True)]
    if min(cells) < 2:
        raise ReplicateError(f"{contents.name} has too few cells for so many ghost layers: lower --ghosts.")
    steps, length_unit, precision = _steps(contents, names[0], parts, cells)
    falling = [bool(steps and steps[axis] < 0) for axis in range(3)]
    x, y, z = (stored.rounded(abs(step) * n, precision) for step, n in zip(steps or [1] * 3, cells, strict=True))
    field_unit, parts = _in_one_unit(contents, names[0], parts)
    shifts = _shifts(contents.name, parts, held, falling, 2**-level)
    whole = [math.prod(part.variable.shape) * part.variable.dtype.itemsize for part in parts]
    return StoredField(
        contents.name,
        contents.format,
        tuple(filter(None, names)),
        stored.coarsened(contents.name, cells, 2**-level),
        lambda: (piece for part in parts for piece in _pieces(part, cells, ghosts, falling, 2**-level)),
        replace(choices, axes=parts[0].order, ghosts=ghosts, time=None if time is None else time_in_words(time)),
        summed=level < 0,
        sides=(x, y, z) if steps else None,
        corner=_corner(contents, names[0], parts, ghosts, cells, steps),
        length_unit=length_unit,
        field_unit=field_unit,
        shifts=shifts,
        scratch_bytes=2 * max(whole) if parts[0].variable.loaded_whole else 0,
        notes=tuple(_notes(contents, names[0], choices, ghosts, shifts)),
    )


def _parts(contents: Contents, names: list[str], choices: Choices) -> list[_Part]:
    variables = [contents.variables[name] for name in names]
    if wrong := [variable.dtype for variable in variables if np.dtype(variable.dtype).kind not in "fiu"]:
        raise ReplicateError(f"{contents.name} holds values of the type {wrong[0]}: give real numbers.")
    if any(np.dtype(variable.dtype).kind == "u" for variable in variables):
        raise stored.without_range(contents.name, "scale them back to B, and save that as floats")
    shapes = " and ".join(map(str, sorted({variable.shape for variable in variables})))
    misshapen = ReplicateError(
        f"{contents.name} has the shape {shapes}: "
        "give one array of (nx, ny, nz, 3) or (3, nx, ny, nz), or three of (nx, ny, nz)."
    )
    order = choices.axes or _order_of_faces(variables)
    parts = []
    for index, (name, variable) in enumerate(zip(names, variables, strict=True)):
        axes = variable.axes or (StoredAxis(),) * len(variable.shape)
        if not (kinds := _kinds(variable.shape, axes, len(names) == 1)):
            raise misshapen
        space = [position for position, kind in enumerate(kinds) if kind == "space"]
        sizes = [variable.shape[position] for position in space]
        named = spatial_axes(contents, name, [axes[position] for position in space], sizes, order)
        time, at = _time(contents, name, variable, kinds.index("t") if "t" in kinds else None, choices.time)
        letters = iter(axis.name for axis in named)
        roles = tuple(next(letters) if kind == "space" else {"c": "c", "t": at}.get(kind, 0) for kind in kinds)
        components = slice(0, 3) if len(names) == 1 else slice(index, index + 1)
        parts.append(_Part(variable, roles, {axis.name: axis for axis in named}, components, time))  # type: ignore[arg-type]
    extra = np.array([[part.size(letter) for letter in "xyz"] for part in parts])
    extra -= extra.min(axis=0)
    if extra.max() > 1 or (extra.any() and not variables[0].axes and not np.array_equal(extra, np.eye(3))):
        raise misshapen
    return parts


def _kinds(shape: tuple[int, ...], axes: Sequence[StoredAxis], vector: bool) -> list[str] | None:
    """Each stored axis is space, c, t, or spare if its length is 1. Anything but a 3D field gives None."""
    told = [role_of(axis) for axis in axes]
    kinds = ["t" if role == "t" else "space" if role else "" for role in told]
    for position, size in enumerate(shape):
        if not kinds[position] and size == 1 and len(shape) - kinds.count("spare") - kinds.count("t") > 3 + vector:
            kinds[position] = "spare"
    unknown = [position for position, kind in enumerate(kinds) if not kind]
    timed = len(unknown) + kinds.count("space") == 4 + vector and "t" not in kinds
    if vector:
        ends = [*unknown[-1:], *unknown[timed : timed + 1], *unknown[:1]]
        if (component := next((position for position in ends if shape[position] == 3), None)) is None:
            return None
        kinds[component] = "c"
    if timed:
        kinds[kinds.index("")] = "t"
    kinds = [kind or "space" for kind in kinds]
    sides = [size for size, kind in zip(shape, kinds, strict=True) if kind == "space"]
    return kinds if len(sides) == 3 and min(sides) > 1 and min(shape) > 0 and kinds.count("t") < 2 else None


def _order_of_faces(variables: list[Variable]) -> str | None:
    """On a cell's faces, each component has one plane more along its own axis."""
    if len(variables) != 3 or any(len(variable.shape) != 3 or variable.axes for variable in variables):
        return None
    longer = np.array([variable.shape for variable in variables]) - np.min([v.shape for v in variables], axis=0)
    if not ((longer.sum(axis=0) == 1).all() and (longer.sum(axis=1) == 1).all()):
        return None
    return "".join("xyz"[component] for component in longer.argmax(axis=0))


def _time(contents: Contents, name: str, variable: Variable, axis: int | None, wanted: str | None) -> tuple[Any, int]:
    """The chosen time, if the file tells it, and its index."""
    times: list[Any]
    if axis is None:
        told = contents.value("t|time", name)
        times = [float(told)] if isinstance(told, np.ndarray) and told.size == 1 and np.isfinite(told) else []
    elif variable.axes and (points := variable.axes[axis].points) is not None:
        times = points.tolist() if points.dtype.kind in "fiu" else [str(point) for point in points]
    else:
        lists = [contents.variables.get(known) for known in contents.nearby("t|times?", name)]
        fitting = [found for found in lists if found and math.prod(found.shape) == variable.shape[axis]]
        times = np.ravel(fitting[0].open()[...]).tolist() if fitting else list(range(variable.shape[axis]))
        if len(times) > 1 and wanted is None and not (fitting or (variable.axes and role_of(variable.axes[axis]))):
            raise ReplicateError(
                f"{contents.name} holds {len(times)} arrays of B, and does not say what they are. If they are times, "
                "give --snapshot-time as first, last or a number from 0. If they are blocks of a mesh, join them first."
            )
    if not times:
        if wanted is not None:
            raise ReplicateError(f"{contents.name} holds one field, and no time: leave out --snapshot-time.")
        return None, 0
    index = chosen_time(contents.name, times, wanted)
    return times[index], index


def _steps(
    contents: Contents, name: str, parts: list[_Part], cells: list[int]
) -> tuple[list[float] | None, FileUnit, Any]:
    """The cell's width along each axis in the unit of x, that unit, and the type that the file gave them in."""
    axes = [parts[0].axes[letter] for letter in "xyz"]
    for_all = _unit_for_all(contents, name, "length")
    if any(axis.points is None for axis in axes):
        steps = stated_spacings(contents, name, cells)
        return steps, unit_called(for_all if steps else "", "LENGTH"), np.float32
    units = [unit_called(axis.unit or for_all, "LENGTH") for axis in axes]
    if len({unit.name for unit in units} - {""}) > 1 and not all(unit.cgs for unit in units):
        mixed = ", ".join(repr(unit.name) for unit in units)
        raise ReplicateError(f"The coordinates of {contents.name} are in {mixed}: give all three in one unit.")
    scales = [unit.cgs / units[0].cgs if unit.cgs and units[0].cgs else 1 for unit in units]
    steps = [spacing(contents.name, axis) * scale for axis, scale in zip(axes, scales, strict=True)]
    return steps, units[0], np.asarray(axes[0].points).dtype


def _corner(
    contents: Contents, name: str, parts: list[_Part], ghosts: Ghosts, cells: list[int], steps: list[float] | None
) -> tuple[float, ...]:
    """Find `StoredField.corner`. Of staggered components, two lie at the cell's centre along each axis."""
    if any(part.axes[letter].points is None for part in parts for letter in "xyz"):
        return tuple(stated_corner(contents, name) / np.multiply(steps, cells)) if steps else (0, 0, 0)
    corner = []
    for letter, (before, _), count in zip("xyz", ghosts, cells, strict=True):
        step = spacing(contents.name, parts[0].axes[letter])
        first = np.median([part.first_point(letter, step) for part in parts]) + before * step
        corner.append((min(first, first + (count - 1) * step) / abs(step) - 0.5) / count)
    return tuple(corner)


def _unit_for_all(contents: Contents, name: str, quantity: str) -> str:
    told = contents.value(f"{quantity}units?|unit{quantity}", name)
    return told if isinstance(told, str) else ""


def _in_one_unit(contents: Contents, name: str, parts: list[_Part]) -> tuple[FileUnit, list[_Part]]:
    for_all = _unit_for_all(contents, name, "(?:b|field|magnetic|magneticfield)")
    first, *_ = units = [unit_called(part.variable.unit or for_all, "FIELD") for part in parts]
    scales = [unit.cgs / first.cgs if unit.cgs and first.cgs else 1 for unit in units]
    return first, [
        replace(part, variable=replace(part.variable, factor=part.variable.factor * scale))
        for part, scale in zip(parts, scales, strict=True)
    ]


def _shifts(name: str, parts: list[_Part], held: list[int], falling: list[bool], factor: int) -> tuple[Triple, ...]:
    """Along each axis, the cell's centre is taken to be where two components lie, or between them."""
    shifts = np.zeros((3, 3))
    for axis, letter in enumerate("xyz" if len(parts) == 3 else ""):
        axes = [part.axes[letter] for part in parts]
        if all(part.variable.axes and own.points is not None for part, own in zip(parts, axes, strict=True)):
            firsts = np.array([np.asarray(own.points, float)[0] for own in axes]) / spacing(name, axes[0])
            if np.ptp(firsts) > 1.01:
                raise ReplicateError(f"The components of B in {name} cover different ranges of {letter}: align them.")
        else:
            firsts = np.array([(held[axis] - part.size(letter)) / 2 for part in parts])
        shifts[:, axis] = np.round(firsts - np.median(firsts), 2) * (-1 if falling[axis] else 1) / factor
    return tuple((x, y, z) for x, y, z in shifts.tolist())


def _pieces(part: _Part, cells: list[int], ghosts: Ghosts, falling: list[bool], factor: int) -> Iterator[Piece]:
    """Read slabs across the axis that is slowest on disk."""
    array = part.variable.open()
    backwards = isinstance(array, np.ndarray) and array.flags.f_contiguous
    slow = "xyz".index(letter := part.order[-1 if backwards else 0])
    step = max(1, stored.BLOCK_VALUES * cells[slow] // (3 * math.prod(cells)))
    if isinstance(chunks := getattr(array, "chunks", None), tuple):  # or each is unpacked several times
        step = max(step, min(int(np.max(chunks[part.roles.index(letter)])), cells[slow] // 8))
    del array
    for first in range(0, cells[slow], step):
        ranges = [range(size) for size in cells]
        ranges[slow] = ranges[slow][first : first + step]
        values = part.read(
            [slice(before + kept.start, before + kept.stop) for kept, (before, _) in zip(ranges, ghosts, strict=True)]
        )
        start = [n - kept.stop if back else kept.start for n, kept, back in zip(cells, ranges, falling, strict=True)]
        yield stored.averaged(start, np.flip(values, tuple(np.flatnonzero(falling))), part.components, factor)


def _notes(contents: Contents, name: str, choices: Choices, ghosts: Ghosts, shifts: Any) -> Iterator[str]:
    if np.any(shifts):
        yield "the components of B are staggered, and are interpolated to the cells' centres"
    yield from ghost_notes(ghosts, choices)
    if contents.nearby("scalefactor", name):
        yield "the file names a scale factor, and B and the box are taken as they are stored, without it"
    apart = contents.nearby("b0[xyz]?|b[xyz]0|bext[xyz]?|bmean|meanfield|guidefield|bguide", name)
    if apart and choices.mean_field is None:
        yield f"the file also holds {apart[0]}: if that is a mean field which B leaves out, add it with --mean-field"
