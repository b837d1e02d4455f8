"""Mean free paths: the running coefficients averaged over a late window."""

from replicate.analysis.levelling import in_window, levelling
from replicate.analysis.statistics import Measured, mean_over_blocks
from replicate.arrays import Floats
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES, Axis
from replicate.runs.windows import WINDOWS_PER_RUN, centre_settling, settling_of


def window_start(run: Run, axis: Axis) -> float:
    """The window runs from this lag to twice it. If set by rule, it moves later in a run longer than the default."""
    duration, parameters = float(run.moments["lag"][-1]), run.parameters
    if not (parameters.has_known_windows or (parameters.sampling.settling_par and parameters.sampling.settling_perp)):
        if chosen := getattr(parameters.sampling, f"settling_{axis}"):
            return float(min(chosen, duration / 4))
        level = levelling(run)
        # d∥ settles first, and an earlier part of the plateau gives it as small an error as d⊥.
        early = axis == "par" and parameters.field.is_axisymmetric and not level.wait
        return level.start / 2 if early and parameters.diffusive_axes == AXES else level.start
    settling = dict(zip(AXES, settling_of(run.parameters), strict=True))
    stretch = max(1.0, duration / (WINDOWS_PER_RUN * settling["perp"]))
    if axis == "perp" and "msd_centre" in run.moments:
        settling[axis] = centre_settling(run.parameters) or settling[axis]
    return min(stretch * settling[axis], duration / 4)


def window_blocks(run: Run, axis: Axis, start: float) -> Floats:
    """κ in each realisation, from the window that begins at `start`."""
    name = "msd_centre" if axis == "perp" and "msd_centre" in run.moments else f"msd_{axis}"
    return in_window(run.moments["lag"], run.moments[name], start)


def window_mean(run: Run, axis: Axis, start: float) -> Measured:
    return mean_over_blocks(window_blocks(run, axis, start))


def diffusion_coefficient(run: Run, axis: Axis, later: float = 1.0) -> Measured:
    """κ, in v Lc, from the window moved `later` times later."""
    return window_mean(run, axis, later * window_start(run, axis))


def mean_free_path(run: Run, axis: Axis, later: float = 1.0) -> Measured:
    return diffusion_coefficient(run, axis, later).times(3)


def isotropic_mean_free_path(run: Run) -> Measured:
    """λ₁, from all three axes, for a run without a mean field."""
    start = window_start(run, "perp")
    return mean_over_blocks(window_blocks(run, "par", start) + 2 * window_blocks(run, "perp", start))


def speed_loss(run: Run) -> Measured:
    """The fraction of their speed that the particles have lost by the end of the run."""
    return mean_over_blocks(1 - run.moments["speed"][:, -1].astype(float))
