"""Progress and tables in a Jupyter notebook. Elsewhere, Python calls are silent."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from html import escape
from importlib import import_module

from replicate.api.wording import reporting
from replicate.execution.ledger import ProgressReport

_EVERY_SECONDS = 0.5


@contextmanager
def progress(title: str) -> Iterator[ProgressReport | None]:
    """A bar that appears once a call has taken a moment, and goes when it ends. It needs no widgets."""
    if not hasattr("IPython" in sys.modules and sys.modules["IPython"].get_ipython(), "kernel"):
        yield None
        return
    # Made here, since output from a worker's thread may not find its cell.
    bar = import_module("IPython.display").display({"text/plain": ""}, raw=True, display_id=True)

    def show(line: str, share: float) -> None:
        html = f'<progress value="{share:.3f}"></progress> {escape(line)}'
        bar.update({"text/plain": line, "text/html": html}, raw=True)

    try:
        yield reporting(title, show, _EVERY_SECONDS, silent_for=_EVERY_SECONDS)
    finally:
        bar.update({"text/plain": ""}, raw=True)


def table(rows: Iterable[tuple[str, str]]) -> str:
    left = 'style="text-align: left"'
    cells = (f"<tr><th {left}>{escape(name)}</th><td {left}>{escape(text)}</td></tr>" for name, text in rows)
    return f"<table>{''.join(cells)}</table>"
