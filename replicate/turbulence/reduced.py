"""From the spectrum P(k) that a probe measures along a line to the E(k) of the waves that it flies through.

P is the sum over the three components of B. Each wave adds to it at the projection of its wave vector on the line.
Differentiating P would amplify its noise, so a smooth E is fitted through that projection instead.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from replicate.arrays import Floats, Rows
from replicate.errors import ReplicateError

FLOW_ANGLE = 45
"""The degrees between the line and B0, as for Parker's spiral at 1 au."""

_BINS, _KNOTS, _POINTS = 12, 8, 100  # in a decade: of the data, of the fitted ln E, and of the integrals
_BEYOND = 2 * np.log(10)  # shorter waves than the table's also add to it, and the last slope stands for them
_LEAST_ERROR = 0.005  # of ln P in a bin
_USUAL_BEND = 0.5  # the change in the slope of ln E from knot to knot that costs as much as one standard error


class Geometry(NamedTuple):
    words: str
    share_below: Callable[[Floats], Floats]  # of the power at k, that which is seen below a given fraction of k


def isotropic() -> Geometry:
    return Geometry("isotropic waves, for which E = −k dP/dk", lambda fraction: np.minimum(fraction, 1))


def slab_and_2d(slab_fraction: float) -> Geometry:
    cos, sin = np.cos(np.radians(FLOW_ANGLE)), np.sin(np.radians(FLOW_ANGLE))

    def share_below(fraction: Floats) -> Floats:
        slab = np.clip(0.5 + np.log(fraction / cos) * _POINTS / np.log(10), 0, 1)  # a step, one point wide
        return slab_fraction * slab + (1 - slab_fraction) * 2 / np.pi * np.arcsin(np.minimum(fraction / sin, 1))

    return Geometry(
        f"{slab_fraction:.0%} slab and otherwise 2D modes, with the flow at {FLOW_ANGLE}° to B0", share_below
    )


def unreduced(rows: Rows, geometry: Geometry) -> tuple[Rows, float]:
    """E(k) over the range of `rows`, and the rms relative misfit of its P to theirs, beyond their noise.

    The results keep far fewer digits than the fit has, since its last places depend on the processor.
    """
    from scipy.optimize import least_squares  # slow to import

    logs = np.log([row for row in rows if row[1] > 0])
    if len(logs) < 2:
        raise ReplicateError("A spacecraft's spectrum needs power in two rows or more, to be turned into E(k).")
    if len(logs) == 2:
        logs = np.linspace(logs[0], logs[1], 3)
    (first, _), (last, _) = logs[0], logs[-1]
    x, y, error = _binned(logs[:, 0] - first, logs[:, 1] - logs[:, 1].max())
    inner = max(2, round((last - first) * _KNOTS / np.log(10)))
    spacing, step = (last - first) / inner, np.log(10) / _POINTS
    knots, points = spacing * np.arange(inner + 1), np.arange(-step, last - first + _BEYOND, step)
    left = np.minimum(np.maximum(points, 0) // spacing, inner - 1).astype(int)
    spread = np.zeros((len(points), len(knots)))  # from ln E at the knots to ln E at the points
    spread[np.arange(len(points)), left + 1] = along = points / spacing - left
    spread[np.arange(len(points)), left] = 1 - along
    low, high = (np.exp(x[:, None] + side * step / 2 - points) for side in (-1, 1))
    seen = (geometry.share_below(high) - geometry.share_below(low)) * np.exp(points - x[:, None])
    bends = np.diff(np.eye(len(knots)), 2, axis=0) / spacing / _USUAL_BEND

    def terms(log_energy: Floats) -> Floats:
        return seen * np.exp(np.clip(spread @ log_energy, -600, 100))

    def residuals(log_energy: Floats) -> Floats:
        return np.concatenate([(np.log(terms(log_energy).sum(axis=1)) - y) / error, bends @ log_energy])

    def jacobian(log_energy: Floats) -> Floats:
        each = terms(log_energy)
        return np.vstack([each @ spread / (each.sum(axis=1) * error)[:, None], bends])

    fit = least_squares(residuals, np.interp(knots, x, y), jacobian, method="lm", xtol=1e-12, ftol=1e-14, max_nfev=500)
    misfit = np.sqrt(max(0, np.mean((fit.fun[: len(x)] ** 2 - 1) * error**2)))
    energy = np.exp(np.maximum(np.round(fit.x - fit.x.max(), 2), -200))
    rounded = ((float(f"{k:.5g}"), float(f"{e:.4g}")) for k, e in zip(np.exp(first + knots), energy, strict=True))
    return tuple(rounded), misfit


def _binned(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """The means of x and y in bins, and the error of y, from how far points lie off their neighbours' line."""
    share = (x[1:-1] - x[:-2]) / (x[2:] - x[:-2])
    off = (y[1:-1] - (1 - share) * y[:-2] - share * y[2:]) / np.sqrt(1 + share**2 + (1 - share) ** 2)
    _, bins, counts = np.unique(np.floor(x * _BINS / np.log(10) + 0.4567), return_inverse=True, return_counts=True)
    # Averaged spectra are noisiest at their longest waves, so the noise is judged among each bin's nearest points.
    middles = np.cumsum(counts) - counts // 2
    reach = np.maximum(counts, 12)
    noise = [np.sqrt(np.mean(off[max(0, at - n) : at + n] ** 2)) for at, n in zip(middles, reach, strict=True)]
    error = np.hypot(noise / np.sqrt(counts), _LEAST_ERROR)
    return np.bincount(bins, x) / counts, np.bincount(bins, y) / counts, error
