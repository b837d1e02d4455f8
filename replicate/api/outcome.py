"""What the results of `simulate` and of `escape` have in common."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from replicate.analysis.summary import plain_parameters, summarise
from replicate.api import notebook, wording
from replicate.api.scales import Scales
from replicate.arrays import Arrays
from replicate.errors import NoTrajectoriesError
from replicate.runs.moments import Run
from replicate.storage.files import Choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from replicate.runs.physical import PhysicalInputs

ReadTrajectories = Callable[[Choice], Arrays]


class Outcome:
    def __init__(self, run: Run, read_trajectories: ReadTrajectories, physical: "PhysicalInputs | None" = None) -> None:
        self._run, self._read_trajectories, self._scales = run, read_trajectories, Scales.of(run, physical)
        self._summary = found = summarise(run, self._scales.inputs)
        self.parameters: dict[str, Any] = plain_parameters(run)
        self.length_unit: str = found["length_unit"]
        self.warnings: list[str] = found["warnings"]
        self.converged: bool = found["converged"]

    def _repr_html_(self) -> str:
        found, parameters, inputs = self._summary, self._run.parameters, self._scales.inputs
        about = ("Run", wording.effort(found, parameters.field)), ("Inputs", wording.inputs(parameters, inputs))
        remarks = [(word, f"{text}.") for word in ("Warning", "Note") for text in found[f"{word.lower()}s"]]
        return notebook.table([*wording.values(found, inputs), *about, *remarks])

    def _overview(self, t: Any = None) -> "Figure":
        from replicate.drawing import single_run  # slow to import

        positions = None
        if self._run.parameters.sampling.keep:
            with suppress(NoTrajectoriesError):
                positions = self._read_trajectories(slice(single_run.TRAJECTORIES))["position"]
        time = None if t is None else self._scales.time_of_displacements(self._run, t)
        return single_run.overview(self._run, positions, time)
