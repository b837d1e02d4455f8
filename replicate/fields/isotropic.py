"""Isotropic turbulence on a uniform mean field, as in the paper."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from replicate.errors import ReplicateError
from replicate.fields.generators import Generator
from replicate.fields.model import Eta, FieldModel, Helicity, Usage
from replicate.reading.numbers import number_within
from replicate.reading.options import Option
from replicate.transport.motion import Field
from replicate.turbulence.polarisation import EQUAL, largest_helicity
from replicate.turbulence.spectrum import PowerLaw, Spectrum
from replicate.turbulence.streams import Streams

_POLARISATIONS = {"alfvenic": 1.0, "magnetosonic": 0.0}


def _alfvenic_share(given: Any) -> float:
    word = unicodedata.normalize("NFKD", str(given)).replace("\N{COMBINING ACUTE ACCENT}", "").strip().lower()
    if word in _POLARISATIONS:
        return _POLARISATIONS[word]
    if isinstance(given, str) and not any(map(str.isdigit, word)):
        raise ReplicateError(
            f"polarisation is {given!r}: choose alfvenic or magnetosonic, or give the Alfvénic share from 0 to 1."
        )
    return float(number_within(given, "polarisation", 0, 1))


@dataclass(frozen=True)
class Isotropic(FieldModel):
    """Gaussian turbulence with isotropic wave vectors, on a uniform mean field: B = B0 ẑ + δB, with ∇ · δB = 0.

    With its defaults, this is the field of Kuhlen, Mertsch & Phan. Lengths are in the unit of its spectrum.

    Args:
        eta: The turbulence level η = δB²/Brms², where Brms² = B0² + δB². It is above 0 and at most 1.
        spectrum: A `PowerLaw`, a `BendOver` or a `Tabulated`.
        helicity: H, from −1 to 1. The modes with ∇ × δB = ±k δB get the shares (1 ± H)/2 of the power.
        polarisation: The share of the power in Alfvénic modes, whose δB lies along k × B0. "alfvenic" means 1, and
            "magnetosonic" means 0. Only at 0.5 is δB itself isotropic.
    """

    eta: Eta
    spectrum: Spectrum = PowerLaw()
    helicity: Helicity = 0.0
    polarisation: Annotated[
        str | float,
        Option("alfvenic, magnetosonic, or the Alfvénic share of δB².", read=_alfvenic_share, metavar="SHARE", since=4),
    ] = EQUAL

    takes_plane_power = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.polarisation != EQUAL and self.eta == 1:
            raise ReplicateError(
                "polarisation is defined against B0, and there is none at eta = 1: lower eta, or leave it out."
            )
        if abs(self.helicity) > (largest := largest_helicity(float(self.polarisation))) + 1e-12:
            raise ReplicateError(
                f"Helical waves need both polarisations, so polarisation = {self.polarisation:g} allows a helicity of "
                f"at most {largest:.6g} in size: lower the helicity, or bring polarisation nearer to 0.5."
            )

    @property
    def is_the_papers(self) -> bool:
        plain = type(self) is Isotropic and type(self.spectrum) is PowerLaw
        return plain and not self.helicity and self.polarisation == EQUAL

    def draw(self, usage: Usage, streams: Streams) -> Field:
        return usage.generator.draw(self.spectrum, streams, self.helicity, float(self.polarisation))

    def conflicts(self, generator: Generator) -> Iterator[str]:
        yield from super().conflicts(generator)
        for wrong, remedy in (
            ("plane_power" not in generator.uses, "this field has no grid: use field 'grid'"),
            (generator.rotate, "the grids are turned against B0: set rotate to false"),
            (self.eta == 1, "there is no B0 at eta = 1: lower eta"),
        ):
            if wrong and generator.plane_power != 1:
                yield f"plane_power weights the grid modes with k ⊥ B0, but {remedy}, or leave it at 1."

    def faults(self, usage: Usage) -> Iterator[str]:
        yield from super().faults(usage)
        yield from usage.generator.faults()

    def notes(self, usage: Usage) -> Iterator[str]:
        yield from self.spectrum.notes(dimensions=3)
        yield from usage.generator.notes(usage.field_lines)

    def labels(self) -> list[str]:
        labels = super().labels()
        if self.polarisation != EQUAL:
            labels.append(f"{self.polarisation:.0%} Alfvénic")
        return labels
