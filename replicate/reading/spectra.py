"""A table of k and E(k), from a file or from arrays."""

import math
import re
from collections.abc import Callable, Mapping
from decimal import Decimal, Overflow, localcontext
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from replicate.arrays import Floats, Rows
from replicate.errors import ReplicateError, logger
from replicate.reading.columns import read_columns
from replicate.reading.headings import NOT_MAGNETIC, Abscissa, Ordinate, abscissa, ordinate, refuse_unknown_base
from replicate.reading.snapshots.stored import unit_called
from replicate.reading.spreadsheet import Row, decimal_marks
from replicate.reading.units import as_quantity, unit_of

_WAVENUMBERS = 1e-25, 1e25

Placed = tuple[str, Any, Any]
"""Where a row stands, and its two numbers, which may be missing."""


class Table(NamedTuple):
    rows: Rows  # in rising k
    centimetres: float | None = None  # the unit of 1/k, if the table names a physical one
    reduced: bool = False  # whether it is what a probe measures along a line, and not yet E(k)


def read_table(given: Any, columns: Any = None, flow_speed: Any = None) -> Table:
    """Read a path, named columns such as a DataFrame's, a pair of columns, or three rows or more."""
    if isinstance(given, str | Path):
        headings, records, loose = read_columns(path := Path(given).expanduser(), abscissa)
        marks = decimal_marks(records)

        def in_file(k: int, energy: int) -> list[Placed]:
            cells = ((line, dict(enumerate(cells))) for line, cells in records)
            rows = (
                Row(f"{path}, line {line}", {"k": row.get(k, ""), "E": row.get(energy, "")}, marks, {})
                for line, row in cells
                if not {"total", "sum"} & {cell.lower() for cell in row.values()}
            )
            return [(row.place, row.number("k"), row.number("E")) for row in rows]

        return _understood(str(given), headings, in_file, columns, flow_speed, loose)
    if isinstance(given, list | tuple) and len(given) == 2 and unit_of(given[0]):
        k = as_quantity(given[0], "k")
        if not any(k.unit.is_equivalent(unit) for unit in ("1/m", "rad/m", "Hz", "rad/s", "")):
            raise ReplicateError(f"k is in {k.unit}: give wavenumbers, in a unit such as 1/pc.")
        is_frequency = k.unit.is_equivalent("Hz") or k.unit.is_equivalent("rad/s")
        given = {
            "f" if is_frequency else "k": k,
            "E": as_quantity(given[1], "E").value if unit_of(given[1]) else given[1],
        }
    names = list(given.keys()) if isinstance(given, Mapping) or hasattr(given, "columns") else []
    if names and all(isinstance(name, str) for name in names):
        headings = [f"{name} [{unit}]" if (unit := unit_of(given[name])) else name for name in names]

        def named(k: int, energy: int) -> list[Placed]:
            return _placed(_table([given[names[k]], given[names[energy]]]).T)

        return _understood("spectrum", headings, named, columns, flow_speed)
    table = _table(given)
    if table.shape == (2, 2) and not _is_pair_of_columns(given):
        raise ReplicateError(
            "spectrum is 2 × 2, so it could be two rows or two columns: give (k, E) as ([k1, k2], [E1, E2])."
        )
    table = table.T if len(table) == 2 else table
    if columns is None and flow_speed is None:
        return Table(spectrum_from_rows(table))
    return _understood("spectrum", ["", ""], lambda *both: _placed(table[:, both]), columns, flow_speed)


def spectrum_from_rows(rows: Any) -> Rows:
    """The same from pairs (k, E), however few, as a run stores them."""
    table = _table(rows)
    if table.shape[1] != 2:
        raise ReplicateError(f"The rows of the spectrum have {table.shape[1]} numbers: give k and E(k) in each.")
    return _checked("spectrum", _filled("spectrum", _placed(table)))


