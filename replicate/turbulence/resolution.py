"""What a cube's resolution does to its field, and a filter that undoes the loss in interpolation.

The estimates weight each wave by its variance and its length, up to the resonant length. How steeply longer waves fall
out was chosen from twelve cases in four cubes, one of them Athena++'s, at rg = 1.1 to 6.4 cells. Wherever a measured
change of λ∥ was above 5%, its estimate was right to about a factor of two.
"""

import numpy as np

from replicate.arrays import Floats, Singles
from replicate.turbulence.cube import CubeFacts, interpolated_share, subgrid_spectrum
from replicate.turbulence.levels import repeat_first_planes
from replicate.turbulence.spectrum import KOLMOGOROV, Spectrum

# Linear interpolation multiplies a wave by (sin x/x)², where x = kΔ/2. This is the inverse, in powers of sin²x.
_INVERSE_RESPONSE = 1, 1 / 3, 8 / 45, 4 / 35, 128 / 1575
RESONANT_WAVELENGTH = 5.3
"""The wavelength in rg is 2π times a typical pitch-angle cosine."""


def sharpen(nodes: Singles) -> None:
    """Amplify the short waves of `Cube.nodes` in place, so that the interpolated field has the nodes' spectrum.

    Waves of four cells or more get their amplitude to 0.3%. The shortest get less, as their aliases would grow too.
    Differences, unlike an FFT, round alike on every processor.
    """
    for axis in range(3):
        for plane in np.moveaxis(nodes[:-1, :-1, :-1], (int(axis == 0), axis), (0, 1)):
            values = plane.astype(float, order="C")
            total = _INVERSE_RESPONSE[-1] * values
            for coefficient in _INVERSE_RESPONSE[-2::-1]:
                total = coefficient * values + (2 * total - np.roll(total, 1, 0) - np.roll(total, -1, 0)) / 4
            plane[...] = total
    repeat_first_planes(nodes)


def _scattering(spectrum: Spectrum, rg: float) -> tuple[Floats, Floats]:
    """Narrow bands of k, and how much each scatters: its variance times its wavelength, which tails off beyond rg."""
    edges = spectrum.longest_wavelength * np.geomspace(1e-5, 1, 400)
    lengths = np.sqrt(edges[1:] * edges[:-1])
    weights = lengths / (1 + (lengths / (RESONANT_WAVELENGTH * rg)) ** 3)
    return 2 * np.pi / lengths, np.diff(spectrum.variance_below(edges)) * weights


def interpolation_bias(facts: CubeFacts, box: float, rg: float, subgrid: Spectrum | None) -> float:
    """Roughly the share by which the loss in interpolation lengthens λ∥. A subgrid makes up for it where it acts."""
    k, scattering = _scattering(facts.spectrum(box), rg)
    kept = interpolated_share(facts, box, k)
    lost = scattering * (1 - kept) * (k < 2 * np.pi / subgrid.longest_wavelength if subgrid else 1)
    return float(lost.sum() / ((scattering * kept).sum() + (_scattering(subgrid, rg)[1].sum() if subgrid else 0)))


def unresolved_share(facts: CubeFacts, box: float, rg: float) -> float:
    """Roughly the share by which λ∥ would fall if the spectrum went on as Kolmogorov's below the resolution."""
    if (subgrid := subgrid_spectrum(facts, box, KOLMOGOROV)) is None:
        return 0.0
    k, scattering = _scattering(facts.spectrum(box), rg)
    added = _scattering(subgrid, rg)[1].sum()
    return float(added / (added + (scattering * interpolated_share(facts, box, k)).sum()))
