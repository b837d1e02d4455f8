"""What DVC runs to make one simulation."""

from replicate import paths
from replicate.execution.execute import Compute, execute
from replicate.execution.ledger import ProgressReport
from replicate.paper.workspace import Workspace
from replicate.storage.files import write_run


def simulate(data: Workspace, name: str, compute: Compute, report: ProgressReport) -> None:
    """Make a run's two files. They leave out timings, so that the same data has the same checksum."""
    moments, trajectories = data.moments_file(name), data.root / paths.TRAJECTORIES / f"{name}.h5"
    for path in (moments, trajectories):
        path.parent.mkdir(parents=True, exist_ok=True)
    run = execute(data.parameters(name), trajectories, compute, record_timing=False, report=report)
    write_run(moments, trajectories.with_suffix(".moments"), run)
