"""An escape as users see it."""

from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from replicate.analysis.running import Curve
from replicate.analysis.statistics import mean_over_blocks
from replicate.api.outcome import Outcome, ReadTrajectories
from replicate.arrays import Floats
from replicate.measurements.escape import EscapeTimes
from replicate.runs.moments import Run

if TYPE_CHECKING:
    from astropy.units import Quantity
    from matplotlib.figure import Figure

    from replicate.runs.physical import PhysicalInputs


@dataclass(frozen=True)
class PhysicalEscape:
    """An escape's size and times as astropy quantities."""

    size: "Quantity"
    t_max: "Quantity"
    mean_time: "Quantity"
    mean_time_err: "Quantity"
    times: "Quantity" = field(repr=False)
    _escape: "Escape" = field(repr=False)

    def remaining(self, t: Any = None) -> Curve:
        """This is `Escape.remaining`, with t as a time."""
        curve = self._escape.remaining(t)
        return curve._replace(t=curve.t * self._escape._scales.time)


class Escape(Outcome):
    """What `escape` returns: how long particles stay in a region. Times are distances vt, in `length_unit`.

    Attributes:
        mean_time, mean_time_err: The mean time to leave, and its standard error from the scatter between realisations.
        times: The time at which each particle first left. It is infinite for one that is still inside.
        still_inside: How many particles had not left by `t_max`.
        is_lower_bound: True if there are any such. They count in `mean_time` with `t_max`.
        region, size, t_max: The region, and the longest time for which a particle was followed.
        length_unit, converged, warnings, parameters: As in `Result`.
    """

    def __init__(self, run: Run, read_trajectories: ReadTrajectories, physical: "PhysicalInputs | None") -> None:
        """Get one from `escape` or `open_run`: this constructor is private."""
        super().__init__(run, read_trajectories, physical)
        found, times = self._summary, run.moments["escape_time"].astype(float)
        self.times: Floats = times[~np.isnan(times)]
        self.mean_time: float = found["mean_time"]
        self.mean_time_err: float = found["mean_time_err"]
        self.still_inside: int = found["still_inside"]
        self.is_lower_bound: bool = found["is_lower_bound"]
        self.region: str = found["region"]
        self.size: float = found["region_size"]
        self.t_max: float = found["t_max"]

    def __repr__(self) -> str:
        mean = f"{'≥' if self.is_lower_bound else '='}{self.mean_time:.4g} ± {self.mean_time_err:.2g}"
        return f"Escape(mean_time{mean} {self.length_unit}/v, region={self.region!r}, size={self.size:.6g})"

    @cached_property
    def physical(self) -> PhysicalEscape | Any:
        """`size`, `t_max`, `mean_time`, `mean_time_err`, `times` and `remaining` with units. None for a run by `rg`."""
        if not self._scales.inputs:
            return None
        times = (time * self._scales.time for time in (self.t_max, self.mean_time, self.mean_time_err, self.times))
        return PhysicalEscape(self.size * self._scales.length, *times, self)  # type: ignore[call-arg]

    def remaining(self, t: Any = None) -> Curve:
        """The share of the particles that have never left, as (t, value, error). Beyond `t_max` it is an upper bound.

        Args:
            t: One time or several: distances vt or, for a run in physical units, times such as "100 yr". By default
                they are evenly spaced, up to the last escape.
        """
        times = None if t is None else np.array(self._scales.plain_time(t, "t"), float)
        times, blocks = EscapeTimes(self._run.parameters).remaining(self._run.moments, times)
        return Curve(times[()], *mean_over_blocks(blocks))

    def plot(self) -> "Figure":
        """Draw the share that remains against time, beside that of diffusion. This returns a Matplotlib figure."""
        from replicate.drawing import style  # slow to import

        return style.drawn(self._overview)

    def summary(self) -> dict[str, Any]:
        """The numbers and parameters as a dict of plain values, which is what `replicate escape --json` prints."""
        return deepcopy(self._summary)
