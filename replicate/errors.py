"""The exception, the warning and the remarks that users are meant to see."""

import logging
import sys
import warnings
from collections.abc import Iterable

logger = logging.getLogger("replicate")


class ReplicateError(ValueError):
    """Something the user can mend. The message is one line, naming the cause and the remedy."""


class UnavailableError(ReplicateError):
    """A file cannot be read just now. Nothing is known against it, so it must not be replaced."""


class NoTrajectoriesError(ReplicateError):
    """A run's file holds its moments alone."""


class ReplicateWarning(UserWarning):
    """A result may be wrong. The message names the cause and the remedy."""


def warn(messages: Iterable[str]) -> None:
    """Each is shown at the user's own line, the first outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("replicate."):
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, ReplicateWarning, stacklevel=level)
