"""A finished run: its parameters, and its moments in each realisation."""

from dataclasses import dataclass
from typing import Any

from replicate.arrays import Arrays
from replicate.runs.parameters import Parameters


@dataclass(frozen=True, eq=False)
class Run:
    parameters: Parameters
    moments: Arrays
    provenance: dict[str, Any]
    physical: dict[str, Any] | None = None  # the inputs, if they were given in physical units
