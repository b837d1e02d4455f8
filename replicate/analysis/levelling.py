"""Whether a run's own data show that d(t) has levelled off, and where.

A window runs from a lag τ to 2τ. It is level if the particles have scattered and crossed the field's large eddies by τ,
if the data bound the change of κ since τ/4, and if no later window disagrees. This must hold for d∥ and d⊥ or, in a
snapshot, along each principal axis. After changing a threshold, run `python -m benchmarks convergence`.
"""

import math
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from replicate.analysis.statistics import mean_over_blocks, student
from replicate.analysis.symbols import INDICES
from replicate.arrays import Floats, Values
from replicate.runs.moments import Run

# The run's length over τ. Late windows are the safest; earlier ones have less noise, which few particles need.
_WINDOWS = (8, 16, 32, 64, 128, 5.6)
_LATEST_WINDOW = 4
_PATHS_TO_SCATTER = 8  # mean free paths travelled by τ
# By τ, the rms displacement in the slowest direction must be this share of the field's `outer_scale`. Before that,
# d(t) can rest on a ledge for a long time and then leave it.
_EDDIES_ACROSS = 0.6
_EDDIES_ALONG_A_LINE = 16  # correlation lengths that a field line must have gone by τ
# The change of κ since τ/4, plus twice its error, must be under 10% plus 1.5 times κ's relative error, which counts up
# to 10%. A tail that falls as 1/t then has a third of that change still to come.
_ALLOWED_CHANGE, _ALLOWED_ERRORS, _LARGEST_ERROR = 0.10, 1.5, 0.10
_ALLOWED_LATER = 0.03  # by which a later window may differ, beyond three standard errors


class Wait(Enum):
    SCATTERING = "the particles have not scattered often enough to diffuse"
    CROSSING = "the {} have not yet crossed the longest waves that matter"
    DRIFT = "{} has not levelled off"
    NOISE = "the {} are too few to show that {} is level"


class Levelling(NamedTuple):
    start: float  # of the level window, or of the latest one if none is level
    wait: Wait | None = None
    reason: str = ""
    longer: float = 2.0  # how many times longer the run must be, at a guess


def at_lag(lags: Floats, moment: Values, lag: float) -> Floats:
    """A moment by (realisation, lag, ...), interpolated. Beyond the run it keeps its last value."""
    after = int(np.clip(np.searchsorted(lags, lag), 1, len(lags) - 1))
    low, high = moment[:, after - 1].astype(float), moment[:, after].astype(float)
    return low + (high - low) / (lags[after] - lags[after - 1]) * (min(lag, lags[-1]) - lags[after - 1])


def in_window(lags: Floats, squares: Values, start: float) -> Floats:
    """The mean of d(t) from `start` to twice that, which needs no derivative of the mean `squares`."""
    return (at_lag(lags, squares, 2 * start) - at_lag(lags, squares, start)) / (2 * start)


def matrices(elements: Floats) -> Floats:
    """The last axis holds xx, yy, zz, yz, zx and xy."""
    return elements[..., [[0, 5, 4], [5, 1, 3], [4, 3, 2]]]


def _spread(run: Run, start: float) -> tuple[Floats, list[str]]:
    """The mean square displacements that are judged, by (realisation, lag, direction), and the name of each d(t)."""
    if not run.parameters.field.is_axisymmetric and "msd_tensor" in run.moments:
        tensor = matrices(run.moments["msd_tensor"].astype(float))
        axes = np.linalg.eigh(in_window(run.moments["lag"], tensor, start).mean(axis=0))[1]
        names = [f"d(t) along the {rank} axis" for rank in ("slowest", "middle", "fastest")]
        return np.einsum("ia,rlij,ja->rla", axes, tensor, axes), names
    judged = run.parameters.diffusive_axes
    return np.stack([run.moments[f"msd_{axis}"] for axis in judged], axis=-1), [f"d{INDICES[axis]}" for axis in judged]


@lru_cache(maxsize=4)
def levelling(run: Run) -> Levelling:
    parameters, duration = run.parameters, float(run.moments["lag"][-1])
    if not parameters.diffusive_axes:
        return Levelling(duration / _WINDOWS[0])
    spread = _spread(run, duration / _WINDOWS[0])
    # With a single time origin, an earlier window is as noisy as a late one.
    windows = _WINDOWS if parameters.sampling.origins == "all" else _WINDOWS[:1]
    with np.errstate(all="ignore"):
        found = {ratio: _judged(run, *spread, duration / ratio) for ratio in windows}
    if level := next((window for window in found.values() if not window.wait), None):
        return level
    usual, earliest = found[windows[0]], found[max(windows)]
    if usual.wait is Wait.NOISE:  # a longer run helps, unless even its earliest window is sound but for noise
        usual = usual._replace(longer=earliest.longer if earliest.wait is Wait.NOISE else 2.0)
    return usual._replace(start=duration / _LATEST_WINDOW)


def _judged(run: Run, squares: Floats, names: list[str], start: float) -> Levelling:
    parameters, lag = run.parameters, run.moments["lag"]
    blocks = in_window(lag, squares, start)
    kappa, moving = mean_over_blocks(blocks), "lines" if parameters.field_lines else "particles"
    if not parameters.field_lines and (scattered := _PATHS_TO_SCATTER * 3 * kappa.value.max()) > start:
        return Levelling(start, Wait.SCATTERING, Wait.SCATTERING.value, scattered / start)
    field = parameters.field
    crossed = (_EDDIES_ACROSS * field.outer_scale) ** 2 / at_lag(lag, squares, start).mean(axis=0).min()
    if parameters.field_lines:
        crossed = max(crossed, _EDDIES_ALONG_A_LINE * field.spectrum.scale / start)
    if crossed > 1:
        return Levelling(start, Wait.CROSSING, Wait.CROSSING.value.format(moving), crossed)

    size, groups = np.abs(kappa.value), len(blocks)
    later = start * 2.0 ** np.arange(1, math.floor(math.log2(lag[-1] / start) + 1e-6))
    drifts = [mean_over_blocks((in_window(lag, squares, each) - blocks) / size) for each in later]
    change = mean_over_blocks((blocks - in_window(lag, squares, start / 4)) / size)
    allowed = _ALLOWED_CHANGE + _ALLOWED_ERRORS * np.minimum(kappa.relative_error, _LARGEST_ERROR)
    noise = student(2, groups) * change.error
    drifting = [np.abs(drift.value) - student(3, groups) * drift.error > _ALLOWED_LATER for drift in drifts]
    bounded = (np.abs(change.value) + noise <= allowed) & (kappa.value > 0)
    if (moves := np.any([~bounded & (np.abs(change.value) > noise), *drifting], axis=0)).any():
        return Levelling(start, Wait.DRIFT, Wait.DRIFT.value.format(names[moves.argmax()]))
    if not bounded.all():
        reason = Wait.NOISE.value.format(moving, names[bounded.argmin()])
        return Levelling(start, Wait.NOISE, reason, 2.0 if (noise < allowed).all() else math.inf)
    return Levelling(start)
