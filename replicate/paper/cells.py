"""The runs that several modules share."""

from typing import Any

from replicate.paper.catalogue import cell, field_lines, variant

_RIGIDITIES = (
    *(8.9e-5, 4.45e-4, 8.9e-4, 2.67e-3, 4.45e-3, 7.12e-3, 8.9e-3, 1.78e-2, 2.67e-2, 4.45e-2, 5.34e-2),
    *(7.12e-2, 8.9e-2, 0.178, 0.267, 0.445, 0.712, 0.89, 1.78, 2.67, 4.45),
)
_LOWEST_RIGIDITY = {0.2: 4.45e-3, 0.5: 8.9e-5, 0.8: 4.45e-4}

TABLE_1 = tuple(cell(rg, eta) for eta, lowest in _LOWEST_RIGIDITY.items() for rg in _RIGIDITIES if rg >= lowest)
_FEWER = {"particles": 160}  # an hour for the longest, and errors of about 5%
BEYOND = tuple(
    variant(rg, eta, "", edition=2, **(_FEWER if rg < 1e-4 else {}))
    for eta, lowest in _LOWEST_RIGIDITY.items()
    for rg in _RIGIDITIES
    if rg < lowest
)
"""The cells that Table 1 leaves empty."""
TABLE_2 = tuple(cell(rg, 1) for rg in (4.45e-4, 2.67e-3, 2.67e-2, 8.9e-2, 0.267, 0.89, 2.67, 4.45))

BY_ETA = tuple(cell(8.9e-3, eta) for eta in (0.1, 0.2, 0.5, 0.8))
BY_RIGIDITY = tuple(cell(rg, 0.5) for rg in (8.9e-5, 8.9e-4, 8.9e-3, 8.9e-2, 0.89, 4.45))

FIELD_LINES = {eta: field_lines(eta) for eta in (0.091, 0.5)}
HARMONIC = {rg: cell(rg, 0.5, "harmonic", field="harmonic", modes=4096) for rg in (0.089, 0.89)}

# One starting point in each realisation, so that the three differ as the paper's do.
SOLVERS = {
    solver: cell(
        0.089, 0.1, solver, "solvers", solver=solver, start="point", realisations=3, particles=12288, t_max=200
    )
    for solver in ("boris", "dopri5")
}
# To Ωt = 1e5.
_BRIEF: dict[str, Any] = {"t_max": 89, "particles": 32, "realisations": 2}
SPEED_LOSS = {
    tolerance: variant(8.9e-4, 0.5, f"tolerance{tolerance:.0e}", solver="dopri5", tolerance=tolerance, **_BRIEF)
    for tolerance in (1e-3, 1e-4, 1e-5, 1e-6)
}

# The weight is what a complex-to-real FFT of independent modes gives. It is never fitted.
HALF = {"plane_power": 0.5, "keep": 4}
HALF_PLANE = tuple(variant(spec.rg, spec.eta, "half-plane", **HALF) for spec in TABLE_1 if spec.rg >= 8.9e-4)
HALF_PLANE_LINES = {eta: field_lines(eta, "half-plane", **HALF) for eta in FIELD_LINES}
