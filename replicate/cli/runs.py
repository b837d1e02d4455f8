"""simulate and plot."""

import json
import sys
from functools import cache
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from replicate.cli import options
from replicate.errors import ReplicateError

_NOT_OF_THE_RUN = ("out", "backend", "workers", "scheduler", "overwrite", "as_json")


def simulate(
    eta: options.Eta,
    out: Annotated[Path, Option(help="The HDF5 file to write.")],
    rg: Annotated[
        float | None, options.number("Gyroradius in Lc. Or give --rigidity or --energy, with --b-rms and --lc.")
    ] = None,
    rigidity: options.Rigidity = None,
    energy: options.Energy = None,
    particle: options.Particle = None,
    b_rms: Annotated[str | None, options.B_RMS] = None,
    lc: Annotated[str | None, options.LC] = None,
    gamma: Annotated[float, options.number("Spectral index, between 1 and 2. Default: 5/3.", show_default=False)] = 5
    / 3,
    particles: Annotated[int | None, options.number("Default: 1024, for errors of 2 to 3%.", whole=True)] = None,
    error: Annotated[float | None, options.number("Add realisations until both λ have this relative error.")] = None,
    realisations: Annotated[int | None, options.number("Independent fields. Default: 8 to 32.", whole=True)] = None,
    seed: Annotated[int, options.number("Seeds the fields and the particles.", whole=True)] = 0,
    dt: Annotated[float | None, options.number("Step Ω·dt. Default: 0.3, less at large rg.")] = None,
    t_max: Annotated[float | None, options.number("Run length vt/Lc. Default: long enough to converge.")] = None,
    solver: Annotated[str, Option(help="boris, dopri5, field-line or unit-field-line.")] = "boris",
    tolerance: Annotated[float | None, options.number("Of the adaptive solvers. Default: 1e-5.")] = None,
    field: Annotated[str, Option(help="grid or harmonic.")] = "grid",
    levels: Annotated[
        int | None, options.number("Each reaches 2.5 times finer. Default: down to one step.", whole=True)
    ] = None,
    modes: Annotated[int | None, options.number("Of a harmonic field. Default: 1024.", whole=True)] = None,
    literal: Annotated[bool, Option("--literal", help="The paper's 16 independent, aligned 128³ grids.")] = False,
    plane_power: Annotated[
        float | None,
        options.number("Power of the grid modes with k ⊥ B0. Default: 1, which is isotropic.", metavar="P"),
    ] = None,
    keep: Annotated[int | None, options.number("Trajectories to store. Default: 64.", whole=True)] = None,
    backend: options.Backend = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    overwrite: options.Overwrite = False,
    as_json: options.Json = False,
) -> None:
    """Measure the mean free paths at one rigidity and turbulence level."""
    given = {name: value for name, value in locals().items() if name not in _NOT_OF_THE_RUN}

    from replicate.api import carry_out
    from replicate.cli import display
    from replicate.execution.execute import Compute
    from replicate.runs.request import read_request

    request = read_request(**given)

    @cache
    def echo() -> None:
        print(display.inputs(request), file=sys.stderr if as_json else None, flush=True)

    with display.progress(out.name) as progress:
        summary = carry_out(request, out, Compute(backend, workers, scheduler), overwrite, progress, echo).summary()
    echo()
    if as_json:
        print(json.dumps(summary))
    else:
        display.result(summary)


def plot(
    file: Annotated[Path, Argument(help="A run's HDF5 file.")],
    out: Annotated[Path | None, Option(help="A .png, .pdf or .svg file. Default: FILE as .png.")] = None,
) -> None:
    """Draw a run's running coefficients and a few of its trajectories."""
    from replicate.cli import display
    from replicate.drawing import single_run, style
    from replicate.storage.files import has_trajectories, read_run, read_trajectories

    run = read_run(file)
    positions = read_trajectories(file, slice(single_run.TRAJECTORIES))["position"] if has_trajectories(file) else None
    out = out or file.with_suffix(".png")
    if out.resolve() == file.resolve():
        raise ReplicateError(f"The picture would replace {file}: choose another --out.")
    style.save(lambda: single_run.overview(run, positions), out)
    display.about(run)
    print(f"Wrote {out}")
