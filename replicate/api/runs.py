"""The public functions that make and open runs."""

from __future__ import annotations  # so that help() shows ArrayLike by name, not spelled out

import io
import tempfile
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from inspect import cleandoc
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Never, TypeAlias

from numpy.typing import ArrayLike

from replicate.analysis.accuracy import goal_for, shortfall
from replicate.analysis.convergence import foreseen
from replicate.analysis.summary import summarise
from replicate.api import notebook, wording
from replicate.api.result import Result, result_of
from replicate.errors import ReplicateError, warn
from replicate.execution.execute import Compute, execute
from replicate.execution.ledger import ProgressReport
from replicate.fields.model import FieldModel
from replicate.runs import flat
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.runs.request import Request, read_request
from replicate.storage.files import Source, read_run, read_trajectories
from replicate.storage.resume import Next
from replicate.storage.unfinished import refuse_unfinished
from replicate.turbulence.spectrum import Spectrum

if TYPE_CHECKING:
    from astropy.units import Quantity

Number: TypeAlias = float | str
Count: TypeAlias = int | str
WithUnit: TypeAlias = "str | Quantity"

_NOT_OF_THE_RUN = ("out", "overwrite", "backend", "workers", "scheduler", "progress", "others")


def simulate(
    rg: Number | None = None,
    eta: Number | None = None,
    *,
    field: FieldModel | str | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    # In physical units, in place of rg
    rigidity: WithUnit | None = None,
    energy: WithUnit | None = None,
    particle: str | tuple[int, int] | None = None,
    b_rms: WithUnit | None = None,
    lc: WithUnit | None = None,
    unit_length: WithUnit | None = None,
    # Accuracy and length
    particles: Count | None = None,
    error: Number | None = None,
    realisations: Count | None = None,
    seed: Count | None = None,
    t_max: Number | None = None,
    t_limit: Number | None = None,
    tensor: bool | None = None,
    measure: str | Sequence[str] | None = None,
    keep: Count | None = None,
    start: str | None = None,
    origins: str | None = None,
    settling_par: Number | None = None,
    settling_perp: Number | None = None,
    doublings: Count | None = None,
    # The field, in place of an object
    gamma: Number | None = None,
    spectrum: Spectrum | str | Path | ArrayLike | None = None,
    spectrum_columns: str | Sequence[str | int] | None = None,
    flow_speed: WithUnit | None = None,
    q: Number | None = None,
    helicity: Number | None = None,
    polarisation: Number | None = None,
    slab_fraction: Number | None = None,
    spectrum_2d: Spectrum | str | Path | ArrayLike | None = None,
    gamma_2d: Number | None = None,
    q_2d: Number | None = None,
    scale_2d: Number | None = None,
    field_file: str | Path | ArrayLike | None = None,
    box: Number | Sequence[float] | Quantity | None = None,
    subgrid: bool | None = None,
    axes: str | None = None,
    shape: str | Sequence[int] | None = None,
    ghosts: Count | Sequence[int] | None = None,
    mean_field: WithUnit | Sequence[float] | None = None,
    snapshot_time: Number | None = None,
    mesh_level: Count | None = None,
    sharpen: bool | None = None,
    # Numerical methods
    solver: str | None = None,
    dt: Number | None = None,
    tolerance: Number | None = None,
    generator: Literal["grid", "harmonic"] | None = None,
    levels: Count | None = None,
    modes: Count | None = None,
    literal: bool | None = None,
    large_levels: Count | None = None,
    shared_tiles: bool | None = None,
    packed_nodes: bool | None = None,
    rotate: bool | None = None,
    compensate: bool | None = None,
    plane_power: Number | None = None,
    smooth: bool | None = None,
    edition: Count | None = None,
    # Where it is computed
    backend: str = "cpu",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    **others: Never,  # so that a type checker refuses a misspelling, and a running program gets a ReplicateError
) -> Result:
    """Follow test particles through turbulence, and return their mean free paths as a `Result`.

    The least that a run needs is `simulate(rg=0.1, eta=0.5)`, which uses the paper's field. Lengths are in the field's
    unit, which there is the correlation length Lc, and times are distances vt. None takes a keyword's default.
    Bad input raises a `ReplicateError`, and anything that may make the result wrong gives a `ReplicateWarning`.

    Args:
        field: An `Isotropic`, a `SlabAnd2D` or a `Snapshot`, in place of the keywords that describe the turbulence or
            a snapshot. The words "grid" and "harmonic" act as they do for `generator`.
        out: An HDF5 file to keep the run in. The same call then reads it again, or resumes it if it was interrupted.
        overwrite: Replace `out` if it holds something else.
        backend: What moves the particles: "cpu", "cuda" for a GPU, "auto" for a GPU if one works, or the slow "numpy".
        workers: The number of threads. Default: one for each core.
        scheduler: The address of a Dask scheduler, to compute on its cluster.
        progress: A function that is called with the particle steps done and their total.
    """
    given = {name: value for name, value in locals().items() if name not in _NOT_OF_THE_RUN}
    request = read_request(**given, **others)
    with notebook.progress("simulate") as bar:
        return carry_out(request, out, Compute(backend, workers, scheduler), overwrite, progress or bar)


