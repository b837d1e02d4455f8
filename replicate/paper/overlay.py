"""A user's own points, to draw on Figure 8."""

import math
from pathlib import Path
from typing import NamedTuple

from replicate.errors import ReplicateError, logger
from replicate.reading.spreadsheet import Row, read_rows

_PATHS = ("lambda_par", "lambda_perp")
_LENGTHS = (*_PATHS, *(f"{name}_err" for name in _PATHS))
_OPTIONAL = (*_LENGTHS, *(f"{name}_over_lc" for name in ("rg", *_LENGTHS)), "correlation_length", "label", "converged")


class Point(NamedTuple):
    rg: float
    value: float
    error: float


Overlay = dict[str, list[Point]]


def read_overlay(path: Path) -> Overlay:
    overlay: Overlay = {}
    for row in read_rows(path, ["rg"], _OPTIONAL, name_ignored=True):
        if (rg := _in_lc(row, "rg")) is None:
            logger.warning("%s: ignoring a row with no rg.", row.place)
            continue
        label = row.text("label") or path.stem
        if row.text("converged").lower() in ("false", "no", "0"):
            label += " (not converged)"
        for name in _PATHS:
            if (value := _in_lc(row, name)) is None:
                continue
            point = Point(rg, value, _in_lc(row, f"{name}_err", like=name) or 0.0)
            if not (0 < point.rg < math.inf and 0 < value < math.inf and 0 <= point.error < math.inf):
                raise row.error("rg, the mean free paths and their errors must be positive numbers, in units of Lc.")
            overlay.setdefault(label, []).append(point)
    if not overlay:
        raise ReplicateError(f"{path} has no mean free path: fill in a column lambda_par or lambda_perp.")
    return overlay


def _in_lc(row: Row, name: str, like: str = "") -> float | None:
    """Where a row gives its field's correlation length, as a sweep's results do, plain lengths are in that unit."""
    if (value := row.number(f"{name}_over_lc")) is not None:
        return value
    value, length = row.number(name), row.number("correlation_length")
    if value is None or length is None or "Lc" in (row.units.get(name), row.units.get(like)):
        return value
    if not 0 < length < math.inf:
        raise row.error(f"correlation_length is {length}: give a positive number, in the unit of the other lengths.")
    return value / length
