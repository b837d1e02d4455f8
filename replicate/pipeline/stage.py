"""What DVC runs to make one simulation.

DVC leaves the outputs in place (`persist`), and each is replaced only by a whole new one.
"""

import re
from contextlib import suppress

import psutil

from replicate import paths
from replicate.errors import logger
from replicate.execution.execute import Compute, execute
from replicate.execution.ledger import ProgressReport
from replicate.paper.workspace import Workspace, run_in
from replicate.pipeline.restore import as_written, receipt_of, recorded, write_moments
from replicate.runs.moments import Run
from replicate.runs.request import Request
from replicate.storage.atomic import write_text
from replicate.storage.lock_file import in_store, md5_of
from replicate.storage.resume import Next


def simulate(data: Workspace, name: str, compute: Compute, report: ProgressReport) -> None:
    """Make a run's two files. They leave out timings, so that the same data has the same checksum."""
    parameters, out = data.parameters(name), data.trajectory_file(name)
    if data.moments_file(name).exists() and not data.is_cached(name, parameters):
        from replicate.pipeline.targets import declared_runs  # takes seconds, so only for a run that was edited

        if spec := declared_runs(data.size).get(name):
            data.check_label(spec)
    out.parent.mkdir(parents=True, exist_ok=True)
    locked = recorded(data).get(name)
    run = None if _forced() else run_in(out, parameters)
    if run and as_written(out, locked):
        logger.warning("%s was finished before DVC could record it, and is kept. --force simulates it again.", name)
    else:
        if locked and not out.exists() and run_in(data.root / paths.STORE / in_store(locked), parameters):
            logger.warning("Simulating %s, which ships with the clone: `make` or `dvc pull` would fetch it.", name)
        request, goal = Request.exactly(parameters), _longer if parameters.grows else lambda run: None
        run = execute(request, out, compute, overwrite=True, record_timing=False, report=report, goal=goal)
        write_text(receipt_of(out), md5_of(out))
    write_moments(data, name, run)


def _longer(run: Run) -> Next | None:
    from replicate.analysis.accuracy import goal_for  # slow to import, and a stage seldom needs it

    return goal_for(None)(run)


def _forced() -> bool:
    """DVC does not tell a stage why it runs. Unless an unforced `dvc repro` is the caller, assume that it must."""
    for parent in psutil.Process().parents()[:3]:  # a shell may stand between
        with suppress(psutil.Error):
            words = parent.cmdline()
            if "repro" in words or "exp" in words:
                return any(word == "--force" or re.fullmatch(r"-[a-zA-Z]*f[a-zA-Z]*", word) for word in words)
    return True