def _other_keywords() -> Iterator[str]:
    """The rest of the docstring, from the table that gives the flags their help."""
    for heading, options in flat.described().items():
        yield f"\n{heading}:"
        for option in options:
            name = "generator" if option.name == "field" else option.name
            yield textwrap.fill(f"    {name}: {flat.help_of(option)}", 100, subsequent_indent=8 * " ")


simulate.__doc__ = "\n".join([cleandoc(simulate.__doc__ or ""), *_other_keywords()])


def run_for(request: Request, out: Path, compute: Compute, **how: Any) -> Run:
    """Before each lengthening or enlargement, the run reports the values that it has so far."""

    def goal(run: Run) -> Next | None:
        if not (step := goal_for(request.error)(run)):
            return None
        values = ", ".join(" = ".join(pair) for pair in islice(wording.values(summarise(run)), 2))
        return Next(step.parameters, f"Provisional: {values}. {step.reason}")

    return execute(request, out, compute, goal=goal, **how)


def carry_out(
    request: Request,
    out: str | Path | None,
    compute: Compute,
    overwrite: bool,
    progress: ProgressReport | None,
    describe: Callable[[Parameters], None] = lambda parameters: None,
) -> Result:
    """`describe` is called once. So is each warning issued, and before the work if it is known by then."""
    issued: list[str] = []
    started: list[Parameters] = []

    def warn_ahead(parameters: Parameters) -> None:
        started.append(parameters)
        describe(parameters)
        issued.extend([*request.warnings, *foreseen(parameters)])
        warn(issued)

    make = partial(run_for, request, compute=compute, overwrite=overwrite, report=progress, starting=warn_ahead)
    source: Source
    if out is None:
        with tempfile.TemporaryDirectory() as folder:
            run, source = make(Path(folder, "run.h5"), temporary=True), io.BytesIO(Path(folder, "run.h5").read_bytes())
    else:
        source = Path(out).expanduser().absolute()
        run = make(source)
    if not started:
        describe(run.parameters)
    trajectories = partial(read_trajectories, source, name=str(out or "The run"), run=run)
    result: Result = result_of(run, trajectories, request.physical)
    warn(shortfall(request.error, run))
    warn(warning for warning in (*request.warnings, *result.warnings) if warning not in issued)
    return result


def open_run(
    run: str | Path, *, repo: str | Path | None = None, rev: str | None = None, remote: str | None = None
) -> Result | Any:
    """Read a stored run, and return its `Result`, or its `Escape`.

    Args:
        run: The run's HDF5 file or, with `repo`, its name as `replicate data list` prints it.
        repo: The folder of a clone, or a git URL.
        rev: A commit, branch or tag of that repository.
        remote: The name or address of the DVC remote that holds the trajectories.
    """
    if repo is None:
        if rev or remote:
            raise ReplicateError(
                "rev and remote refer to a repository, and none is named: give repo too, or leave them out."
            )
        path = Path(run).expanduser().absolute()
        refuse_unfinished(path, str(run))
        stored = read_run(path, str(run))
        result = result_of(stored, partial(read_trajectories, path, name=str(run), run=stored))
    else:
        from replicate.storage.remote import Repository  # slow to import

        repository, name = Repository(repo, rev, remote), str(run)
        stored = repository.run(name)
        result = result_of(stored, partial(repository.trajectories, name, stored))
    warn(result.warnings)
    return result
