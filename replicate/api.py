"""The public functions that make and open runs."""

import io
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from replicate.analysis.result import Result
from replicate.errors import ReplicateError
from replicate.execution.execute import Compute, execute
from replicate.runs.defaults import KOLMOGOROV, choose_parameters
from replicate.runs.moments import Run
from replicate.storage.files import Source, read_run, read_trajectories
from replicate.storage.remote import Repository


def simulate(
    rg: float,
    eta: float,
    *,
    gamma: float = KOLMOGOROV,
    out: str | Path | None = None,
    overwrite: bool = False,
    backend: str = "cpu",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> Result:
    """Push particles of gyroradius `rg` (in Lc) through turbulence of level `eta`.

    `options` are the other parameters in docs/simulate.md, such as `particles`, `seed`, `dt` and `t_max`.
    With `out`, the run is stored there, and an interrupted call resumes. `progress` is called with
    the particle steps done and the total.
    """
    parameters = choose_parameters(rg, eta, gamma, **options)
    make = partial(execute, compute=Compute(backend, workers, scheduler), overwrite=overwrite, report=progress)
    if out is not None:
        path = Path(out).expanduser().absolute()
        return _result(make(parameters, path), path, str(out))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "run.h5"
        return _result(make(parameters, path), io.BytesIO(path.read_bytes()), "The run")


def _result(run: Run, source: Source, name: str) -> Result:
    return Result(run, partial(read_trajectories, source, name=name, run=run))


def open_run(
    run: str | Path, *, repo: str | Path | None = None, rev: str | None = None, remote: str | None = None
) -> Result:
    """Open a run's file or, with `repo` (a clone or a git URL), the run of that name in it.

    `remote` is the name or address of the DVC remote that holds the trajectories.
    """
    if repo is None:
        if rev or remote:
            raise ReplicateError("rev and remote refer to a repository: give repo too.")
        path = Path(run).expanduser().absolute()
        return _result(read_run(path, str(run)), path, str(run))
    repository, name = Repository(repo, rev, remote), str(run)
    stored = repository.run(name)
    return Result(stored, partial(repository.trajectories, name, stored))
