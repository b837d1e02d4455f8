"""A user's list of runs."""

import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from typing import Any

from replicate.errors import ReplicateError, logger
from replicate.reading.options import HasOptions
from replicate.reading.spreadsheet import NoHeaderError, Row, read_rows
from replicate.runs import flat
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.runs.request import Request, read_request, spectrum_named
from replicate.storage import earlier_releases
from replicate.storage.files import read_run
from replicate.storage.resume import difference, was_asked
from replicate.storage.unfinished import folders_of, partial_of, record_in

_KEY_DIGITS = 8
_KEY = "[0-9a-f]" * _KEY_DIGITS
_WHERE = {"backend": str, "workers": int}
_IN_LC = re.compile(r"(rg|t_max|t_limit|settling_par|settling_perp)(?:_over_|/)lc", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    place: str
    file: str
    request: Request
    given: dict[str, Any]  # what the row sets
    where: dict[str, Any]  # what it says of how to compute it

    @property
    def named(self) -> list[str]:
        """The flat names that the row sets, by themselves or through an object."""
        objects = (value.flat() for value in self.given.values() if isinstance(value, HasOptions))
        plain = (name for name, value in self.given.items() if not isinstance(value, HasOptions))
        own = ["field" if name == "generator" else name for name in plain]
        defaults = {"spectrum": "power-law", "helicity": 0, "subgrid": False}
        return own + [name for values in objects for name in values if values[name] != defaults.get(name)]

    @property
    def identity(self) -> tuple[str, str]:
        return self.file, str(self.request.physical and self.request.physical.stored())

    def is_in(self, folder: Path) -> bool:
        """Whether it is finished or started there."""
        return (folder / self.file).exists() or partial_of(folder / self.file).exists()


def read_sweep(path: Path, folder: Path) -> list[Entry]:
    """Every row, checked. A row that is listed twice counts once, and one that `folder` holds keeps its file."""
    entries: dict[tuple[str, str], Entry] = {}
    for row in _rows(path):
        entry = _entry(row, path.parent, folder)  # holds its cube until the next row has had the chance to share it
        if _is_new(entry, entries, "is left out"):
            entries[entry.identity] = replace(entry, request=replace(entry.request, held=None))
    return list(entries.values())


def _is_new(entry: Entry, earlier: Mapping[tuple[str, str], Entry], fate: str) -> bool:
    if first := earlier.get(entry.identity):
        remedy = "For an independent run, give it another seed"
        logger.warning("%s repeats %s, and %s. %s.", entry.place, first.place.rpartition(", ")[2].lower(), fate, remedy)
    return not first


def listed_sweep(rows: Iterable[Mapping[str, Any]], folder: Path) -> Iterator[Entry]:
    """One entry for each row of Python values, with the file name that the same row of a file would have."""
    known, ignored = [*_columns(), *_WHERE, "spectrum_table", "spectrum_table_2d", "field_class"], set()
    earlier: dict[tuple[str, str], Entry] = {}
    for index, row in enumerate(rows):
        place, given, in_lc = f"Row {index}", {}, []
        if not isinstance(row, Mapping):
            raise ReplicateError(f"{place} is {row!r}: give a dict for each run, such as {{'rg': 0.1, 'eta': 0.5}}.")
        for name, value in row.items():
            if value is None or (isinstance(value, float) and math.isnan(value)):
                continue
            if name in known:
                given[name] = value
            elif length := _IN_LC.fullmatch(str(name)):
                if length[1].lower() not in row:
                    given[length[1].lower()] = value
                    in_lc.append(length[1].lower())
            elif close := get_close_matches(str(name).lower(), known, 1, cutoff=0.8):
                raise ReplicateError(f"{place}: is {name!r} meant to be {close[0]}? Rename it.")
            elif name not in ignored:
                logger.warning("Ignoring the column %r.", name)
                ignored.add(name)
        where = {name: given.pop(name) for name in _WHERE if name in given}
        if _is_new(entry := _placed(place, given, in_lc, where, {}, folder), earlier, "gets the same numbers"):
            earlier[entry.identity] = entry
        yield entry


def _columns(newest_format: float = math.inf) -> dict[str, type]:
    plain = {name: option for name, option in flat.names().items() if option.help}
    columns = {name: option.kind for name, option in plain.items() if option.since <= newest_format}
    return columns | {"Z": int, "A": int} | ({"generator": str} if newest_format > 3 else {})


def _rows(path: Path) -> list[Row]:
    def under(required: str) -> list[Row]:
        others = [name for name in _columns() | _WHERE if name != required]
        return read_rows(path, [required], others, name_ignored=True)

    try:
        return under("eta")
    except NoHeaderError as error:
        with suppress(NoHeaderError):
            return under("field_file")
        raise error


def _cells(row: Row, columns: Mapping[str, type]) -> dict[str, Any]:
    cells = {
        name: row.number(name, whole=kind is int) if kind in (int, float) else row.quantity(name)
        for name, kind in columns.items()
    }
    return {name: value for name, value in cells.items() if value is not None}


def _entry(row: Row, beside: Path, folder: Path) -> Entry:
    def read(columns: dict[str, type]) -> Entry:
        given = _cells(row, columns)
        named = [name for name in flat.OF_PATHS if name in given and not spectrum_named(given[name])]
        in_lc = [name for name, unit in row.units.items() if unit == "Lc" and name in given]
        files: dict[str, str] = {name: _found(row.cells[name], beside) for name in named}
        return _placed(row.place, given, in_lc, _cells(row, _WHERE), files, folder)

    try:
        return read(_columns())
    except ReplicateError as error:
        for newest_format in earlier_releases.FORMATS_OF_SWEEPS:
            with suppress(ReplicateError):
                if (older := read(_columns(newest_format))).is_in(folder):
                    logger.warning(
                        "%s Its run in %s was made without that column, and is used as it is.", error, folder
                    )
                    return older
        raise error


def _placed(
    place: str, given: dict[str, Any], in_lc: list[str], where: dict[str, Any], files: dict[str, str], folder: Path
) -> Entry:
    """A row with its file, which is named as today unless `folder` holds it under an earlier name."""
    if {"Z", "A"} & given.keys():
        given.setdefault("particle", (given.pop("Z", None), given.pop("A", None)))
    if not {"rg", "rigidity", "energy", "solver"} & given.keys():
        raise ReplicateError(f"{place}: rg is empty: give it, or rigidity or energy with b_rms and lc.")
    try:
        request = read_request(in_lc, **given | files)
    except ReplicateError as error:
        message = re.sub(r"--([a-z-]+)(?<!--help)", lambda flag: flag[1].replace("-", "_"), str(error))
        raise ReplicateError(f"{place}: {message}") from None

    stem = f"rg{request.parameters.rg:g}_eta{request.parameters.field.eta:g}_"
    stem += f"error{request.error:g}_" if request.error else ""
    stem += f"seed{request.settings['seed']}_" if "seed" in given else ""

    def entry(chosen: Parameters, key: str = "") -> Entry:
        key = key or chosen.fingerprint()[:_KEY_DIGITS]
        # A seed of its own, wherever the row stands in the list, so that the errors are independent.
        seed = request.settings.get("seed", int(key, 16))
        seeded = replace(request, parameters=chosen.sampled(seed=seed), settings=request.settings | {"seed": seed})
        return Entry(place, f"{stem}{key}.h5", seeded, given, where)

    if (current := entry(request.parameters)).is_in(folder):
        return current
    older, unrecorded = [], {}
    for key in sorted({path.name[len(stem) :][:_KEY_DIGITS] for path in folder.glob(f"{stem}{_KEY}.h5*")}):
        found = entry(request.parameters, key)
        if not (run := _run_or_record(folder / found.file)):
            unrecorded[key] = folder / found.file
        elif "request" not in run.provenance:
            older.append(run)
        elif was_asked(run, found.request) and not difference(run, found.request):
            return found
    earlier = map(entry, earlier_releases.readings_of_a_row(request, older, unrecorded))
    return next((found for found in earlier if found.is_in(folder)), current)


def _run_or_record(file: Path) -> Run | None:
    with suppress(ReplicateError, OSError):
        return _read_once(file, file.stat().st_mtime_ns)
    return next(filter(None, map(record_in, folders_of(file))), None)


@lru_cache(maxsize=1024)
def _read_once(file: Path, modified: int) -> Run:
    """Each new row looks at every file of the same rg and η."""
    return replace(read_run(file), moments={})


def _found(name: str, beside: Path) -> str:
    """A file that a list names is beside that list, or else where the command runs."""
    files = (name, name.rpartition(":")[0] or name)
    return str(beside / name) if any(map(os.path.exists, (beside / file for file in files))) else name
