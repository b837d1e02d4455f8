"""How far field lines have spread at each height Δz."""

import numpy as np

from replicate.arrays import Arrays, Floats, Singles, Values
from replicate.measurements.measurement import Layout, Measurement
from replicate.measurements.samples import Samples
from replicate.runs.work_units import UnitState, WorkUnit
from replicate.transport.motion import Array
from replicate.turbulence import portable

Z_SQUARED_EDGES = portable.geomspace(1.6e-6, 1.6e6, 52)
"""The paper's 51 bins in Δz², in units of the lines' rg²."""
Z_SQUARED_EDGES[[24, 43]] = 0.7098699729565774, 20978.142998745017  # a last place lower, as the shipped runs have them
HEIGHTS = np.sqrt(Z_SQUARED_EDGES)
_PASSAGE_ORIGINS = 16  # lines are followed from this many points, evenly spaced along them


def _height_and_spread(samples: Samples, rg: float) -> tuple[Array, Array]:
    moved = samples.moved / rg
    return abs(moved[:, 2]), moved[:, 0] * moved[:, 0] + moved[:, 1] * moved[:, 1]


class _ByHeight(Measurement):
    def applies(self) -> bool:
        return self.parameters.field_lines

    @staticmethod
    def comparable(values: Floats, fresh: Values) -> Floats:
        """The mean spread, at the heights that many lines reach."""
        sums, fresh = (a.reshape(len(a), -1, *a.shape[-2:]).sum(axis=1) for a in (values, fresh))
        well_filled = fresh[..., 0].min(axis=0) > fresh[..., 0].max() / 4
        return np.log(sums[:, well_filled, -1] / sums[:, well_filled, 0])


class HeightBins(_ByHeight):
    """A line counts each time that it is sampled in a bin."""

    datasets = {
        "z_squared_edges": ("Lc^2", "edges of the bins in dz^2"),
        "z_bins": ("1, Lc, Lc^2", "sums of w, w |dz| and w (dx^2 + dy^2), by realisation and bin"),
    }
    shared = ("z_squared_edges",)

    def sums(self) -> Layout:
        return {"z_bins": ((self.lags, len(HEIGHTS) - 1, 3), np.float64)}

    def add(self, arrays: Arrays, samples: Samples) -> None:
        if samples.compiled:
            samples.compiled.add_height_bins(self.parameters.rg, Z_SQUARED_EDGES, arrays["z_bins"])
            return
        xp, (height, spread) = samples.xp, _height_and_spread(samples, self.parameters.rg)
        bins = xp.searchsorted(xp.asarray(Z_SQUARED_EDGES), height * height)  # with one below the edges, and one above
        arrays["z_bins"][samples.lags] += samples.binned(bins, len(HEIGHTS) + 1, height, spread)[:, 1:-1]

    def finish(self, unit: WorkUnit, state: UnitState) -> None:
        even_in_log_lag = np.gradient(portable.log(self.schedule.lags)) / self.schedule.weights
        state.z_bins = (even_in_log_lag[:, None, None] * state.z_bins).sum(axis=0)

    def moments(self, totals: Arrays) -> Arrays:
        rg = self.parameters.rg
        return {"z_squared_edges": Z_SQUARED_EDGES * (rg * rg), "z_bins": totals["z_bins"] * [1, rg, rg * rg]}


class Passages(_ByHeight):
    """A line counts only when it first reaches a height, so x(z) is a function that no later part can change."""

    datasets = {
        "z_passages": (
            "1, Lc^2",
            "lines that reach |dz| = sqrt(z_squared_edges), and the sum "
            "of their dx^2 + dy^2 on first doing so, by realisation, origin and height",
        )
    }

    def histories(self) -> Layout:
        return {"z_passages": ((min(_PASSAGE_ORIGINS, int(self.schedule.origins[0])), self.lags, 2), np.float32)}

    def add(self, arrays: Arrays, samples: Samples) -> None:
        xp, (slot, skipped) = samples.xp, np.divmod(samples.pairs[2], self.schedule.segments // _PASSAGE_ORIGINS)
        used = samples.only(skipped == 0)
        place = xp.stack(_height_and_spread(used, self.parameters.rg), axis=1)
        arrays["z_passages"][xp.asarray(slot[skipped == 0]), used.lags] = place

    def carried_over(self, name: str, array: Array) -> Array:
        return array[::2]

    def finish(self, unit: WorkUnit, state: UnitState) -> None:
        state.z_passages = first_passages(state.z_passages)

    def moments(self, totals: Arrays) -> Arrays:
        return self.as_stored(z_passages=totals["z_passages"] * [1, self.parameters.rg * self.parameters.rg])


def first_passages(history: Singles) -> Floats:
    """The lines that have reached each height, and the sum of their Δx² + Δy² there: (origin, height, 2).

    `history` holds |Δz| and Δx² + Δy², with axes (origin, lag, 2, line), and zeros beyond a line's end.
    """
    sums, lines = [], np.arange(history.shape[-1])
    for samples in history:
        height, spread = np.insert(samples.astype(float), 0, 0, axis=0).transpose(1, 0, 2)
        after = (np.ascontiguousarray(height.T) >= HEIGHTS[:, None, None]).argmax(axis=-1)  # 0 if it never gets there
        high, low = (after, lines), (after - 1, lines)
        # Interpolating the square, not x and y, loses none of the variance between two samples.
        share = (HEIGHTS[:, None] - height[low]) / np.where(after, height[high] - height[low], 1)
        found = spread[low] + share * (spread[high] - spread[low])
        sums.append([(reached.sum(), row[reached].sum()) for row, reached in zip(found, after > 0, strict=True)])
    return np.array(sums)
