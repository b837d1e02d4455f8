"""Predictions for the plateau of C(t), between a few gyrations and the scattering time."""

import numpy as np


def von_mises_fisher_plateau(eta: float) -> float:
    """The paper's estimate: ⟨cos²θ⟩ for a von Mises–Fisher spread σ of directions, tan σ = δB/B0."""
    variance = np.arcsin(np.sqrt(eta)) ** 2
    return float(1 + 2 * variance**2 - 2 * variance / np.tanh(1 / variance))


def gaussian_plateau(eta: float) -> float:
    """⟨Bz²/B²⟩ for Gaussian turbulence: exact as rg → 0, and never below 1/3."""
    return _alignment_moment(eta, 1)


def plateau_scatter(eta: float) -> float:
    """How much Bz²/B² varies from one point to another."""
    return float(np.sqrt(_alignment_moment(eta, 2) - _alignment_moment(eta, 1) ** 2))


def _alignment_moment(eta: float, power: int) -> float:
    """⟨(Bz²/B²)^power⟩, by the midpoint rule in δB along and across B0, in standard deviations."""
    along, across = np.meshgrid(np.arange(-6.995, 7, 0.01), np.arange(0.005, 7, 0.01), sparse=True)
    density = across * np.exp(-(across**2 + along**2) / 2)
    vertical = (np.sqrt(3 * (1 - eta) / eta) + along) ** 2
    return float(np.average((vertical / (vertical + across**2)) ** power, weights=density))
