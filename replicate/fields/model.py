"""What every kind of field answers. The answers here suit turbulence that is drawn from one spectrum."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple

import numpy as np

from replicate.arrays import Floats
from replicate.errors import ReplicateError, warn
from replicate.fields.generators import EDITION, Generator
from replicate.fields.realisation import Realisation
from replicate.reading.numbers import number_within
from replicate.reading.options import HasOptions, Option, options_of
from replicate.reading.units import in_unit
from replicate.transport.layout import MAX_LEVELS
from replicate.transport.motion import Field
from replicate.turbulence import portable, reduced
from replicate.turbulence.cube import CubeFacts
from replicate.turbulence.grid import LARGE_TILE
from replicate.turbulence.spectrum import KOLMOGOROV, LEVEL_RATIO, LengthUnit, PowerLaw, Spectrum, spectrum_from
from replicate.turbulence.streams import Streams
from replicate.turbulence.tile import CELLS_PER_LONGEST_WAVE

Eta = Annotated[float, Option("Turbulence level δB²/(B0² + δB²), above 0 and at most 1.", 1e-6, 1)]
Helicity = Annotated[float, Option("Magnetic helicity of the waves, from -1 to 1.", -1, 1, since=3)]

ALLOWED_BIAS = 0.05
"""A result that is known to be further off than this gets a warning."""

OMEGA_DT = 0.3
_LONGEST_STEP = 0.05  # at large rg the turbulence sets the step, not the gyration
_REACH = 1e4  # of a realisation outside a run, in the field's scale

USERS_FIELDS: dict[str, type["FieldModel"]] = {}
"""The subclasses that are defined outside this package, by name. Only these can a file's `field_class` name."""


class Usage(NamedTuple):
    """What a field needs to know of the run that it is in."""

    generator: Generator
    rg: float
    t_max: float
    field_lines: bool


