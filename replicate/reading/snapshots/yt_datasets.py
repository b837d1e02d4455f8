"""Meshes in blocks, patches or octrees, through yt.

Each leaf is read in turn and added to the cells that it covers. yt's own `covering_grid` holds the whole in double
precision, and leaves zeros where a file, like Athena++'s, keeps no coarse copy of its refined blocks.
"""

import logging
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from replicate.arrays import Shape
from replicate.errors import ReplicateError
from replicate.reading.snapshots import athena, stored
from replicate.reading.snapshots.blocks import Block, BlockMesh, on_a_level
from replicate.reading.snapshots.choices import NO_GHOSTS, Choices, chosen_time, time_in_words
from replicate.reading.snapshots.coordinates import spacing
from replicate.reading.snapshots.stored import FileUnit, Piece, StoredField
from replicate.reading.snapshots.variables import StoredAxis, magnetic_triples, plain, unnamed

_LENGTHS = "cm", "m", "km", "au", "pc", "kpc", "Mpc"
_BYTES_PER_CELL_OF_A_GRID = 40  # yt's copies of one component in double precision, and its masks


def quieten(stack: ExitStack) -> None:
    """yt logs every step, and warns of units that we do not use."""
    stack.enter_context(warnings.catch_warnings(action="ignore"))
    log = logging.getLogger("yt")
    stack.callback(setattr, log, "disabled", log.disabled)
    log.disabled = True


def load(path: Path, code: str, stack: ExitStack) -> Any:
    """Open the file afresh, as it may have changed, and only until `stack` closes."""
    yt = stored.from_extra("yt", str(path), f"an output of {code}")
    if code == "Idefix":
        stored.from_extra("yt_idefix", str(path), f"an output of {code}")
    for setting in ("skip_dataset_cache", "suppress_stream_logging"):  # the second hides its progress bars
        stack.callback(yt.config.ytcfg.set, "yt", setting, yt.config.ytcfg.get("yt", setting))
        yt.config.ytcfg.set("yt", setting, True)
    dataset = _dataset(yt, path, code)
    if close := getattr(getattr(dataset, "_handle", None), "close", None):
        stack.callback(close)
    return dataset


def _dataset(yt: Any, path: Path, code: str) -> Any:
    if code == "Athena++":  # yt would know it only by its suffix
        return import_module("yt.frontends.athena_pp.api").AthenaPPDataset(str(path))
    if any(mark in str(path) for mark in "[]?!*"):
        raise ReplicateError(f"yt would take {path} as a pattern: rename it without any of [ ] ? ! *.")
    try:
        return yt.load(str(path))
    except yt.utilities.exceptions.YTUnidentifiedDataType:
        raise ReplicateError(
            f"{path} looks like an output of {code}, but yt does not recognise it: give the file or folder that "
            "yt.load takes, with all its parts, or save B with numpy.save."
        ) from None


