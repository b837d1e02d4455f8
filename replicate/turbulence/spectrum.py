"""The spectra of the turbulence, in units of Brms and of each one's own length.

A subclass of `Spectrum` registers itself, and its attributes become flags and keywords. Write its `density` with
the functions of portable.py, so that its bits are the same everywhere.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from replicate.arrays import Floats, Rows
from replicate.errors import ReplicateError, logger, warn
from replicate.reading.numbers import number_within, pure_number
from replicate.reading.options import HasOptions, Option
from replicate.reading.spectra import Table, read_table, spectrum_from_rows
from replicate.reading.units import as_quantity, unit_of
from replicate.turbulence import portable
from replicate.turbulence.reduced import Geometry, unreduced

LEVEL_RATIO = 2.5
"""Longest over shortest wavelength of one level, as in the paper."""

KOLMOGOROV = 5 / 3


def _index(given: Any) -> float:
    number = pure_number(given, "gamma")
    if isinstance(number, int | float) and (number <= 1 or number >= 2):
        raise ReplicateError(
            f"gamma is {number}: give a number strictly between 1 and 2. A table can have any slope, as with "
            "--spectrum FILE or Tabulated.from_function."
        )
    return float(number_within(number, "gamma", 1, 2))


Gamma = Annotated[float, Option("Spectral index γ, as in E(k) ∝ k^(−γ), between 1 and 2.", usual="5/3", read=_index)]
SPECTRA: dict[str, type["Spectrum"]] = {}

_POINTS_PER_E_FOLD = 64
_NEGLECTED = 1e-3  # of the correlation length, with the waves that are too long to be generated
_LARGE_MISFIT = 0.3
_NEXT_TO_NONE = 1e-3  # of the power that Kolmogorov's spectrum has in the waves that scatter a particle


class LengthUnit(NamedTuple):
    symbol: str
    meaning: str


@dataclass(frozen=True)
class Spectrum(HasOptions):
    """E(k), with ∫E dk = δB² = η over all k. The waves that a field leaves out take their power with them."""

    eta: float = field(default=1.0, init=False, repr=False)  # the field sets it, by `with_variance`
    name: ClassVar[str]
    unit: ClassVar[LengthUnit] = LengthUnit("L", "the unit of 1/k in the spectrum")
    centimetres: ClassVar[float | None] = None
    """The size of the unit of length, if a table gives its k in a physical unit."""
    outer_limit: ClassVar[float] = 300.0
    """No longer wave is generated, except in a slab."""

    def __init_subclass__(cls) -> None:
        cls.name = vars(cls).get("name") or re.sub("(?<=[a-z])(?=[A-Z])", "-", cls.__name__).lower()
        if cls.is_users() and cls.name in SPECTRA and not SPECTRA[cls.name].is_users():
            cls.name = f"own-{cls.name}"  # stored runs of the package's own spectrum must still open as that
        SPECTRA[cls.name] = cls

    def flat(self) -> dict[str, Any]:
        return {"spectrum": self.name} | super().flat()

    def with_variance(self, eta: float) -> Self:
        scaled = object.__new__(kind := type(self))
        cached = {name for name in vars(self) if isinstance(getattr(kind, name, None), cached_property)}
        vars(scaled).update({name: vars(self)[name] for name in vars(self).keys() - cached}, eta=eta)
        return scaled

    def of_waves(self, geometry: Geometry) -> "Spectrum":
        """The E(k) of waves with this geometry. It differs only from what was measured along a line."""
        return self

    def notes_on_lc(self) -> list[str]:
        """Remarks for a user who sets the size of the field by its correlation length."""
        return []

    def notes(self, dimensions: int) -> list[str]:
        """Remarks on a field with this spectrum whose wave vectors span so many `dimensions`."""
        return []

    def faults(self, rg: float) -> Iterator[str]:
        """Why particles of this gyroradius would not scatter as they do in a real field."""
        if rg < self.shortest_wavelength / 2:
            yield (
                f"the spectrum ends at a wavelength of {self.shortest_wavelength:.3g}, and lacks waves that "
                f"would scatter rg = {rg:g}: extend the table to k = {20 / rg:.2g}, or raise rg"
            )
        elif lack := self.lack_of_power(rg):
            yield f"{lack}: continue its inertial range to k = {20 / rg:.2g}, or raise rg"

    def lack_of_power(self, rg: float) -> str | None:
        """A particle resonates with the waves of k > 1/rg."""
        share = float(self.variance_below(2 * np.pi * rg)) / self.eta
        if share >= _NEXT_TO_NONE * min(1, 2 * np.pi * rg / (5 * self.scale)) ** (2 / 3):
            return None
        return (
            f"the spectrum has next to no power ({share:.1g} of δB²) in the waves that scatter rg = {rg:g}, "
            "as in a dissipation range, so λ∥ will be far longer than in an inertial range"
        )

    def density(self, k: Floats) -> Floats:
        """E(k), in any normalisation."""
        raise NotImplementedError

    def wavenumbers(self) -> Floats:
        """Where to sample `density` to integrate it. Beyond the last, it goes on as a power law."""
        return _log_spaced(1e-9, 1e9)

    @property
    def mean_field(self) -> float:
        return float(np.sqrt(1 - self.eta))

    @property
    def shortest_wavelength(self) -> float:
        return 0.0

    @property
    def reaches_zero(self) -> bool:
        """Whether E(0) > 0, without which a slab's field lines do not diffuse."""
        return bool(self.density(np.zeros(1))[0] > 0)

    @cached_property
    def longest_wavelength(self) -> float:
        return self._wavelength_with(1 - _NEGLECTED, 1)

    @cached_property
    def correlation_length(self) -> float:
        """Lc = π ∫E/k dk / ∫E dk, which is the paper's definition."""
        return float(self.scattering_below(self.outer_limit) / self.eta / 2)

    @cached_property
    def is_cut_off(self) -> bool:
        """Whether the waves beyond `outer_limit` would add over 5% to `correlation_length`."""
        return bool(self.scattering_below(1e30) > 1.05 * self.scattering_below(self.outer_limit))

    @property
    def slab_correlation_length(self) -> float:
        """∫⟨δB(0)·δB(z)⟩ dz / δB² over z > 0, in slab modes. It is finite where `correlation_length` diverges."""
        return float(np.pi / 2 * self.density(np.zeros(1))[0] / self.total)

    @cached_property
    def scale(self) -> float:
        """The length that a run's steps and levels must resolve: Lc, unless much of the power is in shorter waves."""
        return min(self.correlation_length, self._wavelength_with(0.5, 0) / 1.77)

    def outer_scale(self, dimensions: int = 3) -> float:
        """The size of the eddies that set the field lines' wandering. In the paper's field it is Lc."""
        return self._wavelength_with(0.9, 4 - dimensions) / 4.7

    def level_edge(self, level: int) -> float:
        """The longest wavelength of `level`, and the shortest of the level above."""
        return self.longest_wavelength / level_span(level)

    def level_variance(self, level: int) -> float:
        return _level_variance(self, level)

    def variance_below(self, wavelength: ArrayLike) -> Floats:
        return self._moment_below(wavelength, 0)

    def scattering_below(self, wavelength: ArrayLike) -> Floats:
        """The variance of the shorter waves, each weighted by its length."""
        return self._moment_below(wavelength, 1)

    def mode_amplitudes(self, level: int, waves: Floats, lowest: int, dimensions: int = 3) -> Floats:
        """The relative amplitudes of a tile's modes with `waves` waves per box. The level's longest has `lowest`."""
        low, high = np.clip([waves - 0.5, waves + 0.5], lowest, lowest * LEVEL_RATIO)
        box = lowest * self.level_edge(level)
        per_wave = (self.variance_below(box / low) - self.variance_below(box / high)) / (high - low)
        return np.sqrt(np.maximum(per_wave, 0) / waves ** (dimensions - 1))

    @cached_property
    def total(self) -> float:
        return float(self._integrals[1][0][-1])

    @cached_property
    def _integrals(self) -> tuple[Floats, list[Floats]]:
        """ln(wavelength), rising, and up to each ∫ `density` wavelengthⁿ dk for n = 0, 1 and 2."""
        k = self.wavenumbers()[::-1]
        logs, integrals = portable.log(2 * np.pi / k), []
        density = self.density(k)
        for power in range(3):
            terms = density * k * (2 * np.pi / k) ** power
            tail = (
                terms[0] * (logs[1] - logs[0]) / portable.log(terms[1] / terms[0]) if 0 < terms[0] < terms[1] else 0.0
            )
            integrals.append(np.cumsum([tail, *((terms[1:] + terms[:-1]) / 2 * np.diff(logs))]))
        return logs, integrals

    def _moment_below(self, wavelength: ArrayLike, power: int) -> Floats:
        logs, integrals = self._integrals
        with np.errstate(divide="ignore"):
            return self.eta * portable.interp(portable.log(wavelength), logs, integrals[power]) / self.total

    def _wavelength_with(self, share: float, power: int) -> float:
        """The wavelength below which lies `share` of ∫E wavelength^power dk, over the waves that can be drawn."""
        logs, integrals = self._integrals
        wanted = share * portable.interp(portable.log(self.outer_limit), logs, integrals[power])
        return float(f"{portable.exp(portable.interp(wanted, integrals[power], logs)):.4g}")


