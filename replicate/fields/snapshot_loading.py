"""Opening users' cubes. All the threads of a process share one copy of each, which goes with its last user."""

import hashlib
import math
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any
from weakref import WeakSet, WeakValueDictionary

import numpy as np

from replicate.arrays import Floats, Singles, Triple
from replicate.errors import ReplicateError
from replicate.machine import free_memory
from replicate.reading.snapshots.choices import NO_GHOSTS, Choices
from replicate.reading.snapshots.opening import split_source, stored_field
from replicate.reading.snapshots.stored import StoredField, unit_called
from replicate.turbulence import survey
from replicate.turbulence.cube import CUBIC, Cube, CubeFacts, packed_slice
from replicate.turbulence.levels import repeat_first_planes
from replicate.turbulence.resolution import sharpen

_MOST_NODES = 2**31 - 1
_BYTES_PER_NODE = 12 + 4  # the nodes, and one component's transform
_SCRATCH_BYTES = 150e6
_LARGEST_NODE = 1e18  # its square fits single precision
_NEARLY_CUBIC = 1e-3  # as coordinates that were written with a few digits
_LONGEST_CELL = 1000

_in_use: WeakSet[Cube] = WeakSet()
_by_file: WeakValueDictionary[tuple[Any, ...], Cube] = WeakValueDictionary()
_loading = threading.RLock()


def open_cube(source: Any, choices: Choices | None = None, box: Sequence[float] = (1.0,)) -> Cube:
    """Read and measure a file or an array. Three sides in `box` set the cells' shape; with none, the file must."""
    choices, proportions = choices or Choices(), tuple(box) if len(box) == 3 else len(box)
    named, key = "", None
    if isinstance(source, str | Path):
        path, names = split_source(source)
        named = ":".join(filter(None, [str(path), ",".join(names)]))
        statuses = map(Path.stat, [path, *path.glob("Header"), *path.glob("info_*.txt")])  # those two in a folder
        key = named, choices, proportions, *((s.st_mtime_ns, s.st_ctime_ns, s.st_size) for s in statuses)
        if cube := _by_file.get(key):
            return cube
    with stored_field(source, choices) as stored:
        if not (box or stored.sides):
            raise ReplicateError(
                f"{stored.name} does not say how large it is: give --box, the length of its x side in the unit of rg."
            )
        aspect = _aspect(stored, box if len(box) == 3 else stored.sides)
        nodes, scale = _read(stored)
    cube = _measured(nodes, scale, stored, aspect)
    cube = keep(replace(cube, facts=replace(cube.facts, source=named, file_sha256=_checksum(path) if key else "")))
    if key:
        _by_file[key] = cube
    return cube


def keep(cube: Cube) -> Cube:
    with _loading:
        _in_use.add(cube)
    return cube


def cube_of(facts: CubeFacts) -> Cube:
    """The copy in use, or else one read from its file, which must not have changed."""
    with _loading:
        if copies := [cube for cube in _in_use if cube.facts.digest == facts.digest]:
            return max(copies, key=lambda cube: cube.facts is facts)
        if not facts.source:
            raise ReplicateError("This run's field was an array in Python: pass that array to simulate again.")
        x, y, z = (facts.shape["xyz".index(axis)] for axis in facts.axes)
        choices = Choices.from_text(facts.choices) if facts.choices else Choices(facts.axes, (x, y, z), NO_GHOSTS)
        with stored_field(facts.source, choices) as stored:
            nodes, scale = _read(stored)
        if facts.sharpened:
            sharpen(nodes)
        if _digest(nodes, facts.aspect) != facts.digest:
            raise ReplicateError(f"{facts.source} has changed since this run read it: restore it, or start a new run.")
        return keep(Cube(facts, nodes, facts.rms * scale))


def located(facts: CubeFacts, folder: Path) -> str:
    """The file itself or, if it has moved together with a run in `folder`, where it is now."""
    parts = Path(facts.source).parts
    nearby = (folder.resolve(), *folder.resolve().parents[:2])
    moved = (str(Path(top, *parts[first:])) for top in nearby for first in range(len(parts) - 1, 0, -1))
    for source in dict.fromkeys([facts.source, *moved] if facts.source else []):
        with suppress(ReplicateError, OSError):
            if _checksum(split_source(source)[0]) == facts.file_sha256:
                return source
    return facts.source


def _checksum(path: Path) -> str:
    checksum = hashlib.sha256()
    for part in sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]:
        with part.open("rb") as file:
            hashlib.file_digest(file, lambda: checksum)
    return checksum.hexdigest()


def _aspect(stored: StoredField, sides: Sequence[float] | None) -> Triple:
    widths = np.divide(sides or stored.shape, stored.shape)
    if widths.max() > _LONGEST_CELL * widths.min():
        raise ReplicateError(
            f"The cells of {stored.name} would be {widths.max() / widths.min():.3g} times as long as wide: "
            "give --box with its three sides, in one unit."
        )
    x, y, z = (1.0 if abs(ratio - 1) < _NEARLY_CUBIC else float(f"{ratio:.5g}") for ratio in widths / widths[0])
    return x, y, z


