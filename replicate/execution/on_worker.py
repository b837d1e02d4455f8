"""What runs on a Dask worker. A job stays here between its time slices, with its particles and its field."""

import asyncio
import threading
from contextlib import suppress
from importlib import import_module
from typing import Any

from replicate.errors import ReplicateError
from replicate.execution.chunks import Chunk, Upload
from replicate.execution.resources import JobSize, backend_for, choose_workers, job_size
from replicate.execution.work import Batch, Job
from replicate.fields.snapshot_loading import cube_of, keep
from replicate.runs import parameters as this_release
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.work_units import UnitState, WorkUnit
from replicate.turbulence.cube import Cube, CubeFacts

SLICE_SECONDS = 5.0
_ASK_EVERY_SECONDS = 60.0
_CUBE_STAYS_SECONDS = 60.0
_RESTARTED = "This worker has started again at the same address, and lacks the earlier chunks."

RunDescription = tuple[int, Parameters, str]
"""The client's numerics version, the parameters, and their fingerprint there."""
Answer = tuple[int, dict[WorkUnit, UnitState] | None]
"""The steps taken and, at the end or for a checkpoint, the states."""


class _Session:
    """A session holds all that one client's run has on this worker."""

    def __init__(self) -> None:
        self.jobs: dict[int, Job] = {}
        self.last: dict[int, Job] = {}  # by thread, for its field: the next job may well need it
        self.uploads: dict[str, Upload] = {}
        self.cube: Cube | None = None


_sessions: dict[str, _Session] = {}
_lock = threading.Lock()


def _session_of(client: str, worker: Any) -> _Session:
    with _lock:
        if (session := _sessions.get(client)) is None:
            session = _sessions[client] = _Session()
            worker.loop.add_callback(_forget_when_gone, client, worker)
        return session


async def _forget_when_gone(client: str, worker: Any) -> None:
    """A client that is killed cannot close its session. One that is merely silent may be busy with other workers."""
    while True:
        await asyncio.sleep(_ASK_EVERY_SECONDS)
        if client not in _sessions:
            return
        with suppress(OSError):
            async with import_module("distributed").Client(
                worker.scheduler.address, security=worker.security, asynchronous=True, set_as_default=False
            ) as asking:
                if not await asking.run_on_scheduler(_is_connected, client):
                    forget(client)


def _is_connected(client: str, dask_scheduler: Any) -> bool:
    return client in dask_scheduler.clients


def forget(client: str) -> None:
    with _lock:
        _sessions.pop(client, None)


def close_session(client: str, dask_worker: Any) -> None:
    """The cube stays a little, since a run that grows, or the next of a sweep, comes back as a new client."""
    if cube := _session_of(client, dask_worker).cube:
        dask_worker.loop.call_later(_CUBE_STAYS_SECONDS, id, cube)
    forget(client)


def receive(client: str, name: str, chunk: Chunk, dask_worker: Any) -> None:
    uploads = _session_of(client, dask_worker).uploads
    if chunk.part == chunk.start == 0:
        uploads[name] = Upload(chunk.sizes)
    elif name not in uploads:
        raise ConnectionResetError(_RESTARTED)
    uploads[name].add(chunk)


async def finds_cube(client: str, facts: CubeFacts, dask_worker: Any) -> bool:
    """Whether the cube is in this worker's memory, or in a file that it can read."""
    session = _session_of(client, dask_worker)
    with suppress(ReplicateError):
        session.cube = session.cube or await asyncio.to_thread(cube_of, facts)
    return session.cube is not None


def keep_cube(client: str, name: str, dask_worker: Any) -> None:
    session = _session_of(client, dask_worker)
    if name not in session.uploads:
        raise ConnectionResetError(_RESTARTED)
    session.cube = keep(session.uploads.pop(name).opened())


def _require_release(version: int, parameters: Parameters, fingerprint: str) -> None:
    if version != this_release.NUMERICS_VERSION:
        raise ReplicateError(
            f"A worker has numerics version {this_release.NUMERICS_VERSION} and this client {version}: "
            "install the same release on both."
        )
    if parameters.fingerprint() != fingerprint:
        raise ReplicateError("A worker does not know all of this run's parameters: install the same release there.")


def offer(run: RunDescription, name: str, dask_worker: Any) -> tuple[str, JobSize]:
    _require_release(*run)
    backend = backend_for(run[1], name)
    threads = choose_workers(run[1], backend, dask_worker.state.nthreads)
    return backend.name, job_size(run[1], backend, threads)


def run_slice(
    run: RunDescription, backend: str, client: str, number: int, start_from: Batch | str | None, save: bool
) -> Answer | None:
    """Start job `number` from a batch or the upload that holds one, or go on with it. None if the job is not here."""
    _require_release(*run)  # again, for workers that join later
    session = _session_of(client, import_module("distributed").get_worker())
    if run[1].field.cube and session.cube is None:
        return None
    if isinstance(start_from, str):
        if start_from not in session.uploads:
            return None
        job = Job(run[1], backend, session.uploads.pop(start_from).opened())
    elif start_from:
        job = Job(run[1], backend, start_from)
    elif number in session.jobs:
        job = session.jobs.pop(number)
    else:
        return None
    session.last[threading.get_ident()] = job
    steps = job.work(SLICE_SECONDS)
    if steps == schedule_for(run[1]).steps:
        return steps, job.states()
    session.jobs[number] = job
    return steps, job.states() if save else None
