"""How a module declares a run, and what that run is at each size."""

import zlib
from dataclasses import dataclass, field
from typing import Any

from replicate.runs import flat
from replicate.runs.defaults import choose_parameters
from replicate.runs.parameters import Parameters
from replicate.runs.parts import FIELD_LINE_SOLVERS

SIZES = ("quick", "default", "paper")

_PHYSICS = ("rg", "field", "plane_power", *sorted(flat.field_names()))
_EFFORT = ("particles", "realisations", "seed", "keep", "t_max")
_PAPER_MODES = 100_000
_PAPER_HARMONIC_LEVELS = 13  # five decades


@dataclass(frozen=True)
class RunSpec:
    name: str
    rg: float
    eta: float
    options: dict[str, Any] = field(default_factory=dict, hash=False)
    seed_name: str = ""  # runs that give the same one share their fields and starting points
    same_at_every_size: bool = False  # for a study of the set-up itself
    part_of: str = ""  # the name of a run that is pooled from this one and others with other seeds

    def settings(self, size: str = "default") -> dict[str, Any]:
        """What this run sets; the defaults give the rest."""
        # Seeds follow from names: nobody picks them, and no two runs share their noise.
        seed = zlib.crc32(f"{size}/{self.seed_name or self.name}".encode())
        options = {"particles": _particles(self.rg), "seed": seed, **self.options}
        if size == "quick":
            options["particles"] = 4096
        elif size == "paper" and not self.same_at_every_size:
            options |= {"literal": True, "particles": 800_000 if self.rg < 3e-3 else max(3000, options["particles"])}
            if options.get("field") == "harmonic":
                options |= {"modes": _PAPER_MODES, "levels": _PAPER_HARMONIC_LEVELS}
        return {"rg": self.rg, "eta": self.eta, **options}

    def parameters(self, size: str = "default") -> Parameters:
        return choose_parameters(**{"edition": 1, **self.settings(size)})  # as params.yaml is read

    def departure(self, parameters: Parameters, size: str) -> str | None:
        """The first way in which `parameters` are not what this run's row or curve is labelled as."""
        labelled, given = self.parameters(size).flat(), parameters.flat()
        named = labelled if self.same_at_every_size else (*_PHYSICS, *self.options)
        changed = [key for key in named if key in labelled and key not in _EFFORT and labelled[key] != given[key]]
        if parameters.field_lines != (labelled["solver"] in FIELD_LINE_SOLVERS):
            changed.append("solver")
        return next((f"{key} = {labelled[key]}, not {given[key]}" for key in changed), None)


def _particles(rg: float) -> int:
    """Two cores can afford this many. λ⊥ then has an error of about 65% over their square root."""
    for lowest, particles in ((2e-2, 4096), (4e-3, 2048), (2e-3, 1024), (8e-4, 512), (4e-4, 384)):
        if rg > lowest:
            return particles
    return 192


def _name(*parts: str) -> str:
    return "_".join(filter(None, parts)).replace(".", "p")  # DVC reads a dot as nesting


def cell(rg: float, eta: float, label: str = "", seed_name: str = "", **options: Any) -> RunSpec:
    """Particles at one (rg, η). Without a label and options, this is a cell of the tables."""
    mantissa, exponent = f"{rg:.2e}".split("e")
    name = _name(f"rg{float(mantissa):g}e{int(exponent)}", f"eta{eta:.3g}", label)
    return RunSpec(name, rg, eta, options, seed_name)


def variant(rg: float, eta: float, label: str, **options: Any) -> RunSpec:
    """A cell with something changed, to see what that does."""
    return RunSpec(cell(rg, eta, label).name, rg, eta, options, same_at_every_size=True)


def field_lines(eta: float, label: str = "", **options: Any) -> RunSpec:
    options = {"solver": "field-line", "particles": 1024, "t_max": 1600, **options}
    return RunSpec(_name("lines", f"eta{eta:g}", label), 1.0, eta, options, same_at_every_size=bool(label))
