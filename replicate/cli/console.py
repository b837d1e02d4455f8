"""Standard output and error: plain warnings, and words for the symbols that a terminal cannot show."""

import codecs
import logging
import sys
import unicodedata
import warnings
from typing import Any

from replicate.errors import ReplicateWarning, logger

_SPELLED = {"∥": "_par", "⊥": "_perp", "±": "+/-", "µ": "u", "μ": "u", "²": "^2", "³": "^3", "·": "*", "×": "x"}
_SPELLED |= {"λ": "lambda", "≥": ">=", "≤": "<=", "–": "-", "−": "-", "∝": "~"}
_HANDLER = "replicate.spell"


def _spelled(character: str) -> bytes:
    if "\udc80" <= character <= "\udcff":  # part of a file's name, as it was given
        return character.encode("ascii", "surrogateescape")
    name = unicodedata.name(character, "")
    if character not in _SPELLED and name.startswith("GREEK"):
        return (name.split()[-1].lower() if "SMALL" in name else name.split()[-1].title()).encode()
    bare = "".join(c for c in unicodedata.normalize("NFD", character) if not unicodedata.combining(c))
    return _SPELLED.get(character, bare).encode("ascii", "replace")


def _spell(error: Any) -> tuple[bytes, int]:
    return b"".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _spell)


def printable(text: str) -> str:
    """The text as it will appear, so that columns can be aligned."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding, "surrogateescape")


class _ToStandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(record.getMessage(), file=sys.stderr)  # looked up each time, as a progress bar redirects it


def set_up() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors=_HANDLER)  # type: ignore[union-attr]
    logger.addHandler(_ToStandardError())
    show_others = warnings.showwarning

    def show(message: Any, category: type[Warning], *place: Any) -> None:
        if issubclass(category, ReplicateWarning):
            print(f"Warning: {message}.", file=sys.stderr)
        else:
            show_others(message, category, *place)

    warnings.showwarning = show  # type: ignore[assignment]
    warnings.simplefilter("always", ReplicateWarning)
