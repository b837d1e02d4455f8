"""A particle in a real field: its rg/Lc, its speed, and its mean free paths in physical units."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from astropy import constants, units

from replicate.errors import ReplicateError
from replicate.reading.numbers import number_within
from replicate.reading.quantities import ENERGY, FIELD, LENGTH, RIGIDITY, quantity, unit_as_given

_SLOW_BELOW = 10 * units.GV  # where nuclei fall 2% behind light
_ANSWERED_IN = {"lc": LENGTH, "b_rms": FIELD}
_CGS_AND_SI = "cm", "m", "G", "T"  # a file format imposes these, so they are not the user's choice
_SYMBOLS = {"p": "proton", "h": "proton", "e": "electron", "e-": "electron", "e+": "positron"}
_SYMBOLS |= {"he": "helium", "alpha": "helium", "fe": "iron"}
_NUCLEI = {"proton": (1, 1), "helium": (2, 4), "iron": (26, 56)}
# In atomic mass units. Any other atom is taken to weigh A, which is good to 0.7%.
_ATOMIC_MASSES = {(1, 1): 1.007825, (2, 4): 4.002603, (26, 56): 55.934936}


@dataclass(frozen=True)
class Species:
    name: str
    charge: int  # its size alone
    rest_energy: Any
    sign: int = 1


def species(given: Any) -> Species:
    """Read a name, or Z and A: a pair, "26,56" or "Z=26 A=56"."""
    word = str(given).strip().lower().removesuffix("s")
    word = _SYMBOLS.get(word, word)
    if word in ("electron", "positron"):
        return Species(word, 1, (constants.m_e * constants.c**2).to(units.eV), -1 if word == "electron" else 1)
    numbers: Any = _NUCLEI.get(word, given)
    if isinstance(numbers, str):
        labelled = dict(re.findall(r"([za]) ?[=:]? ?(\d+)", word))
        numbers = re.split(r"[,;/: ]+", word.strip("()[] "))
        if labelled.keys() == {"z", "a"} and re.fullmatch(r"([za] ?[=:]? ?\d+[,; ]*){2}", word):
            numbers = labelled["z"], labelled["a"]
    try:
        charge, mass_number = (number_within(number, "", 1, 300, whole=True) for number in numbers)
    except (TypeError, ValueError):
        raise ReplicateError(
            f'particle is {given!r}: choose proton, electron, helium or iron, or give Z and A, as in "Z=6,A=12".'
        ) from None
    if charge > mass_number:
        raise ReplicateError(f"particle has Z = {charge} above A = {mass_number}: give Z first, and then A.")
    mass = _ATOMIC_MASSES.get((charge, mass_number), mass_number) * constants.u - charge * constants.m_e
    name = word if word in _NUCLEI else f"Z={charge} A={mass_number}"
    return Species(name, charge, (mass * constants.c**2).to(units.eV))


@dataclass(frozen=True, eq=False)
class PhysicalInputs:
    """Astropy quantities, which may be arrays. Without a species, the particles move at c."""

    rigidity: Any
    b_rms: Any
    lc: Any
    species: Species | None
    given_units: tuple[Any, Any] = (None, None)  # of the length and of B, as the user wrote them
    notes: tuple[str, ...] = ()  # on how the user's inputs were understood

    @property
    def length_unit(self) -> Any:
        """The unit in which to answer: the user's own, or else one that suits Lc."""
        fitting = (unit for unit in (units.pc, units.au) if np.max(self.lc) > 1e-3 * unit)
        return self.given_units[0] or next(fitting, units.km)

    @property
    def length_symbol(self) -> str:
        return _symbol(self.length_unit)

    @property
    def gyroradius(self) -> Any:
        return (self.rigidity / (constants.c * self.b_rms)).to(units.pc)

    @property
    def rg(self) -> Any:
        return (self.gyroradius / self.lc).to_value(units.one)

    @property
    def sign(self) -> int:
        """The sign of the charge. Runs push a positive one: a negative one has the same κ, and the opposite drift."""
        return self.species.sign if self.species else 1

    @property
    def _pc(self) -> Any:
        return self.rigidity.to_value(units.V) * (self.species.charge if self.species else 1) * units.eV

    @property
    def speed(self) -> Any:
        return constants.c * self._pc / np.hypot(self._pc, self.species.rest_energy if self.species else 0 * units.eV)

    @property
    def energy(self) -> Any:
        """The kinetic energy, in a form that keeps its digits for slow particles."""
        rest = self.species.rest_energy if self.species else None
        return None if rest is None else self._pc**2 / (np.hypot(self._pc, rest) + rest)

    def diffusion_coefficient(self, mean_free_path: Any) -> Any:
        """κ = λ v / 3, from λ in Lc."""
        return (mean_free_path * self.lc * self.speed / 3).to(units.cm**2 / units.s)

    def warnings(self) -> list[str]:
        if self.species or np.all(self.rigidity >= _SLOW_BELOW):
            return []
        proton = PhysicalInputs(self.rigidity.min(), self.b_rms, self.lc, species("proton"))
        return [
            f"a bare rigidity assumes v = c, but at {with_prefix(proton.rigidity)} a proton moves at "
            f"{float(proton.speed / constants.c):.3g} c and a nucleus more slowly: give the particle, as κ goes with v"
        ]

    def stored(self) -> dict[str, Any]:
        """The inputs of one run as plain values, in units that the keys name."""
        return {
            "rigidity_V": float(self.rigidity.to_value(units.V)),
            "energy_eV": self.species and float(self.energy.to_value(units.eV)),
            "particle": self.species and self.species.name,
            "speed_over_c": float(self.speed / constants.c),
            "b_rms_G": float(self.b_rms.to_value(units.G)),
            "lc_pc": float(self.lc.to_value(units.pc)),
        }

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "PhysicalInputs":
        kind = species(stored["particle"]) if stored.get("particle") else None
        return cls(stored["rigidity_V"] * units.V, stored["b_rms_G"] * units.G, stored["lc_pc"] * units.pc, kind)

    def results(self, paths: dict[str, float]) -> dict[str, Any]:
        """The inputs, and from each `lambda_…` in Lc, that length in pc and its κ in cm²/s."""
        found = self.stored()
        found |= {f"{name}_pc": path * found["lc_pc"] for name, path in paths.items()}
        kappas = {name.replace("lambda", "kappa"): self.diffusion_coefficient(path) for name, path in paths.items()}
        return found | {f"{name}_cm2_s": float(kappa.value) for name, kappa in kappas.items()}

    def __str__(self) -> str:
        particle = "v = c assumed"
        if self.species:
            speed = float(self.speed / constants.c)
            particle = f"{self.species.name} of kinetic energy {with_prefix(self.energy)}, v = {speed:.4g} c"
        field_unit = self.given_units[1] or (units.uG if self.lc > 1e-3 * units.pc else units.nT)
        return (
            f"rigidity = {with_prefix(self.rigidity)} ({particle}), "
            f"Brms = {self.b_rms.to_value(field_unit):.6g} {_symbol(field_unit)}, "
            f"Lc = {self.lc.to_value(self.length_unit):.6g} {self.length_symbol}"
        )