def _understood(
    name: str,
    headings: list[str],
    rows_of: Callable[[int, int], list[Placed]],
    columns: Any,
    flow_speed: Any,
    loose: bool = False,
) -> Table:
    first, second = _found(name, headings, loose) if columns is None else _chosen(name, headings, columns)
    for column in (first, second):
        refuse_unknown_base(name, headings[column])
    x = abscissa(headings[first]) or Abscissa(1 if flow_speed is None else 2 * math.pi, flow_speed is not None)
    y = ordinate(headings[second]) or Ordinate()
    if x.is_frequency and flow_speed is None:
        raise ReplicateError(
            f"{name}: {headings[first]!r} is a frequency, which needs the speed of the flow past the spacecraft to "
            'become a wavenumber: give it, as in --flow-speed "400 km/s".'
        )
    how = "" if x.factor == 1 else " times 2π"
    if flow_speed is not None:
        from replicate.reading.quantities import SPEED, quantity  # astropy is slow to import

        if not x.is_frequency:
            raise ReplicateError(f"{name}: {headings[first]!r} is no frequency: leave out --flow-speed.")
        speed = float(quantity(flow_speed, SPEED).to_value("km/s"))
        x, how = x._replace(factor=x.factor / speed, length="km"), f", as 2πf over {speed:g} km/s"
        if "z" not in headings[first].lower() and x.factor * speed > 1:
            how += " with f in Hz"
    rows = [(place, *_converted(k, energy, x, y)) for place, k, energy in _filled(name, rows_of(first, second))]
    if headings != ["k", "E"]:
        k, energy = (f"column {n + 1}" + (f" ({headings[n]})" if headings[n] else "") for n in (first, second))
        k, energy = (f"the antilogarithm of {words}" if z.base else words for words, z in ((k, x), (energy, y)))
        unit = f", so L is 1 {x.length}" if x.length else ""
        energy += (" squared" if y.is_amplitude else "") + (f" times k^({y.k_power})" if y.k_power else "")
        logger.warning(
            "%s: k = 2π/wavelength is %s%s%s. The power %s is %s, of which only the shape counts.",
            *(name, k, how, unit, "along the flow" if x.is_frequency else "per unit k", energy),
        )
    return Table(_checked(name, rows), unit_called(x.length, "LENGTH").cgs, x.is_frequency)


def _found(name: str, headings: list[str], loose: bool) -> tuple[int, int]:
    """The columns that the headings leave no doubt about."""
    if headings == ["", ""] or (loose and not NOT_MAGNETIC.search(headings[1])):
        return 0, 1
    along = [index for index, heading in enumerate(headings) if abscissa(heading)]
    along = [index for index in along if re.fullmatch(r"(?i)k( ?[\[(].*)?", headings[index])] or along
    spectra = {index: found for index, heading in enumerate(headings) if (found := ordinate(heading))}
    powers = [index for index in spectra if spectra[index].magnetic]
    # Beside other energies, E_k may be the kinetic one.
    energies = [heading for heading in headings if re.match("(?i)[ep]_(?!.*(?:err|std|sig))", heading)]
    powers = powers or [index for index in spectra if len(energies) < 2 or headings[index] not in energies]
    powers = [index for index in powers if not spectra[index].k_power] or powers
    if len(along) == len(powers) == 1:
        return along[0], powers[0]
    raise ReplicateError(
        f"{name}: it is not clear which of its {_listed(headings)} are k and the magnetic spectrum. Choose them with "
        "--spectrum-columns, as in 1,2, if k is 2π over the wavelength and E is the power per unit k. Head a column of "
        "1/wavelength k/2pi, and one of the power per d³k P3D, which is then multiplied by k²."
    )


def _chosen(name: str, headings: list[str], columns: Any) -> tuple[int, int]:
    """A column is chosen by heading, with or without its unit, or by number from 1. One alone is E."""

    def index(word: str) -> int:
        bare = [re.sub(r" ?[\[(].*", "", heading) for heading in headings]
        for names, wanted in ((headings, word), (bare, word), ([heading.lower() for heading in bare], word.lower())):
            if names.count(wanted) == 1:
                return names.index(wanted)
        if word.isdecimal() and 1 <= int(word) <= len(headings):
            return int(word) - 1
        raise ReplicateError(f"{name} has no column {word!r}: choose from its {_listed(headings)}.")

    words = re.split("[,;]", columns) if isinstance(columns, str) else np.ravel(np.array(columns, object))
    chosen = [index(str(word).strip()) for word in words]
    if len(chosen) == 1:
        chosen.insert(0, next((column for column, heading in enumerate(headings) if abscissa(heading)), 0))
    if len(chosen) != 2 or chosen[0] == chosen[1]:
        raise ReplicateError(f"spectrum_columns is {columns!r}: give that of k and that of E, as in k,E_b or 1,3.")
    return chosen[0], chosen[1]


