"""Timing the real command, in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# A child's peak memory starts from its parent's, so the command is started by a small process.
_MEASURE = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Timing:
    wall_seconds: float
    push_seconds: float
    steps: int
    peak_megabytes: float

    @property
    def nanoseconds_per_step(self) -> float:
        return 1e9 * self.push_seconds / self.steps


def time_simulation(flags: str) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(Path(sys.executable).with_name("replicate")), "simulate", "--eta", "0.5", *flags.split()]
        clean = {name: value for name, value in os.environ.items() if not name.startswith("REPLICATE_")}
        command = [sys.executable, "-c", _MEASURE, *command, "--json", "--out", f"{folder}/run.h5"]
        done = subprocess.run(command, env=clean, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stderr)
    printed, measured = done.stdout.splitlines()
    result, (wall, peak) = json.loads(printed), map(float, measured.split())
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Timing(wall, result["push_seconds"], result["particle_steps"], megabytes)
