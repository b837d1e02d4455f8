"""The rules that turn (rg, η, γ) into a full run. They rest on scalings and on our own runs alone."""

import math
from typing import Any

from replicate.reading.numbers import read_switch
from replicate.runs.parameters import FIELD_LINE_SOLVERS, Parameters, checked
from replicate.transport.layout import MAX_LEVELS
from replicate.turbulence.grid import GridLayout
from replicate.turbulence.spectrum import LEVEL_RATIO, Spectrum

KOLMOGOROV = 5 / 3
TOLERANCE = 1e-5
WINDOWS_PER_RUN = 8
"""A default run lasts this many settling times, so that a later window can check the one in use."""

_FIELD_LINE_SETTLING = 100.0
_OMEGA_DT = 0.3
_LONGEST_STEP = 0.05  # at large rg the turbulence sets the step, not the gyration

PAPER_LEVELS = 16
LITERAL = {
    "large_levels": MAX_LEVELS,
    "shared_tiles": False,
    "packed_nodes": False,
    "rotate": False,
    "compensate": False,
}
# A plane's share of the power grows as the tile shrinks, so the levels that matter have the paper's size.
_ALIGNED = {"rotate": False, "large_levels": 3}


def settling_of(parameters: Parameters) -> tuple[float, float]:
    if parameters.field_lines:
        return _FIELD_LINE_SETTLING, _FIELD_LINE_SETTLING
    return settling_times(parameters.rg, parameters.eta, parameters.gamma)


def settling_times(rg: float, eta: float, gamma: float) -> tuple[float, float]:
    """The vt after which d∥ and d⊥ are within a few per cent of their limits; see docs/method.md."""
    # Resonant scattering and small-angle scattering, good to a factor of 1.5 or so.
    mean_free_path = (3 * (1 - 0.8 * eta) * rg ** (2 - gamma) + 4 * rg**2) / eta
    # Particles retrace their field lines until they have wandered off them.
    subdiffusion = 6 * eta**-0.6 * rg ** (gamma - 2 - 4 / 15)
    # Field lines wander along z too, which matters only when λ∥ is not much longer than λ⊥.
    return 6 * mean_free_path + eta**4 * subdiffusion, 6 * mean_free_path + subdiffusion


def choose_parameters(
    rg: float, eta: float, gamma: float = KOLMOGOROV, *, literal: bool = False, **chosen: Any
) -> Parameters:
    """Fill in every parameter that `chosen` leaves out or sets to None."""
    rg, eta, gamma = checked("rg", rg), checked("eta", eta), checked("gamma", gamma)
    chosen = {name: checked(name, value) for name, value in chosen.items() if value is not None}
    literal = literal is not None and read_switch(literal, "literal")
    solver = chosen.get("solver", "boris")
    field_lines = solver in FIELD_LINE_SOLVERS
    longest = Spectrum(eta, gamma).longest_wavelength
    # Waves shorter than a step would only be aliased into noise.
    smallest_scale = 1e-2 if field_lines else min(rg * min(chosen.get("dt", _OMEGA_DT), _OMEGA_DT), 0.15)
    levels = PAPER_LEVELS if literal else math.ceil(math.log(longest / smallest_scale, LEVEL_RATIO))
    particles = chosen.get("particles", 1024)
    stationary = chosen.get("start") != "point" and solver != "unit-field-line"
    settling = _FIELD_LINE_SETTLING if field_lines else settling_times(rg, eta, gamma)[1]
    defaults = {
        **vars(GridLayout(min(levels, MAX_LEVELS))),
        **(_ALIGNED if chosen.get("plane_power", 1) != 1 else {}),
        **(LITERAL if literal else {}),
        "solver": solver,
        "dt": 1e-3 if field_lines else float(f"{min(_OMEGA_DT, _LONGEST_STEP / rg):.3g}"),
        "tolerance": TOLERANCE,
        "t_max": float(f"{WINDOWS_PER_RUN * settling:.3g}"),
        "particles": particles,
        "realisations": min(32, max(8, particles // 16), particles),
        "seed": 0,
        "start": "uniform",
        "origins": "all" if stationary else "first",
        "keep": 64,
        "field": "grid",
        "modes": 1024,
    }
    return Parameters(rg=1.0 if field_lines else rg, eta=eta, gamma=gamma, **(defaults | chosen))
