"""The pitch-angle diffusion coefficient D_μμ(μ), with μ taken against the local field.

Let K(μ, t) = ⟨|Δμ|⟩ over all pairs of samples a lag t apart, counting zero for a pair that does not enclose μ. For
isotropic particles, the Fokker–Planck equation gives ∂K/∂t = D_μμ (1 + ∂²K/∂μ²). At short lags that is the usual
⟨Δμ²⟩/2t, but it stays exact while μ spreads. The change of K between two lags, both longer than a gyration, leaves out
what μ gains and loses again in each turn.
"""

import math
from functools import cached_property

import numpy as np

from replicate.arrays import Arrays, Floats, Integers, Values
from replicate.measurements.measurement import Layout, Measurement, Plot, ratios
from replicate.measurements.samples import Samples
from replicate.runs.schedule import schedule_for
from replicate.runs.work_units import UnitState, WorkUnit
from replicate.transport.motion import Array

_BINS = 20
_WIDTH = 2 / _BINS
MU = np.arange(1 - _BINS // 2, _BINS // 2) / (_BINS // 2)
"""The inner edges of the bins."""
_LAG_RATIO = 1.8  # each lag costs an evaluation of B
_ORIGINS_AT_ONCE = 8  # their samples are held back, since one evaluation of B for all is far quicker
_SMALL_LOSS = 0.1  # of the correlation of μ, after the first gyration. With more, ∂²K/∂μ² grows noisy.
_LEAST_CORRELATION = 0.3
_FEWEST_GYRATIONS = 6  # in a scattering time
_TOO_STRONG = (
    "particles scatter within a few gyrations, so no lag lies well between the two times, and D_μμ is only a rough "
    "guide: it needs a lower rg or eta"
)
_TOO_SHORT = "the run is too short for lags of a few gyrations, so D_μμ is only a rough guide: raise t_max"


class PitchAngle(Measurement):
    datasets = {
        "pitch_angle_lag": ("Lc/v", "the lags of pitch_angle_sums"),
        "pitch_angle_sums": (
            "1",
            "samples, and their sum of mu less mu at the pair's other end, by realisation, lag and bin",
        ),
    }
    shared = ("pitch_angle_lag",)

    def applies(self) -> bool:
        return "pitch-angle" in self.parameters.sampling.measure

    @cached_property
    def _places(self) -> Integers:
        """The lags run from half a gyration to the next time origin, by default over a scattering time."""
        longest = schedule_for(self.parameters.doubled(0)).segment_steps
        return self.spaced_lags(_LAG_RATIO, min(math.pi / self.parameters.solver.dt, longest / 4), longest)

    def sums(self) -> Layout:
        return {"pitch_angle_sums": ((len(self._places), _BINS, 2), np.float64)}

    def histories(self) -> Layout:
        shape = _ORIGINS_AT_ONCE, len(self._places), 3
        return {"pitch_position": (shape, np.float64), "pitch_velocity": (shape, np.float32)}

    def add(self, arrays: Arrays, samples: Samples) -> None:
        samples, rows = samples.among(self._places)
        if not len(rows):
            return
        origin, span = int(samples.pairs[2, 0]), slice(rows[0], rows[-1] + 1)
        held = origin % _ORIGINS_AT_ONCE
        arrays["pitch_position"][held, span], arrays["pitch_velocity"][held, span] = samples.position, samples.velocity
        if span.stop == len(self._places) and (held + 1 == _ORIGINS_AT_ONCE or origin + 1 == self.schedule.origins[0]):
            self._add_held(arrays, samples, slice(origin - held, origin + 1), slice(held + 1))

    def _add_held(self, arrays: Arrays, samples: Samples, origins: slice, held: slice) -> None:
        xp, ensemble, lags = samples.xp, samples.ensemble, len(self._places)
        position, velocity = (  # by (component, lag from zero, origin, particle)
            xp.concatenate([arrays[f"origin_{name}"][origins, None], arrays[f"pitch_{name}"][held]], 1).swapaxes(0, 2)
            for name in ("position", "velocity")
        )
        field_of = xp.tile(ensemble.field_of, (1 + lags) * held.stop)
        field = ensemble.tracer.field_at(position.reshape(3, -1), field_of).reshape(position.shape)
        mu = ((velocity * field).sum(axis=0) / xp.sqrt((field * field).sum(axis=0) + 1e-30)).astype(float)
        bins, change = ((mu + 1) / _WIDTH).astype(np.int64).clip(0, _BINS - 1), mu[1:] - mu[0]
        ends, changes = xp.stack([bins[1:], xp.tile(bins[0], (lags, 1, 1))], 1), xp.stack([change, -change], 1)
        sums = samples.binned(ends.reshape(-1, mu.shape[-1]), _BINS, changes.reshape(-1, mu.shape[-1]))
        arrays["pitch_angle_sums"] += sums.reshape(lags, -1, *sums.shape[1:]).sum(axis=1)

    def finish(self, unit: WorkUnit, state: UnitState) -> None:
        state.pitch_position = state.pitch_velocity = state.pitch_position[..., :0]

    def carried_over(self, name: str, array: Array) -> Array:
        return array

    def moments(self, totals: Arrays) -> Arrays:
        lags = self.schedule.lags[self._places] * self.parameters.step
        return self.as_stored(pitch_angle_sums=totals["pitch_angle_sums"]) | {"pitch_angle_lag": lags}

    @staticmethod
    def comparable(values: Floats, fresh: Values) -> Floats:
        """ln ⟨Δμ²⟩, but for a constant."""
        return np.log(values[..., 1] @ np.arange(_BINS) / values[..., 0].sum(axis=-1))

    @staticmethod
    def _enclosed(moments: Arrays) -> Floats:
        """K by (realisation, lag, edge), with its zeros at μ = ±1."""
        samples, changes = np.moveaxis(moments["pitch_angle_sums"].astype(float), -1, 0)
        below = np.pad(changes.cumsum(axis=-1)[..., :-1], [(0, 0), (0, 0), (1, 1)])
        return ratios(-2 * below, samples.sum(axis=-1, keepdims=True))

    def window(self, moments: Arrays) -> tuple[slice, str]:
        """The lags that D_μμ is read from, and any doubt about them."""
        lag, gyration = moments["pitch_angle_lag"], 2 * math.pi * self.parameters.rg
        correlation = np.maximum(1 - 1.5 * _WIDTH * self._enclosed(moments).mean(axis=0).sum(axis=-1), 1e-3)
        first = min(int(np.searchsorted(lag, 0.9 * gyration)), len(lag) - 2)
        last = max(first + 1, int(np.cumprod(correlation >= (1 - _SMALL_LOSS) * correlation[first]).sum()) - 1)
        last = max(1, min(last, int(np.cumprod(correlation > _LEAST_CORRELATION).sum()) - 1))
        first = min(max(first, last - 2), last - 1)
        rate = math.log(correlation[first] / correlation[last]) / (lag[last] - lag[first])
        if rate * _FEWEST_GYRATIONS * gyration > 1 or correlation[last] <= _LEAST_CORRELATION:
            doubt = _TOO_STRONG
        else:
            doubt = _TOO_SHORT if lag[first] < 0.9 * gyration else ""
        return slice(first, last + 1), doubt

    def diffusion(self, moments: Arrays) -> Floats:
        """D_μμ by (realisation, μ). It is NaN where the particles are too few to give it."""
        used, doubt = self.window(moments)
        enclosed, lag = self._enclosed(moments)[:, used], moments["pitch_angle_lag"][used]
        gradient: Array = np.trapezoid(1 + np.diff(enclosed, 2) / _WIDTH**2, lag, axis=1)
        if doubt == _TOO_STRONG:  # its changes with μ are then lost in noise, and isotropic scattering has none
            gradient[:] = np.average(gradient, axis=1, weights=1 - MU * MU)[:, None]
        return ratios((enclosed[:, -1] - enclosed[:, 0])[:, 1:-1], gradient)

    def warnings(self, moments: Arrays) -> list[str]:
        return [doubt] if (doubt := self.window(moments)[1]) else []

    def plots(self, moments: Arrays, t: float | None = None) -> list[Plot]:
        (used, doubt), blocks = self.window(moments), self.diffusion(moments)
        lag, mu = moments["pitch_angle_lag"][used], np.linspace(-1, 1, 101)
        title = rf"Lags from {lag[0]:.2g} to {lag[-1]:.2g} $Lc/v${' (a rough guide)' if doubt else ''}"
        isotropic = {r"$\propto 1 - \mu^2$, same mean": (mu, np.nanmean(blocks) / (1 - MU * MU).mean() * (1 - mu * mu))}
        return [Plot(title, r"$\mu$", r"$D_{\mu\mu}\,Lc/v$", {"measured": (MU, blocks)}, isotropic, logarithmic=False)]