def level_span(levels: int) -> float:
    """LEVEL_RATIO to the power of `levels`, in whole numbers, which need no library."""
    above, below = LEVEL_RATIO.as_integer_ratio()
    return above ** int(levels) / below ** int(levels)


@lru_cache(maxsize=256)
def _level_variance(spectrum: Spectrum, level: int) -> float:
    longest, shortest = spectrum.level_edge(level), spectrum.level_edge(level + 1)
    return float(spectrum.variance_below(longest) - spectrum.variance_below(shortest))


def _log_spaced(low: float, high: float) -> Floats:
    return portable.geomspace(low, high, 2 + int(_POINTS_PER_E_FOLD * portable.log(high / low)))


@dataclass(frozen=True)
class PowerLaw(Spectrum):
    """The paper's spectrum: E(k) ∝ k^(−γ) for k ≥ 2π/Lmax, and zero for longer waves.

    The unit of length is the correlation length Lc, so the longest wavelength is Lmax = 2γ/(γ − 1).

    Args:
        gamma: The spectral index γ, between 1 and 2. Kolmogorov's is 5/3, and Kraichnan's is 3/2.
    """

    gamma: Gamma = KOLMOGOROV
    unit = LengthUnit("Lc", "the correlation length")
    correlation_length = scale = 1.0

    def __init_subclass__(cls) -> None:
        if cls.density is not PowerLaw.density and cls.variance_below is PowerLaw.variance_below:
            raise ReplicateError(f"A PowerLaw never reads its density: derive {cls.__name__} from Spectrum instead.")
        super().__init_subclass__()

    def density(self, k: Floats) -> Floats:
        return portable.power(np.maximum(k, lowest := 2 * np.pi / self.longest_wavelength), -self.gamma) * (k >= lowest)

    @property
    def longest_wavelength(self) -> float:
        """Lmax, from Lc = Lmax (γ − 1) / (2γ) = 1."""
        return 2 * self.gamma / (self.gamma - 1)

    def variance_below(self, wavelength: ArrayLike) -> Floats:
        return self.eta * portable.power(np.minimum(np.divide(wavelength, self.longest_wavelength), 1), self.gamma - 1)

    def scattering_below(self, wavelength: ArrayLike) -> Floats:
        return 2 * self.eta * portable.power(np.minimum(np.divide(wavelength, self.longest_wavelength), 1), self.gamma)

    def mode_amplitudes(self, level: int, waves: Floats, lowest: int, dimensions: int = 3) -> Floats:
        return portable.power(waves, -self.gamma / 2 - (dimensions - 1) / 2)


