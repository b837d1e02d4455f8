"""One periodic cube of turbulence, holding one level's band of wavelengths."""

from functools import cache

import numpy as np

from replicate.arrays import Complexes, Floats, Integers, Singles, Words
from replicate.compiled import core
from replicate.turbulence import portable
from replicate.turbulence.polarisation import EQUAL, before_helicity, polarised
from replicate.turbulence.spectrum import LEVEL_RATIO, Spectrum

CELLS_PER_LONGEST_WAVE = 16
"""The paper's resolution: its 128³ grids hold wavelengths from 1/8 to 1/20 of the box."""

_PACKED_SHIFTS = (0, 11, 22)
_Z = np.array([0.0, 0.0, 1.0])


@cache
def band(size: int) -> Integers:
    """The band's wavevectors, in waves per box, one of each ± pair. Shape (3, mode)."""
    lowest = size // CELLS_PER_LONGEST_WAVE
    highest = round(lowest * LEVEL_RATIO)
    x, y, z = waves = np.mgrid[0:highest, -highest:highest, -highest:highest].reshape(3, -1)
    square = x * x + y * y + z * z
    one_of_pair = (x > 0) | (y > 0) | ((y == 0) & (z > 0))
    return waves.compress(one_of_pair & (square >= lowest**2) & (square < highest**2), axis=1)


@cache
def band_lengths(size: int) -> Floats:
    return np.linalg.norm(band(size), axis=0)


def amplitudes_of(spectrum: Spectrum, level: int, waves: Integers, size: int) -> Floats:
    """Wavevectors are by (axis, mode) in a level's band, and the scale is free. Each length is worked out once."""
    squares = (waves * waves).sum(axis=0)
    lengths = np.sqrt(np.arange(squares.min(), squares.max() + 1))
    return spectrum.mode_amplitudes(level, lengths, size // CELLS_PER_LONGEST_WAVE, len(waves))[squares - squares.min()]


def cell_means(waves: Integers, size: int) -> Floats:
    """sinc(kΔx/2), which is the mean of each wave over a cell."""
    return portable.sinc(np.arange(np.abs(waves).max() + 1) / size)[np.abs(waves)]


def fourier_modes(
    size: int,
    amplitudes: Floats,
    random: np.random.Generator,
    plane_power: float = 1.0,
    helicity: float = 0.0,
    polarisation: float = EQUAL,
    axis: Floats = _Z,
) -> Complexes:
    """Gaussian modes on `band(size)`, transverse to k, in proportion to `amplitudes` and with unit variance in all.

    The modes with kz = 0 have `plane_power` times the power that isotropy gives them. `polarisation` is the Alfvénic
    share, and `axis` the direction of B0 in the tile.
    """
    waves, length = band(size), band_lengths(size)
    drawn, modes = random.standard_normal((2, *waves.shape)), np.empty(waves.shape, complex)
    core.make_transverse(drawn, waves, _inverse_squares(size), amplitudes, portable.as_parts(modes))
    if plane_power != 1:
        modes[:, waves[2] == 0] *= np.sqrt(plane_power)
    if polarisation != EQUAL:
        modes = polarised(modes, waves, axis, before_helicity(polarisation, helicity))
    if helicity:
        modes = made_helical(modes, waves / length, helicity)
    return divided(modes, np.sqrt(2 * np.sum(portable.magnitude(modes) ** 2)) or 1)


@cache
def _inverse_squares(size: int) -> Floats:
    return 1 / band_lengths(size) ** 2


def divided(modes: Complexes, divisor: float | Floats) -> Complexes:
    """`modes`, divided in place. This rounds as NumPy's complex division does, in a tenth of its time."""
    modes *= 1 / divisor
    return modes


def made_helical(modes: Complexes, along: Floats, helicity: float) -> Complexes:
    """Give the shares (1 ± helicity)/2 of the power to the two circular polarisations, ∇ × B = ±kB."""
    more, less = np.sqrt(1 + helicity), np.sqrt(1 - helicity)
    curl = 1j * np.cross(along, modes, axis=0)
    return np.asarray((more + less) / 2 * modes + (more - less) / 2 * curl)


@cache
def trilinear_response(size: int) -> Floats:
    """Interpolation multiplies each mode by Π sinc²(kᵢΔx/2)."""
    return np.prod(cell_means(band(size), size) ** 2, axis=0)


@cache
def facet_weights(size: int) -> Complexes:
    """What turns each mode into its mean and three slopes over a cell, by least squares. Shape (4, 1, mode).

    They are divided by the share of the mode that the facets keep, which is over 99.7%.
    """
    angle = np.pi * band(size) / size
    mean = cell_means(band(size), size)
    cos = portable.cos_sin(np.pi * np.arange(size) / size)[0][np.abs(band(size))]
    tilt = np.divide(mean - cos, angle * mean, out=np.zeros(angle.shape), where=angle != 0)
    kept = np.prod(mean, axis=0) ** 2 * (1 + 3 * (tilt**2).sum(axis=0))
    return (np.prod(mean, axis=0) / kept * np.vstack([np.ones(len(kept)), 6j * tilt]))[:, None]


def pack(nodes: Singles) -> tuple[Words, float]:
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


def unpack(words: Words) -> Floats:
    """The three components of packed words, along a new first axis, in the unit that `pack` gave."""
    return np.array([words << shift for shift in _PACKED_SHIFTS], float)
