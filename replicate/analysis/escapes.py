"""The numbers of an escape."""

from typing import TYPE_CHECKING, Any

import numpy as np

from replicate.analysis.statistics import Measured, mean_over_blocks
from replicate.measurements.escape import EscapeTimes
from replicate.runs.moments import Run

if TYPE_CHECKING:
    from replicate.runs.physical import PhysicalInputs


def mean_time(run: Run) -> Measured:
    return mean_over_blocks(EscapeTimes(run.parameters).mean_time(run.moments))


def numbers(run: Run, physical: "PhysicalInputs | None") -> dict[str, Any]:
    time, error = map(float, mean_time(run))
    inside = int(np.isinf(run.moments["escape_time"]).sum())
    found: dict[str, Any] = {"mean_time": time, "mean_time_err": error, "still_inside": inside}
    found["is_lower_bound"] = inside > 0
    found |= dict.fromkeys(["lambda_par", "lambda_par_err", "lambda_perp", "lambda_perp_err"])
    if not physical:
        return found
    length = physical.lc / run.parameters.field.correlation_length
    years, size = float((length / physical.speed).to_value("yr")), run.parameters.sampling.region_size * length
    found |= {"mean_time_yr": time * years, "mean_time_err_yr": error * years}
    return found | {"size_pc": float(f"{size.to_value('pc'):.12g}")} | physical.stored()