@dataclass(frozen=True)
class BendOver(Spectrum):
    """A spectrum that turns over smoothly: E(k) ∝ x^q / (1 + x²)^((γ + q)/2), with x = kl.

    The unit of length is the bend-over length l. No wave longer than 300 l is generated, except in slab modes.

    Args:
        gamma: The index γ of the inertial range, where E ∝ k^(−γ). It lies between 1 and 2.
        q: The index at long waves, where E ∝ k^q. It lies between 0 and 10.
    """

    gamma: Gamma = KOLMOGOROV
    q: Annotated[float, Option("At long waves, a bend-over spectrum rises as k^q.", 0, 10, since=3)] = 4.0
    unit = LengthUnit("l", "the bend-over length")

    def density(self, k: Floats) -> Floats:
        return portable.power(k, self.q) / portable.power(1 + k * k, (self.gamma + self.q) / 2)

    def notes_on_lc(self) -> list[str]:
        clash = "is twice" if self.q == 4 else "differs from"
        return [
            f"lc is taken in the paper's definition, which for this spectrum {clash} CRPropa's getCorrelationLength, "
            "and κ depends on that by up to a factor of two: to match another code, give its bend-over length as "
            "unit_length in place of lc"
        ]

    def notes(self, dimensions: int) -> list[str]:
        note = f"with q = {self.q:g}, the motion across B0 depends on the longest wave, here"
        return [f"{note} {self.longest_wavelength:.3g} l"] if self.q <= 3 - dimensions else []


