"""A run's units of length and time, as physical quantities."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from replicate.errors import ReplicateError
from replicate.fields.model import FieldModel
from replicate.reading.numbers import number_within, pure_number
from replicate.reading.units import as_quantity, in_unit, unit_of
from replicate.runs.moments import Run

if TYPE_CHECKING:
    from replicate.runs.physical import PhysicalInputs

_SYMBOLS = {"hours?|hrs?": "h", "days?": "d", "minutes?|mins": "min", "secs?": "s", "yrs": "yr"}


@dataclass(frozen=True)
class Scales:
    inputs: "PhysicalInputs | None"
    field: FieldModel

    @classmethod
    def of(cls, run: Run, inputs: "PhysicalInputs | None" = None) -> "Scales":
        if run.physical and not inputs:
            from replicate.runs.physical import PhysicalInputs  # astropy is slow to import

            inputs = PhysicalInputs.from_stored(run.physical)
        return cls(inputs, run.parameters.field)

    @property
    def length(self) -> Any:
        assert self.inputs
        return (self.inputs.lc / self.field.correlation_length).to("pc")

    @property
    def time(self) -> Any:
        """What a particle takes to travel that far."""
        assert self.inputs
        return (self.length / self.inputs.speed).to("yr")

    def plain_length(self, given: Any, name: str) -> Any:
        centimetres = self.length.to_value("cm") if self.inputs else self.field.centimetres
        return pure_number(in_unit(given, name, centimetres), name)

    def plain_time(self, given: Any, name: str) -> Any:
        """The distance vt in the field's unit, from a plain number, a length or a time."""
        if self.inputs and isinstance(given, str):
            from replicate.reading.quantities import TIME, quantity

            for words, symbol in _SYMBOLS.items():
                given = re.sub(rf"({words})\s*$", symbol, given, flags=re.IGNORECASE)
            try:
                given = self.plain_length(given, name)
            except ReplicateError:
                given = quantity(given, TIME)
        if self.inputs and unit_of(given) and (time := as_quantity(given, name)).unit.is_equivalent("s"):
            given = (time / self.time).to_value("")
        if not np.all(np.asarray(distance := self.plain_length(given, name), float) >= 0):
            raise ReplicateError(f"{name} is {given}: give a time from zero up.")
        return distance

    def time_of_displacements(self, run: Run, given: Any) -> float:
        require_measure(run, "displacements")
        return float(number_within(self.plain_time(given, "t"), "t", 0, np.inf))


def require_measure(run: Run, name: str) -> None:
    if name not in run.parameters.sampling.measure:
        raise ReplicateError(f'This run has not measured that: simulate it with measure="{name}".')
