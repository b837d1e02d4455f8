"""The unit that a value carries, whichever library gave it: astropy, yt's unyt, pint or xarray."""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from replicate.errors import ReplicateError

_BASES = "cm", "1/cm", "s", "cm/s", "eV", "V", "G", "T"
_NONE = "", "1", "dimensionless"
_TEXT_WITH_UNIT = re.compile(r".*[\d.⁰¹²³⁴⁵⁶⁷⁸⁹] ?\*? ?[a-zA-Zμµ][a-zA-Z -]*")


def unit_of(value: Any) -> str:
    """The unit as its library spells it, or empty text. A list has the first that any item has."""
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.dtype.kind == "O" and value.ndim):
        return next(filter(None, (unit_of(item) for item in value if not isinstance(item, float | int))), "")
    unit = getattr(value, "unit", None)
    spelling = str(getattr(value, "units", None) or "" if unit is None else unit).strip()
    return "" if spelling in _NONE else spelling


def values_and_unit(value: Any) -> tuple[Any, str]:
    """One array's bare numbers, and its unit as `quantities.size_of` reads it. A code's own keeps its name."""
    if not (name := unit_of(value)):
        return value, ""
    values = np.asarray(getattr(value, "magnitude", value))
    if hasattr(value, "unit") or isinstance(value.units, str) or _is_unset_code_unit(value.units):
        return values, name
    from astropy import units  # slow to import

    for base in ("dimensionless", *_BASES):
        with suppress(Exception):  # each library has its own error for other dimensions
            size = float(np.asarray(getattr(one := (1.0 * value.units).to(base), "magnitude", one)))
            with suppress(ValueError):
                if math.isclose(units.Unit(name).to(base), size, rel_tol=1e-6):
                    return values, name
            return (values * size, "") if base == "dimensionless" else (values, f"{size!r} {base}")
    return values, name


def _is_unset_code_unit(unit: Any) -> bool:
    """Where a file has no units, yt puts 1 cm and 1 g."""
    if "code_" not in str(unit):
        return False
    sizes = {"code_length": 1e-2} if "code_length" in str(unit) else {"code_mass": 1e-3}
    return all(math.isclose(unit.registry[name][0], size) for name, size in sizes.items())


def as_quantity(value: Any, name: str) -> Any:
    """astropy's quantity for any library's, or for a list of them."""
    from astropy import units

    if isinstance(value, list | tuple) or getattr(value, "dtype", None) == np.dtype(object):
        items = [as_quantity(item, name) for item in value]
        try:
            return units.Quantity(items)
        except (TypeError, ValueError):
            raise ReplicateError(
                f"{name} mixes units, or lengths of rows: give every number a unit of one kind."
            ) from None
    values, unit = values_and_unit(value)
    try:
        return units.Quantity(values, units.Unit(unit.replace("µ", "u").replace("μ", "u")), float)
    except (TypeError, ValueError):
        cause = f"is in {unit}, which has no known size" if unit else "is not a number"
        raise ReplicateError(f"{name} {cause}: give plain numbers, or a physical unit.") from None


def in_unit(value: Any, name: str, centimetres: float | None) -> Any:
    """Lengths as plain numbers in a field's unit, which is so many `centimetres`. Plain numbers pass as they are."""
    is_text = isinstance(value, str) and bool(_TEXT_WITH_UNIT.fullmatch(value.strip()))
    if not (unit := value if is_text else unit_of(value)):
        return value
    if not is_text:
        with suppress(ValueError, TypeError):  # such as pc/kpc, which is a pure number
            return as_quantity(value, name).to_value("")
    if not centimetres:
        raise ReplicateError(
            f"{name} is {'' if is_text else 'in '}{unit}, but this field has no physical unit of length: give plain "
            "numbers in the field's own unit, which is Lc in the paper's field."
        )
    if is_text:
        from replicate.reading.quantities import LENGTH, quantity

        lengths = quantity(value, LENGTH)
    elif unit == "code_length" and centimetres == 1:  # as in FLASH
        return np.asarray(value)
    else:
        lengths = as_quantity(value, name)
    if not lengths.unit.is_equivalent("cm"):
        raise ReplicateError(f"{name} is in {unit}, which is no length: give a length. A time t is the distance vt.")
    factor = lengths.unit.to("cm") / centimetres
    return lengths.value * (1.0 if math.isclose(factor, 1, rel_tol=1e-8) else factor)  # the libraries' parsecs differ
