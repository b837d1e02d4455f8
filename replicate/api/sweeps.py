"""Carrying out a list of runs, and tabulating it."""

import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from replicate.analysis.accuracy import shortfall
from replicate.analysis.convergence import foreseen
from replicate.analysis.summary import OF_THE_TENSOR, summarise
from replicate.api import notebook
from replicate.api.runs import run_for
from replicate.errors import ReplicateError, logger, warn
from replicate.execution import cost
from replicate.execution.execute import Compute
from replicate.execution.ledger import ProgressReport
from replicate.execution.resources import backend_for, choose_workers
from replicate.reading.spreadsheet import as_inert
from replicate.runs import flat
from replicate.storage.atomic import write_text
from replicate.storage.sweep_list import Entry, listed_sweep, read_sweep
from replicate.transport.backends import Backend

FIRST = ["rg_over_lc", "eta", "gamma", "particles"]
_RESULTS = ["lambda_par", "lambda_par_err", "lambda_perp", "lambda_perp_err", "converged", "file"]
_NOT_IN_THE_TABLE = "notes backend particle_steps push_seconds length_unit correlation_length".split()
_HOW_TO_READ = [each.name for each in (*flat.OF_A_FILE, *flat.OF_A_TABLE) if each.name not in ("field_file", "box")]


def sweep(
    rows: Iterable[Mapping[str, Any]] | pd.DataFrame | str | Path,
    out: str | Path | None = None,
    *,
    backend: str = "cpu",
    workers: int | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Simulate a list of runs, and return a DataFrame with a row of results for each, in the same order.

    Its columns include `rg_over_lc`, `eta`, `lambda_par`, `lambda_perp`, their `_err`, and `converged`. A row without a
    `seed` gets one of its own, so the rows are independent.

    Args:
        rows: Dicts of the keywords of `simulate`, a DataFrame with such columns, or a CSV file of them.
        out: A folder to keep the runs in, with results.csv and results.png. Runs that it holds are not simulated again.
        backend, workers, scheduler: Where the runs are computed, as for `simulate`.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if out is None else out).expanduser()
        if isinstance(rows, str | Path):
            entries = entries_of(Path(rows).expanduser(), folder)
        elif isinstance(rows, Mapping):
            raise ReplicateError("rows is one dict: give a list with a dict for each run, or a DataFrame.")
        else:
            if isinstance(rows, pd.DataFrame):
                rows = rows.astype(object).where(rows.notna(), None).to_dict("records")
            if not (entries := list(listed_sweep(rows, folder))):
                raise ReplicateError("rows is empty: give a dict for each run.")
        summaries = carry_out_all(entries, folder, Compute(backend, workers, scheduler), notebook.progress)
        table, settings = tabulated(entries, summaries)
        if out is None:
            return table.drop(columns="file")
        write_results(table, settings, folder)
        return table


def entries_of(file: Path, folder: Path) -> list[Entry]:
    entries = read_sweep(file, folder)
    if (folder / "results.csv").exists() and file.samefile(folder / "results.csv"):
        raise ReplicateError(f"The results would replace {file}: choose another --out.")
    return entries


def carry_out_all(
    entries: list[Entry],
    folder: Path,
    compute: Compute,
    progress: Callable[[str], AbstractContextManager[ProgressReport | None]],
    describe: Callable[[Entry], None] = lambda entry: None,
) -> list[dict[str, Any]]:
    """Every row is checked, and its warnings are given, before any is simulated."""
    computes = [_compute(entry, compute) for entry in entries]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ReplicateError(f"Cannot make the folder {folder} ({error.strerror}): choose another path.") from None
    for entry in entries:
        describe(entry)
        warn(f"{entry.place}: {warning}" for warning in (*entry.request.warnings, *foreseen(entry.request.parameters)))
    in_units = filter(None, (entry.request.physical for entry in entries))
    for note in dict.fromkeys(note for physical in in_units for note in physical.notes):
        logger.warning("Note: %s.", note)
    _announce([pair for pair in zip(entries, computes, strict=True) if not (folder / pair[0].file).exists()])
    summaries = []
    for index, (entry, where) in enumerate(zip(entries, computes, strict=True), 1):
        parameters = entry.request.parameters
        with progress(f"{index}/{len(entries)} {entry.file}") as report:
            run = run_for(entry.request, folder / entry.file, where, report=report)
        summary = summarise(run, entry.request.physical)
        summary["warnings"] += shortfall(entry.request.error, run)
        warn(f"{entry.place}: {warning}" for warning in summary["warnings"] if warning not in foreseen(parameters))
        summary |= dict.fromkeys(parameters.unused() & flat.field_names())
        summary |= {n: _as_text(file) for n in flat.OF_PATHS if isinstance(file := entry.given.get(n), str | Path)}
        summary |= {name: str(entry.given[name]) for name in _HOW_TO_READ if name in entry.given}
        rg_over_lc = None if parameters.field_lines else parameters.rg / parameters.field.correlation_length
        summaries.append(summary | {"rg_over_lc": rg_over_lc, "file": entry.file})
    return summaries


