"""A user's own periodic cube of B, such as a snapshot of an MHD simulation."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from numpy.typing import ArrayLike

from replicate.arrays import Floats
from replicate.errors import ReplicateError
from replicate.fields import snapshot_remarks as remarks
from replicate.fields.generators import Generator, Grids
from replicate.fields.model import FieldModel, Helicity, Usage, shared
from replicate.fields.snapshot_loading import cube_of, keep, located, open_cube
from replicate.reading.options import HasOptions, Option, options_of
from replicate.reading.snapshots.choices import BOX_RANGE, read_box, read_choices
from replicate.reading.snapshots.stored import unit_called
from replicate.transport.motion import Field
from replicate.turbulence import portable
from replicate.turbulence.cube import CubeFacts, cube_field, subgrid_spectrum
from replicate.turbulence.grid import grid_field
from replicate.turbulence.spectrum import KOLMOGOROV, Gamma, LengthUnit, Spectrum
from replicate.turbulence.streams import Streams

if TYPE_CHECKING:
    from astropy.units import Quantity
    from xarray import Dataset

_PARSEC = 3.0856775814913674e18  # cm
_OF_A_SUBGRID = "gamma", "helicity"


def _facts(value: Any) -> CubeFacts:
    if not isinstance(value, CubeFacts | Mapping):
        raise ReplicateError(
            "cube is only a stored run's record of its snapshot: give the array or file as field_file."
        )
    return value if isinstance(value, CubeFacts) else CubeFacts.from_plain(**value)


def _in_box(facts: CubeFacts, sides: Sequence[float], unit: str) -> CubeFacts:
    """The facts gain the unit of length that a user's box sets, and a note if it overrules the file."""
    if not sides:
        return facts
    ratio, notes = facts.file_sides[0] / sides[0], facts.notes.splitlines()
    centimetres = unit_called(unit, "LENGTH").cgs or facts.length_cm * ratio
    stretched = len(sides) == 3 and not np.allclose(np.multiply(sides, ratio), facts.file_sides, rtol=1e-3, atol=0)
    if stretched or (facts.length_cm and not math.isclose(centimetres, facts.length_cm * ratio, rel_tol=1e-3)):
        own = f"{remarks.listed(facts.file_sides)} {facts.length_unit}".strip()
        notes.append(f"the box is as given, and not the file's own of {own}")
    unit = unit_called(unit, "LENGTH").name
    if not unit and math.isclose(ratio, 1, rel_tol=1e-5):
        unit = facts.length_unit
    return replace(facts, length_unit=unit, length_cm=centimetres, notes="\n".join(notes))


