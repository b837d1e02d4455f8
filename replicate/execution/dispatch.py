"""Sending each time slice of a job to its Dask worker, and fetching the answer.

This runs on the client's event loop, so that a slow transfer holds up no other worker. Nothing here has a time limit:
a slice ends when its answer is in, or when the executor finds that its worker has left.
"""

import asyncio
import time
from collections import defaultdict
from concurrent.futures import Future
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from importlib import import_module
from queue import SimpleQueue
from typing import Any
from uuid import uuid4

from replicate.execution import on_worker
from replicate.execution.chunks import chunks
from replicate.execution.work import Batch
from replicate.fields.snapshot_loading import cube_of
from replicate.runs.work_units import WorkUnit
from replicate.turbulence.cube import CubeFacts

# More at once would only share the same link, and fill the memory of the scheduler and the client.
_STATES_AT_ONCE = 4
_CUBES_AT_ONCE = 2


@dataclass(frozen=True)
class PlacedJob:
    """A job, and the worker that holds it."""

    number: int
    worker: str
    units: tuple[WorkUnit, ...]


class Activity(Enum):
    SENDING_STATES = "a checkpoint to reach its worker"
    SENDING_CUBE = "the cube to reach a worker"
    COMPUTING = "the workers to answer"
    FETCHING = "a worker's results to arrive"


@dataclass(eq=False)
class TimeSlice:
    job: PlacedJob
    activity: Activity = Activity.COMPUTING
    task: Any = None  # Dask's future
    fetch_started: float = 0.0
    answer: on_worker.Answer | None = None  # None if the job was lost
    error: Exception | None = None
    coroutine: Future[None] = field(default_factory=Future)

    @property
    def answer_is_safe(self) -> bool:
        """A worker that retires in good order hands its results to another."""
        return self.task is not None and self.task.status == "finished"

    def close(self) -> None:
        self.coroutine.cancel()


async def _fetch(task: Any) -> on_worker.Answer | None:
    """Dask fetches results together, so one that is given up must run on, or it would cancel the others."""
    fetching = asyncio.ensure_future(task.result())
    fetching.add_done_callback(lambda done: done.cancelled() or done.exception())  # or asyncio would print it
    return await asyncio.shield(fetching)


class Dispatcher:
    def __init__(self, client: Any, run: on_worker.RunDescription, backend: str) -> None:
        self.completed: SimpleQueue[TimeSlice] = SimpleQueue()
        self._client, self._run, self._backend = client, run, backend
        self._sending, self._fetching = asyncio.Semaphore(_STATES_AT_ONCE), asyncio.Semaphore(_STATES_AT_ONCE)
        self._sending_cubes = asyncio.Semaphore(_CUBES_AT_ONCE)
        self._cube_locks: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    def start(self, job: PlacedJob, batch: Batch | None, save: bool) -> TimeSlice:
        """The slice turns up in `completed`. Close it once it is recorded, or given up."""
        time_slice = TimeSlice(job)
        time_slice.coroutine = asyncio.run_coroutine_threadsafe(
            self._dispatch(time_slice, batch, save), self._client.loop.asyncio_loop
        )
        return time_slice

    async def _dispatch(self, time_slice: TimeSlice, batch: Batch | None, save: bool) -> None:
        async with AsyncExitStack() as until_closed:
            until_closed.callback(lambda: time_slice.task and time_slice.task.release())
            try:
                if await self._compute(time_slice, batch, save):
                    time_slice.activity = Activity.FETCHING
                    if save:
                        await until_closed.enter_async_context(self._fetching)
                    time_slice.fetch_started = time.monotonic()
                    time_slice.answer = await _fetch(time_slice.task)
            except Exception as error:  # raised again where the slice is recorded
                time_slice.error = error
            self.completed.put(time_slice)
            await asyncio.Event().wait()

    async def _compute(self, time_slice: TimeSlice, batch: Batch | None, save: bool) -> bool:
        """Compute the slice, and return False if its worker was lost meanwhile."""
        try:
            start_from: Batch | str | None = batch
            if batch and (facts := self._run[1].field.cube):
                time_slice.activity = Activity.SENDING_CUBE
                await self._provide_cube(time_slice.job.worker, facts)
            if batch and any(batch.values()):
                time_slice.activity = Activity.SENDING_STATES
                async with self._sending:
                    start_from = await self._send(time_slice.job.worker, batch)
            error = await self._submit(time_slice, start_from, save)
        except OSError:
            return False
        if error and not isinstance(error, import_module("distributed").KilledWorker):
            raise error
        return not error

    async def _submit(self, time_slice: TimeSlice, start_from: Batch | str | None, save: bool) -> Exception | None:
        # In a partial, since Dask would search plain arguments for tasks.
        task = partial(
            on_worker.run_slice, self._run, self._backend, self._client.id, time_slice.job.number, start_from, save
        )
        time_slice.activity = Activity.COMPUTING
        time_slice.task = self._client.submit(task, key=f"slice-{uuid4().hex}", workers=[time_slice.job.worker])
        return await time_slice.task.exception()

    async def _provide_cube(self, worker: str, facts: CubeFacts) -> None:
        async with self._cube_locks[worker]:  # the worker's threads share one
            if not await self._call(worker, on_worker.finds_cube, facts):
                async with self._sending_cubes:
                    await self._call(worker, on_worker.keep_cube, await self._send(worker, cube_of(facts)))

    async def _send(self, worker: str, thing: Any) -> str:
        """Send `thing` in chunks, and return the name of the upload on the worker."""
        name = uuid4().hex
        for chunk in chunks(thing):
            await self._call(worker, on_worker.receive, name, chunk)
        return name

    async def _call(self, worker: str, function: Any, *arguments: Any) -> Any:
        return (await self._client.run(function, self._client.id, *arguments, workers=[worker]))[worker]
