"""The compiled code, and which of its instruction sets is used. All of them give the same bits."""

import os
from importlib import import_module

from replicate.errors import ReplicateError

SETTING = "REPLICATE_INSTRUCTION_SET"

try:
    core = import_module("replicate.transport._core")
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "This is replicate's source, which is not compiled for this Python. In its folder, run `pip install .`, "
        "or run `make install` and then `source .venv/bin/activate`."
    ) from None


def instruction_sets() -> list[str]:
    """What this processor can run, fastest first."""
    return list(core.instruction_sets())


def chosen_instruction_set() -> str:
    """The fastest, unless the environment names another."""
    offered, asked = instruction_sets(), os.environ.get(SETTING, "").strip()
    name = asked.lower().replace("-", "") or offered[0]
    if name not in offered:
        raise ReplicateError(
            f"{SETTING} is {asked!r}, which this processor cannot run: unset it, or choose one of {', '.join(offered)}."
        )
    return name
