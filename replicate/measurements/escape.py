"""When each particle first leaves a region around its start.

Particles are sampled every few steps. At the speed 1, one cannot have been outside between two samples unless their
depths add up to less than the path between them. Those few intervals are taken again, a step at a time.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from replicate.arrays import Arrays, Floats, Integers
from replicate.measurements.measurement import Driver, Layout, Plot, ratios
from replicate.measurements.samples import Ensemble
from replicate.runs.defaults import rough_escape_time
from replicate.runs.work_units import BLOCK, UnitState, WorkUnit
from replicate.transport.motion import ANCHOR_STEPS, Array, Particles
from replicate.transport.regions import Region, crossing

_TOP_SPEED = 1.05  # an adaptive solver lets the speed drift
_INTERVALS = 16  # in a launch while all particles are inside, which bounds its memory


class EscapeTimes(Driver):
    datasets = {
        "particles": ("1", "particles in each realisation"),
        "escape_time": ("Lc/v", "by realisation and particle; infinite if still inside at t_max, NaN as padding"),
    }
    shared = ("particles",)
    particles_in_a_unit = 8 * BLOCK  # those that remain then fill the SIMD registers for longer

    def applies(self) -> bool:
        return bool(self.parameters.sampling.region)

    @cached_property
    def region(self) -> Region:
        return Region(str(self.parameters.sampling.region), self.parameters.sampling.region_size or 0)

    @property
    def expected_steps(self) -> int:
        time = rough_escape_time(self.parameters.field, self.parameters.rg, self.region)
        return min(self.schedule.steps, math.ceil(time / self.parameters.step))

    def histories(self) -> Layout:
        return {"start": ((3,), np.float64), "exit_step": ((), np.float64)}

    def advance(self, ensemble: Ensemble, steps: int) -> None:
        xp, arrays, done = ensemble.tracer.xp, ensemble.arrays, ensemble.steps_done
        if not done:
            arrays["start"][:], arrays["exit_step"][:] = ensemble.particles.position, np.inf
        (inside,) = xp.nonzero(arrays["exit_step"] == np.inf)
        if not len(inside):
            ensemble.steps_done = self.schedule.steps
            return
        interval = int(min(max(self.region.size / self.parameters.step / 4, 4), ANCHOR_STEPS))
        # A particle that leaves is pushed to the end of the launch, so launches stay short against the time so far.
        room = _INTERVALS * len(ensemble.unit_of) // len(inside)
        count = min(steps // interval, room, max(_INTERVALS, done // 4 // interval))
        position, velocity = _pushed(ensemble, inside, np.full(count, interval))
        ensemble.steps_done = min(done + count * interval, self.schedule.steps)

        depth = self.region.depth(position - arrays["start"][:, inside])
        path = _TOP_SPEED * interval * self.parameters.step
        sample, lane = xp.nonzero((depth[:-1] + depth[1:] <= path) & (depth[:-1] > 0))
        if not len(sample):
            return
        which, trial_step = inside[lane], xp.full(len(lane), self.parameters.step, np.float32)
        here, ahead = (xp.ascontiguousarray(array[sample, :, lane].swapaxes(0, 1)) for array in (position, velocity))
        again = Particles(here, ahead, trial_step)
        between, _ = ensemble.push(again, np.ones(interval - 1, np.int64), ensemble.field_of[which])
        # The ends keep their depths, so that rounding cannot hide a crossing.
        depths = depth[sample, lane][None], self.region.depth(between - arrays["start"][:, which])
        exits = _steps_to_leave(xp, xp.concatenate([*depths, depth[sample + 1, lane][None]]))
        xp.minimum.at(arrays["exit_step"], which, (done + sample * interval) + exits)

    def finish(self, unit: WorkUnit, state: UnitState) -> None:
        state.start = state.start[:, :0]

    def gather(self, totals: Arrays, unit: WorkUnit, state: UnitState) -> None:
        sampling = self.parameters.sampling
        if "exit_step" not in totals:
            totals["exit_step"] = np.full((sampling.realisations, sampling.particles_in(0)), np.nan)
        totals["exit_step"][unit.realisation, unit.first : unit.first + unit.count] = state.exit_step

    def moments(self, totals: Arrays) -> Arrays:
        time = totals["exit_step"] * self.parameters.step
        time[time > self.parameters.sampling.t_max] = np.inf
        return self.as_stored(escape_time=time) | {"particles": self.particles}

    def particle_steps(self, moments: Arrays) -> float:
        times = np.minimum(moments["escape_time"].astype(float), self.parameters.sampling.t_max)
        return float(np.nansum(np.ceil(times / self.parameters.step)))

    def mean_time(self, moments: Arrays) -> Floats:
        """Each realisation has a mean. A particle that is still inside counts with t_max."""
        times = np.minimum(moments["escape_time"].astype(float), self.parameters.sampling.t_max)
        return ratios(np.nansum(times, axis=1), moments["particles"])

    def remaining(self, moments: Arrays, t: Floats | None = None) -> tuple[Floats, ...]:
        """The times, and the share that is still inside by (realisation, time)."""
        times = np.sort(moments["escape_time"], axis=1)
        if t is None:
            t = np.linspace(0, min(float(np.nanmax(times)), self.parameters.sampling.t_max), 1001)
        counts = moments["particles"].reshape(-1, *[1] * t.ndim)
        return t, ratios(counts - np.array([np.searchsorted(row, t, side="right") for row in times]), counts)

    def warnings(self, moments: Arrays) -> list[str]:
        sampling, inside = self.parameters.sampling, np.count_nonzero(np.isinf(moments["escape_time"]))
        if not inside:
            return []
        return [
            f"{inside} of {sampling.particles} particles are still inside at t_max = {sampling.t_max:g}, so the mean "
            "time is a lower bound: raise t_max, in a new file or with overwrite"
        ]

    def plots(self, moments: Arrays, t: float | None = None) -> list[Plot]:
        mean, region = self.mean_time(moments).mean(), self.region
        end = min(float(np.nanmax(moments["escape_time"])), self.parameters.sampling.t_max, 12 * mean)
        time, share = self.remaining(moments, np.linspace(0, end, 400))
        symbol = {"across": "x", "along": "z", "sphere": r"\mathbf{r}"}[region.name]
        title = rf"Escape from $|\Delta {symbol}| < {region.size:.3g}\,Lc$"
        references = {"diffusion with the same mean time": (time[1:], region.diffusive_share(time[1:] / mean))}
        return [Plot(title, "$vt/Lc$", "share that has not left", {"measured": (time, share)}, references, "time")]


def _pushed(ensemble: Ensemble, which: Array, intervals: Integers) -> tuple[Array, Array]:
    """Move some of the particles. Returns their positions and velocities, before and after each interval."""
    xp, everyone = ensemble.tracer.xp, vars(ensemble.particles).values()
    moving = Particles(*(xp.ascontiguousarray(array[..., which]) for array in everyone))
    position, velocity = moving.position[None].copy(), moving.velocity[None].copy()
    positions, velocities = ensemble.push(moving, intervals, ensemble.field_of[which])
    for whole, part in zip(everyone, vars(moving).values(), strict=True):
        whole[..., which] = part
    return xp.concatenate([position, positions]), xp.concatenate([velocity, velocities])


def _steps_to_leave(xp: Any, depth: Array) -> Array:
    """The depths are by (step, particle), and start inside. A particle that stays inside takes infinitely many."""
    step, lane = (depth <= 0).argmax(axis=0), xp.arange(depth.shape[1])
    before, after = depth[step - 1, lane], xp.where(step > 0, depth[step, lane], -1.0)
    return xp.where(step > 0, step - 1 + crossing(before, after), np.inf)
