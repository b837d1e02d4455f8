"""What the commands print."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

from replicate.analysis.statistics import Measured
from replicate.paper.formats import with_error

_LOG_EVERY_SECONDS = 10


@contextmanager
def progress(title: str, resumable: bool = True) -> Iterator[Callable[[int, int], None]]:
    """On standard error: a bar on a terminal, and a line now and then in a log."""
    console = Console(stderr=True)
    try:
        if console.is_terminal:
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
        print("Interrupted." + " The same command resumes the run." * resumable, file=sys.stderr)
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
    lines = [header, *rows]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def number(summary: dict[str, Any], name: str) -> str:
    return "–" if summary.get(name) is None else with_error(Measured(summary[name], summary[f"{name}_err"]))


def result(summary: dict[str, Any]) -> None:
    names = {"lambda_par": "λ∥", "lambda_perp": "λ⊥"}
    if "kappa_fl_s" in summary:
        names = {"kappa_fl_s": "κ_FL,s", "kappa_fl_z": "κ_FL,z"}
    for name, symbol in names.items():
        print(f"{symbol} = {number(summary, name)} Lc")
    print(
        "{particles} {0} in {realisations} realisations to {t_max:g} Lc, {levels} levels: {1}".format(
            "lines" if "kappa_fl_s" in summary else "particles",
            "converged" if summary["converged"] else "NOT converged",
            **summary,
        )
    )


def warnings(summary: dict[str, Any]) -> None:
    for warning in summary["warnings"]:
        print(f"Warning: {warning}.", file=sys.stderr)
