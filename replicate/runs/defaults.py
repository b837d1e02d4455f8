"""The rules that turn (rg, η, γ) into a full run. They rest on scalings and on our own runs alone."""

import math
from typing import Any

from replicate.runs.parameters import FIELD_LINE_SOLVERS, Parameters, checked
from replicate.turbulence.grid import GridLayout
from replicate.turbulence.spectrum import LEVEL_RATIO, Spectrum

KOLMOGOROV = 5 / 3
WINDOWS_PER_RUN = 8
"""A default run lasts this many settling times, so that a later window can check the one in use."""

PAPER_LEVELS = 16
LITERAL = {
    "large_levels": 32,
    "shared_tiles": False,
    "packed_nodes": False,
    "rotate": False,
    "compensate": False,
}


def settling_times(rg: float, eta: float, gamma: float) -> tuple[float, float]:
    return 100.0, 100.0


def choose_parameters(
    rg: float, eta: float, gamma: float = KOLMOGOROV, *, literal: bool = False, **chosen: Any
) -> Parameters:
    """Fill in every parameter that `chosen` leaves out or sets to None."""
    rg, eta, gamma = checked("rg", rg), checked("eta", eta), checked("gamma", gamma)
    chosen = {name: checked(name, value) for name, value in chosen.items() if value is not None}
    solver = chosen.get("solver", "boris")
    field_lines = solver in FIELD_LINE_SOLVERS
    longest = Spectrum(eta, gamma).longest_wavelength
    smallest_scale = 1e-2 if field_lines else min(rg / 10, 0.15)
    levels = PAPER_LEVELS if literal else math.ceil(math.log(longest / smallest_scale, LEVEL_RATIO))
    particles = chosen.get("particles", 1024)
    stationary = chosen.get("start") != "point" and solver != "unit-field-line"
    defaults = {
        **vars(GridLayout(levels)),
        **(LITERAL if literal else {}),
        "solver": solver,
        "dt": 1e-3 if field_lines else min(0.2, 0.05 / rg),
        "tolerance": 1e-5,
        "t_max": WINDOWS_PER_RUN * settling_times(rg, eta, gamma)[1],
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
