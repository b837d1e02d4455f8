"""Reading a repository's runs without a clone: moments from git, trajectories from its store or a DVC remote."""

import io
import os
import posixpath
import shutil
import tempfile
from collections.abc import Iterator
from configparser import ConfigParser
from contextlib import contextmanager
from difflib import get_close_matches
from functools import cached_property, partial
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any
from urllib.parse import urlparse
from urllib.request import url2pathname

from replicate import paths
from replicate.arrays import Arrays
from replicate.errors import ReplicateError, UnavailableError
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.storage.atomic import replacing
from replicate.storage.files import Choice, read_run, read_trajectories
from replicate.storage.lock_file import in_store, md5_of, recorded_outputs
from replicate.storage.params_file import read_params
from replicate.storage.retry import with_retries

_BLOCK_BYTES = 256 << 10


class Repository:
    """A clone, an unpacked archive or a git URL of this project, at one revision.

    `remote` is the name of a DVC remote, or its address. Without it, trajectories come from the store in git
    if it has them, and else from the repository's default remote.
    """

    def __init__(self, repo: str | Path = ".", rev: str | None = None, remote: str | None = None) -> None:
        self.repo, self.rev, self.remote = str(repo), rev, remote
        url = urlparse(self.repo)
        is_folder = ":" not in self.repo or Path(self.repo).is_dir()
        self._folder = Path(self.repo).expanduser().absolute() if is_folder else None
        if self._folder and not self._folder.is_dir():
            raise ReplicateError(f"There is no folder {self.repo}: give --repo a clone or a git URL.")
        # Where a remote at a relative path starts from, if that is on this machine.
        self._origin = Path(url2pathname(url.path)) if url.scheme == "file" else self._folder
        self._shallow = url.scheme == "file" and self._origin and _is_shallow(self._origin)
        self._working_tree = self._folder if self._folder and not rev and not (self._folder / "HEAD").exists() else None

    def _dvc(self, **options: Any) -> Any:
        os.environ.setdefault("DVC_NO_ANALYTICS", "1")
        _need_dvc()
        from dvc.api import DVCFileSystem  # takes a second to import

        if self._working_tree and not (self._working_tree / ".git").exists():
            options.setdefault("config", {}).setdefault("core", {})["no_scm"] = True
        # DVC cannot clone a shallow clone, so its commits are read where they are.
        place, rev = (self._origin, self.rev or "HEAD") if self._shallow else (self._folder or self.repo, self.rev)
        return DVCFileSystem(str(place), rev=rev, skip_instance_cache=True, **options)

    @cached_property
    def _tree(self) -> tuple[Any, str]:
        """The file system and folder of what git holds. DVC's own would first read the whole pipeline."""
        if self._working_tree:
            from fsspec.implementations.local import LocalFileSystem

            return LocalFileSystem(), self._working_tree.as_posix()
        _need_dvc()
        from dvc.exceptions import DvcException
        from dvc.scm import RevError

        try:
            repo = self._dvc().repo
        except RevError:
            shallow = self._origin and _is_shallow(self._origin)
            remedy = "it is a shallow clone, so run `git fetch --unshallow` there, or " if shallow else ""
            raise ReplicateError(f"{self.repo} has no revision {self.rev}: {remedy}check --rev.") from None
        except DvcException as error:
            cause = _first_line(_root_cause(error))  # DVC's own words are "SCM error"
            raise ReplicateError(f"Cannot open {self.repo} ({cause}): check --repo.") from None
        return repo.fs, repo.root_dir

    def _has(self, path: str | Path) -> bool:
        files, root = self._tree
        return files.isfile(posixpath.join(root, path))

    def _open(self, path: str | Path) -> IO[bytes]:
        if not self._has(path):
            raise ReplicateError(
                f"{self.repo} has no {path}: give --repo a clone or git URL of this project, or another --rev."
            )
        files, root = self._tree
        return files.open(posixpath.join(root, path), "rb")

    def _read(self, path: str | Path) -> bytes:
        with self._open(path) as file:
            return file.read()

    @cached_property
    def runs(self) -> dict[str, Parameters]:
        return read_params(self._read("params.yaml"), f"params.yaml of {self.repo}")

    def _file_of(self, name: str, folder: Path) -> str:
        if name not in self.runs:
            hint = "".join(f"try {match}, or " for match in get_close_matches(name, self.runs, 1))
            raise ReplicateError(f"{self.repo} has no run {name}: {hint}see `replicate data list`.")
        return f"{folder.as_posix()}/{name}.h5"

    def has_moments(self, name: str) -> bool:
        return self._has(self._file_of(name, paths.MOMENTS))

    def run(self, name: str) -> Run:
        return read_run(io.BytesIO(self._read(self._file_of(name, paths.MOMENTS))), name)

    @cached_property
    def _outputs(self) -> dict[str, dict[str, Any]]:
        try:
            return recorded_outputs(self._read("dvc.lock")) if self._has("dvc.lock") else {}
        except ValueError:
            raise ReplicateError(
                f"dvc.lock of {self.repo} is damaged: run `make` there, or use another --rev."
            ) from None

    @cached_property
    def _remote(self) -> tuple[str | None, str]:
        """The chosen remote's name or address and, if it is a folder at a relative path, that path from the root."""
        config = ConfigParser(interpolation=None, strict=False)
        for file in filter(self._has, (".dvc/config", ".dvc/config.local")):
            config.read_string(self._read(file).decode())
        name = self.remote or config.get("core", "remote", fallback=None)
        url = config.get(f"""'remote "{name}"'""", "url", fallback="/")
        return name, "" if ":" in url or url.startswith(("/", "~")) else posixpath.normpath(f".dvc/{url}")

    def file_at_hand(self, name: str) -> str | None:
        """The path of a run's trajectories, if the repository itself holds them."""
        path = self._file_of(name, paths.TRAJECTORIES)
        places, stores = ([], []) if self.remote else ([path], [paths.STORE.as_posix()])
        if (folder := self._remote[1]) and not folder.startswith(".."):
            stores.append(folder)
        if path in self._outputs:
            places += [f"{store}/{in_store(self._outputs[path]['md5'])}" for store in stores]
        return next(filter(self._has, places), None)

    @cached_property
    def _through_dvc(self) -> Any:
        name, folder = self._remote
        if folder and self._origin:  # DVC would look beside its own temporary clone
            address = os.path.normpath(self._origin / folder)
        elif self.remote and ("/" in self.remote or Path(self.remote).is_dir()):
            address = self.remote if "://" in self.remote else str(Path(self.remote).expanduser().resolve())
        else:
            return self._dvc(remote=self.remote)
        return self._dvc(config={"core": {"remote": "given"}, "remote": {"given": {"url": address}}})

    def _from_remote(self, path: str) -> Any:
        repo = self._through_dvc.repo
        remote = repo.cloud.get_remote() if repo.config["core"].get("remote") and path in self._outputs else None
        if not (remote and remote.path.startswith(("http://", "https://"))):
            return self._through_dvc.open(path)
        # DVC would retry at once, whatever Retry-After says, and then take a busy server for a missing file.
        remote.fs.SESSION_RETRIES = 1
        recorded = self._outputs[path]
        return remote.fs.fs.open(f"{remote.path.rstrip('/')}/{in_store(recorded['md5'])}", size=recorded["size"])

    @contextmanager
    def _trajectory_stream(self, name: str) -> Iterator[Any]:
        here = self.file_at_hand(name)
        try:
            stream = self._open(here) if here else self._from_remote(self._file_of(name, paths.TRAJECTORIES))
        except FileNotFoundError:
            if not (self.remote or self._through_dvc.repo.config["core"].get("remote")):
                raise ReplicateError(
                    f"{self.repo} has no trajectories at this revision, and names no DVC remote: "
                    "give one with --remote, choose a later --rev, or use the moments."
                ) from None
            raise ReplicateError(
                f"The remote has no trajectories of {name}, or does not answer: check it, or run `dvc push`."
            ) from None
        except Exception as error:  # each kind of remote raises its own
            raise ReplicateError(f"Cannot reach the remote ({_first_line(error)}): check --remote.") from None
        with stream:
            yield stream

    def trajectories(self, name: str, run: Run | None, particles: Choice) -> Arrays:
        """Fetch only the chosen particles, if the server allows that. `run` is what the file must hold."""
        with self._trajectory_stream(name) as stream:
            if _reads_in_ranges(stream):
                return read_trajectories(stream, particles, name, run)
        with tempfile.TemporaryFile() as copy:
            self._download(name, copy)
            return read_trajectories(copy, particles, name, run)

    def _download(self, name: str, target: IO[bytes]) -> None:
        with self._trajectory_stream(name) as stream:
            if hasattr(stream, "url"):
                with_retries(partial(_fetch_whole, stream, target))
            else:
                shutil.copyfileobj(stream, target, 8 << 20)
        path, size = self._file_of(name, paths.TRAJECTORIES), target.tell()
        recorded = None if self.file_at_hand(name) == path else self._outputs.get(path)
        if recorded and md5_of(target) != recorded["md5"]:
            fault = "truncated" if size < recorded["size"] else "corrupt"
            raise ReplicateError(f"The trajectories of {name} are {fault} (wrong checksum): push them again.")
        target.seek(0)

    def get(self, name: str, out: Path, trajectories: bool) -> None:
        """Download a run's file. `out` appears only once it is whole and checked."""
        with replacing(out) as scratch, scratch.open("w+b") as file:
            if trajectories:
                self._download(name, file)
            else:
                file.write(self._read(self._file_of(name, paths.MOMENTS)))
            read_run(file, name)


