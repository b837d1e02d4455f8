"""One periodic cube of turbulence, holding one level's band of wavelengths."""

import sys
import threading
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from replicate.turbulence.spectrum import LEVEL_RATIO

CELLS_PER_LONGEST_WAVE = 16
"""The paper's resolution: its 128³ grids hold wavelengths from 1/8 to 1/20 of the box."""

_PACKED_SHIFTS = (0, 11, 22)
_importing = threading.Lock()


@cache
def band(size: int) -> NDArray[np.int64]:
    """The band's wavevectors, in waves per box, one of each ± pair. Shape (3, mode)."""
    lowest = size // CELLS_PER_LONGEST_WAVE
    highest = round(lowest * LEVEL_RATIO)
    x, y, z = waves = np.mgrid[0:highest, -highest:highest, -highest:highest].reshape(3, -1)
    square = x * x + y * y + z * z
    one_of_pair = (x > 0) | (y > 0) | ((y == 0) & (z > 0))
    return waves[:, one_of_pair & (square >= lowest**2) & (square < highest**2)]


def fourier_modes(
    size: int, gamma: float, random: np.random.Generator, plane_power: float = 1.0
) -> NDArray[np.complex128]:
    """Gaussian amplitudes on `band(size)`, transverse to k, with power ∝ k^(−γ−2) and unit variance.

    The modes with kz = 0 have `plane_power` times the power that isotropy gives them.
    """
    waves = band(size)
    length = np.linalg.norm(waves, axis=0)
    modes = random.standard_normal(waves.shape) + 1j * random.standard_normal(waves.shape)
    modes -= waves * (waves * modes).sum(axis=0) / length**2
    modes *= length ** (-gamma / 2 - 1)
    modes[:, waves[2] == 0] *= np.sqrt(plane_power)
    return modes / np.sqrt(2 * np.sum(np.abs(modes) ** 2))


@cache
def _pyfftw() -> Any:
    """Without its Dask interface, whose import is slow and imports CuPy, which fails if HOME cannot be written."""
    modules: dict[str, Any] = sys.modules
    with _importing:
        hidden = modules.setdefault("dask.array.fft", None) is None
        try:
            return import_module("pyfftw")
        finally:
            if hidden:
                del modules["dask.array.fft"]


def tile_nodes(
    size: int, gamma: float, compensate: bool, random: np.random.Generator, plane_power: float = 1.0
) -> NDArray[np.float32]:
    """The field on the nodes, with axes (component, z, y, x).

    Trilinear interpolation multiplies each mode by Π sinc²(kᵢΔx/2). `compensate` divides that out
    first, so that the interpolated field has the intended spectrum, where otherwise the nodes do.
    """
    pyfftw = _pyfftw()
    x, y, z = waves = band(size)
    modes = fourier_modes(size, gamma, random, plane_power)
    if compensate:
        modes /= np.prod(np.sinc(waves / size) ** 2, axis=0)
    spectrum = pyfftw.zeros_aligned((3, size, size, size // 2 + 1), np.complex64)
    nodes = pyfftw.empty_aligned((3, size, size, size), np.float32)
    # A measured plan depends on timing, and its rounding with it.
    plan = pyfftw.FFTW(spectrum, nodes, axes=(1, 2, 3), direction="FFTW_BACKWARD", flags=["FFTW_ESTIMATE"])
    spectrum[:, z, y, x] = modes
    plane = x == 0
    spectrum[:, -z[plane], -y[plane], 0] = modes[:, plane].conj()
    plan.execute()
    return nodes


def pack(nodes: NDArray[np.float32]) -> tuple[NDArray[np.int32], float]:
    """Round a node's components to 11, 11 and 10 bits of one word. Returns the words and their unit.

    A component is read as the whole word shifted left by 0, 11 or 22 bits, with no mask. So each is
    rounded knowing the bits that will trail it.
    """
    unit = 1.01 * float(max(nodes.max(), -nodes.min())) / 2**31
    words = np.zeros(nodes.shape[1:], np.int32)
    for plane, word in enumerate(words):  # a plane at a time stays in the cache
        for component, low_bit in ((2, 0), (1, 10), (0, 21)):
            shift = _PACKED_SHIFTS[component]
            target = nodes[component, plane] * np.float32(1 / (unit * 2**shift)) - word.astype(np.float32)
            digits = np.rint(target * np.float32(2.0**-low_bit)).astype(np.int32)
            if shift:
                digits &= 2 ** (32 - shift - low_bit) - 1
            word |= digits << low_bit
    return words, unit


def unpack(words: NDArray[np.int32]) -> NDArray[np.float64]:
    """The three components of packed words, along a new first axis, in the unit that `pack` gave."""
    return np.array([words << shift for shift in _PACKED_SHIFTS], float)
