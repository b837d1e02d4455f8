"""The harmonic method: turbulence as a sum of plane waves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from replicate.turbulence.spectrum import Spectrum
from replicate.turbulence.streams import Purpose, Streams


@dataclass(frozen=True, eq=False)
class HarmonicField:
    """B(r) = B0 ẑ + Σ aₙ cos(kₙ·r + βₙ)."""

    mean_field: float
    wavevectors: NDArray[np.float64]  # (mode, 3)
    phases: NDArray[np.float64]  # (mode,)
    amplitudes: NDArray[np.float64]  # (mode, 3)

    def __call__(self, position: NDArray[np.float64]) -> NDArray[np.float64]:
        """B at positions of shape (3, n)."""
        field = self.amplitudes.T @ np.cos(self.wavevectors @ position + self.phases[:, None])
        field[2] += self.mean_field
        return field


def harmonic_field(spectrum: Spectrum, levels: int, modes: int, streams: Streams) -> HarmonicField:
    """Draw modes spaced evenly in ln k, over the wavelengths that `levels` grids would span.

    aₙ = √2 Aₙ ξₙ, where Aₙ² is the variance in mode n's band. The direction of kₙ is isotropic, with
    polar angles θ and φ, and ξₙ = cos α θ̂ + sin α φ̂ with α uniform: the polarisation of
    Tautz & Dosch (2013, Phys. Plasmas 20, 022302), as given in the paper's Section 2.2.1.
    """
    random = streams.generator(Purpose.MODES)
    edges = np.geomspace(spectrum.level_edge(0), spectrum.level_edge(levels), modes + 1)
    wavenumbers = 2 * np.pi / np.sqrt(edges[:-1] * edges[1:])
    variances = -np.diff(spectrum.variance_below(edges))

    cos_theta = random.uniform(-1, 1, modes)
    sin_theta = np.sqrt(1 - cos_theta**2)
    phi, alpha, phases = random.uniform(0, 2 * np.pi, (3, modes))
    along = np.array([sin_theta * np.cos(phi), sin_theta * np.sin(phi), cos_theta])
    theta_hat = np.array([cos_theta * np.cos(phi), cos_theta * np.sin(phi), -sin_theta])
    phi_hat = np.array([-np.sin(phi), np.cos(phi), np.zeros(modes)])
    polarisation = np.cos(alpha) * theta_hat + np.sin(alpha) * phi_hat
    amplitudes = np.sqrt(2 * variances) * polarisation
    return HarmonicField(spectrum.mean_field, (wavenumbers * along).T, phases, amplitudes.T)
