"""Every measurement. The engine loops over those of a run, and knows none by name."""

from functools import lru_cache
from typing import Any

from replicate.measurements.displacements import Displacements
from replicate.measurements.escape import EscapeTimes
from replicate.measurements.heights import HeightBins, Passages
from replicate.measurements.pitch_angle import PitchAngle
from replicate.measurements.spread import CentreSpread, Spread, Tensor
from replicate.measurements.time_origins import TimeOrigins
from replicate.runs.parameters import Parameters

KINDS = [TimeOrigins, EscapeTimes, Spread, CentreSpread, Tensor, HeightBins, Passages, PitchAngle, Displacements]

KIND_OF = {name: kind for kind in KINDS for name in kind.datasets}
SHARED = {name for kind in KINDS for name in kind.shared}


@lru_cache(maxsize=64)
def measurements_of(parameters: Parameters) -> list[Any]:
    """The first is the run's `Driver`."""
    return [measurement for kind in KINDS if (measurement := kind(parameters)).applies()]
