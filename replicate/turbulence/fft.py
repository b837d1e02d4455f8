"""A tile's nodes from its modes by FFT, as runs of edition 1 have them."""

import sys
import threading
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from replicate.arrays import Complexes, Singles
from replicate.turbulence.tile import band

_importing = threading.Lock()


@cache
def _pyfftw() -> Any:
    """Leave out its Dask interface, whose import is slow and imports CuPy, which fails if HOME cannot be written."""
    modules: dict[str, Any] = sys.modules
    with _importing:
        hidden = modules.setdefault("dask.array.fft", None) is None
        try:
            return import_module("pyfftw")
        finally:
            if hidden:
                del modules["dask.array.fft"]


def tile_nodes(size: int, modes: Complexes) -> Singles:
    """The axes are (component, z, y, x)."""
    pyfftw = _pyfftw()
    x, y, z = band(size)
    spectrum = pyfftw.zeros_aligned((3, size, size, size // 2 + 1), np.complex64)
    nodes = pyfftw.empty_aligned((3, size, size, size), np.float32)
    # A measured plan depends on timing, and its rounding with it.
    plan = pyfftw.FFTW(spectrum, nodes, axes=(1, 2, 3), direction="FFTW_BACKWARD", flags=["FFTW_ESTIMATE"])
    spectrum[:, z, y, x] = modes
    plane = x == 0
    spectrum[:, -z[plane], -y[plane], 0] = modes[:, plane].conj()
    plan.execute()
    return nodes
