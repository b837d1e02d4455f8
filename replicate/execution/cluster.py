"""Running units on a Dask cluster. Workers rebuild the fields, and are sent a user's cube if they cannot read it."""

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import count
from queue import Empty
from typing import Any

from replicate.errors import ReplicateError, logger
from replicate.execution import on_worker
from replicate.execution.autoscaling import Autoscaling
from replicate.execution.dispatch import Activity, Dispatcher, PlacedJob, TimeSlice
from replicate.execution.ledger import Ledger
from replicate.execution.resources import JobSize
from replicate.execution.work import Batch
from replicate.runs.parameters import NUMERICS_VERSION, Parameters
from replicate.runs.work_units import WorkUnit

_CONNECT_SECONDS = 5
_BUSY_CONNECT_SECONDS = 120  # later connections share their link with the transfers
_SILENCE_SECONDS = 20.0
_SHORT_JOB_SECONDS = 0.5
_MOST_LOSSES = 4


class _Watchdog:
    """A watchdog says what the client is waiting for, from a thread of its own, as any call to the cluster may hang."""

    def __init__(self) -> None:
        self.waiting_for = "the workers to answer"
        self._heard, self._stop = time.monotonic(), threading.Event()

    def heard(self) -> None:
        self._heard = time.monotonic()

    @contextmanager
    def watching(self) -> Iterator["_Watchdog"]:
        threading.Thread(target=self._watch, daemon=True).start()
        try:
            yield self
        finally:
            self._stop.set()

    def _watch(self) -> None:
        said = self._heard
        while not self._stop.wait(_SILENCE_SECONDS / 20):
            if (now := time.monotonic()) - max(said, self._heard) > _SILENCE_SECONDS:
                logger.warning("No progress for %.0f s: waiting for %s.", now - self._heard, self.waiting_for)
                said = now


@contextmanager
def connect(address: str, parameters: Parameters, backend: str) -> Iterator["ClusterExecutor"]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise ReplicateError("A scheduler needs Dask: run `make install`, or install the cluster extra.") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise ReplicateError(
            f"No Dask scheduler answers at {address}: start one, or check the address (tcp://HOST:PORT)."
        ) from None
    client.rpc.timeout = _BUSY_CONNECT_SECONDS
    with client, _Watchdog().watching() as watchdog:
        try:
            if not client.nthreads():
                logger.warning("Waiting for a worker to join %s.", address)
            yield ClusterExecutor(client, parameters, backend, watchdog)
        except (distributed.CancelledError, distributed.comm.CommClosedError, TimeoutError) as error:
            raise ReplicateError(
                f"The cluster at {address} failed ({type(error).__name__}): see its logs, and rerun to resume."
            ) from None
        finally:
            closing = threading.Thread(target=_close_sessions, args=[client], daemon=True)
            closing.start()
            closing.join(_CONNECT_SECONDS)  # a worker that does not answer will forget by itself


def _close_sessions(client: Any) -> None:
    with suppress(Exception):
        client.run(on_worker.close_session, client.id)


def _workers_and_states(dask_scheduler: Any) -> dict[str, tuple[int, str]]:
    return {address: (worker.nthreads, worker.status.name) for address, worker in dask_scheduler.workers.items()}


