"""One number. Nothing that is tidied away here can change its value."""

import math
import os
import re
import unicodedata
from collections.abc import Set
from contextlib import suppress
from numbers import Real
from typing import Any

from replicate.errors import ReplicateError

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789+-")
_DASHES = str.maketrans("−–‐‑", "----")
_PLAIN = r"[+-]?(?:\d+\.?\d*|\.\d+)"
_DECIMAL = rf"{_PLAIN}(?:e[+-]?\d+)?"
_POWER = re.compile(rf"(?:({_PLAIN}) ?[x×*·⋅] ?)?(\d+) ?(?:\^|\*\*) ?[({{]?({_PLAIN})[)}}]?")
_FRACTION = re.compile(rf"({_DECIMAL})(?: ?/ ?({_DECIMAL}))?( ?%)?")
_SPACED_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[ '’_]\d{3})+(?!\d)")
_MARKED_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?")


def tidied(text: str) -> str:
    """Spaces, digits and minus signs become plain, and raised digits a power: NFKC alone makes 10⁶ into 106."""
    with suppress(UnicodeError):  # in an ASCII locale, arguments arrive as escaped bytes
        text = os.fsencode(text).decode()
    text = re.sub(f"[{_RAISED}]+", lambda raised: "^" + raised[0].translate(_LOWERED), text)
    # Other numerals, such as ½ and ₂, stay as they are, and are refused beside a digit.
    text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text)
    return " ".join(text.translate(_DASHES).split())


def read_number(text: str, name: str, *, whole: bool = False, decimal_marks: Set[str] = frozenset()) -> float:
    """Reads 0,5, 50%, 5/3, 1e4, 3×10^6, 10⁶ and 2 048. Digits alone give an int, so that a seed stays exact.

    `whole` says that a count is expected, and `decimal_marks` are those of the numbers around this one.
    """
    plain = _SPACED_THOUSANDS.sub(lambda digits: re.sub(r"\D", "", digits[0]), tidied(text).lower())
    if grouped := _MARKED_THOUSANDS.fullmatch(plain):
        mark, repeated, decimals = grouped.groups()
        thousands, decimal = plain.replace(mark, ""), plain.replace(mark, ".")
        if whole:
            doubtful = re.fullmatch(r"\d{2,3}[.,]000", plain) and decimal_marks != {".", ","} - {mark}
        else:
            doubtful = mark == "," and not (repeated or decimals) and decimal_marks != {","}
        if doubtful:
            raise ReplicateError(
                f"{name} is {text!r}, which could be a decimal or thousands: write {float(decimal):g} or {thousands}."
            )
        if whole or repeated or decimals or decimal_marks == {","} != {mark}:
            plain = thousands
    plain = re.sub(r"(?<=[\d.])d(?=[+-]?\d)", "e", plain.replace(",", "."))  # Fortran's 1d-3
    with suppress(ArithmeticError, ValueError):
        if re.fullmatch(r"[+-]?\d{1,30}", plain):
            return int(plain)
        if fraction := _FRACTION.fullmatch(plain):
            return float(fraction[1]) / float(fraction[2] or 1) / (100 if fraction[3] else 1)
        if power := _POWER.fullmatch(plain):
            factor, base, exponent = power[1] or "1", power[2], power[3]
            if base == "10" and "." not in exponent:
                return float(f"{factor}e{exponent}")  # the same bits as 8.9e-3
            return float(factor) * float(base) ** float(exponent)
        if plain.lstrip("+-") in ("nan", "inf", "infinity"):
            return float(plain)
        if len(plain) == 1 and "FRACTION" in unicodedata.name(plain):
            return unicodedata.numeric(plain)
    raise ReplicateError(f"{name} is {text!r}: give a number, such as 0.5, 1e4 or 5/3.")


def pure_number(value: Any, name: str, *, whole: bool = False) -> Any:
    """Python's own number, or an array, for text, NumPy's scalars, and quantities and columns without a dimension."""
    import numpy as np  # `replicate --help` imports this module, and must not wait for NumPy

    from replicate.reading.units import as_quantity, unit_of

    if isinstance(value, str):
        return read_number(value, name, whole=whole)
    if isinstance(value, list | tuple):
        return [pure_number(item, name) for item in value]
    refuse_masked(value, name)
    if unit := unit_of(value):
        try:
            value = as_quantity(value, name).to_value("")
        except (TypeError, ValueError):
            raise ReplicateError(f"{name} is in {unit}: give a pure number, with any length divided by Lc.") from None
    elif hasattr(value, "unit") or hasattr(value, "units"):
        value = np.asarray(value)
    if getattr(value, "shape", None) == ():
        value = value.item()
    if isinstance(value, bool) or not (isinstance(value, Real) or hasattr(value, "shape")):
        raise ReplicateError(f"{name} is {value!r}: give a number.")
    return value


def number_within(value: Any, name: str, low: float, high: float, *, whole: bool = False) -> Any:
    """One float, or an int if `whole`."""
    number = pure_number(value, name, whole=whole)
    if not isinstance(number, Real):
        raise ReplicateError(f"{name} has several values: give one number, and loop or sweep over the others.")
    if not low <= number <= high or (whole and number % 1):  # type: ignore[operator]
        open_ended = low != round(low) and math.isclose(low, round(low))
        allowed = f"strictly between {low:g} and {high:g}" if open_ended else f"from {low:g} to {high:g}"
        raise ReplicateError(f"{name} is {number}: give a {'whole number' if whole else 'number'} {allowed}.")
    return int(number) if whole else float(number)  # type: ignore[call-overload]


def refuse_masked(value: Any, name: str) -> None:
    mask = getattr(value, "mask", None)
    if mask is not None and not callable(mask) and mask.any():
        raise ReplicateError(f"{name} has masked entries: fill them in, or leave those rows out.")


def read_switch(value: Any, name: str) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "yes", "on", "1", "1.0", "false", "no", "off", "0", "0.0"):
        raise ReplicateError(f"{name} is {value!r}: give true or false.")
    return word in ("true", "yes", "on", "1", "1.0")