def _symbol(unit: Any) -> str:
    return {"uG": "µG", "uT": "µT", "AU": "au"}.get(str(unit), str(unit))


def with_prefix(value: Any) -> str:
    """10 TV for 1e13 V."""
    power = int(np.clip(np.floor(np.log10(value.value) / 3 + 1e-9), 0, 6))
    return f"{value.value / 1000.0**power:.6g} {' kMGTPE'[power].strip()}{value.unit}"


def read_physical(
    rigidity: Any = None,
    b_rms: Any = None,
    lc: Any = None,
    energy: Any = None,
    particle: Any = None,
    unit_length: Any = None,
    lc_in_units: float = 1.0,
    files_units: Mapping[str, str] = {},
) -> PhysicalInputs:
    """An `energy` is kinetic, of the whole particle, which is a proton unless `particle` is given.

    Where `lc` or `b_rms` comes from a snapshot, `files_units` has that file's name for its unit, which may be empty.
    """
    length = lc if unit_length is None else unit_length
    if unit_length is not None:
        if lc is not None:
            raise ReplicateError("lc and unit_length both set the size of the field: give only one of them.")
        lc = quantity(unit_length, LENGTH) * lc_in_units
    if (rigidity is None) == (energy is None) or b_rms is None or lc is None:
        raise ReplicateError("Give one of --rigidity and --energy, with both --b-rms and --lc.")
    kind = None if particle is None else species(particle)
    if energy is not None:
        kind, kinetic = kind or species("proton"), quantity(energy, ENERGY)
        rigidity = np.sqrt(kinetic * (kinetic + 2 * kind.rest_energy)).to_value(units.eV) / kind.charge * units.V
    physical = PhysicalInputs(quantity(rigidity, RIGIDITY), quantity(b_rms, FIELD), quantity(lc, LENGTH), kind)
    common_shape(rigidity=physical.rigidity, b_rms=physical.b_rms, lc=physical.lc)
    written = {"lc": length, "b_rms": b_rms}
    written |= {
        name: f"1 {unit}" if unit.isalpha() and unit not in _CGS_AND_SI else None for name, unit in files_units.items()
    }
    shown = (None if written[name] is None else unit_as_given(written[name], of) for name, of in _ANSWERED_IN.items())
    return replace(physical, given_units=(next(shown), next(shown)))


def common_shape(**arrays: Any) -> tuple[int, ...]:
    shapes = {name: np.shape(array) for name, array in arrays.items() if np.shape(array)}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ReplicateError(f"The arrays' shapes do not broadcast ({listed}): give them equal lengths.") from None
