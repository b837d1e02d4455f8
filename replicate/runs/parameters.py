"""Everything that decides a run's numbers."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import MISSING, asdict, dataclass, fields, replace
from typing import Any

from replicate.errors import ReplicateError
from replicate.reading.numbers import number_within, read_switch
from replicate.transport.layout import MAX_LEVELS
from replicate.transport.motion import Field, Method, Motion
from replicate.turbulence.grid import GridLayout, grid_field
from replicate.turbulence.harmonic import harmonic_field
from replicate.turbulence.spectrum import Spectrum
from replicate.turbulence.streams import Streams

NUMERICS_VERSION = 1
"""Raise this whenever the same parameters would give other numbers: every cached run depends on it."""

SOLVERS = {
    "boris": Method.BORIS,
    "dopri5": Method.DOPRI5,
    "field-line": Method.FIELD_LINE,
    "unit-field-line": Method.UNIT_FIELD_LINE,
}
FIELD_LINE_SOLVERS = ("field-line", "unit-field-line")
FEWEST_STEPS = 64
MOST_REALISATIONS = 10**4
_MOST_STEPS = 10**15

_CHOICES = {
    "solver": tuple(SOLVERS),
    "field": ("grid", "harmonic"),
    "start": ("uniform", "point"),
    "origins": ("all", "first"),
}
_RANGES = {
    "rg": (1e-8, 1e4),
    "eta": (1e-6, 1),
    "gamma": (math.nextafter(1, 2), math.nextafter(2, 1)),
    "dt": (1e-8, 1),
    "t_max": (1e-12, 1e12),
    "tolerance": (1e-8, 1),
    "particles": (2, 10**9),
    "realisations": (2, MOST_REALISATIONS),
    "seed": (0, 2**63 - 1),
    "levels": (1, MAX_LEVELS),
    "large_levels": (0, MAX_LEVELS),
    "modes": (1, 10**7),
    "keep": (0, 10**9),
    "plane_power": (0, 100),
}


@dataclass(frozen=True)
class Parameters:
    """A run, with nothing left to a default. docs/simulate.md describes each field.

    A field with a value here came after the first release. That value is what older runs had, and never changes.
    """

    rg: float
    eta: float
    gamma: float
    solver: str
    dt: float
    tolerance: float
    t_max: float
    particles: int
    realisations: int
    seed: int
    start: str
    origins: str
    keep: int
    field: str
    levels: int
    modes: int
    large_levels: int
    shared_tiles: bool
    packed_nodes: bool
    rotate: bool
    compensate: bool
    plane_power: float = 1.0

    def __post_init__(self) -> None:
        for name in TYPES:
            object.__setattr__(self, name, checked(name, getattr(self, name)))
        if self.realisations > self.particles:
            raise ReplicateError(
                f"{self.particles} particles cannot fill {self.realisations} realisations: "
                "ask for more particles or fewer realisations."
            )
        if not FEWEST_STEPS <= self.t_max / self.step <= _MOST_STEPS:
            raise ReplicateError(
                f"t_max = {self.t_max:g} is {self.t_max / self.step:.3g} steps, and a run takes from "
                f"{FEWEST_STEPS} to {_MOST_STEPS:.0e}: change t_max or dt."
            )
        if self.origins == "all" and (self.start == "point" or self.solver == "unit-field-line"):
            raise ReplicateError("This ensemble is not stationary: set origins to 'first'.")
        if self.plane_power != 1:
            for wrong, remedy in (
                (self.field != "grid", "this field has no grid: use field 'grid'"),
                (self.rotate, "the grids are turned against B0: set rotate to false"),
                (self.eta == 1, "there is no B0 at eta = 1: lower eta"),
            ):
                if wrong:
                    raise ReplicateError(
                        f"plane_power weights the grid modes with k ⊥ B0, but {remedy}, or leave it at 1."
                    )

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> "Parameters":
        if wrong := sorted({*values, *_ADDED} ^ set(TYPES)):
            raise ReplicateError(f"Missing or unknown parameters: {', '.join(wrong)}. See docs/simulate.md.")
        return cls(**values)

    def stated(self) -> dict[str, Any]:
        """Without the later fields that are as older runs had them, so that files, checkpoints and seeds stay."""
        return {name: value for name, value in asdict(self).items() if name not in _ADDED or value != _ADDED[name]}

    @property
    def in_first_release(self) -> bool:
        return not self.stated().keys() & _ADDED

    @property
    def step(self) -> float:
        return self.dt * self.rg

    @property
    def field_lines(self) -> bool:
        return self.solver in FIELD_LINE_SOLVERS

    @property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.eta, self.gamma)

    @property
    def grid_layout(self) -> GridLayout:
        return GridLayout(**{field.name: getattr(self, field.name) for field in fields(GridLayout)})

    @property
    def motion(self) -> Motion:
        return Motion(SOLVERS[self.solver], self.step, 1 / self.rg, self.tolerance)

    def make_field(self, realisation: int) -> Field:
        streams = Streams(self.seed, realisation)
        if self.field == "harmonic":
            return harmonic_field(self.spectrum, self.levels, self.modes, streams)
        return grid_field(self.spectrum, self.grid_layout, streams)

    def particles_in(self, realisation: int) -> int:
        each, spare = divmod(self.particles, self.realisations)
        return each + (realisation < spare)

    def with_realisations(self, count: int) -> "Parameters":
        """With as many particles in each, so that the realisations in common stay as they are."""
        return replace(self, realisations=count, particles=count * self.particles_in(0))

    def fingerprint(self) -> str:
        text = json.dumps([NUMERICS_VERSION, self.stated()], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:16]


TYPES: dict[str, Any] = {field.name: field.type for field in fields(Parameters)}
_ADDED = {field.name: field.default for field in fields(Parameters) if field.default is not MISSING}


def checked(name: str, value: Any) -> Any:
    """`value` as the plain Python type of parameter `name`, or an error that says what is allowed."""
    if name not in TYPES:
        raise ReplicateError(f"There is no parameter {name!r}: choose from {', '.join(TYPES)}.")
    kind = TYPES[name]
    if kind is bool:
        return read_switch(value, name)
    if kind is not str:
        return number_within(value, name, *_RANGES[name], whole=kind is int)
    if (word := str(value).strip().lower()) not in _CHOICES[name]:
        raise ReplicateError(f"{name} is {value!r}: choose one of {', '.join(_CHOICES[name])}.")
    return word