def _listed(headings: list[str]) -> str:
    named = ", ".join(f"{number} {heading!r}" for number, heading in enumerate(headings, 1))
    return f"columns ({named})" if any(headings) else f"{len(headings)} columns, which have no headings,"


def _converted(k: float, energy: float, x: Abscissa, y: Ordinate) -> tuple[float, float]:
    k = (_power(x.base, k) if x.base else k) * x.factor
    energy = _power(y.base, energy) if y.base else energy
    energy *= abs(energy) if y.is_amplitude else 1
    return k, energy * _power(k, y.k_power) if y.k_power and 0 < k < math.inf else energy


def _power(base: float, exponent: float | Fraction) -> float:
    """Every processor rounds decimal arithmetic alike."""
    with localcontext() as context:
        context.traps[Overflow] = False
        return float(Decimal(base) ** Decimal(float(exponent)))


def _placed(table: Floats) -> list[Placed]:
    return [(f"spectrum, row {index}", k, energy) for index, (k, energy) in enumerate(table.tolist())]


def _filled(name: str, rows: list[Placed]) -> list[Placed]:
    empty = [any(number is None or math.isnan(number) for number in row[1:]) for row in rows]
    if places := [row[0].rpartition(", ")[2] for row, is_empty in zip(rows, empty, strict=True) if is_empty]:
        listed = ", ".join(places[:6]) + (", …" if len(places) > 6 else "")
        logger.warning("%s: leaving out the empty bins (%s), and joining their neighbours.", name, listed)
    return [row for row, is_empty in zip(rows, empty, strict=True) if not is_empty]


def _checked(name: str, rows: list[Placed]) -> Rows:
    kept = []
    for place, k, energy in rows:
        if not (0 <= energy < math.inf and (k == 0 or _WAVENUMBERS[0] <= k <= _WAVENUMBERS[1])):
            raise ReplicateError(
                f"{place}: k is {k} and E is {energy}: give k above 0 and E of 0 or more, or head their logarithms "
                "log10(k) and log10(E)."
            )
        if k:
            kept.append((float(k), float(energy), place))
        else:
            logger.warning("%s: ignoring k = 0, as eta sets the mean field.", place)
    kept.sort()
    for (k, _, first), (following, _, second) in pairwise(kept):
        if k == following:
            raise ReplicateError(f"{first} and {second} both have k = {k:g}: remove one.")
    if len(kept) < 2 or not any(energy for _, energy, _ in kept):
        raise ReplicateError(f"{name} holds no power: give two rows or more, with E above 0 in some.")
    return tuple((k, energy) for k, energy, _ in kept)


def _table(given: Any) -> Floats:
    """Masked entries are empty bins."""
    try:
        parts: Any = given if isinstance(given, list | tuple) else np.asanyarray(given)
        filled = [np.ma.filled(part.astype(float), np.nan) if hasattr(part, "mask") else part for part in parts]
        table = np.array(filled, np.float64)
    except (TypeError, ValueError):
        table = np.zeros(0)
    if table.ndim != 2 or 2 not in table.shape:
        raise ReplicateError("spectrum is not a table: give a name, a file, or the two columns k and E(k).")
    return table


def _is_pair_of_columns(given: Any) -> bool:
    """(k, E), or a list of two arrays. Tuples inside are how zip and a stored run give rows."""
    if not isinstance(given, list | tuple) or isinstance(given[0], tuple):
        return False
    return isinstance(given, tuple) or not isinstance(given[0], list)
