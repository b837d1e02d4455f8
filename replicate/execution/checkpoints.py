"""The state of a run in progress, kept beside its output as `NAME.partial/`."""

import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from filelock import FileLock, Timeout

from replicate.errors import ReplicateError
from replicate.runs.parameters import Parameters
from replicate.runs.tallies import UnitState
from replicate.runs.units import Unit

SAVE_EVERY_SECONDS = 15.0


class Checkpoints:
    """One file per unit, in a folder named after the parameters so that runs never mix."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._last_saved: dict[Unit, float] = {}

    def load(self, unit: Unit) -> UnitState | None:
        try:
            with (self.folder / f"{unit.name}.npz").open("rb") as file, np.load(file) as stored:
                arrays = dict(stored)
        except (FileNotFoundError, BadZipFile, EOFError, ValueError):
            return None  # also a file torn by a power cut: the unit starts again
        return UnitState(int(arrays.pop("steps_done")), float(arrays.pop("push_seconds")), **arrays)

    def save(self, unit: Unit, state: UnitState) -> None:
        scratch = self.folder / f"{unit.name}.tmp.npz"
        np.savez(scratch, **vars(state))
        scratch.replace(self.folder / f"{unit.name}.npz")
        self._last_saved.pop(unit, None)

    def save_if_due(self, unit: Unit, state: UnitState) -> None:
        now = time.monotonic()
        if now - self._last_saved.setdefault(unit, now) >= SAVE_EVERY_SECONDS:
            self.save(unit, state)


@contextmanager
def checkpoints_for(out: Path, parameters: Parameters) -> Iterator[Checkpoints]:
    """Claim `out` for this process. The checkpoints are removed once the block ends without an error."""
    root = out.with_name(out.name + ".partial")
    folder = root / parameters.fingerprint()
    lock = FileLock(root / "lock", timeout=0)
    try:
        root.mkdir(exist_ok=True)
        lock.acquire()
    except Timeout:
        raise ReplicateError(f"Another process is writing {out}: wait for it, or choose another file.") from None
    except OSError as error:
        raise ReplicateError(f"Cannot write {out} ({error.strerror}): choose another path.") from None
    try:
        folder.mkdir(exist_ok=True)
        yield Checkpoints(folder)
        shutil.rmtree(folder)
    finally:
        with suppress(OSError):  # checkpoints, of this run or another, keep their folders
            folder.rmdir()
        (root / "lock").unlink(missing_ok=True)
        with suppress(OSError):
            root.rmdir()
        lock.release()
