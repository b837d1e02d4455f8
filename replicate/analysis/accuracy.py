"""When a run is good enough: how long it must be, and how many realisations an asked-for accuracy takes."""

import math

import numpy as np

from replicate.analysis.asymptotic import window_blocks, window_start
from replicate.analysis.levelling import Wait, levelling
from replicate.analysis.statistics import mean_over_blocks
from replicate.arrays import Floats
from replicate.measurements.escape import EscapeTimes
from replicate.runs.moments import Run
from replicate.runs.parts import MOST_REALISATIONS
from replicate.runs.request import FEWEST_TO_JUDGE_AN_ERROR
from replicate.storage.resume import Goal, Next

# A run that looked after every realisation would stop on a lucky low error. So it aims past the target, in few strides.
_MARGIN = 1.15
_LONGEST_STRIDE = 16
_MOST_DOUBLINGS_AT_ONCE = 3


def next_count(blocks: Floats, error: float) -> int:
    """The number of realisations to go on to, or their own if that is enough. Axes are (realisation, quantity)."""
    count, reached = len(blocks), float(np.max(mean_over_blocks(blocks).relative_error))
    if reached <= error:
        return count
    return min(MOST_REALISATIONS, math.ceil(count * min(_LONGEST_STRIDE, _MARGIN * (reached / error) ** 2)))


def _blocks(run: Run) -> Floats:
    """The coefficients by (realisation, quantity). A run with nothing to measure has no error."""
    if run.parameters.sampling.region:
        return EscapeTimes(run.parameters).mean_time(run.moments)[:, None]
    blocks = [window_blocks(run, axis, window_start(run, axis)) for axis in run.parameters.diffusive_axes]
    return np.column_stack(blocks or [np.ones(run.parameters.sampling.realisations)])


def goal_for(error: float | None) -> Goal:
    return lambda run: _longer(run) or (_more_accurate(run, error) if error else None)


def _longer(run: Run) -> Next | None:
    parameters, sampling = run.parameters, run.parameters.sampling
    if sampling.t_limit is None or not (level := levelling(run)).wait:
        return None
    room = sampling.t_limit / sampling.t_max * (1 + 1e-9)
    # Scattering may be nearly over, but eddies that diffusion would not cross in time are not worth waiting for.
    if room < 2 or (level.wait is not Wait.SCATTERING and level.longer > 4 * room):
        return None
    added = int(min(_MOST_DOUBLINGS_AT_ONCE, math.log2(room), max(1, math.log2(level.longer) + 0.5)))
    longer = parameters.doubled(sampling.doublings + added)
    return Next(longer, f"At vt = {sampling.t_max:.3g}, {level.reason}. Going on to {longer.sampling.t_max:.3g}.")


def _more_accurate(run: Run, error: float) -> Next | None:
    count = run.parameters.sampling.realisations
    if _still_moves(run) or (wanted := max(next_count(_blocks(run), error), FEWEST_TO_JUDGE_AN_ERROR)) <= count:
        return None
    return Next(run.parameters.with_realisations(wanted), f"Going on from {count} to {wanted} realisations.")


def _still_moves(run: Run) -> bool:
    """Whether d(t) is not level at the t_limit, so that there is no value to be accurate about."""
    return run.parameters.grows and levelling(run).wait not in (None, Wait.NOISE)


def shortfall(error: float | None, run: Run) -> list[str]:
    """A warning if the run had to stop short."""
    if error is None or np.all(mean_over_blocks(_blocks(run)).relative_error <= error):
        return []
    if _still_moves(run):
        return [f"error = {error:g} was not reached, as more particles cannot mend a run that is too short"]
    return [f"error = {error:g} was not reached with {MOST_REALISATIONS} realisations: start with more particles"]