def dataset_field(dataset: Any, name: str, named: Sequence[str], choices: Choices) -> StoredField:
    code = type(dataset).__name__.removesuffix("Dataset").replace("AthenaPP", "Athena++").replace("Boxlib", "AMReX")
    if code == "Athena++":
        athena.refuse_unusable_athdf(dataset._handle, name)
    if (geometry := str(getattr(dataset.geometry, "value", dataset.geometry))) != "cartesian":
        raise stored.not_cartesian(name, geometry)
    if (dimensions := dataset.parameters.get("ndim", dataset.dimensionality)) != 3:  # yt takes RAMSES to have three
        raise ReplicateError(f"{name} is {dimensions}-dimensional: give a snapshot with three axes.")
    if not hasattr(dataset.index, "grids") and not hasattr(dataset.index, "max_level"):
        raise ReplicateError(f"{name} has no mesh of cells: sample B on a uniform grid, and save it with numpy.save.")
    fields, time = _magnetic_fields(dataset, name, named), float(dataset.current_time.to_value("code_time"))
    chosen_time(name, [time], choices.time)
    names = [field[1] for field in fields]
    domain = dataset.domain_left_edge.d, dataset.domain_right_edge.d, np.array(dataset.domain_dimensions, int)
    ratio = max(2, int(np.max(dataset.refine_by)))
    if hasattr(dataset.index, "grids"):
        mesh = BlockMesh(name, [_block(grid, name, fields) for grid in dataset.index.grids], choices.ghosts, domain)
        found = mesh.field(names, choices, ratio, on_faces=code == "Athena++" and names == athena.ON_FACES)
        largest = int(np.prod(dataset.index.grid_dimensions, axis=1).max())
        found = replace(found, scratch_bytes=_BYTES_PER_CELL_OF_A_GRID * largest)
    elif choices.ghosts not in (None, NO_GHOSTS):
        raise ReplicateError(f"{name} has no ghost cells: leave out --ghosts.")
    else:
        domain = domain[0] * _side(dataset), domain[1] * _side(dataset), domain[2]
        found = on_a_level(name, names, choices, domain, (0, int(dataset.index.max_level), ratio))
        found = replace(found, pieces=partial(_octree_pieces, dataset, fields, found.shape))
    return replace(
        with_units(found, dataset, fields[0]),
        format=code.removesuffix("Dmp").replace("Stream", "yt"),
        choices=replace(found.choices, time=time_in_words(time) if time >= 0 else None),
    )


def with_units(found: StoredField, dataset: Any, field: tuple[str, str] | None = None) -> StoredField:
    """Give `found` the units of `dataset`, where it has any. `field` is a component of B, if yt has read it."""
    length, strength = _units(dataset, field or ("gas", "magnetic_field_x"))
    if strength.cgs and (factor := getattr(dataset, "_magnetic_factor", 4 * math.pi)) != 4 * math.pi:
        strength = FileUnit("", strength.cgs * math.sqrt(4 * math.pi / factor))  # yt's "gauss" is Lorentz-Heaviside's
    return replace(
        found,
        length_unit=length if length.cgs else found.length_unit,
        field_unit=strength if strength.cgs else found.field_unit,
    )


def _magnetic_fields(dataset: Any, name: str, named: Sequence[str]) -> list[tuple[str, str]]:
    """The stored fields are preferred, so that their values are not converted."""
    on_disk = {field[1]: field for field in dataset.field_list if field[0] in dataset.fluid_types}
    derived = {field[1]: field for field in dataset.derived_field_list if field[0] == "gas"}
    if not named:
        triples = magnetic_triples(list(on_disk)) or [[f"magnetic_field_{axis}" for axis in "xyz"]]
        named = triples[0] if len(triples) == 1 else ()
    known = {plain(word): field for word, field in (derived | on_disk).items()} | derived | on_disk
    fields = [known.get(word) or known.get(plain(word)) for word in named]
    if len(fields) != 3 or not all(fields):
        raise unnamed(name, list(on_disk))
    if any(np.any(dataset.field_info[field].nodal_flag) for field in fields):
        raise ReplicateError(f"yt gives {named[0]} of {name} on the cells' faces: name the cell-centred components.")
    return fields  # type: ignore[return-value]