@dataclass(frozen=True, init=False, repr=False)
class Tabulated(Spectrum):
    """Your own spectrum, from a table. The unit of length is that of 1/k.

    Rows are joined by power laws, or by straight lines next to a zero. E is zero beyond the ends of the table.

    Args:
        k: The wavenumbers, each 2π over a wavelength.
        E: The power per unit k at each of them, in any normalisation.
    """

    spectrum_table: Annotated[Rows, Option("", read=spectrum_from_rows, flag=False, since=3)] = field(hash=False)
    name = "table"
    unit = LengthUnit("L", "the unit of 1/k in the table")
    is_reduced = False

    def __init__(self, k: ArrayLike, E: ArrayLike) -> None:
        k, E = (as_quantity(column, "A column") if unit_of(column) else column for column in (k, E))
        if np.ndim(k) != 1 or np.shape(k) != np.shape(E):
            raise ReplicateError(
                "Tabulated takes two columns of one length, k and E. See also from_file and from_function."
            )
        vars(self).update(vars(self.from_table(read_table((np.asanyarray(k), np.asanyarray(E))))))

    def __repr__(self) -> str:
        rows = self.spectrum_table
        return f"Tabulated(<{len(rows)} rows, k from {rows[0][0]:g} to {rows[-1][0]:g}>)"

    @classmethod
    def from_file(
        cls, path: str | Path, columns: str | Sequence[str | int] | None = None, flow_speed: Any = None
    ) -> Self:
        """Read the table from a text file, such as a CSV file.

        Args:
            path: The file.
            columns: The headings of k and E(k), or their numbers counting from 1, if the file has other columns too.
            flow_speed: For a table of frequencies f, the speed V past the spacecraft, such as "400 km/s".
                The wavenumbers are then k = 2πf/V, and the field that takes this spectrum turns it into its own E(k).
        """
        return cls.from_table(read_table(Path(path), columns, flow_speed))

    @classmethod
    def from_table(cls, table: Table) -> Self:
        vars(spectrum := cls.from_rows(table.rows)).update(centimetres=table.centimetres, is_reduced=table.reduced)
        return spectrum

    def of_waves(self, geometry: Geometry) -> Spectrum:
        if not self.is_reduced:
            return self
        rows, misfit = unreduced(self.spectrum_table, geometry)
        logger.warning(
            "A spacecraft measures a reduced spectrum P, here taken as the sum over the components of B. "
            "A smooth E(k) is fitted to it, assuming frozen-in turbulence with %s.",
            geometry.words,
        )
        if misfit > _LARGE_MISFIT:
            advice = "check that it never rises with frequency, and cut off any spikes"
            warn([f"no smooth E(k) gives this spacecraft's spectrum, and the best is {misfit:.0%} off: {advice}"])
        return self.from_table(Table(rows, self.centimetres))

    @classmethod
    def from_function(cls, E: Callable[[float], float], k_min: float, k_max: float) -> Self:
        """Tabulate the function `E` of one wavenumber, 40 times in each decade from `k_min` to `k_max`."""
        low = number_within(k_min, "k_min", 1e-25, 1e25)
        high = number_within(k_max, "k_max", 1.001 * low, 1e25)
        k = portable.geomspace(low, high, 41 + int(40 * portable.log(high / low) / 2.302585)).tolist()
        # Rounded, so that the table does not depend on the processor's own power and exponential.
        return cls(k, [float(f"{float(E(each)):.7g}") for each in k])

    @classmethod
    def from_rows(cls, rows: Rows) -> Self:
        """The rows are not checked again."""
        vars(table := object.__new__(cls))["spectrum_table"] = rows
        return table

    @classmethod
    def from_flat(cls, values: dict[str, Any], **others: Any) -> Any:
        return cls.from_rows(values["spectrum_table"])

    @cached_property
    def _columns(self) -> Floats:
        return np.array(self.spectrum_table).T

    @property
    def outer_limit(self) -> float:  # type: ignore[override]
        return 2 * np.pi / self.spectrum_table[0][0]

    @property
    def shortest_wavelength(self) -> float:
        k, energy = self._columns
        return float(2 * np.pi / k[min(np.flatnonzero(energy)[-1] + 1, len(k) - 1)])

    def density(self, k: Floats) -> Floats:
        known, energy = self._columns
        row = np.clip(np.searchsorted(known, k) - 1, 0, len(known) - 2)
        straight = portable.interp(k, known, energy, outside=0)
        logs = portable.log(np.where(energy > 0, energy, 1))
        curved = portable.exp(portable.interp(portable.log(np.maximum(k, known[0])), portable.log(known), logs))
        return np.where((energy[row] > 0) & (energy[row + 1] > 0) & (straight > 0), curved, straight)

    def wavenumbers(self) -> Floats:
        known = self._columns[0]
        between = (known[1:] + known[:-1]) / 2
        return np.unique([*known, *between, *_log_spaced(known[0], known[-1]), known[-1] * (1 + 1e-9)])


def spectrum_from(values: dict[str, Any]) -> Spectrum:
    """The spectrum that checked flat names describe. `spectrum` may be the object itself."""
    if isinstance(wanted := values.get("spectrum", PowerLaw.name), Spectrum):
        return wanted
    if issubclass(SPECTRA[wanted], Tabulated) != bool(values.get("spectrum_table")):
        raise ReplicateError("A tabulated spectrum is given by its file, and not by a name: use --spectrum FILE.")
    spectrum: Spectrum = SPECTRA[wanted].from_flat(values)
    return spectrum
