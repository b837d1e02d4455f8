"""A user's list of runs."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from replicate.errors import ReplicateError
from replicate.reading.spreadsheet import Row, read_rows
from replicate.runs.parameters import TYPES
from replicate.runs.request import PHYSICAL, Request, read_request

_COLUMNS = {**TYPES, "literal": bool, "error": float, **dict.fromkeys(PHYSICAL, str), "Z": int, "A": int}
_WHERE = {"backend": str, "workers": int}


@dataclass(frozen=True)
class Entry:
    place: str
    file: str
    request: Request
    given: tuple[str, ...]  # the parameters that the row sets
    where: dict[str, Any]  # what it says of how to compute it


def read_sweep(path: Path) -> list[Entry]:
    """Every row, checked. A row that is listed twice counts once."""
    entries: dict[tuple[str, str], Entry] = {}
    for row in read_rows(path, ["eta"], [name for name in _COLUMNS | _WHERE if name != "eta"], name_ignored=True):
        entry = _entry(row)
        entries.setdefault((entry.file, str(entry.request.setting)), entry)
    return list(entries.values())


def _cells(row: Row, columns: dict[str, Any]) -> dict[str, Any]:
    cells = {
        name: row.number(name, whole=kind is int) if kind in (int, float) else row.quantity(name)
        for name, kind in columns.items()
    }
    return {name: value for name, value in cells.items() if value is not None}


def _entry(row: Row) -> Entry:
    given = _cells(row, _COLUMNS)
    if {"Z", "A"} & given.keys():
        given.setdefault("particle", (given.pop("Z", None), given.pop("A", None)))
    if not {"rg", "rigidity", "energy", "solver"} & given.keys():
        raise row.error("rg is empty: give it, or rigidity or energy with b_rms and lc.")
    try:
        request = read_request(**given)
    except ReplicateError as error:
        raise row.error(str(error).replace("--b-rms", "b_rms").replace("--", "")) from None
    chosen, key = request.parameters, request.parameters.fingerprint()[:8]
    if "seed" in given:
        key = f"seed{chosen.seed}_{key}"
    else:  # a seed of its own, wherever the row stands in the list, so that the errors are independent
        request = replace(request, parameters=replace(chosen, seed=int(key, 16)))
    if request.error:
        key = f"error{request.error:g}_{key}"
    file = f"rg{chosen.rg:g}_eta{chosen.eta:g}_{key}.h5"
    return Entry(row.place, file, request, tuple(given), _cells(row, _WHERE))
