"""The text of a file, whichever encoding it was saved in."""

import re
from pathlib import Path

from replicate.errors import ReplicateError, logger

_BOMS = {"\ufeff".encode(f"{name}-{order}"): name for name in ("utf-32", "utf-16") for order in ("le", "be")}


def decoded(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ReplicateError(f"Cannot read {path} ({error.strerror}): check the path.") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ReplicateError(f"{path} is a workbook: save it as CSV.")
    encoding = next((name for mark, name in _BOMS.items() if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
        logger.warning("%s is not UTF-8, and was read as Windows-1252. If labels look wrong, save it as UTF-8.", path)
    return re.sub("[\ufeff\u200b\x00\x1a]", "", text)
