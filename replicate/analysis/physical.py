"""Physical units: reading them as people type them, and turning a rigidity into rg/Lc."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np
from astropy import constants, units

from replicate.errors import ReplicateError


@dataclass(frozen=True)
class Kind:
    name: str
    unit: Any
    example: str
    spellings: str  # units that are also understood in any letter case


RIGIDITY = Kind("rigidity", units.V, "10 TV", "V kV MV GV TV PV EV")
FIELD = Kind("magnetic field", units.G, "4 uG", "G mG uG nG T uT nT")
LENGTH = Kind("length", units.cm, "30 pc", "cm km au lyr pc kpc Mpc")
SPEED = Kind("speed", units.cm / units.s, "2 km/s", "cm/s m/s km/s")
TIME = Kind("time", units.s, "3e16 s", "s yr kyr Myr Gyr")

_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*\*?\s*(.*)")
_WORDS = {"micro": "u", "mu": "u", "μ": "u", "nano": "n", "milli": "m", "kilo": "k"}
_WORDS |= {"giga": "G", "tera": "T", "peta": "P", "gauss": "G", "tesla": "T", "volts?": "V", "parsecs?": "pc"}
_WORDS |= {"^ly$": "lyr"}


def quantity(given: Any, kind: Kind) -> Any:
    """A positive astropy quantity from a string, a quantity, or a list of either."""
    if isinstance(given, list | tuple) and given:
        return units.Quantity([quantity(item, kind) for item in given])
    remedy = f'give a {kind.name} with its unit, such as "{kind.example}".'
    value = _parsed(given, kind) if isinstance(given, str) else given
    if not isinstance(value, units.Quantity):
        raise ReplicateError(f"Cannot read {given!r}: {remedy}")
    if kind is RIGIDITY and value.unit.is_equivalent(units.eV):
        raise ReplicateError(f"{given} is an energy: divide it by the charge, so that 10 TeV protons are 10 TV.")
    if not value.unit.is_equivalent(kind.unit):
        raise ReplicateError(f"{given} is not a {kind.name}: {remedy}")
    if not np.all(np.isfinite(value) & (value.value > 0)):
        raise ReplicateError(f"The {kind.name} is {given}: give a positive number.")
    return value.to(kind.unit)


def _parsed(text: str, kind: Kind) -> Any:
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text).strip())
    if not match:
        return None
    number, unit = match.groups()
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", number):
        raise ReplicateError(f"{text!r} could be a decimal or thousands: write it without the comma.")
    if kind is RIGIDITY and re.fullmatch(r"[kmgtp]ev", unit, re.IGNORECASE):
        return float(number.replace(",", ".")) * units.eV
    for word, symbol in _WORDS.items():
        unit = re.sub(f"{word}[ -]?", symbol, unit, flags=re.IGNORECASE)
    if unit != "eV":
        unit = {spelling.lower(): spelling for spelling in kind.spellings.split()}.get(unit.lower(), unit)
    try:
        return float(number.replace(",", ".")) * units.Unit(unit)
    except ValueError:
        return None


def gyroradius(rigidity: Any, b_rms: Any) -> Any:
    return (quantity(rigidity, RIGIDITY) / (constants.c * quantity(b_rms, FIELD))).to(units.pc)


def reduced_rigidity(rigidity: Any, b_rms: Any, lc: Any) -> Any:
    """rg/Lc."""
    return (gyroradius(rigidity, b_rms) / quantity(lc, LENGTH)).to_value(units.one)


def diffusion_coefficient(mean_free_path: Any) -> Any:
    """κ = λ c / 3: the particles are relativistic."""
    return (mean_free_path * constants.c / 3).to(units.cm**2 / units.s)
