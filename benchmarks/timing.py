"""Timing the real command, in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from replicate.analysis.statistics import Measured
from replicate.compiled import SETTING, chosen_instruction_set

COMMAND = str(Path(sys.executable).with_name("replicate"))

# A child's peak memory starts from its parent's, so the command is started by a small process.
_MEASURE = """
import resource, subprocess, sys, time
started = time.perf_counter()
if status := subprocess.run(sys.argv[1:]).returncode:
    sys.exit(status)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - started, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


@dataclass(frozen=True)
class Timing:
    wall_seconds: float
    core_seconds: float
    peak_megabytes: float
    printed: dict[str, Any]

    @property
    def nanoseconds_per_step(self) -> float:
        return float(1e9 * self.printed["push_seconds"] / self.printed["particle_steps"])

    def measured(self, name: str) -> Measured:
        return Measured(self.printed[name], self.printed[f"{name}_err"])


def time_command(*command: str, instruction_set: str | None = None) -> Timing:
    """Time a program that prints JSON. Of the user's settings, only the instruction set is kept."""
    clean = {name: value for name, value in os.environ.items() if not name.startswith("REPLICATE_")}
    clean[SETTING] = instruction_set or chosen_instruction_set()
    done = subprocess.run([sys.executable, "-c", _MEASURE, *command], env=clean, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stderr)
    *printed, measured = done.stdout.splitlines()
    wall, core, peak = map(float, measured.split())
    return Timing(wall, core, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, json.loads("".join(printed)))


def time_simulation(flags: str, instruction_set: str | None = None) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        arguments = (*flags.split(), "--json", "--out", f"{folder}/run.h5")
        return time_command(COMMAND, "simulate", *arguments, instruction_set=instruction_set)
