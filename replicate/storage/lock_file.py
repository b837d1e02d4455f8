"""What dvc.lock records, and where a DVC store keeps a file."""

import hashlib
from pathlib import Path, PurePosixPath
from typing import IO, Any

import yaml


def recorded_outputs(lock: bytes) -> dict[str, dict[str, Any]]:
    """The `md5` and `size` of each output, by its path. Raises ValueError if the file is damaged."""
    try:
        stages = yaml.load(lock, getattr(yaml, "CSafeLoader", yaml.SafeLoader))["stages"].values()
        return {
            out["path"]: {"md5": out["md5"], "size": out["size"]} for stage in stages for out in stage.get("outs", ())
        }
    except (yaml.YAMLError, KeyError, TypeError, AttributeError) as error:
        raise ValueError("dvc.lock is damaged") from error


def in_store(md5: str) -> PurePosixPath:
    return PurePosixPath("files/md5", md5[:2], md5[2:])


def md5_of(source: Path | IO[bytes]) -> str:
    if isinstance(source, Path):
        with source.open("rb") as file:
            return md5_of(file)
    source.seek(0)
    return hashlib.file_digest(source, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()  # type: ignore[call-overload]
