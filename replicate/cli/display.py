"""What the commands print."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rich.cells import cell_len
from rich.console import Console

from replicate.api import wording
from replicate.api.runs import carry_out
from replicate.cli.console import printable
from replicate.execution.execute import Compute
from replicate.fields.model import FieldModel
from replicate.paper.formats import cell_text
from replicate.runs.parameters import Parameters
from replicate.runs.request import Request

_LOG_EVERY_SECONDS = 10


@contextmanager
def progress(title: str, resumable: bool = True) -> Iterator[Callable[[int, int], None]]:
    """Progress goes to standard error: as a bar on a terminal, and as a line now and then in a log."""
    console = Console(stderr=True)
    try:
        if console.is_terminal:
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

            columns = BarColumn(), TaskProgressColumn(), TimeRemainingColumn()
            with Progress(
                TextColumn("{task.description}", markup=False), *columns, console=console, transient=True
            ) as bar:
                task = bar.add_task(title, total=None)
                yield lambda done, total: bar.update(task, completed=done, total=total)
        else:
            yield wording.reporting(title, lambda line, _: print(line, file=sys.stderr), _LOG_EVERY_SECONDS)
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes the run." if resumable else "Interrupted.", file=sys.stderr)
        raise SystemExit(130) from None


def table(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
    """Plain columns that are never cut or wrapped, so that they can be searched."""
    lines = [[printable(cell_text(cell)) for cell in line] for line in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def carry_out_aloud(request: Request, out: Path | None, compute: Compute, overwrite: bool, as_json: bool) -> None:
    """Print the inputs as they were understood, then the progress, and then the results."""

    def echo(parameters: Parameters) -> None:
        inputs = wording.inputs(parameters, request.physical, request.error)
        print(inputs, file=sys.stderr if as_json else None, flush=True)

    with progress(out.name if out else "run", resumable=bool(out)) as report:
        summary = carry_out(request, out, compute, overwrite, report, echo).summary()
    if as_json:
        print(json.dumps(summary))
    else:
        result(summary, request.parameters.field, request.physical)


def result(summary: dict[str, Any], field: FieldModel, physical: Any = None) -> None:
    for symbol, value in wording.values(summary, physical):
        print(f"{symbol} = {value}")
    print(wording.effort(summary, field))
    for note in summary["notes"]:
        print(f"Note: {note}.")
