"""Running units on this machine's cores. The kernel releases the GIL, so threads are enough."""

import threading
import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass

from replicate.execution.ledger import Ledger
from replicate.execution.resources import JobSize
from replicate.execution.work import Job

_SLICE_SECONDS = 1.0


@dataclass
class LocalExecutor:
    backend: str
    size: JobSize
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
        while not stop.is_set() and (batch := ledger.take(self.workers)):
            # The last job lets go of its field only now, so that this one can have it.
            job, steps = Job(ledger.parameters, self.backend, batch), 0
            while steps < ledger.steps and not stop.is_set():
                steps = job.work(_SLICE_SECONDS)
                if steps == ledger.steps or stop.is_set() or ledger.save_is_due(batch):
                    started = time.monotonic()
                    ledger.save(job.states(), started)
                ledger.record(batch, steps)
