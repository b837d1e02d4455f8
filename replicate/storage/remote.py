"""Reading a repository's runs without a clone: moments from git, trajectories from a DVC remote."""

import hashlib
import io
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import IO, Any

import yaml
from numpy.typing import NDArray

from replicate import paths
from replicate.errors import ReplicateError
from replicate.runs.moments import Run
from replicate.storage.files import read_run, read_trajectories

_BLOCK_BYTES = 256 << 10


class Repository:
    """A clone or a git URL of this project, at one revision.

    `remote` is the name of a DVC remote, or its address; without it, the repository's default is used.
    """

    def __init__(self, repo: str | Path = ".", rev: str | None = None, remote: str | None = None) -> None:
        self.repo, self.rev, self.remote = str(repo), rev, remote

    @cached_property
    def _files(self) -> Any:
        os.environ.setdefault("DVC_NO_ANALYTICS", "1")
        from dvc.api import DVCFileSystem  # takes a second to import

        if ":" not in self.repo and not Path(self.repo).is_dir():
            raise ReplicateError(f"There is no folder {self.repo}: give --repo a clone or a git URL.")
        options: dict[str, Any] = {"remote": self.remote}
        if self.remote and ("/" in self.remote or Path(self.remote).is_dir()):
            url = self.remote if "://" in self.remote else str(Path(self.remote).resolve())
            options = {"config": {"core": {"remote": "given"}, "remote": {"given": {"url": url}}}}
        return DVCFileSystem(self.repo, rev=self.rev, skip_instance_cache=True, **options)

    def _read_from_git(self, path: Path) -> bytes:
        from dvc.exceptions import DvcException
        from dvc.scm import RevError

        try:
            with self._files.open(path.as_posix()) as file:
                return file.read()
        except RevError:
            raise ReplicateError(f"{self.repo} has no revision {self.rev}: check --rev.") from None
        except FileNotFoundError:
            raise ReplicateError(
                f"{self.repo} has no {path}: give --repo a clone or git URL of this project, or another --rev."
            ) from None
        except DvcException as error:
            raise ReplicateError(f"Cannot open {self.repo} ({_first_line(error)}): check --repo and --rev.") from None

    @cached_property
    def runs(self) -> dict[str, dict[str, Any]]:
        """The parameters of each run, by name."""
        runs = (yaml.safe_load(self._read_from_git(Path("params.yaml"))) or {}).get("runs")
        if not isinstance(runs, dict):
            raise ReplicateError(f"{self.repo} declares no runs: give --repo a clone or git URL of this project.")
        return runs

    def _file_of(self, name: str, folder: Path) -> Path:
        if name not in self.runs:
            hint = "".join(f"try {match}, or " for match in get_close_matches(name, self.runs, 1))
            raise ReplicateError(f"{self.repo} has no run {name}: {hint}see `replicate data list`.")
        return folder / f"{name}.h5"

    def has_moments(self, name: str) -> bool:
        repo = self._files.repo  # asking DVC's file system would first make it read the whole pipeline
        return repo.fs.exists(repo.fs.join(repo.root_dir, *self._file_of(name, paths.MOMENTS).parts))

    def _moments_bytes(self, name: str) -> bytes:
        return self._read_from_git(self._file_of(name, paths.MOMENTS))

    def run(self, name: str) -> Run:
        return read_run(io.BytesIO(self._moments_bytes(name)), name)

    @contextmanager
    def _trajectory_stream(self, name: str) -> Iterator[Any]:
        path = self._file_of(name, paths.TRAJECTORIES).as_posix()
        try:
            stream = self._files.open(path)
        except FileNotFoundError:
            if not self._files.repo.config["core"].get("remote"):
                raise ReplicateError(
                    f"Trajectories are not in git, and {self.repo} names no DVC remote: "
                    "give one with --remote, or use the moments."
                ) from None
            raise ReplicateError(
                f"The remote has no trajectories of {name}, or does not answer: check it, or run `dvc push`."
            ) from None
        except Exception as error:  # each kind of remote raises its own
            raise ReplicateError(f"Cannot reach the remote ({_first_line(error)}): check --remote.") from None
        with stream:
            yield stream

    def trajectories(self, name: str, particles: int | slice) -> dict[str, NDArray[Any]]:
        """Fetches only the chosen particles, if the server allows that."""
        with self._trajectory_stream(name) as stream:
            if _reads_in_ranges(stream):
                return read_trajectories(stream, particles, name)
        with tempfile.TemporaryFile() as copy:
            self._download(name, copy)
            return read_trajectories(copy, particles, name)

    def _download(self, name: str, target: IO[bytes]) -> None:
        with self._trajectory_stream(name) as stream:
            if hasattr(stream, "url"):  # one plain request, which any HTTP server can answer
                stream = stream.fs.open(stream.url, block_size=0)
            with stream:
                shutil.copyfileobj(stream, target, 8 << 20)
        target.seek(0)
        lock = yaml.safe_load(self._read_from_git(Path("dvc.lock")))
        path = self._file_of(name, paths.TRAJECTORIES).as_posix()
        recorded = [out for stage in lock["stages"].values() for out in stage.get("outs", ()) if out["path"] == path]
        digest = hashlib.file_digest(target, lambda: hashlib.md5(usedforsecurity=False))  # type: ignore[call-overload]
        if recorded and digest.hexdigest() != recorded[0]["md5"]:
            fault = "truncated" if target.tell() < recorded[0]["size"] else "corrupt"
            raise ReplicateError(f"The trajectories of {name} are {fault} (wrong checksum): push them again.")
        target.seek(0)

    def get(self, name: str, out: Path, trajectories: bool) -> None:
        """Download a run's file. `out` appears only once it is whole and checked."""
        scratch = out.with_name(f"{out.name}.{os.getpid()}.part")
        try:
            with scratch.open("w+b") as file:
                if trajectories:
                    self._download(name, file)
                else:
                    file.write(self._moments_bytes(name))
            read_run(scratch, name)
            scratch.replace(out)
        finally:
            scratch.unlink(missing_ok=True)


def _reads_in_ranges(stream: Any) -> bool:
    """Try a read at the end. On the way, shrink fsspec's read-ahead, which is up to 50 MB."""
    if hasattr(stream, "cache") and hasattr(stream, "_fetch_range") and stream.size:
        from fsspec.caching import BlockCache

        stream.cache = BlockCache(_BLOCK_BYTES, stream._fetch_range, stream.size)
    try:
        stream.seek(-1, io.SEEK_END)
        stream.read(1)
        stream.seek(0)
    except (ValueError, OSError):
        return False
    return True


def _first_line(error: Exception) -> str:
    return (str(error).strip() or type(error).__name__).splitlines()[0]
