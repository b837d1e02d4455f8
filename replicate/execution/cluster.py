"""Running units on a Dask cluster. Only seeds and particle states travel: workers rebuild the fields."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from replicate.errors import ReplicateError
from replicate.execution.ledger import Ledger
from replicate.execution.resources import choose_workers, unit_particles
from replicate.execution.work import run_leg
from replicate.runs import parameters as this_release
from replicate.runs.parameters import Parameters
from replicate.runs.tallies import UnitState
from replicate.runs.units import Unit
from replicate.transport.backends import choose_backend

_CONNECT_SECONDS = 5
_LEG_SECONDS = 10.0
_SHORT_UNIT_SECONDS = 0.5

_log = logging.getLogger(__name__)


@contextmanager
def connect(address: str, parameters: Parameters, backend: str) -> Iterator["ClusterExecutor"]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise ReplicateError("A scheduler needs Dask: install this package's cluster extra.") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise ReplicateError(
            f"No Dask scheduler answers at {address}: start one, or check the address (tcp://HOST:PORT)."
        ) from None
    with client:
        if not client.nthreads():
            _log.warning("Waiting for a worker to join %s.", address)
            client.wait_for_workers(1)
        try:
            yield ClusterExecutor(
                client, *_agree_with_workers(client, parameters, backend), sum(client.nthreads().values())
            )
        except (
            distributed.KilledWorker,
            distributed.CancelledError,
            distributed.comm.CommClosedError,
        ) as error:
            raise ReplicateError(
                f"The cluster at {address} failed ({type(error).__name__}): see its logs, and rerun to resume."
            ) from None


def _agree_with_workers(client: Any, parameters: Parameters, backend: str) -> tuple[str, int]:
    """The backend and the unit size that all the workers can manage."""
    answers = client.run(_offer, this_release.NUMERICS_VERSION, parameters, backend, on_error="return")
    for worker, answer in answers.items():
        if isinstance(answer, ReplicateError):
            raise ReplicateError(f"Worker {worker}: {answer}")
        if isinstance(answer, BaseException):
            raise ReplicateError(f"Worker {worker} cannot run this ({answer!r}): install the same release there.")
    names, sizes = zip(*answers.values(), strict=True)
    if len(set(names)) > 1:
        raise ReplicateError("Only some of the workers have a GPU: choose --backend cpu, or remove the others.")
    return names[0], min(sizes)


def _require_numerics(version: int) -> None:
    if version != this_release.NUMERICS_VERSION:
        raise ReplicateError(
            f"A worker has numerics version {this_release.NUMERICS_VERSION} and this client {version}: "
            "install the same release on both."
        )


def _offer(version: int, parameters: Parameters, name: str, dask_worker: Any) -> tuple[str, int]:
    _require_numerics(version)
    backend = choose_backend(name)
    threads = choose_workers(parameters, backend, dask_worker.state.nthreads)
    return backend.name, unit_particles(parameters, backend, threads)


def _leg(version: int, parameters: Parameters, backend: str, unit: Unit, state: UnitState | None) -> UnitState:
    _require_numerics(version)  # again, for workers that join later
    # Dask may hand the same state to a second attempt, so it is not changed in place.
    return run_leg(parameters, backend, unit, deepcopy(state), _LEG_SECONDS)


@dataclass
class ClusterExecutor:
    client: Any
    backend: str
    unit_particles: int
    workers: int

    def run(self, ledger: Ledger) -> None:
        arriving = import_module("distributed").as_completed(loop=self.client.loop)
        in_flight: dict[Any, Unit] = {}

        def submit(unit: Unit, state: UnitState | None) -> None:
            arguments = (this_release.NUMERICS_VERSION, ledger.parameters, self.backend, unit, state)
            future = self.client.submit(_leg, *arguments, pure=False)
            in_flight[future] = unit
            arriving.add(future)

        threads, legs_per_thread, counted_at = 1, 1, -float("inf")
        while True:
            if time.monotonic() - counted_at > 1:  # clusters grow and shrink
                threads, counted_at = max(1, sum(self.client.nthreads().values())), time.monotonic()
            while len(in_flight) < legs_per_thread * threads and (taken := ledger.take()):
                submit(*taken)
            if not in_flight:
                return
            future = next(arriving)
            unit, state = in_flight.pop(future), future.result()
            future.release()
            finished = ledger.record(unit, state)
            # Short units queue, so that no worker waits for the client. Long ones would take turns on
            # a thread and rebuild a field for every leg, or end the run with one worker doing two.
            legs_per_thread = 2 if finished and state.push_seconds < _SHORT_UNIT_SECONDS else 1
            if not finished:
                ledger.checkpoints.save(unit, state)
                submit(unit, state)
