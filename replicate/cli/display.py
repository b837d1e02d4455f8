"""What the commands print."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any

from rich.cells import cell_len
from rich.console import Console

from replicate.analysis import convergence
from replicate.api import wording
from replicate.api.runs import carry_out
from replicate.cli.console import printable
from replicate.errors import warn
from replicate.execution.execute import Compute
from replicate.fields.model import FieldModel
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.runs.request import Request

_LOG_EVERY_SECONDS = 10


@contextmanager
def progress(title: str, resumable: bool = True) -> Iterator[Callable[[int, int], None]]:
    """On standard error: a bar on a terminal, and a line now and then in a log."""
    console = Console(stderr=True)
    try:
        if console.is_terminal:
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

            columns = (
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
                TimeRemainingColumn(),
            )
            with Progress(*columns, console=console, transient=True) as bar:
                task = bar.add_task(title, total=None)
                yield lambda done, total: bar.update(task, completed=done, total=total)
        else:
            yield _ProgressLog(title)
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes the run." if resumable else "Interrupted.", file=sys.stderr)
        raise SystemExit(130) from None


class _ProgressLog:
    def __init__(self, title: str) -> None:
        self.title = title
        self.first: tuple[float, int] | None = None
        self.due = 0.0

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        if self.first is None:
            self.first = now, done
            if done:
                print(f"{self.title}: resuming at {done / total:.0%}", file=sys.stderr)
        elif now >= self.due and done > self.first[1]:
            left = timedelta(seconds=round((total - done) * (now - self.first[0]) / (done - self.first[1])))
            print(f"{self.title}: {done / total:.0%}, {left} left", file=sys.stderr)
            self.due = now + _LOG_EVERY_SECONDS


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Plain columns that are never cut or wrapped, so that they can be searched."""
    lines = [list(map(printable, line)) for line in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def about(run: Run) -> None:
    print(wording.inputs(run.parameters))
    warn(convergence.warnings(run))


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
