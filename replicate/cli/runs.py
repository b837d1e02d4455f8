"""simulate, sweep and plot."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from replicate.cli import options
from replicate.errors import ReplicateError


def simulate(
    eta: options.Eta,
    out: Annotated[Path, Option(help="The HDF5 file to write.")],
    rg: Annotated[float | None, Option(help="Gyroradius in Lc. Or give --rigidity, --b-rms and --lc.")] = None,
    rigidity: Annotated[str | None, options.RIGIDITY] = None,
    b_rms: Annotated[str | None, options.B_RMS] = None,
    lc: Annotated[str | None, options.LC] = None,
    gamma: Annotated[float, Option(help="Spectral index, between 1 and 2. Default: 5/3.", show_default=False)] = 5 / 3,
    particles: Annotated[int | None, Option(help="Default: 1024, for errors of 2 to 3%.")] = None,
    realisations: Annotated[int | None, Option(help="Independent fields. Default: 8 to 32.")] = None,
    seed: Annotated[int, Option(help="Seeds the fields and the particles.")] = 0,
    dt: Annotated[float | None, Option(help="Step Ω·dt. Default: 0.3, less at large rg.")] = None,
    t_max: Annotated[float | None, Option(help="Run length vt/Lc. Default: long enough to converge.")] = None,
    solver: Annotated[str, Option(help="boris, dopri5, field-line or unit-field-line.")] = "boris",
    tolerance: Annotated[float | None, Option(help="Of the adaptive solvers. Default: 1e-5.")] = None,
    field: Annotated[str, Option(help="grid or harmonic.")] = "grid",
    levels: Annotated[int | None, Option(help="Each reaches 2.5 times finer. Default: down to one step.")] = None,
    modes: Annotated[int | None, Option(help="Of a harmonic field. Default: 1024.")] = None,
    literal: Annotated[bool, Option("--literal", help="The paper's 16 independent, aligned 128³ grids.")] = False,
    plane_power: Annotated[
        float | None, Option(metavar="P", help="Power of the grid modes with k ⊥ B0. Default: 1, which is isotropic.")
    ] = None,
    keep: Annotated[int | None, Option(help="Trajectories to store. Default: 64.")] = None,
    backend: options.Backend = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    overwrite: options.Overwrite = False,
    as_json: options.Json = False,
) -> None:
    """Measure the mean free paths at one rigidity and turbulence level."""
    from replicate import api
    from replicate.cli import display

    physical = (rigidity, b_rms, lc)
    if rg is None and all(physical):
        from replicate.analysis.physical import reduced_rigidity

        rg = float(reduced_rigidity(*physical))
    elif rg is None and solver.endswith("field-line"):
        rg = 1.0  # field lines have none
    elif rg is None or any(physical):
        raise ReplicateError("Give either --rg, or all of --rigidity, --b-rms and --lc.")
    with display.progress(out.name) as progress:
        summary = api.simulate(
            rg,
            eta,
            gamma=gamma,
            particles=particles,
            realisations=realisations,
            seed=seed,
            dt=dt,
            t_max=t_max,
            solver=solver,
            tolerance=tolerance,
            field=field,
            levels=levels,
            modes=modes,
            literal=literal,
            plane_power=plane_power,
            keep=keep,
            out=out,
            overwrite=overwrite,
            backend=backend,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        ).summary()
    display.warnings(summary)
    if as_json:
        print(json.dumps(summary))
        return
    display.result(summary)
    if lc and summary["lambda_par"] is not None:
        from replicate.cli.estimate import print_in_physical_units

        print_in_physical_units(summary, lc)


def sweep(
    file: Annotated[Path, Argument(help="A CSV file with columns rg and eta, and optionally gamma and particles.")],
    out: Annotated[Path | None, Option(help="Folder for the runs, table and plot. Default: FILE-sweep.")] = None,
    backend: options.Backend = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Simulate every row of a list, skipping what is done, then tabulate and plot."""
    import pandas as pd

    from replicate.analysis.result import summarise
    from replicate.cli import display
    from replicate.drawing import single_run, style
    from replicate.execution.execute import Compute, execute
    from replicate.runs.sweep import read_sweep

    runs = read_sweep(file)
    folder = out or file.with_name(f"{file.stem}-sweep")
    table_file, plot_file = folder / "results.csv", folder / "results.png"
    if table_file.resolve() == file.resolve():
        raise ReplicateError(f"The results would replace {file}: choose another --out.")
    folder.mkdir(parents=True, exist_ok=True)
    summaries = []
    for index, (name, parameters) in enumerate(runs.items(), 1):
        with display.progress(f"{index}/{len(runs)} {name}") as progress:
            run = execute(parameters, folder / name, Compute(backend, workers, scheduler), report=progress)
        summaries.append(summarise(run) | {"rg_over_lc": parameters.rg, "file": name})

    inputs, paths = ["rg_over_lc", "eta", "gamma", "particles"], ["lambda_par", "lambda_perp"]
    results = [f"{path}{end}" for path in paths for end in ("", "_err")]
    table = pd.DataFrame(summaries)[[*inputs, *results, "converged", "file"]]
    table.to_csv(table_file, index=False)
    style.save(lambda: single_run.sweep(table), plot_file)
    display.table(
        [*inputs, *paths, "converged"],
        (
            [
                *(f"{row[name]:g}" for name in inputs),
                *(display.number(row, path) for path in paths),
                "yes" if row["converged"] else "NO",
            ]
            for row in summaries
        ),
    )
    print(f"Wrote {table_file} and {plot_file}")


def plot(
    file: Annotated[Path, Argument(help="A run's HDF5 file.")],
    out: Annotated[Path | None, Option(help="A .png, .pdf or .svg file. Default: FILE as .png.")] = None,
) -> None:
    """Draw a run's running coefficients and a few of its trajectories."""
    from replicate.drawing import single_run, style
    from replicate.storage.files import has_trajectories, read_run, read_trajectories

    run = read_run(file)
    positions = read_trajectories(file, slice(single_run.TRAJECTORIES))["position"] if has_trajectories(file) else None
    out = out or file.with_suffix(".png")
    style.save(lambda: single_run.overview(run, positions), out)
    print(f"Wrote {out}")
