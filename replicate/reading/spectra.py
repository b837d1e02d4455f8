"""A table of k and E(k), from a file or from arrays."""

import logging
import math
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from replicate.errors import ReplicateError
from replicate.reading.spreadsheet import read_rows

_log = logging.getLogger(__name__)

_WAVENUMBERS = 1e-25, 1e25


def read_spectrum(given: Any) -> tuple[tuple[float, float], ...]:
    """Rows in rising k, from a path, from rows, or from a pair of columns."""
    name, rows = (
        (str(given), _in_file(Path(given).expanduser()))
        if isinstance(given, str | Path)
        else ("spectrum", _in_arrays(given))
    )
    kept = []
    for place, k, energy in rows:
        if k is None or energy is None:
            raise ReplicateError(f"{place} has no number for {'k' if k is None else 'E'}: give one, or remove the row.")
        if not (0 <= energy < math.inf and (k == 0 or _WAVENUMBERS[0] <= k <= _WAVENUMBERS[1])):
            raise ReplicateError(
                f"{place}: k is {k} and E is {energy}: give k above 0 and E of 0 or more, not their logarithms."
            )
        if k:
            kept.append((float(k), float(energy), place))
        else:
            _log.warning("%s: ignoring k = 0, as eta sets the mean field.", place)
    kept.sort()
    for (k, _, first), (following, _, second) in pairwise(kept):
        if k == following:
            raise ReplicateError(f"{first} and {second} both have k = {k:g}: remove one.")
    if len(kept) < 2 or not any(energy for _, energy, _ in kept):
        raise ReplicateError(f"{name} holds no power: give two rows or more, with E above 0 in some.")
    return tuple((k, energy) for k, energy, _ in kept)


def _in_file(path: Path) -> list[tuple[str, Any, Any]]:
    return [(row.place, row.number("k"), row.number("E")) for row in read_rows(path, ("k", "E"), (), bare=True)]


def _in_arrays(given: Any) -> list[tuple[str, Any, Any]]:
    try:
        table = np.array(given, float)
    except (TypeError, ValueError):
        table = np.zeros(0)
    if table.ndim != 2 or 2 not in table.shape:
        raise ReplicateError("spectrum is not a table: give a name, a file, or the two columns k and E(k).")
    two_arrays = isinstance(given, list | tuple) and isinstance(given[0], np.ndarray) and len(given) == 2
    rows = table.T if two_arrays or table.shape[1] != 2 else table
    return [(f"spectrum, row {index}", k, energy) for index, (k, energy) in enumerate(rows.tolist())]
