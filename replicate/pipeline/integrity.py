"""Whether the data is what was simulated or published. dvc.lock holds the checksums."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import yaml

from replicate import paths
from replicate.errors import ReplicateError
from replicate.paper.workspace import Workspace
from replicate.pipeline.restore import as_written, intact_in_store
from replicate.storage.files import read_run
from replicate.storage.lock_file import in_store, md5_of, recorded_outputs


def altered_files(data: Workspace, names: Iterable[str]) -> Iterator[str]:
    """For each altered file of these runs, and each altered published table, what is wrong and how to restore it."""
    lock = data.root / "dvc.lock"
    try:
        text = lock.read_bytes()
        locked = {data.root / path: out["md5"] for path, out in recorded_outputs(text).items()}
    except (FileNotFoundError, ValueError):
        if any(data.moments_file(name).exists() for name in names):
            remedy = f"git checkout HEAD -- {lock}" if data.size == "default" else _make(data)
            yield f"{lock} is missing or damaged, so the data cannot be checked: run `{remedy}`."
        return
    for name in names:
        yield from _altered_in_run(data, name, locked)
    for table, md5 in sorted(_published_tables(text)):
        if not table.exists() or md5_of(table) != md5:
            yield _from_git(table)


def _make(data: Workspace) -> str:
    return "make simulate" if data.size == "default" else f"make simulate SIZE={data.size}"


def _from_git(path: Path) -> str:
    return f"{path} is not the file that dvc.lock records: run `git checkout HEAD -- {path}`, or download it again."


def _altered_in_run(data: Workspace, name: str, locked: dict[Path, str]) -> Iterator[str]:
    moments, trajectories = data.moments_file(name), data.trajectory_file(name)
    remedy = "run `make`" if data.size == "default" else f"run `{_make(data)}`"
    sources = []
    if trajectories.exists():
        if as_written(trajectories, locked.get(trajectories)):
            sources.append(trajectories)
        else:
            yield f"{trajectories} has been altered since it was simulated: delete it, and {remedy} to restore it."
    if trajectories in locked and (stored := data.root / paths.STORE / in_store(locked[trajectories])).exists():
        if intact_in_store(stored):
            sources.append(stored)
        else:
            yield _from_git(stored)
    if not moments.exists():
        if moments in locked:
            yield f"{moments} is missing: {remedy} to restore it."
    # The bytes may differ innocently: a run can end before DVC records it, or be restored by another version of HDF5.
    elif md5_of(moments) != locked.get(moments) and not any(_same_run(moments, source) for source in sources):
        if moments in locked:
            yield f"{moments} has been altered since it was simulated: delete it, and {remedy} to restore it."
        else:
            yield f"{moments} is not recorded in dvc.lock: run `{_make(data)}`."


def _same_run(first: Path, second: Path) -> bool:
    try:
        one, other = read_run(first), read_run(second)
    except ReplicateError:
        return False
    return (
        one.parameters == other.parameters
        and one.moments.keys() == other.moments.keys()
        and all(np.array_equal(values, other.moments[name], equal_nan=True) for name, values in one.moments.items())
    )


def _published_tables(lock: bytes) -> set[tuple[Path, str]]:
    """Each table that a stage has read, with its checksum then."""
    stages = yaml.load(lock, getattr(yaml, "CSafeLoader", yaml.SafeLoader))["stages"].values()
    inputs = ((Path(dep["path"]), dep["md5"]) for stage in stages for dep in stage.get("deps", ()))
    return {(paths.PUBLISHED / path.name, md5) for path, md5 in inputs if path.parent.match(str(paths.PUBLISHED))}
