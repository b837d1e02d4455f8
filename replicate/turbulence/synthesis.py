"""A tile's words from its modes, by a sum over the band alone.

The band fills a thirtieth of the cube of wavevectors, so three small matrix products beat an FFT, and need no
cube of scratch. In the basis cas = cos + sin, the series is real and separable:
B(x, y, z) = Σ T(i, j, k) cas(2πix/n) cas(2πjy/n) cas(2πkz/n).
"""

from functools import cache

import numpy as np

from replicate.arrays import Complexes, Singles, Words
from replicate.compiled import chosen_instruction_set, core
from replicate.turbulence import portable
from replicate.turbulence.tile import band

PACKED_UNIT = 5.7 / np.sqrt(3) / 2**31
"""For a field of unit variance, a packed component reaches 5.7σ: one node in some tiles is clipped."""


@cache
def _basis_and_places(size: int) -> tuple[Singles, Words]:
    """The basis by (node, wave), for waves from −highest up, and each mode's place among those, by (mode, axis)."""
    highest = int(np.abs(band(size)).max())
    angle = 2 * np.pi * np.outer(np.arange(size), np.arange(-highest, highest + 1)) / size
    return np.add(*portable.cos_sin(angle)).astype(np.float32), (band(size).T + highest).astype(np.int32, order="C")


def synthesise(size: int, sets: Complexes, packed: bool, out: Words) -> None:
    """Fill the first `size`³ nodes of `out`, by (z, y, x, word), from modes by (set, component, `band(size)`).

    There is one set, or else four that are packed.
    """
    basis, places = _basis_and_places(size)
    parts = portable.as_parts(sets)
    core.synthesise(chosen_instruction_set(), parts, places, basis, 0.5 / (PACKED_UNIT if packed else 1), packed, out)
