"""The commands `data list`, `show`, `plot` and `get`."""

import json
import math
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from replicate.cli import options
from replicate.errors import ReplicateError, warn

app = Typer(help="Browse the cached runs of a clone or a git URL.", no_args_is_help=True, rich_markup_mode=None)

Name = Annotated[str, Argument(metavar="RUN", help="A name from `replicate data list`.")]
Remote = Annotated[str | None, Option(help="Name or address of the DVC remote that holds the trajectories.")]
Trajectories = Annotated[bool, Option("--trajectories", help="Use the trajectory file. --remote implies this.")]


@app.command("list")
def list_runs(
    repo: options.Repo = ".",
    rev: options.Rev = None,
    rg: Annotated[float | None, options.number("Only runs at this rg/Lc.")] = None,
    eta: Annotated[float | None, options.number("Only runs at this η.")] = None,
    as_json: options.Json = False,
) -> None:
    """List the runs, with their mean free paths in Lc."""
    from replicate.analysis.summary import summarise
    from replicate.api import wording
    from replicate.cli import display
    from replicate.storage.remote import Repository

    repository = Repository(repo, rev)
    wanted = {key: value for key, value in (("rg", rg), ("eta", eta)) if value is not None}
    runs = [
        {"name": name, **summarise(repository.run(name))}
        for name, parameters in repository.runs.items()
        if all(math.isclose(parameters.flat()[key], value, rel_tol=3e-3) for key, value in wanted.items())
        and repository.has_moments(name)
    ]
    runs.sort(key=lambda run: (run["lambda_par"] is None, run["eta"], run["rg"], run["name"]))
    asked = ", ".join(f"{key} = {value:g}" for key, value in wanted.items())
    if as_json:
        print(json.dumps(runs))
    elif not runs:
        print(f"No run matches {asked}.")
    else:
        if wanted:
            print(f"Runs with {asked}:")
        rows = []
        for run in runs:
            place = "–" if run["lambda_par"] is None else f"{run['rg']:g}", f"{run['eta']:.3g}"
            paths = (wording.number(run, name) for name in ("lambda_par", "lambda_perp"))
            rows.append([run["name"], *place, run["particles"], *paths, "yes" if run["converged"] else "no"])
        display.table(["run", "rg/Lc", "η", "particles", "λ∥/Lc", "λ⊥/Lc", "converged"], rows)


@app.command()
def show(name: Name, repo: options.Repo = ".", rev: options.Rev = None, as_json: options.Json = False) -> None:
    """Print a run's results and parameters."""
    from replicate.api.runs import open_run
    from replicate.cli import display

    result = open_run(name, repo=repo, rev=rev)
    summary = {"name": name, **result.summary()}
    if as_json:
        print(json.dumps(summary))
    else:
        display.result(summary, result._run.parameters.field)
        display.table(["parameter", "value"], ([key, str(value)] for key, value in result.parameters.items()))


@app.command()
def plot(
    name: Name,
    repo: options.Repo = ".",
    rev: options.Rev = None,
    remote: Remote = None,
    trajectories: Trajectories = False,
    out: Annotated[Path | None, Option(help="A .png, .pdf or .svg file. Default: RUN.png.")] = None,
) -> None:
    """Draw a run's running coefficients and, if they are at hand or asked for, a few trajectories."""
    from replicate.analysis.convergence import warnings
    from replicate.api.wording import inputs
    from replicate.drawing import single_run, style
    from replicate.storage.remote import Repository

    repository = Repository(repo, rev, remote)
    run, positions = repository.run(name), None
    if trajectories or remote or (run.parameters.sampling.keep and repository.file_at_hand(name)):
        positions = repository.trajectories(name, run, slice(single_run.TRAJECTORIES))["position"]
    out = out or Path(f"{Path(name).name}.png")
    style.save(lambda: single_run.overview(run, positions), out)
    print(inputs(run.parameters))
    warn(warnings(run))
    print(f"Wrote {out}")


@app.command()
def get(
    name: Name,
    repo: options.Repo = ".",
    rev: options.Rev = None,
    remote: Remote = None,
    trajectories: Trajectories = False,
    out: Annotated[Path | None, Option(help="The file to write. Default: RUN.h5.")] = None,
    overwrite: options.Overwrite = False,
) -> None:
    """Download a run's averages over its particles or, on request, the file with its trajectories too."""
    from replicate.storage.atomic import require_folder
    from replicate.storage.remote import Repository

    out = out or Path(f"{Path(name).name}.h5")
    if out.is_dir():
        out /= f"{Path(name).name}.h5"
    if out.exists() and not overwrite:
        raise ReplicateError(f"{out} exists: choose another --out, or pass --overwrite.")
    require_folder(out)
    whole = trajectories or remote is not None
    Repository(repo, rev, remote).get(name, out, whole)
    print(f"Wrote {out} ({'moments and trajectories' if whole else 'moments only; see --trajectories'})")
