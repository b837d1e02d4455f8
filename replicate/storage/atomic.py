"""Writing a file so that an interruption or a full disk leaves the old one whole."""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from replicate.errors import ReplicateError


@contextmanager
def replacing(path: Path, remedy: str = "mend that, or write elsewhere") -> Iterator[Path]:
    """A scratch file to write, which takes the place of `path`, or of a link's target, if the block ends well."""
    target = path.resolve()
    device = target.exists() and not target.is_file()  # such as /dev/null, which must stay what it is
    scratch = target if device else target.with_name(f".{os.getpid()}-{threading.get_native_id()}.part{target.suffix}")
    try:
        yield scratch
        if not device:
            with suppress(OSError):
                shutil.copymode(target, scratch)
            scratch.replace(target)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise ReplicateError(f"Cannot write {path} ({cause}): {remedy}.") from None
    finally:
        if not device:
            scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def require_folder(path: Path) -> None:
    if not os.path.isdir(path.parent):  # noqa: PTH112, as Path.is_dir raises on a name that is too long
        raise ReplicateError(f"There is no folder {path.parent}: create it, or choose another path.")
