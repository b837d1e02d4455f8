"""Correlation functions and running diffusion coefficients."""

from typing import Any, Literal, NamedTuple

import numpy as np

from replicate.analysis.statistics import jackknife, mean_over_blocks
from replicate.arrays import Floats
from replicate.errors import ReplicateError
from replicate.runs.moments import Run
from replicate.runs.parameters import Axis
from replicate.runs.schedule import gyration_followed_until

Definition = Literal["derivative", "fractional"]

_EARLIEST_OMEGA_T = 0.01
_CHORD = 2 ** (1 / 3)  # two lags to each side


class Curve(NamedTuple):
    """A function of the lag `t`, in Lc/v, with its standard error."""

    t: Floats
    value: Floats
    error: Floats


def curve_times(run: Run) -> Floats:
    """The run's lags, with enough more among the first few steps to draw a smooth line from Ωt = 0.01."""
    lag = run.moments["lag"][1:]
    earliest = min(lag[0], _EARLIEST_OMEGA_T * run.parameters.rg)
    dense = 12
    return np.concatenate([np.geomspace(earliest, lag[dense], 60, endpoint=False), lag[dense:]])


def _spline(lag: Floats, values: Floats, ends: Any) -> Any:
    from scipy.interpolate import CubicSpline  # slow to import, and only curves need it

    return CubicSpline(lag, values, axis=1, bc_type=ends)


def _even_spline(lag: Floats, values: Floats) -> Any:
    """Correlations are even in the lag, so their slope vanishes at zero."""
    return _spline(lag, values, ((1, np.zeros(len(values))), "natural"))


def running_blocks(run: Run, axis: Axis, definition: Definition, t: Floats) -> Floats:
    """d(t) in each realisation: ½ d⟨Δr²⟩/dt, or ⟨Δr²⟩/2t."""
    if axis not in ("par", "perp") or definition not in ("derivative", "fractional"):
        raise ReplicateError("Choose the axis 'par' or 'perp', and the definition 'derivative' or 'fractional'.")
    lag, msd = run.moments["lag"], run.moments[f"msd_{axis}"].astype(float)
    # Near zero ⟨Δr²⟩/t² tends to the measured ⟨v²⟩, and is much the smoother thing to interpolate.
    ballistic = _even_spline(lag, np.column_stack([run.moments[f"vacf_{axis}"][:, 0], msd[:, 1:] / lag[1:] ** 2]))
    diffusive = _spline(lag, msd, "natural")
    early = t < lag[6]
    if definition == "fractional":
        return np.where(early, t * ballistic(t), diffusive(t) / t) / 2
    slope = np.where(early, 2 * t * ballistic(t) + t**2 * ballistic(t, 1), diffusive(t, 1))
    # Once no gyration is left to resolve, a wider chord has less noise. In logarithms it is exact for a power law.
    late = t > (lag[12] if run.parameters.field_lines else gyration_followed_until(run.parameters) * run.parameters.rg)
    before, after = t[late] / _CHORD, np.minimum(t[late] * _CHORD, lag[-1])
    exponent = np.log(diffusive(after) / diffusive(before)) / np.log(after / before)
    slope[:, late] = exponent * diffusive(t[late]) / t[late]
    return slope / 2


def running(run: Run, axis: Axis, definition: Definition = "derivative") -> Curve:
    """d∥(t) or d⊥(t), in v Lc. For field lines, d⊥ is d_FL(s)."""
    t = curve_times(run)
    return Curve(t, *mean_over_blocks(running_blocks(run, axis, definition, t)))


def running_of_centres(run: Run) -> Curve:
    """d⊥(t) of the guiding centres, for a run that has them."""
    lag, msd = run.moments["lag"], run.moments["msd_centre"].astype(float)
    t = lag[(lag > _CHORD * lag[1]) & (lag < lag[-1] / _CHORD)]
    spline = _spline(lag, msd, "natural")
    return Curve(t, *mean_over_blocks((spline(t * _CHORD) - spline(t / _CHORD)) / (2 * t * (_CHORD - 1 / _CHORD))))


def pitch_angle_correlation(run: Run) -> Curve:
    """C(t) = ⟨μ(0) μ(t)⟩ / ⟨μ(0)²⟩."""
    t = curve_times(run)
    blocks = _even_spline(run.moments["lag"], run.moments["vacf_par"].astype(float))(np.insert(t, 0, 0))
    return Curve(t, *jackknife(lambda mean: mean[1:] / mean[0], blocks))
