"""The state of a run in progress, kept beside its output as `NAME.partial/`."""

import fcntl
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from pathlib import Path
from typing import IO
from zipfile import BadZipFile

import numpy as np

from replicate.errors import ReplicateError, logger
from replicate.execution.resources import CACHE_BYTES
from replicate.runs.moments import Run
from replicate.runs.work_units import UnitState, WorkUnit
from replicate.storage.files import NO_LOCKS, write_run
from replicate.storage.unfinished import RECORD


class Checkpoints:
    """One file per unit, in a folder named after the parameters so that runs never mix."""

    temporary = False
    """If True, nobody could resume from here, so what fits in memory need not be saved."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._in_memory: dict[WorkUnit, UnitState] = {}

    def record(self, run: Run) -> None:
        if not self.temporary:
            write_run(scratch := self.folder / "record.tmp", run)
            scratch.replace(self.folder / RECORD)

    def units(self) -> list[WorkUnit]:
        names = (re.fullmatch(r"(\d+)-(\d+)-(\d+)\.npz", file.name) for file in self.folder.iterdir())
        return [WorkUnit(*map(int, name.groups())) for name in names if name] + list(self._in_memory)

    def backends(self) -> list[str]:
        return sorted(file.stem for file in self.folder.glob("*.backend"))

    def add_backend(self, name: str) -> None:
        (self.folder / f"{name}.backend").touch()

    def load(self, unit: WorkUnit) -> UnitState | None:
        if unit in self._in_memory:
            return self._in_memory[unit]
        try:
            with (self.folder / f"{unit.name}.npz").open("rb") as file, np.load(file) as stored:
                arrays = dict(stored)
        except (FileNotFoundError, BadZipFile, EOFError, ValueError):
            return None  # also a file torn by a power cut: the unit starts again
        return UnitState(int(arrays.pop("steps_done")), float(arrays.pop("push_seconds")), **arrays)

    def save(self, unit: WorkUnit, state: UnitState) -> None:
        size = sum(np.asarray(array).nbytes for array in vars(state).values())
        self._in_memory.pop(unit, None)
        if self.temporary and size * (1 + len(self._in_memory)) <= CACHE_BYTES:
            self._in_memory[unit] = deepcopy(state)
            return
        scratch = self.folder / f"{unit.name}.tmp.npz"
        np.savez(scratch, **vars(state))
        scratch.replace(self.folder / f"{unit.name}.npz")


@contextmanager
def checkpoints_for(out: Path, folder: Path, outdated: Iterable[Path] = ()) -> Iterator[Checkpoints]:
    """Claim `out` for this process. The checkpoints are removed once the block ends without an error."""
    root = folder.parent
    try:
        root.mkdir(exist_ok=True)
        lock = (root / "lock").open("a")
    except OSError as error:
        raise ReplicateError(f"Cannot write {out} ({error.strerror}): choose another path.") from None
    with lock:
        _claim(lock, out)
        try:
            for stale in set(outdated):
                shutil.rmtree(stale)
            folder.mkdir(exist_ok=True)
            yield Checkpoints(folder)
            shutil.rmtree(folder)
        finally:
            with suppress(OSError):  # checkpoints, of this run or another, keep their folders
                folder.rmdir()
            (root / "lock").unlink(missing_ok=True)
            with suppress(OSError):
                root.rmdir()


def _claim(lock: IO[str], out: Path) -> None:
    """filelock is not used, as many of its versions take a file system without locks for a lock that is held."""
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno not in NO_LOCKS:
            raise ReplicateError(f"Another process is writing {out}: wait for it, or choose another file.") from None
        logger.warning("This file system has no locks, so do not let another process write %s meanwhile.", out)
