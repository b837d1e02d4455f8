"""A user's own points, to draw on Figure 8."""

import logging
import math
from pathlib import Path
from typing import NamedTuple

from replicate.errors import ReplicateError
from replicate.reading.spreadsheet import read_rows

_log = logging.getLogger(__name__)

_PATHS = ("lambda_par", "lambda_perp")


class Point(NamedTuple):
    rg: float
    value: float
    error: float


Overlay = dict[str, list[Point]]
"""By label."""


def read_overlay(path: Path) -> Overlay:
    overlay: Overlay = {}
    for row in read_rows(
        path, ["rg"], [*_PATHS, *(f"{name}_err" for name in _PATHS), "label", "converged"], name_ignored=True
    ):
        if row.number("rg") is None:
            _log.warning("%s: ignoring a row with no rg.", row.place)
            continue
        label = row.text("label") or path.stem
        if row.text("converged").lower() in ("false", "no", "0"):
            label += " (not converged)"
        for name in _PATHS:
            if (value := row.number(name)) is None:
                continue
            point = Point(row.number("rg") or 0.0, value, row.number(f"{name}_err") or 0.0)
            if not (0 < point.rg < math.inf and 0 < value < math.inf and 0 <= point.error < math.inf):
                raise row.error("rg, the mean free paths and their errors must be positive numbers, in units of Lc.")
            overlay.setdefault(label, []).append(point)
    if not overlay:
        raise ReplicateError(f"{path} has no mean free path: fill in a column lambda_par or lambda_perp.")
    return overlay
