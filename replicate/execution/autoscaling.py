"""Asking an adaptive Dask cluster for workers, and keeping them.

It grows and shrinks by the tasks that its scheduler holds, but a job is submitted only once it has a worker. So each
thread that is wanted has a placeholder: a task that no worker can run. A cluster of fixed size ignores them.
"""

from importlib import import_module
from typing import Any
from uuid import uuid4

_NAME = "placeholder"
_MOST = 1024  # at once; the next are asked for as these are filled


def _count_as_long_tasks() -> None:
    """The scheduler would otherwise expect one thread to do ten placeholders."""
    import_module("dask").config.set({f"distributed.scheduler.default-task-durations.{_NAME}": "1 day"})


def _protect(client: str, holders: set[str], dask_scheduler: Any) -> None:
    """A worker that holds a job has no task between its time slices and during a transfer, and would be retired."""

    class Protection(import_module("distributed").SchedulerPlugin):  # type: ignore[misc]
        def valid_workers_downscaling(self, scheduler: Any, workers: list[Any]) -> list[Any]:
            return [worker for worker in workers if worker.address not in holders]

        def remove_client(self, scheduler: Any, **which: str) -> None:
            if which["client"] == client:
                scheduler.remove_plugin(name)

    if (name := f"protect-{client}") in dask_scheduler.plugins:
        dask_scheduler.remove_plugin(name)
    dask_scheduler.add_plugin(Protection(), name=name)


class Autoscaling:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._tasks: list[Any] = []
        self._holders: set[str] = set()
        client.run_on_scheduler(_count_as_long_tasks)

    def protect(self, holders: set[str]) -> None:
        if holders != self._holders:
            self._client.run_on_scheduler(_protect, self._client.id, holders)
            self._holders = holders

    def ask_for(self, threads: int) -> None:
        """Ask for this many threads beside those that are computing just now."""
        threads = min(threads, _MOST)
        while len(self._tasks) > threads:
            self._tasks.pop().release()
        if keys := [f"{_NAME}-{uuid4().hex}" for _ in range(threads - len(self._tasks))]:
            self._tasks += self._client.map(int, range(len(keys)), key=keys, resources={_NAME: 1})
