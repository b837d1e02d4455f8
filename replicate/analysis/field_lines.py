"""Field-line diffusion with respect to z."""

from collections.abc import Callable

import numpy as np

from replicate.analysis.asymptotic import window_start
from replicate.analysis.levelling import at_lag
from replicate.analysis.running import Curve
from replicate.analysis.statistics import Measured, jackknife
from replicate.arrays import Floats
from replicate.errors import ReplicateError
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES

_ARRIVED = 0.99  # the lines still on their way are those that have gone furthest sideways


def _sums(run: Run) -> Floats:
    """Σ 1, Σ |Δz| and Σ (Δx² + Δy²), with axes (realisation, height, 3), at the heights that the run resolves."""
    if not run.parameters.field_lines:
        raise ReplicateError("This run follows particles: d_FL(z) needs the solver field-line.")
    lag, edges = run.moments["lag"], np.sqrt(run.moments["z_squared_edges"])
    if "z_passages" in run.moments:
        passages = run.moments["z_passages"].astype(float)
        whole = passages[..., 0].sum(axis=0) >= _ARRIVED * run.parameters.sampling.particles
        count, spread = np.einsum("rohq,oh->qrh", passages, whole)
        sums = np.stack([count, count * edges, spread], axis=-1)[:, edges > 5 * lag[1]]
    else:  # format 1 has only the bins, which count a line at every visit
        reach = max(run.parameters.field.spectrum.mean_field * lag[-1], np.sqrt(run.moments["msd_par"][:, -1].mean()))
        sums = run.moments["z_bins"][:, (edges[:-1] > 5 * lag[1]) & (edges[1:] < 0.6 * reach)]
    return sums[:, (sums[..., 0] > 0).all(axis=0)]


def _of_spread(function: Callable[[Floats, Floats], Floats | float], sums: Floats) -> Measured:
    """A function of ⟨|Δz|⟩ and ⟨Δx² + Δy²⟩ at each height."""
    return jackknife(lambda mean: function(mean[:, 1] / mean[:, 0], mean[:, 2] / mean[:, 0]), sums)


def running_in_z(run: Run) -> Curve:
    """d_FL(z) = ¼ d⟨Δx² + Δy²⟩/dz."""
    sums = _sums(run)
    if sums.shape[1] < 2:
        raise ReplicateError("These lines are too short to give d_FL(z): raise t_max.")
    slope = _of_spread(lambda z, spread: spread / z * np.gradient(np.log(spread), np.log(z)) / 4, sums)
    return Curve(_of_spread(lambda z, _: z, sums).value, *slope)


def _at_the_windows_ends(run: Run) -> Floats:
    """The mean square displacements, by (realisation, axis, end)."""
    start, squares = window_start(run, "perp"), np.stack([run.moments[f"msd_{axis}"] for axis in AXES], axis=-1)
    return np.stack([at_lag(run.moments["lag"], squares, lag) for lag in (start, 2 * start)], axis=-1)


def diffusion_coefficient_in_z(run: Run) -> Measured:
    """κ_FL,z, over the heights that field lines reach in the window of κ_FL,s."""
    sums, squares = _sums(run), _at_the_windows_ends(run)
    height, resolved = np.sqrt(squares[:, 0].mean(axis=0)), sums[..., 1].sum(axis=0) / sums[..., 0].sum(axis=0)
    if len(resolved) and resolved[0] <= height[0] and height[1] <= resolved[-1]:
        return _of_spread(lambda z, spread: np.diff(np.interp(height, z, spread))[0] / np.diff(height)[0] / 4, sums)
    # The heights end, but by then all lines advance at the same rate, and z is a measure of s.
    return jackknife(lambda mean: np.diff(mean[1])[0] / np.diff(np.sqrt(mean[0]))[0] / 2, squares)


def has_limit_in_z(run: Run) -> bool:
    """Whether the lines advance along B0 much further than they wander in z. If not, d_FL(z) grows with z."""
    early, late = _at_the_windows_ends(run)[:, 0].mean(axis=0)
    return bool(late > 3.5 * early)  # 4 if they only advance, and 2 if they only wander
