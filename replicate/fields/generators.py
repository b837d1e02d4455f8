"""The two ways to draw turbulence with a given spectrum: on nested grids, and as a sum of plane waves."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Annotated, Any, ClassVar

from replicate.reading.options import HasOptions, Option
from replicate.transport.layout import MAX_LEVELS
from replicate.transport.motion import Field
from replicate.turbulence.composite import Composite, composite_field
from replicate.turbulence.grid import GridLayout, grid_field
from replicate.turbulence.harmonic import harmonic_field
from replicate.turbulence.polarisation import EQUAL
from replicate.turbulence.spectrum import Spectrum
from replicate.turbulence.streams import Streams

EDITION = 2
"""The newest set of methods and defaults. Those of an older one never change, so that its runs stay valid."""

GENERATORS: dict[str, type["Generator"]] = {}

_MODES_PER_LEVEL = 24


def _switch(help: str) -> Option:
    return Option(help, usual="true", flag=False)


_METHOD = Option(
    "How δB is made: grid for nested grids, or harmonic for a sum of plane waves.",
    usual="grid",
    choices=GENERATORS,
    name="field",
)
_LEVELS = Option(
    "The number of levels: bands of wavelength, each 2.5 times shorter than the last.",
    1,
    MAX_LEVELS,
    usual="enough to reach the length of a step",
)
_LARGE_LEVELS = Option(
    "How many of the coarsest levels have grids of 128³ points, and not 64³.",
    0,
    MAX_LEVELS,
    usual="2, or 0 in a subgrid",
    flag=False,
)
_SHARED_TILES = _switch("Let levels share one array of B, shifted and turned, to save memory.")
_PLANE_POWER = Option(
    "A factor on the power of the grid modes with k ⊥ B0. 1 is isotropic, and 0.5 mimics an FFT artefact.",
    0,
    100,
    metavar="P",
    since=2,
)
_EDITION = Option(
    "Which fixed set of numerical methods to use. 1 repeats the shipped tables exactly, and 2 is faster.",
    1,
    EDITION,
    usual=str(EDITION),
    since=3,
)
_SMOOTH = Option(
    "Keep B continuous between grid cells, which is slower.",
    usual="false for boris on the default grids, and otherwise true",
    flag=False,
    since=3,
)


@dataclass(frozen=True)
class Generator(HasOptions):
    """Every run records the settings of both generators. `uses` names those that act."""

    method: Annotated[str, _METHOD]
    levels: Annotated[int, _LEVELS]
    modes: Annotated[int, Option("Plane waves in a harmonic field.", 1, 10**7)] = 1024
    large_levels: Annotated[int, _LARGE_LEVELS] = 2
    shared_tiles: Annotated[bool, _SHARED_TILES] = True
    packed_nodes: Annotated[bool, _switch("Store the three components of B at a grid point in 32 bits in all.")] = True
    rotate: Annotated[bool, _switch("Turn each grid at random against B0.")] = True
    compensate: Annotated[bool, _switch("Make up for the power that interpolation removes.")] = True
    plane_power: Annotated[float, _PLANE_POWER] = 1.0
    edition: Annotated[int, _EDITION] = 1
    smooth: Annotated[bool, _SMOOTH] = True

    uses: ClassVar[frozenset[str]]

    @classmethod
    def from_flat(cls, values: dict[str, Any], **others: Any) -> Any:
        chosen = GENERATORS.get(str(values["field"]).strip().lower(), Grids)
        return super(Generator, chosen).from_flat(values)

    @property
    def waves(self) -> int:
        """How many plane waves each evaluation of B sums."""
        return self.modes if "modes" in self.uses else 0

    def draw(self, spectrum: Spectrum, streams: Streams, helicity: float, polarisation: float = EQUAL) -> Field:
        raise NotImplementedError

    def draw_composite(self, spectrum: Spectrum, streams: Streams, helicity: float, composite: Composite) -> Field:
        raise NotImplementedError

    def bytes(self, spectrum: Spectrum, composite: Composite | None = None) -> int:
        raise NotImplementedError

    def faults(self, geometries: int = 1) -> Iterator[str]:
        """Warnings for a field in which so many `geometries` share the modes."""
        yield from ()

    def notes(self, field_lines: bool) -> Iterator[str]:
        """Remarks on isotropic turbulence that is drawn this way."""
        yield from ()


class Grids(Generator):
    uses = frozenset(field.name for field in fields(GridLayout))

    def layout(self, helicity: float = 0.0, polarisation: float = EQUAL) -> GridLayout:
        settings = {name: value for name, value in vars(self).items() if name in self.uses}
        return GridLayout(helicity=helicity, polarisation=polarisation, **settings)

    def draw(self, spectrum: Spectrum, streams: Streams, helicity: float, polarisation: float = EQUAL) -> Field:
        return grid_field(spectrum, self.layout(helicity, polarisation), streams)

    def draw_composite(self, spectrum: Spectrum, streams: Streams, helicity: float, composite: Composite) -> Field:
        return composite_field(spectrum, self.layout(helicity), composite, streams)

    def bytes(self, spectrum: Spectrum, composite: Composite | None = None) -> int:
        layout = self.layout()
        return 4 * (composite.words(spectrum, layout) if composite else sum(layout.tile_words(spectrum).values()))

    def notes(self, field_lines: bool) -> Iterator[str]:
        if not self.compensate:
            yield "plain interpolation, as in the paper, loses 7% of the power, which lengthens λ∥ by about as much"
        if field_lines and not self.rotate:
            yield "lines meet their periodic image in grids along B0, which can raise κ_FL by 20% in weak turbulence"


class Waves(Generator):
    uses = frozenset({"levels", "modes", "smooth", "edition"})

    def draw(self, spectrum: Spectrum, streams: Streams, helicity: float, polarisation: float = EQUAL) -> Field:
        return harmonic_field(spectrum, self.levels, self.modes, streams, helicity, None, self.smooth, polarisation)

    def draw_composite(self, spectrum: Spectrum, streams: Streams, helicity: float, composite: Composite) -> Field:
        return harmonic_field(spectrum, self.levels, self.modes, streams, helicity, composite, self.smooth)

    def bytes(self, spectrum: Spectrum, composite: Composite | None = None) -> int:
        return 256 * self.modes

    def faults(self, geometries: int = 1) -> Iterator[str]:
        if self.modes < (needed := _MODES_PER_LEVEL * self.levels * geometries):
            yield f"modes = {self.modes} is too few to stand for a spectrum: use {needed} or more"


GENERATORS.update(grid=Grids, harmonic=Waves)
