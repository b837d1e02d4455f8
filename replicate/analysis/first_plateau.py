"""The first plateau of d∥, which particles reach long before they leave their field lines. See docs/findings.md."""

import numpy as np

from replicate.analysis.asymptotic import window_blocks, window_mean, window_start
from replicate.analysis.statistics import Measured, jackknife, mean_over_blocks
from replicate.arrays import Floats
from replicate.runs.moments import Run

_WINDOW = 8  # it runs from this many of the plateau's own mean free paths to twice as many


def _blocks(run: Run) -> Floats:
    latest = float(run.moments["lag"][-1]) / 2
    start = min(latest, 3 * _WINDOW * window_blocks(run, "par", latest / 4).mean())
    for _ in range(8):
        start = min(latest, (start + 3 * _WINDOW * window_blocks(run, "par", start).mean()) / 2)
    return 3 * window_blocks(run, "par", start)


def first_plateau(run: Run) -> Measured:
    """The mean of 3d∥/v between 8 and 16 times its own value, in Lc."""
    return mean_over_blocks(_blocks(run))


def on_the_rise(run: Run, plateau: float) -> Measured:
    """The mean of 3d∥/v in a window four times earlier. It is not level there, but has less than half the noise."""
    return window_mean(run, "par", _WINDOW / 4 * plateau).times(3)


def excess(run: Run) -> Measured:
    """The first plateau over the final λ∥, for a run that is long enough to give both."""
    final = 3 * window_blocks(run, "par", window_start(run, "par"))
    return jackknife(lambda mean: mean[0] / mean[1], np.column_stack([_blocks(run), final]))


def excess_on_field_lines(eta: float, gamma: float) -> float:
    """What `excess` would be if λ∥ were far below Lc and particles never left their lines.

    Let them diffuse along the local field with a coefficient k ∝ B^γ, as in quasi-linear theory. At first d∥ is the
    mean of k Bz²/B². In the end the stretches of a flux tube add like resistors in series, which gives B0²/⟨B²/k⟩.
    Hopping between lines can only raise that, so this is the largest excess. The means are over a Gaussian field.
    """
    along, weights_along = np.polynomial.hermite_e.hermegauss(40)
    across, weights_across = np.polynomial.laguerre.laggauss(40)
    weights = np.outer(weights_along / weights_along.sum(), weights_across)
    bz = np.sqrt(1 - eta) + np.sqrt(eta / 3) * along[:, None]
    strength = np.sqrt(bz**2 + 2 * eta / 3 * across)
    first = np.sum(weights * bz**2 * strength ** (gamma - 2))
    return float(first * np.sum(weights * strength ** (2 - gamma)) / (1 - eta))
