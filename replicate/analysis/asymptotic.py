"""Mean free paths: the running coefficients averaged over a late window."""

import numpy as np
from numpy.typing import NDArray

from replicate.analysis.levelling import levelling
from replicate.analysis.running import Axis
from replicate.analysis.statistics import Measured, mean_over_blocks
from replicate.runs.moments import Run
from replicate.runs.windows import WINDOWS_PER_RUN, centre_settling, settling_of

AXES: tuple[Axis, Axis] = ("par", "perp")


def window_start(run: Run, axis: Axis) -> float:
    """The window runs from this lag to twice it. If set by rule, it moves later in a run longer than the default."""
    duration, parameters = float(run.moments["lag"][-1]), run.parameters
    if not (parameters.has_known_windows or (parameters.sampling.settling_par and parameters.sampling.settling_perp)):
        if chosen := getattr(parameters.sampling, f"settling_{axis}"):
            return float(min(chosen, duration / 4))
        level = levelling(run)
        # d∥ settles first, and an earlier part of the plateau gives it as small an error as d⊥.
        early = axis == "par" and parameters.field.is_axisymmetric and not (level.wait or parameters.field_lines)
        return level.start / 2 if early and not parameters.field.no_diffusion_across(False) else level.start
    settling = dict(zip(AXES, settling_of(run.parameters), strict=True))
    stretch = max(1.0, duration / (WINDOWS_PER_RUN * settling["perp"]))
    if axis == "perp" and "msd_centre" in run.moments:
        settling[axis] = centre_settling(run.parameters) or settling[axis]
    return min(stretch * settling[axis], duration / 4)


def window_ends(run: Run, name: str, start: float) -> NDArray[np.float64]:
    """A mean square displacement at `start` and at twice that, by (realisation, end)."""
    return np.array([np.interp([start, 2 * start], run.moments["lag"], msd) for msd in run.moments[f"msd_{name}"]])


def window_blocks(run: Run, axis: Axis, start: float) -> NDArray[np.float64]:
    """κ in each realisation: the mean of d(t) from `start` to twice that, which needs no derivative."""
    ends = window_ends(run, "centre" if axis == "perp" and "msd_centre" in run.moments else axis, start)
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


def speed_loss(run: Run) -> Measured:
    """The fraction of their speed that the particles have lost by the end of the run."""
    return mean_over_blocks(1 - run.moments["speed"][:, -1].astype(float))
