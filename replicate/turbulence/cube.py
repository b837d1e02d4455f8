"""A user's periodic cube as a field, and the spectrum of the nested levels that continue it."""

import base64
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from replicate.arrays import Floats, Rows, Shape, Singles, Triple, as_tuples
from replicate.turbulence import portable
from replicate.turbulence.levels import Form, GridField, Level
from replicate.turbulence.spectrum import Tabulated, level_span

CUBIC = (1.0, 1.0, 1.0)

_NO_DIRECTION = 1e-4  # of the rms: a mean field this weak is rounding
_JOINS = (4, 8, 16)  # in cells, the shortest wavelengths of the octaves where a subgrid may join
_PICTURE_SIDE, _PICTURE_STEPS = 96, 32  # pixels at most, and steps of a byte in the rms of δB


@dataclass(frozen=True, eq=False)
class CubeFacts:
    """All that a run knows of its cube but the nodes. Lengths are in units of the x side."""

    digest: str  # of the nodes as read and the cells' shape, and so the cube's identity
    source: str  # empty for an array
    file_sha256: str
    axes: str
    shape: Shape
    rms: float  # in the file's unit
    mean: Triple  # in units of the rms
    correlation_length: float
    divergence: float
    best_axes: str  # the order with the least divergence
    best_divergence: float
    seams: Triple  # the rms jump between opposite faces, over that between neighbouring planes
    shells: Rows = field(repr=False)  # k, and E(k) in units of the rms
    # Files of format 3 have none of the rest. Zeros and empty text stand for what is not known.
    aspect: Triple = CUBIC  # a cell's sides, over that along x
    best_sides: Triple = (0.0, 0.0, 0.0)  # of a box that would mend the divergence
    format: str = ""
    variables: str = ""
    choices: str = ""  # how to read the file again
    notes: str = ""  # on the reading, one to a line
    file_sides: Triple = (0.0, 0.0, 0.0)  # in the file's own unit
    length_unit: str = ""  # that of a run's box
    length_cm: float = 0.0
    field_unit: str = ""
    field_gauss: float = 0.0
    picture: str = field(default="", repr=False)  # from `packed_slice`
    # Files of format 4 have none of the rest.
    corner: Triple = (0.0, 0.0, 0.0)  # the lowest, over the box's side along each axis
    walls: str = ""  # the axes along which the field's structure shows no period
    warnings: str = ""  # on the reading, one to a line
    sharpened: bool = False  # the nodes are; all these facts are from before that

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CubeFacts) and other.digest == self.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @classmethod
    def from_plain(cls, **values: Any) -> "CubeFacts":
        return cls(**{name: as_tuples(value) for name, value in values.items()})

    def plain(self) -> dict[str, Any]:
        """What a result lists."""
        return {name: value for name, value in vars(self).items() if name != "picture"}

    def cells(self, box: float) -> Floats:
        """A cell's three sides, if the box's x side is `box`."""
        return box / self.shape[0] * np.array(self.aspect)

    def lowest_corner(self, box: float) -> Floats:
        """The corner in the file's own coordinates, scaled with the box."""
        return self.cells(box) * self.shape * self.corner

    def middle_slice(self) -> Floats | None:
        """δB over its rms in the plane halfway along z, by (x, y, component), if the run has kept it."""
        pixels = np.frombuffer(base64.b64decode(self.picture), np.int8)
        return pixels.reshape(min(self.shape[0], _PICTURE_SIDE), -1, 3) / _PICTURE_STEPS if len(pixels) else None

    @property
    def eta(self) -> float:
        return float(f"{1 - portable.matmul(self.mean, self.mean):.6g}")

    @property
    def frame(self) -> Floats:
        """The rotation from the run's axes, with z along the mean field, to the cube's. It is the shortest one."""
        strength = np.sqrt(portable.matmul(self.mean, self.mean))
        x, y, z = np.divide(self.mean, strength) if strength > _NO_DIRECTION else (0, 0, 1)
        across = portable.hypot(x, y)
        cos, sin = (x / across, y / across) if across else (1, 0)
        turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        tilt = np.array([[z, 0, across], [0, 1, 0], [-across, 0, z]])
        return portable.matmul(portable.matmul(turn, tilt), turn.T)

    def spectrum(self, box: float) -> Tabulated:
        return Tabulated.from_rows(tuple((k / box, energy * box) for k, energy in self.shells)).with_variance(self.eta)


