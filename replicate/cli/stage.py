"""The commands that dvc.yaml and the Makefile call."""

from typing import Annotated

from typer import Argument, Typer

from replicate.cli import options

app = Typer(help="What dvc.yaml and the Makefile call. Not a public interface.", rich_markup_mode=None)


@app.command()
def simulate(
    name: str,
    settings: Annotated[list[str] | None, Argument(help="For DVC to watch. They are read from params.yaml.")] = None,
    backend: options.Backend = "cpu",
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
