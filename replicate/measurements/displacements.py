"""The distributions of Δz, and of Δx and Δy together, averaged over time origins.

No scale is known before the run, so the bins are nearly even in ln |Δ/vt|. They follow the leading bits of a float.
"""

from functools import cached_property

import numpy as np

from replicate.arrays import Arrays, Floats, Integers, Values
from replicate.errors import ReplicateError
from replicate.measurements.measurement import Layout, Measurement, Plot, ratios
from replicate.measurements.samples import Samples
from replicate.transport.motion import Array

_AXES = "par", "perp"
_SHIFT = 20  # leaves a float's sign, its exponent, and three more bits: eight bins in each octave
_HALF, _BINS = 160, 320
_SMALLEST = (np.float32(1).view(np.int32) >> _SHIFT) - _HALF  # the bin next to zero also takes all that is smaller
_POSITIVE = ((_SMALLEST + np.arange(1, _HALF + 1, dtype=np.int32)) << _SHIFT).view(np.float32)
EDGES = np.r_[-_POSITIVE[::-1], 0, _POSITIVE].astype(float)
_RANKS = np.clip(np.arange(2048) - _SMALLEST, 0, _HALF - 1)
_BIN_OF_BITS = np.r_[_HALF + _RANKS, _HALF - 1 - _RANKS]
_LAG_RATIO = 1.3
_POINTS_PER_SIGMA = 8


class Displacements(Measurement):
    datasets = {
        "displacement_lag": ("Lc/v", "the lags of displacement_counts"),
        "displacement_edges": ("v", "edges of the bins, in displacement over lag"),
        "displacement_counts": ("1", "by realisation, lag, direction (dz, then dx and dy together) and bin"),
    }
    shared = ("displacement_lag", "displacement_edges")

    def applies(self) -> bool:
        return "displacements" in self.parameters.sampling.measure

    @cached_property
    def _places(self) -> Integers:
        return self.spaced_lags(_LAG_RATIO)

    @cached_property
    def _times(self) -> Array:
        return self.schedule.lags[self._places] * self.parameters.step

    @cached_property
    def _first_bins(self) -> Array:
        """Where the counts of each (lag, component) start, among all."""
        return _BINS * (2 * np.arange(len(self._places))[:, None, None] + [[1], [1], [0]])

    def sums(self) -> Layout:
        return {"displacement_counts": ((len(self._places), 2, _BINS), np.int32)}

    def add(self, arrays: Arrays, samples: Samples) -> None:
        samples, rows = samples.among(self._places)
        xp, ensemble = samples.xp, samples.ensemble
        speeds = (samples.moved / xp.asarray(self._times[rows, None, None])).astype(np.float32)
        slots = xp.asarray(_BIN_OF_BITS).take(speeds.view(np.int32) >> _SHIFT)
        slots += xp.asarray(self._first_bins[rows])
        if ensemble.units > 1:
            slots = slots * ensemble.units + ensemble.unit_of
        xp.add.at(arrays["displacement_counts"].reshape(-1), slots.ravel(), np.int32(1))

    def carried_over(self, name: str, array: Array) -> Array:
        return array

    def moments(self, totals: Arrays) -> Arrays:
        counts = totals["displacement_counts"].astype(np.float32)
        return {"displacement_lag": self._times, "displacement_edges": EDGES, "displacement_counts": counts}

    @staticmethod
    def comparable(values: Floats, fresh: Values) -> Floats:
        """The mean of ln |Δ|, as each bin is an eighth of an octave."""
        distance = np.abs(np.arange(_BINS) - (_BINS - 1) / 2) * np.log(2) / 8
        return ((values * distance).sum(axis=-1) / values.sum(axis=-1)).reshape(len(values), -1)

    @staticmethod
    def rms(moments: Arrays, axis: str, t: float) -> float:
        """The rms displacement at `t`, which grows as t before the first lag."""
        lag, squares = moments["lag"][1:], moments[f"msd_{axis}"][:, 1:].mean(axis=0, dtype=float)
        return t * float(np.exp(np.interp(np.log(t), np.log(lag), np.log(np.sqrt(squares) / lag))))

    def density(self, moments: Arrays, axis: str, t: float) -> tuple[Floats, Floats]:
        """Evenly spaced displacements, and their density by (realisation, displacement).

        Between two stored lags it is a mixture of their shapes, each stretched to the width at `t`.
        """
        from scipy.interpolate import PchipInterpolator  # slow to import

        if axis not in _AXES:
            raise ReplicateError(f"axis is {axis!r}: choose 'par' for Δz, or 'perp' for Δx.")
        if not 0 < t <= (end := moments["lag"][-1]) * (1 + 1e-9):
            raise ReplicateError(f"t is {t:g}: give a vt above 0 and up to the run's {end:g}, or raise t_max.")
        lags, counts = moments["displacement_lag"], moments["displacement_counts"][:, :, _AXES.index(axis)]
        place = float(np.interp(np.log(t), np.log(lags), range(len(lags))))
        shapes = [
            (1 - abs(place - row), moments["displacement_edges"] * lags[row] / self.rms(moments, axis, lags[row]), row)
            for row in sorted({int(np.floor(place)), int(np.ceil(place))})
        ]
        reach = max(np.maximum(-edges[:-1], edges[1:])[counts[:, row].any(axis=0)].max() for _, edges, row in shapes)
        points = np.ceil(reach * _POINTS_PER_SIGMA)
        grid = np.arange(-points, points + 1) / _POINTS_PER_SIGMA
        shares = np.zeros((len(counts), len(grid) - 1))
        for weight, edges, row in shapes:
            below = np.pad(counts[:, row].cumsum(axis=1, dtype=float), [(0, 0), (1, 0)])
            smooth = PchipInterpolator(edges, below, axis=1)  # straight lines would make steps of the wide outer bins
            shares += weight * ratios(np.diff(smooth(np.clip(grid, edges[0], edges[-1]))), below[:, -1:])
        rms = self.rms(moments, axis, t)
        return rms * (grid[1:] + grid[:-1]) / 2, shares * _POINTS_PER_SIGMA / rms

    def plots(self, moments: Arrays, t: float | None = None) -> list[Plot]:
        """The plots are at `t`, or at an early, a middle and a late time in units of their own widths σ."""
        plots, end = [], moments["lag"][-1]
        for axis, name in zip(_AXES, (r"\Delta z", r"\Delta x"), strict=True):
            curves = {}
            for time in [t] if t else [float(f"{end / share:.1g}") for share in (1000, 100, 10)]:
                x, blocks = self.density(moments, axis, time)
                unit = 1.0 if t else self.rms(moments, axis, time)
                curves[f"$vt = {time:.3g}\\,Lc$"] = x / unit, blocks * unit
            rms, symbol = (self.rms(moments, axis, t), "Lc") if t else (1.0, r"\sigma")
            x = np.linspace(-4.5, 4.5, 181)
            gaussian = {"Gaussian, same variance": (rms * x, np.exp(-x * x / 2) / (rms * np.sqrt(2 * np.pi)))}
            title = f"Spread {'along' if axis == 'par' else 'across'} $B_0$"
            labels = f"${name}/{symbol}$", rf"density $\times\,{symbol}$"
            plots.append(Plot(title, *labels, curves, gaussian, "length" if t else ""))
        return plots