@dataclass(frozen=True)
class FieldModel(HasOptions):
    """A subclass has `eta` and `spectrum`, and a line in `replicate.fields.kinds`."""

    if TYPE_CHECKING:
        eta = 1.0
        spectrum = Spectrum()

    helicity = 0.0
    chosen_by: ClassVar[str] = ""
    """The flat name that asks for this kind."""
    groups: ClassVar[str] = "realisations"
    """What the independent parts of a run are."""
    generator_defaults: ClassVar[dict[str, Any]] = {}
    takes_plane_power: ClassVar[bool] = False
    is_axisymmetric: ClassVar[bool] = True  # all directions across B0 are alike, on average over the realisations
    oldest_format: ClassVar[int] = 1  # of a file that can hold it
    parts: ClassVar[tuple[str, ...]] = ("spectrum",)

    def __init_subclass__(cls) -> None:
        if cls.is_users():
            USERS_FIELDS[cls.__name__] = cls

    def __post_init__(self) -> None:
        super().__post_init__()
        for suffix, spectrum in self.spectra.items():
            if not isinstance(spectrum, Spectrum):
                raise ReplicateError(f"spectrum{suffix} is {spectrum!r}: give a PowerLaw, a BendOver or a Tabulated.")
            adopted = spectrum.of_waves(self.geometry).with_variance(self.eta)
            object.__setattr__(self, f"spectrum{suffix}", shared(adopted))

    @property
    def spectra(self) -> dict[str, Spectrum]:
        """Each spectrum, by the suffix that its flat names have."""
        return {"": self.spectrum}

    @property
    def geometry(self) -> reduced.Geometry:
        """How the wave vectors are spread over directions, which decides what a spacecraft sees of them."""
        return reduced.isotropic()

    def flat(self) -> dict[str, Any]:
        spectra = ((suffix, spectrum.flat()) for suffix, spectrum in self.spectra.items())
        return super().flat() | {name + suffix: own[name] for suffix, own in spectra for name in own}

    @classmethod
    def from_flat(cls, values: dict[str, Any], **others: Any) -> Any:
        if any(values.get(name) and name not in options_of(cls) for name in ("box", "subgrid")):
            raise ReplicateError("box and subgrid describe a snapshot, and none is named: give --field-file too.")
        return super().from_flat(values, spectrum=spectrum_from(values), **others)

    def realise(
        self,
        seed: int = 0,
        shortest: float | str | None = None,
        *,
        realisation: int = 0,
        modes: int | None = None,
        smooth: bool = True,
    ) -> Realisation:
        """Draw one realisation: a `Realisation`, which gives B at any point and can be passed to `trace`.

        Args:
            seed: The seed of the random numbers, as in `simulate`.
            shortest: The shortest wavelength to include, in the field's unit of length. The default is about Lc/100.
            realisation: Which of that seed's independent fields to draw, counting from 0 as a run does.
                Only a slab's longest waves differ from the run's, where they depend on its length.
            modes: If given, the field is a sum of this many plane waves. By default it is drawn as in a run.
            smooth: False allows B the tiny jumps between grid cells that make `simulate` faster.
        """
        shortest = in_unit(shortest, "shortest", self.centimetres)
        wavelength = 0.01 * self.scale if shortest is None else self._reachable(shortest)
        chosen: dict[str, Any] = {"levels": self.levels_down_to(wavelength), "smooth": smooth, "edition": EDITION}
        if modes is not None:
            chosen |= {"field": "harmonic", "modes": modes}
        generator = Generator.from_flat({"field": "grid", **self.generator_defaults, **chosen})
        if conflict := next(self.conflicts(generator), None):
            raise ReplicateError(conflict)
        seed = number_within(seed, "seed", 0, 2**63 - 1, whole=True)
        streams = Streams(seed, number_within(realisation, "realisation", 0, 2**31, whole=True))
        if shortest is None:
            warn(self._lack_of_variance(generator.levels))
        usage = Usage(generator, 1.0, _REACH * self.spectrum.scale, False)
        return Realisation(self, self.draw(usage, streams), wavelength if self.generated else math.inf, usage)

    def _lack_of_variance(self, levels: int) -> Iterator[str]:
        if spectrum := self.generated:
            edge = spectrum.level_edge(levels)
            if (share := float(spectrum.variance_below(edge)) / self.eta) > ALLOWED_BIAS:
                yield (
                    f"this realisation has no waves shorter than {edge:.2g}, and so lacks {share:.0%} of δB²: "
                    "give shortest, as small as your purpose needs"
                )

    def _reachable(self, shortest: Any) -> float:
        return float(number_within(shortest, "shortest", 1e-11 * self.spectrum.longest_wavelength, math.inf))

    # Lengths

    @property
    def unit(self) -> LengthUnit:
        return self.spectrum.unit

    @property
    def centimetres(self) -> float | None:
        """The size of the unit of length, if the field says."""
        return self.spectrum.centimetres

    @property
    def corner(self) -> Floats:
        """Where a run's origin lies in the user's coordinates."""
        return np.zeros(3)

    @property
    def correlation_length(self) -> float:
        """Lc = π ∫E/k dk / ∫E dk, in the field's unit. If E(0) > 0, that diverges, and Lc is πE(0) / 2∫E dk."""
        return self.spectrum.slab_correlation_length if self.spectrum.reaches_zero else self.eddy_size

    @property
    def correlation_rule(self) -> str:
        if self.spectrum.reaches_zero:
            return "πE(0) / 2∫E dk, the correlation length of slab modes with this spectrum"
        cut = f", over the waves up to {self.spectrum.outer_limit:g} {self.unit.symbol}"
        return f"π∫E/k dk / ∫E dk{cut if self.spectrum.is_cut_off else ''}"

    @property
    def eddy_size(self) -> float:
        """Half the mean wavelength of the waves that are generated. For most spectra it is Lc."""
        return self.spectrum.correlation_length

    @property
    def scale(self) -> float:
        """The length that a run's steps and levels must resolve."""
        return self.spectrum.scale

    @property
    def outer_scale(self) -> float:
        """The size of the largest eddies that matter, which particles must cross before they can diffuse."""
        return self.spectrum.outer_scale()

    # Drawing

    @property
    def generated(self) -> Spectrum | None:
        """The spectrum of the levels or modes, if there are any."""
        return self.spectrum

    @property
    def cube(self) -> CubeFacts | None:
        """The large array that all realisations share, and that no seed gives."""
        return None

    @property
    def frame(self) -> Floats:
        """The rotation from a run's axes, with z along B0, to the user's."""
        return np.eye(3)

    @property
    def shared_bytes(self) -> int:
        return 0

    def outdates(self, other: "FieldModel") -> bool:
        """Whether this field was read from the same place as `other`, which has changed since."""
        return False

    def found_near(self, folder: Any) -> "FieldModel":
        """The same field, with any file that it reads looked for around `folder`, in case they moved together."""
        return self

    def without_nodes(self) -> "FieldModel":
        """The field as a run holds it: results, caches and messages to workers must not carry the `cube` itself."""
        return self

    def with_own_units(self, given: dict[str, Any]) -> dict[str, Any]:
        """The physical inputs, with any that the field supplies itself."""
        return given

    def draw(self, usage: Usage, streams: Streams) -> Field:
        raise NotImplementedError

    def bytes(self, usage: Usage) -> int:
        """The memory that each realisation takes, without `cube`."""
        return usage.generator.bytes(self.generated) if self.generated else 1

    def starting_region(self, usage: Usage) -> float:
        """One period of the coarsest level."""
        return self.spectrum.longest_wavelength * LARGE_TILE / CELLS_PER_LONGEST_WAVE

    def scattered(self, usage: Usage, random: np.random.Generator, count: int) -> Floats:
        """Starting points, by (component, particle)."""
        return self.starting_region(usage) * random.random((3, count))

    # Defaults

    @property
    def is_the_papers(self) -> bool:
        """Whether the rules that were measured for the paper's field apply."""
        return False

    @property
    def spectral_index(self) -> float:
        """γ, or Kolmogorov's if the field has none."""
        return float(self.flat().get("gamma", KOLMOGOROV))

    @property
    def largest_dt(self) -> float:
        """Ω·dt at small rg. The levels reach down to a step of this size."""
        return OMEGA_DT

    def dt(self, rg: float) -> float:
        return min(self.largest_dt, _LONGEST_STEP * self.scale / rg)

    @property
    def shortest_wavelength(self) -> float:
        """Where the waves that are drawn end, if they do."""
        return self.generated.shortest_wavelength if self.generated else 0.0

    def levels_down_to(self, wavelength: float) -> int:
        if self.generated is None:
            return 1
        span = self.generated.longest_wavelength / max(wavelength, self.shortest_wavelength)
        return min(max(1, math.ceil(portable.log(span) / portable.log(LEVEL_RATIO))), MAX_LEVELS)

    # What it takes, and what it says

    def uses(self, generator: Generator) -> frozenset[str]:
        """The generator's settings that act on this field."""
        return generator.uses

    def conflicts(self, generator: Generator) -> Iterator[str]:
        """Why this field cannot be drawn by `generator`."""
        if generator.edition == 1 and not self.is_the_papers:
            yield "Edition 1 has only the paper's field: leave out edition."
        if generator.plane_power != 1 and not self.takes_plane_power:
            yield "plane_power weights the grid modes with k ⊥ B0, but this field is not isotropic: leave it at 1."

    def no_diffusion_across(self, field_lines: bool) -> str | None:
        """Why there is no λ⊥, or no κ_FL, however long the run."""
        return None

    def faults(self, usage: Usage) -> Iterator[str]:
        """The warnings that need no simulation."""
        if not usage.field_lines:
            yield from self.spectrum.faults(usage.rg)

    def notes(self, usage: Usage) -> Iterator[str]:
        """What a reader should know of a choice that is no fault."""
        yield from ()

    def labels(self) -> list[str]:
        """The words that name the field in the title of a picture."""
        labels = [] if self.spectrum.name == PowerLaw.name else [self.spectrum.name]
        return [*labels, f"helicity {self.helicity:g}"] if self.helicity else labels

    def description(self) -> Iterator[str]:
        """The sentences that a command prints before it starts."""
        symbol, meaning = self.unit
        if symbol != "Lc":
            yield (
                f"Lengths are in {symbol}, {meaning}. The correlation length is {self.correlation_length:.4g} {symbol}"
                f", defined as {self.correlation_rule}."
            )


def shared(spectrum: Spectrum) -> Spectrum:
    """An equal spectrum that is already in use, and so has its integrals."""
    if spectrum.is_users():
        spectrum.refuse_unstorable()  # or two that differ could pass for equal
    return _first_equal(spectrum, spectrum.centimetres)


@lru_cache(maxsize=16)
def _first_equal(spectrum: Spectrum, centimetres: float | None) -> Spectrum:
    return spectrum
