"""Drawing on every core. Matplotlib is not safe in threads."""

import multiprocessing
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from replicate.machine import usable_cores

_MOST_PROCESSES = 8
_jobs: Sequence[Callable[[], Any]] = ()


def in_parallel(jobs: Sequence[Callable[[], Any]]) -> Iterator[Any]:
    """The jobs' results, in order. Forked workers inherit the imports and the runs already read."""
    global _jobs
    processes = min(len(jobs), usable_cores(), _MOST_PROCESSES)
    if processes < 2 or sys.platform != "linux":
        yield from (job() for job in jobs)
        return
    _jobs = jobs
    with ProcessPoolExecutor(processes, multiprocessing.get_context("fork")) as pool:
        yield from pool.map(_run, range(len(jobs)))


def _run(index: int) -> Any:
    return _jobs[index]()