@dataclass(frozen=True, eq=False)
class Cube:
    """`nodes` has axes (x, y, z) that repeat their first plane at the end, and then the components (z, y, x).

    So to the kernel it is a tile with x and z exchanged, and a file in the usual order is copied straight in.
    """

    facts: CubeFacts
    nodes: Singles
    node_rms: float


def packed_slice(nodes: Singles, mean: Floats, rms: float) -> str:
    """A slice of `nodes`, by (x, y, z, component), that is small enough to keep with every run for its plot."""
    x, y = (((np.arange(n := min(side, _PICTURE_SIDE)) + 0.5) * side / n).astype(int) for side in nodes.shape[:2])
    turbulent = (nodes[x[:, None], y, nodes.shape[2] // 2] - mean) / np.sqrt(rms**2 - portable.matmul(mean, mean))
    return base64.b64encode(np.rint(turbulent * _PICTURE_STEPS).clip(-127, 127).astype(np.int8).tobytes()).decode()


def cube_field(cube: Cube, box: float, subgrid: GridField | None = None) -> GridField:
    """Nodes lie at (i + ½) × spacing. The cube holds its own mean field."""
    x, y, z = cube.facts.shape
    cells: Any = cube.facts.cells(box)[::-1, None]  # a column, which divides each row of the rotation
    level = Level(Form.CUBE_NODES, (z, y, x), cells, 0, cube.facts.frame[::-1], np.full(3, -0.5), 1 / cube.node_rms)
    rest = subgrid or GridField(0.0, (), np.zeros(1, np.int32))
    return GridField(0.0, (level, *rest.levels), rest.words, cube.nodes.reshape(-1).view(np.int32))


def interpolated_share(facts: CubeFacts, box: float, k: Floats) -> Floats:
    """Averaged over directions, trilinear interpolation keeps about this much of a mode's power."""
    rms_cell = box / facts.shape[0] * np.sqrt(np.square(facts.aspect).mean())
    return np.ones(len(k)) if facts.sharpened else portable.exp(-((k * rms_cell) ** 2) / 6)


@lru_cache(maxsize=4)
def subgrid_spectrum(facts: CubeFacts, box: Any, gamma: float) -> Tabulated | None:
    """What the interpolated cube lacks of A k^(−γ), or None if it has no short waves to continue.

    A snapshot's shortest waves are damped, so the power law joins it in the octave, between 4 and 32 cells, where A
    is highest. From there on it makes up for the damping too, which would otherwise leave a gap in the scattering.
    """
    k, energy = np.array(facts.spectrum(box).spectrum_table).T
    cell = float(facts.cells(box).max())
    cells = 2 * np.pi / (k * cell)
    octaves = [(cells >= shortest) & (cells < 2 * shortest) & (k * box >= 4 * np.pi) for shortest in _JOINS]
    joins = [(np.mean((energy * portable.power(k, gamma))[rows]), k[rows].mean()) for rows in octaves if rows.any()]
    amplitude, first = max(joins, default=(0.0, 0.0))
    if amplitude * portable.power(2 * np.pi / box, 1 - gamma) < 1e-8:
        return None
    wanted = np.concatenate([portable.geomspace(first, 2 * np.pi / cell, 48), [2 * np.pi / cell * level_span(32)]])
    kept = portable.interp(wanted, k, energy, outside=0) * interpolated_share(facts, box, wanted)
    missing = np.maximum(amplitude * portable.power(wanted, -gamma) - kept, 0)
    lacking = Tabulated.from_rows(tuple(zip(wanted.tolist(), missing.tolist(), strict=True)))
    return lacking.with_variance(lacking.total)
