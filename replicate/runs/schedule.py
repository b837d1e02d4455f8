"""When particles are sampled, and which pairs of samples make each lag.

A run is cut into equal segments, and the start of each is a time origin. Every segment is sampled at
the same offsets. A lag is then `whole` segments plus one offset, so short and long lags share their
origins and the curves have no joins. A run that doubles its length keeps its lags, and adds longer ones.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from replicate.arrays import Integers, Values
from replicate.runs.parameters import Parameters
from replicate.turbulence import portable

_LAGS_PER_OCTAVE = 6
_MOST_SEGMENTS = 256
_GYRATION_LAG_SPACING = 0.6  # in Ωt


@dataclass(frozen=True, eq=False)
class Schedule:
    segments: int
    segment_steps: int
    offsets: Integers  # increasing, and the last is segment_steps
    lags: Integers  # in steps
    whole: Integers  # per lag
    offset_index: Integers  # per lag
    origins: Integers  # per lag, how many of the segments' starts serve as time origins
    weights: Values  # per lag, the origins in its sums, where one from before a thinning counts for less
    thinning: int = 1  # 2 if only every other origin of the run before its last doubling is kept

    @property
    def steps(self) -> int:
        return self.segments * self.segment_steps


@lru_cache(maxsize=64)
def schedule_for(parameters: Parameters) -> Schedule:
    if doublings := parameters.sampling.doublings:
        return _doubled(parameters, schedule_for(parameters.doubled(doublings - 1)))
    steps = math.ceil(parameters.sampling.t_max / parameters.step - 1e-6)
    # Enough origins to use the whole path, and few enough that sampling costs less than pushing.
    segments = min(_MOST_SEGMENTS, 2 ** max(5, (steps // 4096).bit_length() - 1))
    segment_steps = -(-steps // segments)
    return _schedule(parameters, segments, segment_steps, _lags(parameters, segments * segment_steps, segment_steps))


def _schedule(parameters: Parameters, segments: int, segment_steps: int, lags: Integers) -> Schedule:
    whole, rest = np.divmod(lags - 1, segment_steps)
    offsets, offset_index = np.unique(rest + 1, return_inverse=True)
    origins = segments - whole if parameters.sampling.origins == "all" else np.ones_like(whole)
    return Schedule(segments, segment_steps, offsets, lags, whole, offset_index, origins, origins)


def _doubled(parameters: Parameters, before: Schedule) -> Schedule:
    segments = min(_MOST_SEGMENTS, 2 * before.segments)
    segment_steps = 2 * before.steps // segments
    longer = np.rint(segments * portable.power(0.5, np.arange(_LAGS_PER_OCTAVE)[::-1] / _LAGS_PER_OCTAVE))
    lags = np.concatenate([before.lags, longer.astype(np.int64) * segment_steps])
    schedule = _schedule(parameters, segments, segment_steps, lags)
    if parameters.sampling.origins != "all":
        return schedule
    # Each origin stands for the time until the next, so that both halves of the run count alike.
    thinning = segment_steps // before.segment_steps
    added = segments - np.maximum(schedule.whole, segments // 2)
    return replace(schedule, weights=added + np.pad(before.weights / thinning, (0, len(longer))), thinning=thinning)


def gyration_followed_until(parameters: Parameters) -> float:
    """The Ωt by which the particles' gyrations have fallen out of phase."""
    return min(250, max(30, 25 * (parameters.rg / parameters.field.eddy_size) / parameters.field.eta))


def _lags(parameters: Parameters, steps: int, segment_steps: int) -> Integers:
    """The lags are even in ln t, but close enough to follow the gyration at first."""
    lags = steps * portable.power(0.5, np.arange(_LAGS_PER_OCTAVE * math.log2(steps) + 1) / _LAGS_PER_OCTAVE)
    grain = np.where(lags > 8 * segment_steps, segment_steps, 1)
    lags = np.maximum(np.rint(lags / grain) * grain, 1).astype(np.int64)
    if not parameters.field_lines:
        spacing = max(1, round(_GYRATION_LAG_SPACING / parameters.solver.dt))
        first = _LAGS_PER_OCTAVE * 3 * spacing // 2
        last = min(round(gyration_followed_until(parameters) / parameters.solver.dt), steps // 2)
        if first < last:
            gyration = np.arange(first, last, spacing)
            clear = (lags < first - spacing / 2) | (lags >= gyration[-1] + spacing)
            lags = np.concatenate([lags[clear], gyration])
    return np.array(sorted(set(lags.tolist())))  # np.unique would import numpy.ma
