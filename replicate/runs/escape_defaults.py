"""The defaults of a run in which particles are followed until they leave a region."""

from typing import Any

from replicate.fields.model import FieldModel
from replicate.transport.regions import Region

_STEPS_TO_THE_BOUNDARY = 20
_PATIENCE, _AFFORDABLE_STEPS = 50, 2**20  # particles that have left cost nothing, so the budget can be generous


def rough_escape_time(field: FieldModel, rg: float, region: Region) -> float:
    """This serves budgets and progress alone. It takes any field for the paper's, and is good to a factor of 3."""
    eddy, eta = min(field.spectrum.scale, field.spectrum.outer_scale()), field.eta
    along = eddy * (3 * (1 - 0.8 * eta) * (rg / eddy) ** (1 / 3) + 4 * (rg / eddy) ** 2) / eta
    across = min(along * 0.2 * eta**2.8 / (1 - 0.8 * eta**2), eddy * eta / (4 * (1 - eta) + 1e-12))
    path = {"along": along, "across": across, "sphere": (along + 2 * across) / 3}[region.name]
    return region.diffusion_time(path / 3) + 3 * region.size


def escape_defaults(field: FieldModel, rg: float, region: Region, dt: float | None = None) -> dict[str, Any]:
    """The keys are flat names. Many particles share a field, so that SIMD registers stay full while they leave."""
    dt = dt or float(f"{min(field.dt(rg), max(1e-6, region.size / rg / _STEPS_TO_THE_BOUNDARY)):.3g}")
    budget = max(_PATIENCE * rough_escape_time(field, rg, region), _AFFORDABLE_STEPS * dt * rg)
    budget = min(budget, 1e14 * dt * rg, 1e11 * field.eddy_size)
    return {"dt": dt, "t_max": float(f"{budget:.2g}"), "particles": 4096, "realisations": 16, "keep": 0}
