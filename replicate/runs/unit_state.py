"""What a unit of work needs to go on."""

from types import SimpleNamespace
from typing import Any


class UnitState(SimpleNamespace):
    """The particles' `position`, `velocity` and `trial_step`, and the arrays of the run's measurements, by name.

    Once a unit can go no further, it holds only what the run keeps.
    """

    def __init__(self, steps_done: int = 0, push_seconds: float = 0.0, **arrays: Any) -> None:
        super().__init__(steps_done=steps_done, push_seconds=push_seconds, **arrays)
