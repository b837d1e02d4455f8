"""A cube to stand in for a user's snapshot."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft


def turbulent_cube(side: int) -> NDArray[np.float32]:
    """By (x, y, z, component): Kolmogorov turbulence from 4 waves in the box on, with η = 0.5 and an rms of 1."""
    whole = np.fft.fftfreq(side, 1 / side).astype(np.float32)
    k = np.array(np.meshgrid(whole, whole, np.abs(whole[: side // 2 + 1]), indexing="ij"))
    length = np.maximum(np.linalg.norm(k, axis=0), 1)
    modes = fft.rfftn(np.random.default_rng(0).standard_normal((3, side, side, side), np.float32), axes=(1, 2, 3))
    modes -= k * (k * modes).sum(axis=0) / length**2
    modes *= (length >= 4) * (length < side / 2) * length ** (-11 / 6)
    field = fft.irfftn(modes, axes=(1, 2, 3))
    field *= np.sqrt(0.5 / 3) / field.std(dtype=float)
    field[2] += np.sqrt(0.5)
    return np.ascontiguousarray(np.moveaxis(field, 0, -1))