@dataclass(frozen=True, init=False, repr=False)
class Snapshot(FieldModel):
    """Your own B on a periodic grid, such as a snapshot of an MHD simulation. It is interpolated trilinearly.

    The mean field, the turbulence level `eta` and the spectrum are measured from it. The arguments from `box` to
    `mean_field` are needed only for what the source itself does not say.

    Args:
        source: A file, an array of shape (nx, ny, nz, 3) or (3, nx, ny, nz), three arrays, a dict of components, or a
            dataset of yt or xarray.
        box: The length of the x side, or of all three, perhaps with a unit, as in "100 pc". It sets the unit of length.
        variables: The names of the three components of B in the source.
        axes: The order in which the axes are stored, such as "zyx".
        shape: The number of cells along each axis, for a file of raw floats whose sides differ.
        ghosts: The layers of ghost cells to leave out at each end of an axis. Default: any that repeat the far side.
        snapshot_time: Which of several times in the file to read: its value, "first" or "last".
        mesh_level: The level of mesh refinement to sample. 0 is the root grid, and -1 is half as fine.
        mean_field: A uniform field to add, in the source's unit, if its code keeps B0 apart.
        sharpen: Amplify the shorter waves by as much as interpolation damps them, so that particles feel their power.
        subgrid: Add synthetic turbulence below the grid's resolution, which scatters particles of smaller gyroradius.
        gamma: The index of that turbulence, whose spectrum is E ∝ k^(−γ). Default: 5/3.
        helicity: Its helicity, from −1 to 1.
    """

    facts: Annotated[CubeFacts, Option("", read=_facts, flag=False, since=3, name="cube")]
    box: Annotated[float, Option("Length of the snapshot's x side.", *BOX_RANGE, since=3)]
    subgrid: Annotated[
        bool, Option("Add synthetic turbulence that continues the snapshot's spectrum below its resolution.", since=3)
    ] = False
    gamma: Gamma = KOLMOGOROV
    helicity: Helicity = 0.0

    chosen_by = "cube"
    groups = "groups"
    is_axisymmetric = False
    oldest_format = 5
    generator_defaults = {"large_levels": 0}  # the cube holds the outer scale

    def __init__(
        self,
        source: "str | Path | ArrayLike | Mapping[str, ArrayLike] | Dataset",
        box: "float | str | Sequence[float] | Quantity | None" = None,
        *,
        variables: str | Sequence[str] | None = None,
        axes: str | None = None,
        shape: str | Sequence[int] | None = None,
        ghosts: int | str | Sequence[int] | None = None,
        snapshot_time: float | str | None = None,
        mesh_level: int | None = None,
        mean_field: "str | Sequence[float] | Quantity | None" = None,
        sharpen: bool = False,
        subgrid: bool = False,
        gamma: float | None = None,
        helicity: float = 0.0,
    ) -> None:
        sides, unit = ([], "") if box is None else read_box(box)
        if unit and not unit_called(unit, "LENGTH").cgs:
            raise ReplicateError(f'box is in {unit}, which is no length: give a unit as in "100 pc", or none.')
        values = {"subgrid": subgrid, "gamma": KOLMOGOROV if gamma is None else gamma, "helicity": helicity}
        own = vars(self)
        own |= {name: options_of(Snapshot)[name].checked(value) for name, value in values.items()}
        for name, given in (("gamma", gamma is not None), ("helicity", self.helicity)):
            if given and not self.subgrid:
                raise ReplicateError(
                    f"{name} describes subgrid turbulence, and this snapshot has none: leave it out, or add --subgrid."
                )
        # A run's own copy has only the facts, so that results and caches do not keep the nodes in memory.
        if isinstance(source, CubeFacts):
            own |= {"facts": source, "box": options_of(Snapshot)["box"].checked(box)}
        else:
            choices = read_choices(axes, shape, ghosts, snapshot_time, mesh_level, mean_field, variables, sharpen)
            own["_nodes"] = cube = open_cube(source, choices, sides)
            own["box"] = options_of(Snapshot)["box"].checked((sides or cube.facts.file_sides)[0])
            own["facts"] = _in_box(cube.facts, sides, unit)
        own |= {"eta": self.facts.eta, "spectrum": shared(self.facts.spectrum(self.box))}
        if self.subgrid and self.generated is None:
            raise ReplicateError(
                "This snapshot has no waves 4 to 32 cells long, whose spectrum a subgrid would continue: "
                "leave out --subgrid."
            )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle brings the nodes, and runs in this process must be able to find them."""
        vars(self).update(state)
        if "_nodes" in state:
            keep(state["_nodes"])

    def __repr__(self) -> str:
        arguments = [repr(self.facts.source) if self.facts.source else f"<array of {self.facts.shape}>"]
        arguments.append(f"box={self.box:g}")
        if self.facts.sharpened:
            arguments.append("sharpen=True")
        if self.subgrid:
            arguments.append(f"subgrid=True, gamma={self.gamma:g}")
        return f"Snapshot({', '.join(arguments)})"

    def flat(self) -> dict[str, Any]:
        own = HasOptions.flat(self)
        return {"eta": self.eta} | {name: own[name] for name in own if self.subgrid or name not in _OF_A_SUBGRID}

    @classmethod
    def from_flat(cls, values: dict[str, Any], **others: Any) -> Any:
        """`others` may hold the `source`, and how to read it."""
        if values.get("spectrum", "power-law") != "power-law" or values.get("slab_fraction") is not None:
            raise ReplicateError("A snapshot has its own spectrum and geometry: leave out spectrum and slab_fraction.")
        if values.get("polarisation") not in (None, 0.5):
            raise ReplicateError("A snapshot keeps its own polarisation: leave it out.")
        subgrid = options_of(cls)["subgrid"].checked(values.get("subgrid", False))
        named = {"gamma": values.get("gamma") if subgrid else None, "helicity": values.get("helicity", 0.0)}
        source: dict[str, Any] = {"box": values.get("box")} | (others or {"source": _facts(values["cube"])})
        return cls(**source, subgrid=subgrid, **named)

    def with_own_units(self, given: dict[str, Any]) -> dict[str, Any]:
        """The physical inputs, with the file's strength and size where they leave those out."""
        facts, own = self.facts, dict[str, Any](files_units={})
        if "b_rms" not in given:
            if not facts.field_gauss:
                raise ReplicateError('The snapshot gives no physical unit of B: give its rms, as in --b-rms "4 uG".')
            own["b_rms"] = f"{facts.rms * facts.field_gauss!r} G"
            own["files_units"]["b_rms"] = facts.field_unit
        if not given.keys() & {"lc", "unit_length"}:
            if not facts.length_cm:
                raise ReplicateError(
                    'The snapshot gives no physical unit of length: give its size, as in --box "100 pc", or give --lc.'
                )
            own["unit_length"] = f"{facts.length_cm!r} cm"
            own["files_units"]["lc"] = facts.length_unit
        return own | given

    @property
    def shared_bytes(self) -> int:
        return 12 * math.prod(side + 1 for side in self.facts.shape)

    def outdates(self, other: FieldModel) -> bool:
        then, now = other.cube, self.facts
        return then is not None and then != now and (then.source, then.axes) == (now.source, now.axes)

    def found_near(self, folder: Any) -> FieldModel:
        return self.from_flat(self.flat() | {"cube": replace(self.facts, source=located(self.facts, folder))})

    def without_nodes(self) -> FieldModel:
        light = object.__new__(type(self))
        vars(light).update({name: value for name, value in vars(self).items() if name != "_nodes"})
        return light

    def _reachable(self, shortest: Any) -> float:
        if (wavelength := super()._reachable(shortest)) < (limit := 2 * self._cells.min()) and not self.subgrid:
            raise ReplicateError(
                f"This snapshot has no waves shorter than {limit:.3g}: leave out shortest, or set subgrid=True."
            )
        return wavelength

    @property
    def _cells(self) -> Floats:
        return self.facts.cells(self.box)

    @property
    def unit(self) -> LengthUnit:
        name, centimetres = self.facts.length_unit, self.facts.length_cm
        if name:
            return LengthUnit("L", f"here {name if name[0].isdigit() else f'1 {name}'}")
        if centimetres:
            size = f"{centimetres / _PARSEC:.5g} pc" if centimetres > 1e-3 * _PARSEC else f"{centimetres:.5g} cm"
            return LengthUnit("L", f"here {size}")
        return LengthUnit("L", "the unit in which box is given")

    @property
    def centimetres(self) -> float | None:
        return self.facts.length_cm or None

    @property
    def corner(self) -> Floats:
        return self.facts.lowest_corner(self.box)

    @property
    def eddy_size(self) -> float:
        return self.facts.correlation_length * self.box

    @property
    def generated(self) -> Spectrum | None:
        return subgrid_spectrum(self.facts, self.box, self.gamma) if self.subgrid else None

    @property
    def cube(self) -> CubeFacts:
        return self.facts

    @property
    def frame(self) -> Floats:
        return self.facts.frame

    def draw(self, usage: Usage, streams: Streams) -> Field:
        assert isinstance(usage.generator, Grids)
        layout, spectrum = usage.generator.layout(self.helicity), self.generated
        return cube_field(cube_of(self.facts), self.box, grid_field(spectrum, layout, streams, 0) if spectrum else None)

    def scattered(self, usage: Usage, random: np.random.Generator, count: int) -> Floats:
        in_cells = random.random((count, 3)) * self.facts.shape * self.facts.aspect
        return portable.matmul(self.frame.T, in_cells.T * self.box / self.facts.shape[0])

    def dt(self, rg: float) -> float:
        """The cube's short waves cannot be left out, so a shorter step must keep their aliases down."""
        dt = super().dt(rg)
        return min(dt, max(dt / 2, 2 * float(self._cells.min()) / rg))

    def uses(self, generator: Generator) -> frozenset[str]:
        return generator.uses if self.subgrid else frozenset({"edition"})

    def conflicts(self, generator: Generator) -> Iterator[str]:
        yield from super().conflicts(generator)
        if generator.waves:
            yield "A snapshot has its own spectrum and geometry, and no plane waves: leave out field and modes."
        if not generator.packed_nodes:
            yield "A snapshot cannot use the paper's grids: leave out literal and packed_nodes."

    def faults(self, usage: Usage) -> Iterator[str]:
        yield from self.facts.warnings.splitlines()
        yield from remarks.signs_of_misreading(self.facts, self.box)
        if not usage.field_lines:
            yield from remarks.limits_of_resolution(self.facts, self.box, usage.rg, self.generated)

    def notes(self, usage: Usage) -> Iterator[str]:
        yield (
            "there is only one field, so the errors come from independent groups of "
            f"{'lines' if usage.field_lines else 'particles'}, and leave out the variance between fields"
        )
        yield from self.facts.notes.splitlines()
        # No fault: a smooth field of a few modes is as valid as any.
        if not (self.subgrid or usage.field_lines) and (lack := self.spectrum.lack_of_power(usage.rg)):
            yield f"{lack}: if the real field has such waves, add --subgrid"
        if subgrid := self.generated:
            added = sum(map(subgrid.level_variance, range(usage.generator.levels)))
            longest = subgrid.longest_wavelength
            yield f"the subgrid adds {added:.2g} Brms² in waves shorter than {longest:.3g}, which rg and η leave out"

    def labels(self) -> list[str]:
        name = "sharpened snapshot" if self.facts.sharpened else "snapshot"
        return [f"{name} with subgrid" if self.subgrid else name]

    def description(self) -> Iterator[str]:
        yield from remarks.description(self.facts, self.box)
        yield from super().description()
