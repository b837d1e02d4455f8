"""The commands that dvc.yaml and the Makefile call."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Typer

from replicate import paths
from replicate.cli import options
from replicate.errors import ReplicateError

app = Typer(help="What dvc.yaml and the Makefile call. Not a public interface.", rich_markup_mode=None)


@app.callback()
def _refuse_a_stale_copy() -> None:
    """A plain `pip install .` puts a copy in .venv, and DVC would record its results under the clone's code."""
    if any(
        paths.PACKAGE.is_relative_to(folder / ".venv")
        for folder in (Path.cwd(), *Path.cwd().parents[1:2])
        if (folder / "replicate").is_dir()
    ):
        raise ReplicateError(".venv holds a copy of the package, not this clone's code: run `make -B install`.")


@app.command()
def simulate(
    name: str,
    settings: Annotated[list[str] | None, Argument(help="For DVC to watch. They are read from params.yaml.")] = None,
    backend: options.BackendFlag = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    from replicate.cli import display
    from replicate.execution.execute import Compute
    from replicate.paper.workspace import Workspace
    from replicate.pipeline import stage

    with display.progress(name) as progress:
        stage.simulate(Workspace.here(), name, Compute(backend, workers, scheduler), progress)


@app.command()
def build(name: str) -> None:
    from replicate.paper.workspace import Workspace
    from replicate.pipeline.targets import find_target

    find_target(name).build(Workspace.here())


@app.command()
def pipeline(size: options.Size = "default", keep_params: bool = False) -> None:
    from replicate.pipeline.dvc_files import write_pipeline

    write_pipeline(size, keep_params)


@app.command()
def prepare(size: options.Size = "default") -> None:
    from replicate.paper.workspace import Workspace
    from replicate.pipeline import restore

    data = Workspace.of_size(size)
    restore.mend_lock(data)
    restore.restore_moments(data, data.declared)
    restore.pull(data)
