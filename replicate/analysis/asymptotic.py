"""Mean free paths: the running coefficients averaged over a late window, and whether they have settled."""

import numpy as np
from numpy.typing import NDArray

from replicate.analysis.running import Axis
from replicate.analysis.statistics import Measured, mean_over_blocks
from replicate.runs.defaults import WINDOWS_PER_RUN, settling_of
from replicate.runs.moments import Run

AXES: tuple[Axis, Axis] = ("par", "perp")
ALLOWED_DRIFT = 0.05
ALLOWED_SIGMAS = 3


def window_start(run: Run, axis: Axis) -> float:
    """The window runs from this lag to twice it. It moves later in a run longer than the default."""
    duration = float(run.moments["lag"][-1])
    settling = dict(zip(AXES, settling_of(run.parameters), strict=True))
    stretch = max(1.0, duration / (WINDOWS_PER_RUN * settling["perp"]))
    return min(stretch * settling[axis], duration / 4)


def window_blocks(run: Run, axis: Axis, start: float) -> NDArray[np.float64]:
    """κ in each realisation: the mean of d(t) from `start` to twice that, which needs no derivative."""
    lag = run.moments["lag"]
    ends = np.array([np.interp([start, 2 * start], lag, msd) for msd in run.moments[f"msd_{axis}"]])
    return (ends[:, 1] - ends[:, 0]) / (2 * start)


def diffusion_coefficient(run: Run, axis: Axis, later: float = 1.0) -> Measured:
    """κ, in v Lc, from the window moved `later` times later."""
    return mean_over_blocks(window_blocks(run, axis, later * window_start(run, axis)))


def mean_free_path(run: Run, axis: Axis, later: float = 1.0) -> Measured:
    return diffusion_coefficient(run, axis, later).times(3)


def isotropic_mean_free_path(run: Run) -> Measured:
    """λ₁, from all three axes, for a run without a mean field."""
    start = window_start(run, "perp")
    return mean_over_blocks(window_blocks(run, "par", start) + 2 * window_blocks(run, "perp", start))


def drift(run: Run, axis: Axis) -> Measured:
    """The relative change of κ when its window moves twice as late."""
    start = window_start(run, axis)
    kappa = window_blocks(run, axis, start)
    return mean_over_blocks((window_blocks(run, axis, 2 * start) - kappa) / kappa.mean())


def unsettled(run: Run, axis: Axis) -> str | None:
    """Why d(t) cannot be said to have levelled off, or None if it has."""
    name = {"par": "d∥", "perp": "d⊥"}[axis]
    settling = settling_of(run.parameters)[AXES.index(axis)]
    change = drift(run, axis)
    if not abs(change.value) <= ALLOWED_DRIFT + ALLOWED_SIGMAS * change.error:
        return f"{name} has not levelled off: it moves by {change.value:+.0%} in the next window"
    # Few particles can hide a drift in their noise, so a run must also be long enough.
    if window_start(run, axis) < 0.99 * settling:
        return f"{name} may not have levelled off: that takes t_max ≥ {4 * settling:.3g}"
    return None


def warnings(run: Run) -> list[str]:
    # Field lines stream along B0 and never diffuse along it.
    axes = AXES[1:] if run.parameters.field_lines else AXES
    return [reason for axis in axes if (reason := unsettled(run, axis))]


def speed_loss(run: Run) -> Measured:
    """The fraction of their speed that the particles have lost by the end of the run."""
    return mean_over_blocks(1 - run.moments["speed"][:, -1].astype(float))
