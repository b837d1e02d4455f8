"""Predictions for the plateau of C(t), between a few gyrations and the scattering time."""

import numpy as np
from scipy.integrate import dblquad


def von_mises_fisher_plateau(eta: float) -> float:
    """The paper's estimate: ⟨cos²θ⟩ for a von Mises–Fisher spread σ of directions, tan σ = δB/B0."""
    variance = np.arcsin(np.sqrt(eta)) ** 2
    return float(1 + 2 * variance**2 - 2 * variance / np.tanh(1 / variance))


def gaussian_plateau(eta: float) -> float:
    """⟨Bz²/B²⟩ for Gaussian turbulence: exact as rg → 0, and never below 1/3."""
    mean, sigma = np.sqrt(1 - eta), np.sqrt(eta / 3)

    def integrand(across: float, along: float) -> float:
        density = across * np.exp(-(across**2 + along**2) / 2) / np.sqrt(2 * np.pi)
        return density / (1 + (sigma * across) ** 2 / max((mean + sigma * along) ** 2, 1e-300))

    return float(dblquad(integrand, -7, 7, 0, 7, epsabs=1e-6)[0])
