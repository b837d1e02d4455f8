"""The whole diffusion tensor: its symmetric part, and the drift coefficient."""

import numpy as np

from replicate.analysis.asymptotic import mean_free_path, window_blocks, window_start
from replicate.analysis.levelling import in_window, matrices
from replicate.analysis.running import Curve
from replicate.analysis.statistics import Measured, mean_over_blocks, student
from replicate.arrays import Floats
from replicate.errors import ReplicateError
from replicate.runs.moments import Run
from replicate.runs.schedule import gyration_followed_until

NO_MEAN_FIELD = 0.999
"""The η above which transport should be isotropic. A snapshot's is never exactly 1."""
_UNLIKE = 0.1
_DRIFT_WINDOW = 4, 16  # in λ∥: the gyration has died out, and the noise grows with the lag


def _blocks(run: Run) -> Floats:
    """λ by (realisation, 3, 3), with z along B0. Its zz is λ∥, and the mean of its xx and yy is λ⊥."""
    lag, squares = run.moments["lag"], run.moments["msd_tensor"]
    along, across = starts = [window_start(run, axis) for axis in ("par", "perp")]
    early, found = (matrices(in_window(lag, squares, t)) for t in starts)
    found[:, 2], found[:, :, 2] = early[:, 2], early[:, 2]
    # λ⊥ may come from the guiding centres.
    shift = window_blocks(run, "perp", across) - (found[:, 0, 0] + found[:, 1, 1]) / 2
    found[:, [0, 1], [0, 1]] += shift[:, None]
    found[:, 2, 2] = window_blocks(run, "par", along)
    return 3 * found


def _in_users_axes(run: Run) -> Floats:
    frame = run.parameters.field.frame
    turned = frame @ _blocks(run) @ frame.T
    return (turned + turned.swapaxes(1, 2)) / 2


def mean_free_path_tensor(run: Run) -> Measured:
    """3κᵢⱼ/v, in a snapshot's own axes."""
    return mean_over_blocks(_in_users_axes(run))


def principal(run: Run) -> tuple[Measured, Floats]:
    """The principal values, largest first, and their axes, one in each row."""
    blocks = _in_users_axes(run)
    axes = np.linalg.eigh(blocks.mean(axis=0))[1].T[::-1]
    axes = axes * np.sign(axes[range(3), np.abs(axes).argmax(axis=1)])[:, None]
    return mean_over_blocks(np.einsum("ai,rij,aj->ra", axes, blocks, axes)), axes


def needs_more_than_two_numbers(run: Run) -> bool:
    """Whether the tensor clearly lacks symmetry about B0 or, if there is no B0, is not isotropic."""
    blocks = _blocks(run)
    (xx, xy, xz), (_, yy, yz), (_, _, zz) = blocks.transpose(1, 2, 0)
    perp, par = abs((xx + yy).mean()) / 2, abs(zz.mean())
    departures = [(xx - yy) / 2 / perp, xy / perp, xz / np.sqrt(par * perp), yz / np.sqrt(par * perp)]
    if run.parameters.field.eta > NO_MEAN_FIELD:
        departures.append((zz - (xx + yy) / 2) / (par + perp))
    found = mean_over_blocks(np.transpose(departures))
    return bool(np.any(np.abs(found.value) - student(3, len(blocks)) * found.error > _UNLIKE))


def running_drift(run: Run) -> Curve:
    """κ_A(t) = ⟨Δy vx − Δx vy⟩/2, which swings about its limit until the gyrations are out of phase."""
    if "drift" not in run.moments:
        raise ReplicateError("This run has not measured the drift: simulate particles again, with tensor left true.")
    return Curve(run.moments["lag"][1:], *mean_over_blocks(run.moments["drift"][:, 1:].astype(float)))


def drift_path(run: Run) -> Measured:
    """3κ_A/v, from the mean of κ_A(t) once its swings have died out or, in a shorter run, over the first of them."""
    lag, drift = run.moments["lag"], run.moments["drift"].astype(float)
    followed = min(gyration_followed_until(run.parameters) * run.parameters.rg, lag[-1] / 2)
    scattering = max(mean_free_path(run, "par").value, run.parameters.rg)
    first, last = _DRIFT_WINDOW[0] * scattering, min(_DRIFT_WINDOW[1] * scattering, lag[-1] / 2)
    if last >= 2 * first:
        weights = 1.0 * ((first <= lag) & (lag <= last))
    else:  # a window with smooth ends, so that no part of a swing is left over
        weights = np.sin(np.pi * np.minimum(lag / followed, 1)) ** 4 * np.gradient(lag)
    return mean_over_blocks(3 * drift @ weights / weights.sum())
