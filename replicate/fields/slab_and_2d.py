"""Slab and two-dimensional turbulence, the usual model of the solar wind."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from replicate.arrays import Floats
from replicate.errors import ReplicateError
from replicate.fields.generators import Generator
from replicate.fields.model import OMEGA_DT, Eta, FieldModel, Helicity, Usage
from replicate.reading.options import Option
from replicate.transport.motion import Field
from replicate.turbulence import reduced
from replicate.turbulence.composite import SLAB_SPREAD, Composite
from replicate.turbulence.polarisation import EQUAL
from replicate.turbulence.spectrum import PowerLaw, Spectrum, spectrum_from
from replicate.turbulence.streams import Streams


@dataclass(frozen=True)
class SlabAnd2D(FieldModel):
    """The usual model of the solar wind: B = B0 ẑ + δB_slab(z) + δB_2D(x, y).

    Both parts have δB ⊥ B0. The unit of length and the correlation length are those of `spectrum`.

    Args:
        eta: The turbulence level η = δB²/(B0² + δB²), above 0 and below 1.
        slab_fraction: The share of δB² in slab modes, which have k ∥ B0. The rest is in 2D modes, with k ⊥ B0.
        spectrum: The E(k) of the slab modes: a `PowerLaw`, a `BendOver` or a `Tabulated`.
        helicity: The helicity of the slab modes, from −1 to 1, as in `Isotropic`. 2D modes have none.
        spectrum_2d: The E(k) of the 2D modes. Default: the same as the slab's.
        scale_2d: The unit of length of the 2D modes' spectrum, in that of the slab's. For two bend-over spectra, it
            is the ratio l_2D/l_slab.
    """

    eta: Eta
    slab_fraction: Annotated[
        float,
        Option("Put this share of δB² in slab modes and the rest in 2D modes.", 0, 1, usual="isotropic", since=3),
    ]
    spectrum: Spectrum = PowerLaw()
    helicity: Helicity = 0.0
    spectrum_2d: Spectrum | None = None
    scale_2d: Annotated[
        float, Option("The unit of length of the 2D modes' spectrum over the slab's: l_2D/l_slab.", 1e-4, 1e4, since=5)
    ] = 1.0

    chosen_by = "slab_fraction"
    parts = ("spectrum", "spectrum_2d")

    def __post_init__(self) -> None:
        differs = self.spectrum_2d is not None or self.scale_2d != 1
        if differs and any(getattr(spectrum, "is_reduced", False) for spectrum in self.spectra.values()):
            raise ReplicateError(
                "A spacecraft's spectrum does not tell slab from 2D modes: leave out spectrum_2d and scale_2d."
            )
        super().__post_init__()
        if differs and self.slab_fraction == 1:
            raise ReplicateError("A pure slab has no 2D modes: leave out spectrum_2d and scale_2d.")
        if self._of_2d.centimetres not in (None, self.spectrum.centimetres):
            raise ReplicateError(
                "The table of spectrum_2d has a unit of k that spectrum does not: give both in one unit, "
                "or give bare numbers and scale_2d."
            )
        if self.eta == 1:
            raise ReplicateError("Slab and 2D modes are defined by B0, and there is none at eta = 1: lower eta.")
        if self.helicity and not self.slab_fraction:
            raise ReplicateError("2D modes cannot be given a helicity: leave it out.")

    @classmethod
    def from_flat(cls, values: dict[str, Any], **others: Any) -> Any:
        if values.get("polarisation") not in (None, EQUAL):
            raise ReplicateError("Slab and 2D modes have δB ⊥ B0, and so no polarisation to choose: leave it out.")
        of_2d = {name.removesuffix("_2d"): value for name, value in values.items() if name.endswith("_2d")}
        return super().from_flat(values, spectrum_2d=of_2d.get("spectrum") and spectrum_from(of_2d), **others)

    @property
    def spectra(self) -> dict[str, Spectrum]:
        return {"": self.spectrum} if self.spectrum_2d is None else {"": self.spectrum, "_2d": self.spectrum_2d}

    @property
    def _of_2d(self) -> Spectrum:
        return self.spectrum_2d or self.spectrum

    def _shorter(self, slab: float, of_2d: float) -> float:
        """The shorter of two lengths, each in its own spectrum's unit, of the modes that there are."""
        return min(slab, self.scale_2d * of_2d) if self.slab_fraction else self.scale_2d * of_2d

    @property
    def scale(self) -> float:
        return self._shorter(self.spectrum.scale, self._of_2d.scale)

    @property
    def shortest_wavelength(self) -> float:
        return self._shorter(self.spectrum.shortest_wavelength, self._of_2d.shortest_wavelength)

    def starting_region(self, usage: Usage) -> float:
        longer = self.scale_2d * self._of_2d.longest_wavelength / self.spectrum.longest_wavelength
        return super().starting_region(usage) * max(1.0, longer)

    def _composite(self, usage: Usage) -> Composite:
        return Composite(self.slab_fraction, usage.t_max, self.spectrum_2d, self.scale_2d)

    def draw(self, usage: Usage, streams: Streams) -> Field:
        return usage.generator.draw_composite(self.spectrum, streams, self.helicity, self._composite(usage))

    def bytes(self, usage: Usage) -> int:
        return usage.generator.bytes(self.spectrum, self._composite(usage))

    def scattered(self, usage: Usage, random: np.random.Generator, count: int) -> Floats:
        box = self.starting_region(usage)
        return (random.random((count, 3)) * [4 * box, 4 * box, max(box, SLAB_SPREAD * usage.t_max)]).T

    @property
    def geometry(self) -> reduced.Geometry:
        return reduced.slab_and_2d(self.slab_fraction)

    @property
    def outer_scale(self) -> float:
        return 0.0 if self.slab_fraction == 1 else self.scale_2d * self._of_2d.outer_scale(2)

    @property
    def largest_dt(self) -> float:
        """In a weak slab, only ever shorter waves scatter a particle as far as 90°, where mirroring takes over."""
        return min(OMEGA_DT, max(0.03, math.sqrt(self.eta))) if self.slab_fraction else OMEGA_DT

    def uses(self, generator: Generator) -> frozenset[str]:
        if generator.waves:
            return generator.uses
        return frozenset({"levels", "edition"} if self.slab_fraction == 1 else {"levels", "edition", "large_levels"})

    def no_diffusion_across(self, field_lines: bool) -> str | None:
        if self.slab_fraction == 1 and not field_lines:
            return (
                "in pure slab turbulence the motion across B0 is subdiffusive, as particles retrace their field lines: "
                "there is no λ⊥ unless slab_fraction is below 1, but λ∥ is not affected"
            )
        if self.slab_fraction == 0 and field_lines:
            return (
                "in pure 2D turbulence field lines keep to closed flux surfaces, and have no κ_FL: raise slab_fraction"
            )
        if self.slab_fraction == 1 and not self.spectrum.reaches_zero:
            return (
                "slab field lines are subdiffusive unless E(0) > 0, and have no κ_FL: use the spectrum bend-over "
                "with q = 0"
            )
        return None

    def faults(self, usage: Usage) -> Iterator[str]:
        if self.slab_fraction and not usage.generator.waves:
            period = self._composite(usage).slab_period(self.spectrum)
            if period < usage.t_max and (usage.field_lines or self.spectrum.reaches_zero):
                yield f"the slab repeats every {period:.3g} along B0, within reach of t_max: use the field harmonic"
        if self.slab_fraction:
            yield from super().faults(usage)
        elif not usage.field_lines:
            yield from map(self._in_2d_units, self._of_2d.faults(usage.rg / self.scale_2d))
        yield from usage.generator.faults(geometries=1 + (0 < self.slab_fraction < 1))

    def notes(self, usage: Usage) -> Iterator[str]:
        if self.slab_fraction < 1:
            yield from map(self._in_2d_units, self._of_2d.notes(dimensions=2))

    def _in_2d_units(self, text: str) -> str:
        return text if self.scale_2d == 1 else f"{text} (with lengths in the 2D modes' unit, scale_2d)"

    def labels(self) -> list[str]:
        labels = [*super().labels(), f"slab fraction {self.slab_fraction:g}"]
        return labels if self.scale_2d == 1 else [*labels, f"2D scale {self.scale_2d:g}"]
