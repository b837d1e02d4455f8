"""Everything that decides a run's numbers."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from replicate.errors import ReplicateError
from replicate.fields.generators import Generator
from replicate.fields.model import FieldModel, Usage
from replicate.runs import flat
from replicate.runs.parts import FIELD_LINE_SOLVERS, SOLVERS, Sampling, Solver
from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import Field, Motion
from replicate.turbulence.streams import Streams

NUMERICS_VERSION = 1
"""Raise this whenever the same parameters would give other numbers: every cached run depends on it."""

Axis = Literal["par", "perp"]
AXES: tuple[Axis, Axis] = ("par", "perp")

FEWEST_STEPS = 64
_MOST_STEPS = 10**15
# In first lengths. A growing run keeps its field, which must not repeat along B0: lines stream, particles diffuse.
_REACH_OF_LINES, _REACH_OF_PARTICLES = 32, 4


@dataclass(frozen=True)
class Parameters:
    """A run, with nothing left to a default: the particle, the field and how it is drawn, the solver, the sampling."""

    rg: float
    field: FieldModel
    generator: Generator
    solver: Solver
    sampling: Sampling
    ignored: tuple[tuple[str, Any], ...] = ()  # flat values that no part takes, but that stay in the run's fingerprint

    def __post_init__(self) -> None:
        if conflict := next(self._conflicts(), None):
            raise ReplicateError(conflict)

    def _conflicts(self) -> Iterator[str]:
        sampling = self.sampling
        if not FEWEST_STEPS * 2**sampling.doublings <= sampling.t_max / self.step <= _MOST_STEPS:
            yield (
                f"t_max = {sampling.t_max:g} is {sampling.t_max / self.step:.3g} steps, and a run takes from "
                f"{FEWEST_STEPS} to {_MOST_STEPS:.0e}: change t_max or dt."
            )
        if sampling.t_limit and sampling.t_limit < self.first_t_max:
            yield f"t_limit = {sampling.t_limit:g} is below t_max = {sampling.t_max:g}, where the run starts: raise it."
        if sampling.doublings and not self.grows:
            yield "doublings describes a run that found its own length: give its t_limit too, or leave it out."
        if sampling.origins == "all" and (sampling.start == "point" or self.solver.name == "unit-field-line"):
            yield "This ensemble is not stationary: set origins to 'first'."
        if self.field_lines and (sampling.measure or sampling.region):
            yield "Escapes, pitch angles and displacements are measured for particles, not field lines: change solver."
        yield from self.field.conflicts(self.generator)
        if self.generator.edition == 1 and not self.generator.smooth:
            yield "Edition 1 has only smooth fields: leave out edition."

    @classmethod
    def from_flat(cls, values: Mapping[str, Any], field: FieldModel | None = None) -> "Parameters":
        """The run that flat names describe. If its `field` is given, that is not built again."""
        field, settings = flat.split(values, field)
        parts = [part.from_flat(settings) for part in (Generator, Solver, Sampling)]
        taken = {"rg", *(name for part in parts for name in part.flat())}
        options = flat.names()
        ignored = {name: settings[name] for name in settings.keys() - taken if settings[name] != options[name].default}
        return cls(settings["rg"], field, *parts, ignored=tuple(sorted(ignored.items())))  # type: ignore[misc]

    def flat(self) -> dict[str, Any]:
        settings = self.generator.flat() | self.solver.flat() | self.sampling.flat()
        return flat.completed({"rg": self.rg, **flat.of_field(self.field), **settings, **dict(self.ignored)})

    def changed(self, **values: Any) -> "Parameters":
        """The same run with other values for some flat names."""
        return self.from_flat(self.flat() | values, None if values.keys() & flat.field_names() else self.field)

    def stated(self) -> dict[str, Any]:
        """The attributes of the run's file. A user's class has all of its own there, as its defaults may change."""
        return flat.stated(self.flat(), self.field) | (self.field.flat() if self._has_users_classes else {})

    @property
    def _has_users_classes(self) -> bool:
        return any(part.is_users() for part in (self.field, *self.field.spectra.values()))

    def fingerprint(self) -> str:
        return hashlib.sha256(self.identity().encode()).hexdigest()[:16]

    def identity(self, replaced: Mapping[str, Any] = {}) -> str:
        """The text that is hashed. It leaves out where a growing run must stop, and whether it has the tensor."""
        stated = flat.stated(self.flat(), self.field) | ({"t_limit": True} if self.grows else {}) | dict(replaced)
        stated.pop("tensor", None)
        if vars(type(self.field)).get("chosen_by"):  # then that name says which class it is
            stated.pop("field_class", None)
        return json.dumps([NUMERICS_VERSION, stated], sort_keys=True, default=lambda cube: cube.digest)

    @cached_property
    def users_code(self) -> dict[str, Any]:
        """What the user's own classes gave, if the run has any. Their code may change while their names stay."""
        if not self._has_users_classes:
            return {}
        drawn = CpuTracer(self.field.draw(self.usage, Streams(0, 0)), self.motion)
        sample = drawn.field_at(self.field.scattered(self.usage, np.random.default_rng(0), 64))
        return {"field_sample": hashlib.sha256(sample).hexdigest()[:16], "field_lc": self.field.correlation_length}

    def unused(self) -> set[str]:
        """The flat names that change nothing in this run."""
        unused = flat.field_names() - flat.of_field(self.field).keys()
        unused |= self.generator.flat().keys() - self.field.uses(self.generator) - {"field"}
        if not self.solver.adaptive:
            unused.add("tolerance")
        return unused | {"rg", "tensor"} if self.field_lines else unused

    @property
    def step(self) -> float:
        return self.solver.dt * self.rg

    @property
    def field_lines(self) -> bool:
        return self.solver.name in FIELD_LINE_SOLVERS

    @property
    def diffusive_axes(self) -> tuple[Axis, ...]:
        """Field lines stream along B0 and never diffuse along it, and an escape measures no diffusion."""
        lacks = {"par": self.field_lines, "perp": self.field.no_diffusion_across(self.field_lines)}
        return tuple(axis for axis in AXES if not (lacks[axis] or self.sampling.region))

    @property
    def cost_of_a_step(self) -> int:
        """The rough cost of one step, in Boris steps on the default grids."""
        return max(1, math.ceil(self.generator.waves / 100)) * (6 if self.solver.adaptive else 1)

    @property
    def grows(self) -> bool:
        """Whether the run finds its own length."""
        return self.sampling.t_limit is not None

    @property
    def first_t_max(self) -> float:
        """The length of the run before any doubling."""
        return self.sampling.t_max / 2.0**self.sampling.doublings

    @property
    def has_known_windows(self) -> bool:
        """Whether a tested rule says when d(t) is level. In any other run, the data must show it."""
        return self.field.is_the_papers and not self.grows

    @property
    def measures_tensor(self) -> bool:
        return self.sampling.tensor and not self.field_lines

    @property
    def usage(self) -> Usage:
        reach = self.first_t_max
        if self.grows:
            reach *= _REACH_OF_LINES if self.field_lines else _REACH_OF_PARTICLES
        return Usage(self.generator, self.rg, reach, self.field_lines)

    @property
    def motion(self) -> Motion:
        return Motion(SOLVERS[self.solver.name], self.step, 1 / self.rg, self.solver.tolerance)

    def make_field(self, realisation: int) -> Field:
        return self.field.draw(self.usage, Streams(self.sampling.seed, realisation))

    def sampled(self, **values: Any) -> "Parameters":
        return replace(self, sampling=replace(self.sampling, **values))

    def doubled(self, doublings: int) -> "Parameters":
        """The same run as it stands after so many doublings."""
        t_max = self.sampling.t_max * 2.0 ** (doublings - self.sampling.doublings)
        return self if doublings == self.sampling.doublings else self.sampled(t_max=t_max, doublings=doublings)

    def with_realisations(self, count: int) -> "Parameters":
        """Each realisation keeps its number of particles, so that those in common stay as they are."""
        return self.sampled(realisations=count, particles=count * self.sampling.particles_in(0))
