"""Field-line diffusion with respect to z."""

import numpy as np
from numpy.typing import NDArray

from replicate.analysis.asymptotic import window_start
from replicate.analysis.running import Curve
from replicate.analysis.statistics import Measured, jackknife
from replicate.errors import ReplicateError
from replicate.runs.moments import Run


def _usable_bins(run: Run) -> NDArray[np.float64]:
    """The bins that every realisation fills, and that the run's first and last lags do not cut into."""
    if not run.parameters.field_lines:
        raise ReplicateError("This run follows particles: d_FL(z) needs the solver field-line.")
    lag, bins, edges = run.moments["lag"], run.moments["z_bins"], np.sqrt(run.moments["z_squared_edges"])
    reach = max(run.parameters.spectrum.mean_field * lag[-1], np.sqrt(run.moments["msd_par"][:, -1].mean()))
    return bins[:, (edges[:-1] > 5 * lag[1]) & (edges[1:] < 0.6 * reach) & (bins[..., 0] > 0).all(axis=0)]


def _spread(bins: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """⟨|Δz|⟩ and ⟨Δx² + Δy²⟩ in each bin."""
    return bins[:, 1] / bins[:, 0], bins[:, 2] / bins[:, 0]


def running_in_z(run: Run) -> Curve:
    """d_FL(z) = ¼ d⟨Δx² + Δy²⟩/dz, from the bins in z²."""

    def slope(bins: NDArray[np.float64]) -> NDArray[np.float64]:
        z, spread = _spread(bins)
        return spread / z * np.gradient(np.log(spread), np.log(z)) / 4

    blocks = _usable_bins(run)
    return Curve(_spread(blocks.sum(axis=0))[0], *jackknife(slope, blocks))


def diffusion_coefficient_in_z(run: Run) -> Measured:
    """κ_FL,z, over the heights that field lines reach in the window of κ_FL,s."""
    start = window_start(run, "perp")
    height = np.sqrt(np.interp([start, 2 * start], run.moments["lag"], run.moments["msd_par"].mean(axis=0)))

    def slope(bins: NDArray[np.float64]) -> float:
        return float(np.diff(np.interp(height, *_spread(bins)))[0] / np.diff(height)[0] / 4)

    return jackknife(slope, _usable_bins(run))
