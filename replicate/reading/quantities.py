"""A number with a unit. Where its spelling allows two readings, both are named and neither is taken."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from astropy import units

from replicate.errors import ReplicateError
from replicate.reading.numbers import read_number, refuse_masked, tidied
from replicate.reading.units import as_quantity, unit_of


@dataclass(frozen=True)
class Kind:
    name: str
    unit: Any
    example: str
    usual: str  # these are taken as spelled, and in any letter case that fits only one of them and no rival
    rivals: str = ""


RIGIDITY = Kind("rigidity", units.V, "10 TV", "V kV MV GV TV PV EV", "mV eV")
ENERGY = Kind("kinetic energy", units.eV, "10 TeV", "eV keV MeV GeV TeV PeV EeV erg", "meV EV")
FIELD = Kind("magnetic field", units.G, "4 uG", "G mG uG nG T uT nT", "MG")
LENGTH = Kind("length", units.cm, "30 pc", "cm km au lyr pc kpc Mpc", "mpc")
SPEED = Kind("speed", units.cm / units.s, "2 km/s", "cm/s m/s km/s")
TIME = Kind("time", units.s, "3e16 s", "s yr kyr Myr Gyr", "myr")

_PREFIXES = {"pico": "p", "nano": "n", "micro": "u", "mu": "u", "milli": "m", "centi": "c", "kilo": "k"}
_PREFIXES |= {"mega": "M", "giga": "G", "tera": "T", "peta": "P", "exa": "E"}
_NAMES = {"gauss": "G", "tesla": "T", "volt": "V", "electronvolt": "eV", "parsec": "pc", "metre": "m", "meter": "m"}
_NAMES |= {"year": "yr", "second": "s", "lightyear": "lyr", "ly": "lyr"}
_SYMBOLS = {symbol.lower(): symbol for symbol in _NAMES.values()}
_SPELLED_OUT = re.compile(rf"({'|'.join(_PREFIXES)})({'|'.join([*_NAMES, *_SYMBOLS])})s?|()({'|'.join(_NAMES)})s?")
# The unit starts at the first letter that is not part of 1e3, 1d3 or 3x10^6.
_SPLIT = re.compile(r"((?:[^a-zA-Zμ]|[eEdD](?=[+-]?\d)|[xX](?= ?\d))+?) ?\*? ?((?![eEdD][+-]?\d|[xX] ?\d)[a-zA-Zμ].*)?")


def quantity(given: Any, kind: Kind) -> Any:
    """A positive astropy quantity from a string, any library's quantity, a column with a unit, or a list of those."""
    refuse_masked(given, f"The {kind.name}")
    if isinstance(given, np.ndarray) and given.dtype.kind in "UO":
        given = given.tolist()
    if isinstance(given, list | tuple) and given:
        items = [quantity(item, kind) for item in given]
        if len({item.shape for item in items}) > 1:
            raise ReplicateError(f"The rows of the {kind.name} have different lengths: make them equal.")
        return units.Quantity(items)
    remedy = f'give a {kind.name} with its unit, such as "{kind.example}".'
    value = _parsed(given, kind) if isinstance(given, str) else given
    if not isinstance(value, units.Quantity) and unit_of(value):
        value = as_quantity(value, f"The {kind.name}")
    shown = " ".join(str(given).split()) if np.ndim(given) == 0 else f"an array in {unit_of(given) or 'no unit'}"
    if not isinstance(value, units.Quantity):
        raise ReplicateError(f"Cannot read {shown!r}: {remedy}")
    if kind is RIGIDITY and value.unit.is_equivalent(units.eV):
        raise ReplicateError(
            f"{shown} is an energy: give it as the energy, with the particle, in place of the rigidity."
        )
    if not value.unit.is_equivalent(kind.unit):
        raise ReplicateError(f"{shown} is not a {kind.name}: {remedy}")
    value = value.astype(float).to(kind.unit)
    if not np.all(np.isfinite(value) & (value.value > 0)):
        raise ReplicateError(f"The {kind.name} is {shown}: give a positive number.")
    return value


def unit_as_given(given: Any, kind: Kind) -> Any:
    """The unit in which the user wrote a valid quantity, or the first of several. None if it is no plain unit."""
    if isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.dtype.kind in "UO"):
        return unit_as_given(given.flat[0] if isinstance(given, np.ndarray) else given[0], kind)
    unit = (_parsed(given, kind) if isinstance(given, str) else as_quantity(given, kind.name)).unit
    return unit if unit.scale == 1 else None


def size_of(spelling: str, kind: Kind) -> float | None:
    """A unit that a file names, such as nT, "meters" or "100 km", in `kind.unit`. None if it is not of that kind."""
    try:
        return float(quantity(spelling if spelling[0].isdigit() else f"1 {spelling}", kind).value)
    except ReplicateError:
        return None


def _parsed(text: str, kind: Kind) -> Any:
    if not (parts := _SPLIT.fullmatch(tidied(text))):
        return None
    number, unit = read_number(parts[1], f"The number in {text!r}"), _unit(parts[2] or "", kind, text)
    return None if unit is None or "%" in parts[1] else float(number) * unit


def _unit(spelling: str, kind: Kind, text: str) -> Any:
    spelling = re.sub(r"μ[ -]?", "u", spelling)
    if kind is RIGIDITY:
        spelling = re.sub(r"(?<![eE][vV])(?<![eE][vV] ) ?/ ?c$", "", spelling)  # p/q is written in V/c too
    if words := _SPELLED_OUT.fullmatch(re.sub("[ -]", "", spelling.lower())):
        name = words[2] or words[4]
        return _astropy_unit(_PREFIXES.get(words[1], "") + (_NAMES | _SYMBOLS)[name])
    exact = _astropy_unit(spelling)
    if spelling in kind.usual.split():
        return exact
    readings = {known for known in (*kind.usual.split(), *kind.rivals.split()) if known.lower() == spelling.lower()}
    if exact is not None and exact.is_equivalent(kind.unit):
        readings.add(spelling)
    if any(units.Unit(name) != units.Unit(min(readings)) for name in readings):
        both = " or ".join(
            f"{units.Unit(name).long_names[0]} ({name})" if hasattr(units.Unit(name), "long_names") else name
            for name in sorted(readings)
        )
        raise ReplicateError(f"{text!r} could be in {both}: spell the unit out, or use another.")
    if kind is RIGIDITY and exact is None and re.fullmatch("[kmgtpe]ev", spelling.lower()):
        return units.eV  # to be refused as an energy
    return units.Unit(readings.pop()) if readings else exact


def _astropy_unit(spelling: str) -> Any:
    """A spelling with a number in it is no unit, though astropy would take that as a factor."""
    try:
        unit = units.Unit(spelling)
    except ValueError:
        return None
    return unit if unit.scale == 1 else None
