"""The rules that turn a field and a rigidity into a full run. They rest on scalings and on our own runs alone."""

from typing import Any

from replicate.fields.generators import EDITION
from replicate.fields.model import FieldModel
from replicate.runs import flat
from replicate.runs.parameters import Parameters
from replicate.runs.parts import FIELD_LINE_SOLVERS, Sampling
from replicate.runs.windows import first_length, usual_length
from replicate.transport.layout import MAX_LEVELS
from replicate.transport.regions import Region

_FEWEST_STEPS_AT_FIRST, _AFFORDABLE_STEPS = 2**11, 2**25
_STEPS_TO_THE_BOUNDARY = 20
_PATIENCE, _STEPS_TO_ESCAPE = 50, 2**20  # particles that have left cost nothing, so the budget can be generous

PAPER_LEVELS = 16
LITERAL = {"large_levels": MAX_LEVELS} | dict.fromkeys(("shared_tiles", "packed_nodes", "rotate", "compensate"), False)
# A plane's share of the power grows as the tile shrinks, so the levels that matter have the paper's size.
_ALIGNED = {"rotate": False, "large_levels": 3}


def choose_parameters(rg: float, eta: float, gamma: float | None = None, **chosen: Any) -> Parameters:
    """A run from flat names alone, where None stands for the default."""
    return complete(*flat.split({"rg": rg, "eta": eta, "gamma": gamma, **chosen}))


def complete(field: FieldModel, chosen: dict[str, Any]) -> Parameters:
    """A run in `field`, with every setting filled in that the checked flat names in `chosen` leave out."""
    if {"region", "region_size"} <= chosen.keys():
        region = Region(chosen["region"], chosen["region_size"])
        usual = escape_defaults(field, chosen.get("rg", field.eddy_size), region, chosen.get("dt"))
        usual["realisations"] = min(usual["realisations"], chosen.get("particles", usual["particles"]))
        chosen = usual | chosen | {"tensor": False}
    parameters, limit = _without_length(field, chosen), chosen.get("t_limit")
    if "t_max" in chosen:
        return parameters.sampled(t_limit=limit, doublings=chosen.get("doublings", 0))
    if not limit and (parameters.has_known_windows or {"settling_par", "settling_perp"} <= chosen.keys()):
        return parameters.changed(t_max=usual_length(parameters))
    first = float(f"{max(first_length(parameters), _FEWEST_STEPS_AT_FIRST * parameters.step):.2g}")
    return parameters.changed(t_max=min(first, limit or first), t_limit=limit or _usual_limit(parameters, first))


def _usual_limit(parameters: Parameters, first: float) -> float:
    """Some minutes of a core for the default particles, or more where the run is expected to be long anyway."""
    fewer = min(4, max(1, Sampling.particles / parameters.sampling.particles))  # they need longer to show a plateau
    return float(f"{max(32 * first, fewer * _AFFORDABLE_STEPS * parameters.step / parameters.cost_of_a_step):.2g}")


def default_settings(parameters: Parameters) -> Parameters:
    """The defaults for the same field, rigidity and solver, but for the run's length."""
    chosen = {"rg": parameters.rg, "solver": parameters.solver.name, "edition": parameters.generator.edition}
    return _without_length(parameters.field, chosen)


def _without_length(field: FieldModel, chosen: dict[str, Any]) -> Parameters:
    """Unless it is chosen, `t_max` is a stand-in."""
    literal = (chosen := dict(chosen)).pop("literal", False)
    solver, edition = chosen.get("solver", "boris"), chosen.get("edition", EDITION)
    scale = field.scale
    if solver in FIELD_LINE_SOLVERS:  # they have no gyroradius, and rg is the unit of their dt
        rg, dt = float(f"{scale:.2g}"), 1e-3
        smallest_scale = 1e-2 * rg
    else:
        rg = chosen["rg"]
        dt = float(f"{field.dt(rg):.3g}")
        # Waves shorter than a step would only be aliased into noise.
        smallest_scale = min(rg * min(chosen.get("dt", 1), field.largest_dt), 0.15 * scale)
    grids = field.generator_defaults | (_ALIGNED if chosen.get("plane_power", 1) != 1 else {})
    grids |= LITERAL if literal else {}
    as_usual = all((grids | chosen).get(name, True) for name in ("packed_nodes", "rotate", "compensate"))
    particles = chosen.get("particles", Sampling.particles)
    defaults = {
        "field": "grid",
        **grids,
        "levels": PAPER_LEVELS if literal else field.levels_down_to(smallest_scale),
        "edition": edition,
        # An adaptive solver would stall at every jump.
        "smooth": edition == 1 or solver != "boris" or not as_usual,
        "dt": dt,
        "t_max": 1e5 * chosen.get("dt", dt) * rg,
        "realisations": min(32, max(8, particles // 16), particles),
        "origins": "first" if chosen.get("start") == "point" or solver == "unit-field-line" else "all",
    }
    return Parameters.from_flat(defaults | chosen | {"rg": rg, "t_limit": None, "doublings": None}, field)


def rough_escape_time(field: FieldModel, rg: float, region: Region) -> float:
    """A guess for budgets and progress alone. It takes any field for the paper's, and is good to a factor of 3."""
    eddy, eta = min(field.spectrum.scale, field.spectrum.outer_scale()), field.eta
    along = eddy * (3 * (1 - 0.8 * eta) * (rg / eddy) ** (1 / 3) + 4 * (rg / eddy) ** 2) / eta
    across = min(along * 0.2 * eta**2.8 / (1 - 0.8 * eta**2), eddy * eta / (4 * (1 - eta) + 1e-12))
    path = {"along": along, "across": across, "sphere": (along + 2 * across) / 3}[region.name]
    return region.diffusion_time(path / 3) + 3 * region.size


def escape_defaults(field: FieldModel, rg: float, region: Region, dt: float | None = None) -> dict[str, Any]:
    """Many particles share a field, so that SIMD registers stay full while they leave."""
    dt = dt or float(f"{min(field.dt(rg), max(1e-6, region.size / rg / _STEPS_TO_THE_BOUNDARY)):.3g}")
    budget = max(_PATIENCE * rough_escape_time(field, rg, region), _STEPS_TO_ESCAPE * dt * rg)
    budget = min(budget, 1e14 * dt * rg, 1e11 * field.eddy_size)
    return {"dt": dt, "t_max": float(f"{budget:.2g}"), "particles": 4096, "realisations": 16, "keep": 0}
