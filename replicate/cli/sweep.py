"""The command `sweep`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from replicate.cli import options

if TYPE_CHECKING:
    from replicate.storage.sweep_list import Entry

_FILE = "A CSV file with a row for each run. Its columns are parameters of simulate, such as rg and eta."


def sweep(
    file: Annotated[Path, Argument(help=_FILE)],
    out: Annotated[Path | None, Option(help="Folder for the runs, table and plot. Default: FILE-sweep.")] = None,
    backend: options.BackendFlag = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Simulate a list of runs, then tabulate and plot them.

    Runs that are already in the output folder are not simulated again.
    """
    from replicate.api import sweeps, wording
    from replicate.cli import display
    from replicate.execution.execute import Compute

    def describe(entry: "Entry") -> None:
        request = entry.request
        print(f"{entry.place}: {wording.inputs(request.parameters, request.physical, request.error)}", flush=True)

    folder = out or file.parent / f"{file.stem}-sweep"
    entries = sweeps.entries_of(file, folder)
    summaries = sweeps.carry_out_all(entries, folder, Compute(backend, workers, scheduler), display.progress, describe)
    table, settings = sweeps.tabulated(entries, summaries)
    written = sweeps.write_results(table, settings, folder)
    inputs = [*sweeps.FIRST, *settings, *(name for name in ("rg", "length_unit") if name in table)]
    shown = [name for name in (*wording.QUANTITIES, *wording.PHYSICAL) if name in table and table[name].notna().any()]
    physical = next(filter(None, (entry.request.physical for entry in entries)), None)
    results = [name.replace("_pc", f"_{physical.length_symbol}") if physical else name for name in shown]
    rows = (
        [*map(row.get, inputs), *(wording.number(row, n, physical) for n in shown), "yes" if row["converged"] else "NO"]
        for row in summaries
    )
    display.table([*inputs, *results, "converged"], rows)
    print("Wrote", " and ".join(map(str, written)))