def _units(dataset: Any, field: tuple[str, str]) -> tuple[FileUnit, FileUnit]:
    """Where a file has none, yt puts 1 cm and 1 g. FLASH alone means them."""
    centimetres = float(dataset.length_unit.to_value("cm")) / _side(dataset)
    grams = float(dataset.mass_unit.to_value("g"))
    in_cgs = type(dataset).__name__.startswith("FLASH")
    told = {*dataset.units_override}
    if stream := getattr(dataset, "stream_handler", None):
        kinds = ("length_unit", "mass_unit", "time_unit", "velocity_unit", "magnetic_unit")
        told |= {
            kind for kind, unit in zip(kinds, stream.code_units, strict=False) if not str(unit).startswith("code_")
        }
    length = FileUnit()
    if in_cgs or centimetres != 1 or "length_unit" in told:
        sizes = {unit: float(dataset.quan(1, unit).to_value("cm")) for unit in _LENGTHS}
        names = (unit for unit, size in sizes.items() if math.isclose(size, centimetres, rel_tol=1e-6))
        length = FileUnit(next(names, ""), centimetres)
    is_bare = field[0] == "athena_pp" and field[1] in athena.ON_FACES  # yt does not know these
    one = dataset.quan(1.0, "code_magnetic" if is_bare else _unit_read(dataset, field))
    on_disk = field in dataset.field_list and "code_" not in str(one.units)
    if not (in_cgs or on_disk or grams != 1 or "magnetic_unit" in told):
        return length, FileUnit()
    for unit, gauss in (("G", 1.0), ("T", 1e4)):
        if one.units.dimensions == dataset.quan(1.0, unit).units.dimensions:
            name = "" if "code_" in str(one.units) else str(one.units)
            return length, FileUnit(name, float(one.to_value(unit)) * gauss)
    return length, FileUnit()


def _side(dataset: Any) -> float:
    """yt's unit of length over the code's own. They differ in RAMSES, whose box yt calls 1."""
    return float(dataset.parameters["boxlen"]) if type(dataset).__name__.startswith("RAMSES") else 1.0


def _unit_read(dataset: Any, field: tuple[str, str]) -> str:
    """The code's own, even for a field that yt derives, as from RAMSES's faces."""
    derived = field not in dataset.field_list and field[1].startswith("magnetic_field")
    return "code_magnetic" if derived else str(dataset.field_info[field].units)


def _block(grid: Any, name: str, fields: list[tuple[str, str]]) -> Block:
    def read(component: int) -> Any:
        values = grid[fields[component]].to_value(_unit_read(grid.ds, fields[component]))
        grid.clear_data()
        return values

    def leaves() -> Any:
        mask = grid.child_mask
        grid.clear_data()
        return mask

    for letter, widths in zip("xyz", getattr(grid, "cell_widths", ()), strict=False):
        spacing(name, StoredAxis(letter, np.append(0, np.cumsum(np.asarray(widths)))))
    row = grid.id - grid._id_offset
    left, right = (np.asarray(edges[row]) for edges in (grid.index.grid_left_edge, grid.index.grid_right_edge))
    return Block(left, right, tuple(grid.index.grid_dimensions[row]), read, leaves)


def _octree_pieces(dataset: Any, fields: list[tuple[str, str]], shape: Shape) -> Iterator[Piece]:
    """The leaves of one of the code's own domains at a time."""
    origin, width = dataset.domain_left_edge.d, dataset.domain_width.d
    for chunk in dataset.all_data().chunks([], "io"):
        centres = (chunk.fcoords.to_value("code_length") - origin) / width
        along_x = np.rint(width[0] / chunk.fwidth.to_value("code_length")[:, 0]).astype(np.int64)
        vectors = np.stack([chunk[field].to_value(_unit_read(dataset, field)) for field in fields], axis=-1)
        for cells in np.unique(along_x):
            chosen, factor = along_x == cells, max(1, shape[0] // cells)
            sides = np.array(shape) // factor
            flat = np.ravel_multi_index(tuple((centres[chosen] * sides).astype(np.int64).T), sides)
            distinct, where = np.unique(flat, return_inverse=True)
            sums: Any = np.stack([np.bincount(where, part) for part in vectors[chosen].T], axis=-1)
            sums = sums / float(max(1, cells // shape[0])) ** 3
            corners, within = np.array(np.unravel_index(distinct, sides)) * factor, np.indices((factor,) * 3)
            step = max(1, stored.BLOCK_VALUES // (8 * factor**3))
            for some in (slice(first, first + step) for first in range(0, len(distinct), step)):
                place = corners[:, some, None] + within.reshape(3, 1, -1)
                yield Piece((*place, slice(None)), sums[some, None])
