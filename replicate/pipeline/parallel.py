"""Drawing on every core. Matplotlib is not safe in threads."""

import multiprocessing
import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from replicate.machine import usable_cores

_MOST_PROCESSES = 8
_CAN_FORK = sys.platform == "linux"  # Apple's system libraries may crash in a forked process
_jobs: list[Callable[[], Any]] = []


def in_parallel(jobs: Sequence[Callable[[], Any]]) -> Iterator[Any]:
    """The jobs' results, in order. Jobs and results must be fit to pickle."""
    processes = min(len(jobs), usable_cores(), _MOST_PROCESSES)
    if processes < 2:
        yield from (job() for job in jobs)
        return
    # A forked worker inherits the imports and the runs already read. Any other gets the jobs as bytes, since it would
    # otherwise hold up the next worker until it had imported everything.
    context = multiprocessing.get_context("fork" if _CAN_FORK else "spawn")
    with ProcessPoolExecutor(processes, context, _keep, (jobs if _CAN_FORK else pickle.dumps(jobs),)) as pool:
        yield from pool.map(_run, range(len(jobs)))


def _keep(jobs: Any) -> None:
    _jobs[:] = pickle.loads(jobs) if isinstance(jobs, bytes) else jobs


def _run(index: int) -> Any:
    return _jobs[index]()
