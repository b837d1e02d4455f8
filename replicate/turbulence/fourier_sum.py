"""A real Fourier series on a line or a square of nodes, with the same single-precision values on every processor."""

from functools import cache

import numpy as np

from replicate.arrays import Complexes, Floats, Integers, Singles
from replicate.turbulence import portable

_FFT_ERROR = 5e-15  # of the rms: over ten standard deviations


def real_series(modes: Complexes, size: int) -> Singles:
    """The inverse real FFT, unscaled, of `modes` by kx ≥ 0 or by (ky, kx ≥ 0). They end before kx = size/2.

    An FFT's last places depend on the processor. The few nodes whose rounding they could decide are summed directly.
    """
    nodes = np.fft.irfft(np.fft.ifft(modes, axis=0, norm="forward") if modes.ndim > 1 else modes, size, norm="forward")
    error = _FFT_ERROR * np.sqrt(2 * np.sum(modes.real**2 + modes.imag**2))
    rounded = (nodes + error).astype(np.float32)
    for node in np.flatnonzero(rounded != (nodes - error).astype(np.float32)):
        rounded.flat[node] = _summed(modes, size, np.array(np.unravel_index(node, nodes.shape)))
    return rounded


def _summed(modes: Complexes, size: int, node: Integers) -> float:
    waves = np.nonzero(modes)
    terms = modes[waves] * np.where(waves[-1] > 0, 2, 1)
    coarse, fine = _turns(size)
    many, few = np.divmod(node @ np.array(waves) % size, fine.shape[1])
    (cos_many, sin_many), (cos_few, sin_few) = coarse[:, many], fine[:, few]
    cos, sin = cos_many * cos_few - sin_many * sin_few, sin_many * cos_few + cos_many * sin_few
    return float(np.sum(terms.real * cos - terms.imag * sin))


@cache
def _turns(size: int) -> tuple[Floats, ...]:
    """cos and sin of 2πn/size, for n in coarse steps and within one step. A whole table could take 100 MB."""
    step = 1 << size.bit_length() // 2
    coarse = (np.arange(0, size, step) + size // 2) % size - size // 2  # small angles are rounded less
    return tuple(np.array(portable.cos_sin(2 * np.pi * n / size)) for n in (coarse, np.arange(step)))
