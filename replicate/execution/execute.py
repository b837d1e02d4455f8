"""From a request to a finished file."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from replicate.errors import ReplicateError, logger
from replicate.execution.checkpoints import Checkpoints, checkpoints_for
from replicate.execution.cost import announce, particle_steps
from replicate.execution.gathering import gathered, joined, reusable
from replicate.execution.ledger import Ledger, ProgressReport
from replicate.execution.local import LocalExecutor
from replicate.execution.resources import backend_for, check_disk, choose_workers, field_bytes, job_size
from replicate.execution.shared_tracers import SharedTracer, shared_tracer
from replicate.fields.snapshot_loading import cube_of
from replicate.machine import free_memory
from replicate.runs.moments import Run
from replicate.runs.parameters import NUMERICS_VERSION, Parameters
from replicate.runs.request import Request
from replicate.storage.atomic import replacing, require_folder
from replicate.storage.files import write_run
from replicate.storage.resume import Goal, resume

if TYPE_CHECKING:
    from replicate.execution.cluster import ClusterExecutor

_MEND = "mend that, and the same command resumes from the checkpoints"


@dataclass(frozen=True)
class Compute:
    """Where the work is done. None of it is part of what the run is."""

    backend: str = "cpu"
    workers: int | None = None
    scheduler: str | None = None


def execute(
    request: Request,
    out: Path,
    compute: Compute,
    *,
    overwrite: bool = False,
    temporary: bool = False,
    record_timing: bool = True,
    report: ProgressReport | None = None,
    realisations: int | None = None,
    starting: Callable[[Parameters], None] = lambda parameters: None,
    goal: Goal = lambda run: None,
) -> Run:
    """Simulate into `out`, resuming if interrupted before. If `out` already holds this run, read it, or improve it.

    Without `record_timing`, the file holds only what its parameters decide, so that its checksum does too.
    With `realisations`, only the first so many are made, and the others are left as zeros.
    `starting` is called once nothing stands in the way of the work.
    """
    if os.path.isdir(out):  # noqa: PTH112, as Path.is_dir raises on a name that is too long
        raise ReplicateError(f"{out} is a folder: name a file, such as {out / 'run.h5'}.")
    require_folder(out)
    finished, work, folder, outdated, physical = resume(request, out, overwrite, goal)
    if finished and not work:
        return finished
    assert work
    first = work.parameters
    _held_while_running = first.field.cube and cube_of(first.field.cube), _fields_to_hold(first, compute)
    asked = {"request": request.as_text(), **first.users_code}
    with checkpoints_for(out, folder, outdated) as checkpoints, _naming_the_cause(out):
        checkpoints.temporary = temporary
        while work:
            parameters, reason = work
            if reason:
                logger.warning("%s", reason)
            check_disk(parameters, folder)
            reused = reusable(finished, out, parameters)
            with _executor(parameters, compute) as executor:
                _name_the_backend(parameters, executor.backend, compute, checkpoints)
                if parameters is first:
                    starting(first)
                so_far = {"numerics_version": NUMERICS_VERSION, "particle_steps": float(particle_steps(parameters))}
                checkpoints.record(Run(parameters, {}, asked | so_far | {"report": reason}))
                ledger = Ledger(parameters, executor.backend, executor.size, checkpoints, report, realisations, reused)
                announce(parameters, ledger.share_left, executor.backend, executor.workers)
                executor.run(ledger)
            run = gathered(ledger, checkpoints.backends() or [executor.backend], record_timing, physical)
            run = joined(finished, run, reused) if finished and reused else run
            work = goal(run)
        run = replace(run, provenance=run.provenance | (asked if record_timing else first.users_code))
        with replacing(out, _MEND) as scratch:
            write_run(scratch, run, ledger.results(), out if reused else None)
    return run


@contextmanager
def _naming_the_cause(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ReplicateError(f"Cannot write the checkpoints of {out} ({error.strerror or error}): {_MEND}.") from error


def _fields_to_hold(parameters: Parameters, compute: Compute) -> list[SharedTracer]:
    """Small fields are kept from one doubling to the next. Large ones cost no more to draw again than to hold."""
    count = parameters.sampling.realisations
    if not parameters.grows or compute.scheduler or count * field_bytes(parameters) > min(2e8, free_memory() / 4):
        return []
    return [shared_tracer(parameters, "cpu", (index,)) for index in range(count)]


def _name_the_backend(parameters: Parameters, backend: str, compute: Compute, checkpoints: Checkpoints) -> None:
    if compute.backend == "auto":
        logger.warning("Backend auto chose %s for %d particles.", backend, parameters.sampling.particles)
    if others := set(checkpoints.backends()) - {backend}:
        logger.warning("Resuming on %s what %s began.", backend, " and ".join(sorted(others)))


@contextmanager
def _executor(parameters: Parameters, compute: Compute) -> Iterator["LocalExecutor | ClusterExecutor"]:
    if compute.scheduler:
        from replicate.execution.cluster import connect

        with connect(compute.scheduler, parameters, compute.backend) as executor:
            yield executor
    else:
        backend = backend_for(parameters, compute.backend)
        workers = choose_workers(parameters, backend, compute.workers)
        yield LocalExecutor(backend.name, job_size(parameters, backend, workers), workers)