def _as_text(file: str | Path) -> str:
    """A spreadsheet would take some names for formulae."""
    return f"./{file}" if str(file).startswith(tuple("=+-@")) else str(file)


def _compute(entry: Entry, default: Compute) -> Compute:
    compute, parameters = replace(default, **entry.where), entry.request.parameters
    try:
        if not compute.scheduler:
            choose_workers(parameters, backend_for(parameters, compute.backend), compute.workers)
    except ReplicateError as error:
        raise ReplicateError(f"{entry.place}: {error}") from None
    return compute


def _announce(waiting: list[tuple[Entry, Compute]]) -> None:
    """Each long run says its own time; this is their sum, for those that this machine's CPU will do."""
    local = [(e.request.parameters, c) for e, c in waiting if c.backend in ("cpu", "numpy") and not c.scheduler]
    if len(local) > 1 and (len(local) > 20 or any(cost.may_be_long(run, where.backend) for run, where in local)):
        seconds = sum(
            cost.wall_seconds(run, where.backend, choose_workers(run, Backend(where.backend), where.workers))
            for run, where in local
        )
        if seconds > cost.LONG_SECONDS:
            longest, where = max(local, key=lambda pair: cost.relative_cost(pair[0]))
            hint = cost.shortcuts(longest, where.backend)
            logger.warning("Expected time for all %d runs: about %s. %s", len(local), cost.in_words(seconds), hint)


def tabulated(entries: list[Entry], summaries: list[dict[str, Any]]) -> tuple[pd.DataFrame, list[str]]:
    """The table, and the settings beyond the first columns that any row makes."""
    table = pd.DataFrame([summary | {"warnings": "; ".join(summary["warnings"])} for summary in summaries])
    given = dict.fromkeys(name for entry in entries for name in entry.named)
    hidden = ("rg", "cube", "spectrum_table", "spectrum_table_2d", "particle", *FIRST)
    settings = [name for name in given if name in flat.names() and name in table and name not in hidden]
    units = ["rg", "length_unit", "correlation_length"] if (table.length_unit != "Lc").any() else []
    unlisted = {*flat.names(), *FIRST, *_RESULTS, *_NOT_IN_THE_TABLE, *OF_THE_TENSOR} - {"particle"}
    return table[[*FIRST, *_RESULTS, *settings, *units, *(name for name in table if name not in unlisted)]], settings


def write_results(table: pd.DataFrame, settings: list[str], folder: Path) -> list[Path]:
    from replicate.drawing import single_run, style  # slow to import

    texts = {name: table[name].map(as_inert) for name in table if any(isinstance(cell, str) for cell in table[name])}
    text, listed = table.assign(**texts).to_csv(index=False, lineterminator="\n"), folder / "results.csv"
    files = [listed, folder / "results.png"] if table.lambda_par.notna().any() else [listed]
    # A finished sweep that is asked for again writes nothing, so its folder may be read-only.
    if not (all(map(Path.is_file, files)) and listed.read_bytes() == text.encode(errors="replace")):
        write_text(listed, text)
        for picture in files[1:]:
            style.save(lambda: single_run.sweep(table[table.lambda_par.notna()], settings), picture)
    return files
