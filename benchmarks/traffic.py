"""What Dask costs at 800,000 particles in GPU-sized units, on two CPU workers on loopback.

`python benchmarks/traffic.py` watches Dask for ten minutes, or for as many seconds as its argument says.
"""

import logging
import sys
import time
import warnings
from contextlib import suppress
from importlib import import_module
from typing import Any

import psutil

import replicate

LOOPBACK = "lo0" if sys.platform == "darwin" else "lo"
UNIT = 25_088  # a whole realisation, as on a GPU
RUN: dict[str, Any] = {"rg": 8.9e-4, "eta": 0.5, "particles": 800_000, "levels": 2, "large_levels": 0, "t_max": 2e4}


class _Enough(Exception):
    pass


def _use_large_units() -> None:
    import_module("replicate.api.runs")
    for name, module in list(sys.modules.items()):
        if name.startswith("replicate.") and hasattr(module, "job_size"):
            size = sys.modules["replicate.execution.resources"].JobSize(UNIT, 1)
            vars(module)["job_size"] = lambda *_, size=size: size


def _measure(seconds: float, **where: Any) -> tuple[float, float]:
    """Steps and loopback bytes per second, over whole time slices of both workers after their first."""
    marks: list[tuple[float, int, int]] = []

    def note(done: int, total: int) -> None:
        marks.append((time.monotonic(), done, psutil.net_io_counters(pernic=True)[LOOPBACK].bytes_sent))
        if len(marks) > 3 and len(marks) % 2 and marks[-1][0] - marks[2][0] > seconds:
            raise _Enough

    with suppress(_Enough):
        replicate.simulate(**RUN, **where, progress=note)
    last = next(mark for mark in marks[4::2] if mark[0] - marks[2][0] > seconds)
    elapsed, steps, sent = (end - start for start, end in zip(marks[2], last, strict=True))
    return steps / elapsed, sent / elapsed


def traffic() -> None:
    warnings.simplefilter("ignore")  # two levels are too few for physics, and make the steps cheap
    _use_large_units()
    local, _ = _measure(12, workers=2)
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.ERROR}
    distributed = import_module("distributed")
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as workers:
        with distributed.Client(workers) as client:
            client.run(_use_large_units)
        remote, sent = _measure(float(sys.argv[1]) if sys.argv[1:] else 600, scheduler=workers.scheduler_address)
    print(f"{local:.3g} steps/s on two threads, {remote:.3g} on Dask ({local / remote - 1:+.1%} time)")
    print(f"Traffic: {sent / 1e6:.1f} MB/s")


if __name__ == "__main__":
    traffic()
