"""A user's own points, to draw on Figure 8."""

import math
from pathlib import Path

from replicate.spreadsheet import read_rows

Overlay = dict[str, list[tuple[float, float]]]
"""(rg, λ) points, by label."""


def read_overlay(path: Path) -> Overlay:
    overlay: Overlay = {}
    for row in read_rows(path, ["rg"], ["lambda_par", "lambda_perp", "label"]):
        rg = row.number("rg") or 0.0
        paths = [value for name in ("lambda_par", "lambda_perp") if (value := row.number(name)) is not None]
        if not paths:
            raise row.error("no mean free path: fill in a column lambda_par or lambda_perp.")
        if not all(0 < value < math.inf for value in (rg, *paths)):
            raise row.error("rg and the mean free paths must be positive numbers, in units of Lc.")
        overlay.setdefault(row.text("label") or path.stem, []).extend((rg, value) for value in paths)
    return overlay