def _fetch_whole(stream: Any, target: IO[bytes]) -> None:
    """Download in one plain request, which any HTTP server can answer."""
    target.seek(0)
    target.truncate()
    try:
        with stream.fs.open(stream.url, block_size=0, size=stream.size) as whole:
            shutil.copyfileobj(whole, target, 8 << 20)
    except FileNotFoundError:
        raise ReplicateError("The remote has no trajectories of this run: check it, or run `dvc push`.") from None


def _reads_in_ranges(stream: Any) -> bool:
    """Try a read at the end. On the way, shrink fsspec's read-ahead, which is up to 50 MB."""
    if hasattr(stream, "cache") and hasattr(stream, "_fetch_range") and stream.size:
        from fsspec.caching import BlockCache

        stream.cache = BlockCache(
            _BLOCK_BYTES, lambda *span: with_retries(partial(stream._fetch_range, *span)), stream.size
        )
    try:
        stream.seek(-1, io.SEEK_END)
        whole = len(stream.read(1)) == 1
        stream.seek(0)
    except UnavailableError:
        raise
    except (ValueError, OSError):
        return False
    return whole


def _need_dvc() -> None:
    if not find_spec("dvc"):  # `make figure-7` leaves it out
        raise ReplicateError("This needs DVC, which is not installed yet: run `make install` in the clone.")


def _is_shallow(folder: Path) -> bool:
    return (folder / ".git/shallow").is_file() or (folder / "shallow").is_file()


def _root_cause(error: BaseException) -> BaseException:
    return _root_cause(error.__cause__) if error.__cause__ else error


def _first_line(error: BaseException) -> str:
    return (str(error).strip() or type(error).__name__).splitlines()[0]
