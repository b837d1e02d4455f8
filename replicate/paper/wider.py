"""The runs that go beyond the paper's spectrum, turbulence levels and rigidities."""

import math
from typing import Any

from replicate.analysis.entries import KRAICHNAN
from replicate.paper.catalogue import RunSpec, variant
from replicate.runs.windows import WINDOWS_PER_RUN, settling_times
from replicate.turbulence.spectrum import KOLMOGOROV

_RIGIDITIES = (4.45, 1.78, 0.89, 0.445, 0.178, 0.089, 0.0267, 8.9e-3, 2.67e-3)
_STEPS_PER_RUN = 2.5e9  # half a minute of a core


def _run(rg: float, eta: float, gamma: float, label: str, **options: Any) -> RunSpec:
    if gamma != KOLMOGOROV:
        label, options = f"gamma{gamma}_{label}", {"gamma": gamma, **options}
    return variant(rg, eta, label, edition=2, tensor=True, keep=1, **options)


def _affordable(rg: float, duration: float, most: int) -> dict[str, int]:
    steps = duration / min(0.3 * rg, 0.02)
    return {"particles": min(most, max(256, 256 * math.floor(_STEPS_PER_RUN / steps / 256))), "realisations": 16}


def _full(rg: float, eta: float, gamma: float, label: str = "wider") -> RunSpec:
    duration = WINDOWS_PER_RUN * settling_times(rg, eta, gamma)[1]
    return _run(rg, eta, gamma, label, **_affordable(rg, duration, 8192))


def _short(rg: float, eta: float, gamma: float, label: str, particles: int = 0, **options: Any) -> RunSpec:
    """About 32 mean free paths, which is enough for the drift and for the first plateau of d∥."""
    guess = (3 * (1 - 0.8 * eta) * rg ** (2 - gamma) * (rg / 1e-3) ** -0.05 + 4 * rg**2) / eta
    duration = float(f"{32 * guess:.2g}")
    if particles:
        effort = {"particles": particles, "realisations": min(32, particles // 16)}
    else:  # the drift is a small part of the motion at low rigidity
        effort = _affordable(rg, duration, 65536 if rg < 0.1 else 8192)
    return _run(rg, eta, gamma, label, t_max=duration, **effort, **options)


FULL = (
    *(_full(rg, eta, KOLMOGOROV) for eta in (0.05, 0.1, 0.95) for rg in _RIGIDITIES),
    *(_full(rg, 1, KOLMOGOROV) for rg in (1.78, 0.445, 0.178, 8.9e-3)),
    *(_full(rg, eta, KRAICHNAN) for eta in (0.1, 0.5) for rg in _RIGIDITIES[:-1]),
    *(_full(rg, eta, KRAICHNAN) for eta in (0.05, 0.2, 0.8, 0.95, 1) for rg in _RIGIDITIES),
)
DRIFT = (
    *(_short(rg, eta, KOLMOGOROV, "drift") for eta in (0.2, 0.5, 0.8) for rg in _RIGIDITIES),
    *(_short(rg, 0.95, KOLMOGOROV, "drift") for rg in (0.0267, 8.9e-3)),
    *(_short(8.9e-3, eta, KRAICHNAN, "drift") for eta in (0.5, 0.8, 0.95)),
)
"""Runs for the drift alone, where the other runs lack it or give it too roughly."""
BETWEEN = tuple(
    _full(*point, "between")
    for point in (
        (0.015, 0.65, 1.55),
        (0.05, 0.35, 1.6),
        (0.13, 0.98, 1.58),
        (0.3, 0.07, 1.58),
        (0.6, 0.15, 1.63),
        (1.2, 0.9, 1.55),
        (2.5, 0.99, 1.62),
    )
)
"""Runs that lie between the entries in rg, η and γ. They only test `estimate`, which never sees them."""

_PARTICLES = {
    (KOLMOGOROV, 8.9e-5): {0.05: 1024, 0.2: 2048, 0.5: 4096, 0.8: 4096},
    (KRAICHNAN, 8.9e-5): {0.05: 2048, 0.2: 4096, 0.5: 4096, 0.8: 4096},
    (KRAICHNAN, 1e-6): {0.05: 512, 0.2: 1024, 0.5: 2048, 0.8: 2048},
    (KOLMOGOROV, 1e-6): {0.5: 1024, 0.8: 1024, 0.2: 512, 0.05: 256},
    (KRAICHNAN, 1e-8): {0.5: 768, 0.8: 768, 0.2: 384},
    (KOLMOGOROV, 1e-8): {0.5: 384, 0.8: 384, 0.2: 128},
}
PLATEAUS = tuple(
    _short(rg, eta, gamma, "plateau", particles)
    for (gamma, rg), by_eta in _PARTICLES.items()
    for eta, particles in by_eta.items()
)
CHECKED_RG = 8.9e-6
NUMERICS = {
    eta: {
        "default": _short(CHECKED_RG, eta, KOLMOGOROV, "plateau", particles),
        "fine": _short(CHECKED_RG, eta, KOLMOGOROV, "plateau-fine", particles, dt=0.1, levels=18),
        "waves": _short(CHECKED_RG, eta, KOLMOGOROV, "plateau-waves", particles // 4, field="harmonic", modes=2048),
    }
    for eta, particles in ((0.5, 2048), (0.2, 1024))
}
