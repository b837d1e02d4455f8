"""Running units on this machine's cores. The kernel releases the GIL, so threads are enough."""

import threading
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass

from replicate.execution.ledger import Ledger
from replicate.execution.work import run_leg

_LEG_SECONDS = 1.0
_GPU_LEG_SECONDS = 10.0  # every leg ends with a copy of the state to the host


@dataclass
class LocalExecutor:
    backend: str
    unit_particles: int
    workers: int

    def run(self, ledger: Ledger) -> None:
        stop = threading.Event()
        with ThreadPoolExecutor(self.workers) as pool:
            try:
                futures = [pool.submit(self._work, ledger, stop) for _ in range(self.workers)]
                wait(futures, return_when=FIRST_EXCEPTION)
            finally:
                stop.set()
        for future in futures:
            future.result()

    def _work(self, ledger: Ledger, stop: threading.Event) -> None:
        seconds = _GPU_LEG_SECONDS if self.backend == "cuda" else _LEG_SECONDS
        while not stop.is_set() and (taken := ledger.take()):
            unit, state = taken
            while True:
                state = run_leg(ledger.parameters, self.backend, unit, state, seconds)
                if ledger.record(unit, state):
                    break
                if stop.is_set():
                    ledger.checkpoints.save(unit, state)
                    return
