"""The harmonic method: turbulence as a sum of plane waves."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from replicate.arrays import Floats, Mask
from replicate.turbulence import portable
from replicate.turbulence.composite import Composite
from replicate.turbulence.polarisation import EQUAL, before_helicity, polarised_angle
from replicate.turbulence.spectrum import Spectrum
from replicate.turbulence.streams import Purpose, Streams


@dataclass(frozen=True, eq=False)
class HarmonicField:
    """B(r) = B0 ẑ + Σ aₙ cos(kₙ·r + βₙ)."""

    mean_field: float
    wavevectors: Floats  # (mode, 3)
    phases: Floats  # (mode,)
    amplitudes: Floats  # (mode, 3)
    smooth: bool = True  # or the kernel may take a quicker cosine, which has slight kinks

    def __call__(self, position: Floats) -> Floats:
        """B at positions of shape (3, n)."""
        field = self.amplitudes.T @ np.cos(self.wavevectors @ position + self.phases[:, None])
        field[2] += self.mean_field
        return field

    def __neg__(self) -> "HarmonicField":
        return replace(self, mean_field=-self.mean_field, amplitudes=-self.amplitudes)


def harmonic_field(
    spectrum: Spectrum,
    levels: int,
    modes: int,
    streams: Streams,
    helicity: float = 0.0,
    composite: Composite | None = None,
    smooth: bool = True,
    polarisation: float = EQUAL,
) -> HarmonicField:
    """Draw modes spaced evenly in ln k, over the wavelengths that `levels` grids would span.

    aₙ = √2 Aₙ ξₙ, where Aₙ² is the variance in mode n's band. The direction of kₙ is isotropic, with
    polar angles θ and φ, and ξₙ = cos α θ̂ + sin α φ̂ with α uniform: the polarisation of
    Tautz & Dosch (2013, Phys. Plasmas 20, 022302), as given in the paper's Section 2.2.1.
    φ̂ is Alfvénic, and α is bunched so as to give it the share `polarisation`.
    With helicity, a second term a quarter of a wave later makes each mode elliptical.
    """
    random = streams.generator(Purpose.MODES)
    cos_theta = random.uniform(-1, 1, modes)
    phi, alpha, phases = random.uniform(0, 2 * np.pi, (3, modes))
    if composite is None:
        edges, variances = _bands(spectrum, spectrum.level_edge(0), levels, modes)
        wavenumbers, helical = 2 * np.pi / np.sqrt(edges[:-1] * edges[1:]), np.full(modes, True)
    else:
        wavenumbers, variances, helical = _composite_modes(spectrum, levels, modes, composite, random)
        cos_theta, alpha = helical.astype(float), np.where(helical, alpha, np.pi / 2)

    sin_theta = np.sqrt(1 - cos_theta**2)
    (cos_phi, cos_alpha), (sin_phi, sin_alpha) = portable.cos_sin([phi, alpha])
    if polarisation != EQUAL:
        cos_alpha, sin_alpha = polarised_angle(cos_alpha, sin_alpha, before_helicity(polarisation, helicity))
    along = np.array([sin_theta * cos_phi, sin_theta * sin_phi, cos_theta])
    theta_hat = np.array([cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta])
    phi_hat = np.array([-sin_phi, cos_phi, np.zeros(modes)])
    direction = cos_alpha * theta_hat + sin_alpha * phi_hat
    wavevectors, amplitudes = wavenumbers * along, np.sqrt(2 * np.maximum(variances, 0)) * direction
    if helicity:
        more, less = np.sqrt(1 + helical * helicity), np.sqrt(1 - helical * helicity)
        second = ((more - less) / 2 * np.cross(along, amplitudes, axis=0))[:, helical]
        wavevectors = np.hstack([wavevectors, wavevectors[:, helical]])
        amplitudes = np.hstack([(more + less) / 2 * amplitudes, second])
        phases = np.append(phases, phases[helical] + np.pi / 2)
    return HarmonicField(spectrum.mean_field, wavevectors.T, phases, amplitudes.T, smooth)


@lru_cache(maxsize=8)
def _bands(spectrum: Spectrum, longest: float, levels: int, count: int) -> tuple[Floats, Floats]:
    """Their edges in wavelength, and their variances. A band beyond the first level holds all longer waves too."""
    edges = portable.geomspace(longest, spectrum.level_edge(levels), count + 1)
    first = np.inf if longest > spectrum.level_edge(0) else longest
    return edges, -np.diff(spectrum.variance_below(np.append(first, edges[1:])))


def _composite_modes(
    spectrum: Spectrum, levels: int, modes: int, composite: Composite, random: np.random.Generator
) -> tuple[Floats, Floats, Mask]:
    """Wavenumbers, variances, and which are the slab's. Each lies at random in its band, so that none is favoured."""
    fraction = composite.slab_fraction
    in_slab = modes if fraction == 1 else modes // 2 * (fraction > 0)
    # The slab's first mode stands for all the waves that are longer than a particle's path.
    outermost = max(spectrum.level_edge(0), 8 * composite.reach * spectrum.reaches_zero)

    def drawn(count: int, own: Spectrum, longest: float, own_levels: int, unit: float) -> tuple[Floats, Floats]:
        edges, variances = _bands(own, longest, own_levels, count)
        lowest = 2 * np.pi / (unit * edges[:-1])
        return lowest * portable.power(edges[:-1] / edges[1:], random.uniform(size=count)), variances

    of_2d, levels_2d = composite.spectrum_2d or spectrum, composite.levels_2d(spectrum, levels)
    slab = drawn(in_slab, spectrum, outermost, levels, 1.0)
    plane = drawn(modes - in_slab, of_2d, of_2d.level_edge(0), levels_2d, composite.scale_2d)
    (wavenumbers, variances), is_slab = np.hstack([slab, plane]), np.arange(modes) < in_slab
    return wavenumbers, np.where(is_slab, fraction, 1 - fraction) * variances, is_slab