def _refuse_too_large(stored: StoredField) -> None:
    def needed(halvings: int) -> float:
        count = math.prod(side / 2**halvings + 1 for side in stored.shape)
        return _BYTES_PER_NODE * count + _SCRATCH_BYTES + stored.scratch_bytes if count <= _MOST_NODES else math.inf

    if needed(0) <= (free := free_memory()):
        return
    gigabytes = (_BYTES_PER_NODE * math.prod(stored.shape) + _SCRATCH_BYTES + stored.scratch_bytes) / 1e9
    cause = f"needs {gigabytes:.3g} GB of memory and {free / 1e9:.3g} GB is free"
    if needed(0) == math.inf and gigabytes < free / 1e9:
        cause = "has more than 1289³ cells"
    remedy = "use a larger machine"
    if halvings := next((count for count in range(1, 17) if needed(count) <= free), 0):
        level = (stored.choices.mesh_level or 0) - halvings
        remedy = f"read it at a coarser level, with --mesh-level {level}, and add --subgrid for the shorter waves"
    raise ReplicateError(f"{stored.name} {cause}: {remedy}.")


def _read(stored: StoredField) -> tuple[Singles, float]:
    """`Cube.nodes`, and the power of two by which they are scaled to fit single precision."""
    _refuse_too_large(stored)
    mean = _mean_to_add(stored)
    nodes, scale = np.zeros((*(side + 1 for side in stored.shape), 3), np.float32), 0.0
    field = nodes[:-1, :-1, :-1, ::-1]
    for place, values in stored.pieces():
        largest = max(float(values.max()), -float(values.min()))
        scale = scale or (2.0 ** -math.frexp(largest)[1] if 1e-300 < largest < math.inf else 0.0)
        if not largest * (scale or 1) < _LARGEST_NODE:
            raise ReplicateError(
                f"{stored.name} holds NaNs, missing values, infinities or absurdly large values: "
                "mend them, or check that it is a file of this kind."
            )
        if stored.summed:
            field[place] += np.multiply(values, scale, dtype=float).astype(np.float32)
        else:
            np.multiply(values, scale, out=field[place], dtype=float, casting="same_kind")
    if not scale:
        raise ReplicateError(f"{stored.name} is zero everywhere: give a magnetic field.")
    _centre(field, stored.shifts)
    if mean.any():
        if np.abs(mean).max() * scale > _LARGEST_NODE:
            raise ReplicateError(f"mean_field dwarfs the field in {stored.name}: give it in that field's unit.")
        field += (mean * scale).astype(np.float32)
    repeat_first_planes(nodes)
    # The first block depends on how the cube is stored, and its digest must not.
    if exponent := math.frexp(max(nodes.max(), -nodes.min()))[1]:
        nodes *= np.float32(2.0**-exponent)
    return nodes, scale * 2.0**-exponent


def _mean_to_add(stored: StoredField) -> Floats:
    """The user's mean field, in the file's unit."""
    mean, unit = np.array(stored.choices.mean_field or (0.0, 0.0, 0.0)), stored.choices.mean_field_unit
    if not unit:
        return mean
    if not (gauss := unit_called(unit, "FIELD").cgs):
        raise ReplicateError(f"mean_field is in {unit}, which is no magnetic field: give a unit such as uG, or none.")
    if not stored.field_unit.cgs:
        raise ReplicateError(
            f"{stored.name} gives no physical unit of B: give mean_field as bare numbers, like its own."
        )
    return mean * (gauss / stored.field_unit.cgs)


def _centre(field: Singles, shifts: Sequence[Triple]) -> None:
    """Staggered components are interpolated to the cells' centres, as their codes do for output."""
    for (component, axis), shift in np.ndenumerate(shifts):
        for plane in np.moveaxis(field[..., component], axis, 1) if shift else ():
            plane += np.float32(abs(shift)) * (np.roll(plane, 1 if shift > 0 else -1, 0) - plane)


def _digest(nodes: Singles, aspect: Triple) -> str:
    digest = hashlib.sha256(repr(nodes.shape if aspect == CUBIC else (*nodes.shape, *aspect)).encode())
    digest.update(nodes.data)
    return digest.hexdigest()


def _measured(nodes: Singles, scale: float, stored: StoredField, aspect: Triple) -> Cube:
    field, axes = nodes[:-1, :-1, :-1, ::-1], stored.choices.axes or "xyz"
    mean, rms = survey.mean_and_rms(field)
    if 1 - mean @ mean / rms**2 < 1e-6:
        raise ReplicateError(f"{stored.name} is uniform, to a thousandth: give a field with turbulence in it.")
    facts = CubeFacts.from_plain(
        digest="",
        source="",
        file_sha256="",
        axes=axes,
        shape=field.shape[:3],
        rms=rms / scale,
        mean=mean / rms,
        seams=survey.seam_ratios(field),
        aspect=aspect,
        **survey.survey(field, mean, rms, aspect, axes),
        format=stored.format,
        variables=", ".join(stored.variables),
        choices=stored.choices.as_text(),
        notes="\n".join(stored.notes),
        file_sides=stored.sides or (0.0, 0.0, 0.0),
        length_unit=stored.length_unit.name,
        length_cm=stored.length_unit.cgs or 0.0,
        field_unit=stored.field_unit.name,
        field_gauss=stored.field_unit.cgs or 0.0,
        picture=packed_slice(field, mean, rms),
        corner=[round(float(share), 7) + 0.0 for share in stored.corner],
        walls=survey.walled_axes(field),
        warnings="\n".join(stored.warnings),
        sharpened=bool(stored.choices.sharpen),
    )
    if facts.sharpened:
        sharpen(nodes)
    return Cube(replace(facts, digest=_digest(nodes, aspect)), nodes, rms)