class ClusterExecutor:
    def __init__(self, client: Any, parameters: Parameters, backend: str, watchdog: _Watchdog) -> None:
        self._client, self._watchdog = client, watchdog
        self._slices: set[TimeSlice] = set()
        self._losses: Counter[WorkUnit] = Counter()  # since the unit was last saved
        self._numbers = count()
        self._threads = self._poll_workers()  # first, as it says if the scheduler lacks this package
        self._autoscaling = Autoscaling(client)
        self._autoscaling.ask_for(1)
        run = NUMERICS_VERSION, parameters, parameters.fingerprint()
        self.backend, self.size = self._agree(run, backend)
        self._dispatcher = Dispatcher(client, run, self.backend)
        self.workers = max(1, sum(self._poll_workers().values()))

    def _offers(self, run: on_worker.RunDescription, backend: str) -> dict[str, Any]:
        """Each worker offers a backend and a size of job, unless it is leaving."""
        answers = self._client.run(on_worker.offer, run, backend, on_error="return")
        return {worker: answer for worker, answer in answers.items() if not isinstance(answer, OSError)}

    def _agree(self, run: on_worker.RunDescription, backend: str) -> tuple[str, JobSize]:
        """The backend and the size of job that all the workers can manage."""
        while not (answers := self._offers(run, backend)):
            self._poll_workers()
            time.sleep(1)
        for worker, answer in answers.items():
            if isinstance(answer, ReplicateError):
                raise ReplicateError(f"Worker {worker}: {answer}")
            if isinstance(answer, BaseException):
                raise ReplicateError(f"Worker {worker} cannot run this ({answer!r}): install the same release there.")
        names, sizes = zip(*answers.values(), strict=True)
        if len(set(names)) > 1:
            raise ReplicateError("Only some of the workers would use a GPU: choose --backend cpu or cuda.")
        return names[0], JobSize(*map(min, zip(*sizes, strict=True)))

    def _poll_workers(self) -> dict[str, int]:
        """The threads of each worker: none for one that is paused or closing."""
        try:
            workers = self._client.run_on_scheduler(_workers_and_states)
        except ImportError as error:
            raise ReplicateError(f"The scheduler cannot run this ({error}): install the same release there.") from None
        except OSError:
            raise ReplicateError("The scheduler has stopped answering: see its log, and rerun to resume.") from None
        states = Counter(state for _, state in workers.values())
        listed = ", ".join(f"{number} {state}" for state, number in states.items()) or "there are none"
        activities = {time_slice.activity for time_slice in self._slices} or {Activity.COMPUTING}
        busy = " and ".join(activity.value for activity in Activity if activity in activities)
        wanted = busy if states["running"] else "a worker to join or resume"
        hint = "; Dask pauses one that is short of memory" if states["paused"] else ""
        self._watchdog.waiting_for = f"{wanted} ({listed}){hint}"
        return {address: threads if state == "running" else 0 for address, (threads, state) in workers.items()}

    def run(self, ledger: Ledger) -> None:
        polled_at, jobs_per_thread = 0.0, 1
        try:
            while self._slices or ledger.waiting:
                if polling := time.monotonic() - polled_at > 1:  # clusters grow and shrink
                    self._threads, polled_at = self._poll_workers(), time.monotonic()
                    self._take_back(ledger)
                self._hand_out(ledger, jobs_per_thread)
                self._autoscaling.protect({time_slice.job.worker for time_slice in self._slices})
                if polling:
                    self._autoscaling.ask_for(ledger.waiting)
                with suppress(Empty):
                    if (time_slice := self._dispatcher.completed.get(timeout=1)) in self._slices:
                        # Short jobs queue, so that no worker waits for the client. Long ones would take turns on a
                        # thread, or end the run with one worker doing two.
                        jobs_per_thread = 2 if self._record(ledger, time_slice) < _SHORT_JOB_SECONDS else 1
        finally:
            for time_slice in self._slices:
                time_slice.close()

    def _hand_out(self, ledger: Ledger, jobs_per_thread: int) -> None:
        held = Counter(time_slice.job.worker for time_slice in self._slices)
        for worker, threads in self._threads.items():
            for _ in range(jobs_per_thread * threads - held[worker]):
                if batch := ledger.take(sum(self._threads.values())):
                    self._start(ledger, PlacedJob(next(self._numbers), worker, tuple(batch)), batch)

    def _start(self, ledger: Ledger, job: PlacedJob, batch: Batch | None = None) -> None:
        self._slices.add(
            self._dispatcher.start(job, batch, ledger.save_is_due(job.units, within=on_worker.SLICE_SECONDS))
        )

    def _take_back(self, ledger: Ledger) -> None:
        """Take back the jobs of workers that have left, and of paused ones if others have nothing to do."""
        threads_are_free = sum(self._threads.values()) > sum(
            bool(self._threads.get(time_slice.job.worker)) for time_slice in self._slices
        )
        for time_slice in [time_slice for time_slice in self._slices if not time_slice.answer_is_safe]:
            threads = self._threads.get(time_slice.job.worker)
            if threads is None or (threads_are_free and not ledger.waiting and not threads):
                self._lose(ledger, time_slice)

    def _lose(self, ledger: Ledger, time_slice: TimeSlice) -> None:
        self._slices.remove(time_slice)
        time_slice.close()
        self._losses.update(time_slice.job.units)
        if (losses := max(self._losses[unit] for unit in time_slice.job.units)) > _MOST_LOSSES:
            raise ReplicateError(
                f"The same work was lost {losses} times, as workers died, paused or left before saving it: "
                "see their logs, give them more memory or time, and rerun to resume."
            )
        ledger.give_back(time_slice.job.units)

    def _record(self, ledger: Ledger, time_slice: TimeSlice) -> float:
        """Record a slice, and return how long its job took, or infinity if that is not finished."""
        if time_slice.error:
            raise time_slice.error
        if time_slice.answer is None:
            self._threads.pop(time_slice.job.worker, None)  # until it is seen again
            self._lose(ledger, time_slice)
            return float("inf")
        steps, states = time_slice.answer
        self._watchdog.heard()
        if states:
            ledger.save(states, time_slice.fetch_started)
            for unit in states:
                del self._losses[unit]
        self._slices.remove(time_slice)
        time_slice.close()
        ledger.record(time_slice.job.units, steps)
        if states and steps == ledger.steps:
            return sum(state.push_seconds for state in states.values())
        self._start(ledger, time_slice.job)
        return float("inf")
