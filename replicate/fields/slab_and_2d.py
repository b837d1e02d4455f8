"""Slab and two-dimensional turbulence, the usual model of the solar wind."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from replicate.errors import ReplicateError
from replicate.fields.generators import Generator, Grids
from replicate.fields.model import OMEGA_DT, Eta, FieldModel, Helicity, Usage
from replicate.reading.options import Option
from replicate.transport.motion import Field
from replicate.turbulence import reduced
from replicate.turbulence.composite import SLAB_SPREAD, Composite
from replicate.turbulence.polarisation import EQUAL
from replicate.turbulence.spectrum import PowerLaw, Spectrum
from replicate.turbulence.streams import Streams


@dataclass(frozen=True)
class SlabAnd2D(FieldModel):
    """The usual model of the solar wind: B = B0 ẑ + δB_slab(z) + δB_2D(x, y).

    Both parts have δB ⊥ B0 and the same spectrum E(k). Lengths are in the unit of that spectrum.

    Args:
        eta: The turbulence level η = δB²/(B0² + δB²), above 0 and below 1.
        slab_fraction: The share of δB² in slab modes, which have k ∥ B0. The rest is in 2D modes, with k ⊥ B0.
        spectrum: A `PowerLaw`, a `BendOver` or a `Tabulated`.
        helicity: The helicity of the slab modes, from −1 to 1, as in `Isotropic`. 2D modes have none.
    """

    eta: Eta
    slab_fraction: Annotated[
        float, Option("Put this share of δB² in slab modes and the rest in 2D modes.", 0, 1, usual="isotropic", since=3)
    ]
    spectrum: Spectrum = PowerLaw()
    helicity: Helicity = 0.0

    chosen_by = "slab_fraction"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.eta == 1:
            raise ReplicateError("Slab and 2D modes are defined by B0, and there is none at eta = 1: lower eta.")
        if self.helicity and not self.slab_fraction:
            raise ReplicateError("2D modes cannot be given a helicity: leave it out.")

    @classmethod
    def from_flat(cls, values: dict[str, Any], **others: Any) -> Any:
        if values.get("polarisation") not in (None, EQUAL):
            raise ReplicateError("Slab and 2D modes have δB ⊥ B0, and so no polarisation to choose: leave it out.")
        return super().from_flat(values, **others)

    def _composite(self, usage: Usage) -> Composite:
        return Composite(self.slab_fraction, usage.t_max)

    def draw(self, usage: Usage, streams: Streams) -> Field:
        return usage.generator.draw_composite(self.spectrum, streams, self.helicity, self._composite(usage))

    def bytes(self, usage: Usage) -> int:
        return usage.generator.bytes(self.spectrum, self._composite(usage))

    def scattered(self, usage: Usage, random: np.random.Generator, count: int) -> NDArray[np.float64]:
        box = self.starting_region(usage)
        return (random.random((count, 3)) * [4 * box, 4 * box, max(box, SLAB_SPREAD * usage.t_max)]).T

    @property
    def geometry(self) -> reduced.Geometry:
        return reduced.slab_and_2d(self.slab_fraction)

    @property
    def outer_scale(self) -> float:
        return 0.0 if self.slab_fraction == 1 else self.spectrum.outer_scale(2)

    @property
    def largest_dt(self) -> float:
        """In a weak slab, only ever shorter waves scatter a particle as far as 90°, where mirroring takes over."""
        return min(OMEGA_DT, max(0.03, math.sqrt(self.eta))) if self.slab_fraction else OMEGA_DT

    def uses(self, generator: Generator) -> frozenset[str]:
        if not isinstance(generator, Grids):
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
        if self.slab_fraction and isinstance(usage.generator, Grids):
            period = self._composite(usage).slab_period(self.spectrum)
            if period < usage.t_max and (usage.field_lines or self.spectrum.reaches_zero):
                yield f"the slab repeats every {period:.3g} along B0, within reach of t_max: use the field harmonic"
        yield from super().faults(usage)
        yield from usage.generator.faults(geometries=1 + (0 < self.slab_fraction < 1))

    def notes(self, usage: Usage) -> Iterator[str]:
        if self.slab_fraction < 1:
            yield from self.spectrum.notes(dimensions=2)

    def labels(self) -> list[str]:
        return [*super().labels(), f"slab fraction {self.slab_fraction:g}"]
