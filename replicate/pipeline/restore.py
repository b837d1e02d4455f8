"""Bringing a fresh, unzipped or interrupted clone to where `make` and `dvc repro` work. Nothing here simulates."""

import os
import shutil
import subprocess
import sys
from configparser import ConfigParser
from contextlib import suppress
from itertools import chain
from pathlib import Path

from replicate import paths
from replicate.errors import ReplicateError, logger
from replicate.paper.workspace import Workspace
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.storage.atomic import replacing
from replicate.storage.files import read_run, write_run
from replicate.storage.lock_file import in_store, md5_of, recorded_outputs
from replicate.storage.resume import difference

SHIPPED_REMOTE = "shipped"


def recorded(data: Workspace) -> dict[str, str]:
    """The checksum that dvc.lock has for each run's trajectories."""
    try:
        outputs = recorded_outputs((data.root / "dvc.lock").read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    files = {name: f"{paths.TRAJECTORIES}/{name}.h5" for name in data.declared}
    return {name: outputs[file]["md5"] for name, file in files.items() if file in outputs}


def receipt_of(trajectories: Path) -> Path:
    """Where a stage notes the checksum of the file that it wrote, in case DVC cannot record it."""
    return trajectories.with_suffix(".md5")


def as_written(trajectories: Path, locked: str | None) -> bool:
    """False if the file has changed since a stage wrote it."""
    receipt = receipt_of(trajectories)
    known = {locked, receipt.read_text() if receipt.exists() else None} - {None}
    return not known or md5_of(trajectories) in known


def intact_in_store(path: Path) -> bool:
    """A store names each file by its checksum."""
    return md5_of(path) == path.parent.name + path.name


def write_moments(data: Workspace, name: str, run: Run) -> None:
    path = data.moments_file(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch:
        write_run(scratch, run)


def restore_moments(data: Workspace, wanted: dict[str, Parameters]) -> None:
    """A trajectory file holds its run's moments too, so any that are lost or stale can be written again from one."""
    wanted = {name: parameters for name, parameters in wanted.items() if not data.is_cached(name, parameters)}
    if not wanted:
        return
    locked, own = recorded(data), {name: data.trajectory_file(name) for name in wanted}
    intact = [path for name, path in own.items() if path.exists() and as_written(path, locked.get(name))]
    for path in chain(intact, filter(intact_in_store, (data.root / paths.STORE).glob("files/md5/*/*"))):
        with suppress(ReplicateError):
            run = read_run(path)
            for name in [name for name, parameters in wanted.items() if not difference(run, parameters)]:
                write_moments(data, name, run)
                logger.warning("Restored %s from its trajectory file.", data.moments_file(name))
                del wanted[name]
        if not wanted:
            return


def set_dvc_option(data: Workspace, file: str, section: str, option: str, value: str) -> None:
    path, config = data.root / ".dvc" / file, ConfigParser(interpolation=None)
    config.read(path, encoding="utf-8")
    if config.get(section, option, fallback=None) != value:
        config.read_dict({section: {option: value}})
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as text:
            config.write(text)


def mend_lock(data: Workspace) -> None:
    """DVC rewrites its lock in place, so an interruption can cut it short. Finished runs are recorded again."""
    lock = data.root / "dvc.lock"
    try:
        if lock.exists():
            recorded_outputs(lock.read_bytes())
    except ValueError:
        aside = lock.replace(lock.with_name("dvc.lock.damaged"))
        if (data.root / ".git").exists() and shutil.which("git"):
            subprocess.run(["git", "checkout", "--quiet", "HEAD", "--", lock.name], cwd=data.root, check=False)
        logger.warning("%s was damaged, and is now %s. `dvc repro` will record your runs again.", lock, aside)


def pull(data: Workspace) -> None:
    """Fetch the shipped trajectories that the clone lacks. A failure stops nothing: the figures need none."""
    store, locked = data.root / paths.STORE, recorded(data)
    if not (data.root / ".git").exists():  # a downloaded archive
        set_dvc_option(data, "config.local", "core", "no_scm", "true")
    absent = [
        name for name in locked if not data.trajectory_file(name).exists() and (store / in_store(locked[name])).exists()
    ]
    if not absent:
        return
    command = [sys.executable, "-m", "dvc", "fetch", "--remote", SHIPPED_REMOTE]
    quiet = {**os.environ, "DVC_NO_ANALYTICS": "1"}
    done = subprocess.run(command, cwd=data.root, env=quiet, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode:  # the files are left out, so that the next `make` tries again
        logger.warning("Warning: `dvc fetch` failed, so `dvc repro` would simulate. It said: %s", done.stderr.strip())
        return
    # Not by `dvc checkout`: it would touch finished runs that it has not recorded, or take seconds for each name.
    (data.root / paths.TRAJECTORIES).mkdir(parents=True, exist_ok=True)
    for name in absent:
        with replacing(data.trajectory_file(name)) as scratch:
            shutil.copyfile(store / in_store(locked[name]), scratch)
    logger.warning("Pulled the trajectories of %d runs from %s.", len(absent), store)
