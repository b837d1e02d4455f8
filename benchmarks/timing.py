"""Timing the real command, in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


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
        printed, log = Path(folder, "out"), Path(folder, "log")
        with printed.open("w") as stdout, log.open("w") as stderr:
            started = time.perf_counter()
            process = subprocess.Popen(
                [*command, "--json", "--out", f"{folder}/run.h5"], stdout=stdout, stderr=stderr, env=clean
            )
            _, process.returncode, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - started
        if process.returncode:
            raise SystemExit(log.read_text())
        result = json.loads(printed.read_text())
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Timing(wall, result["push_seconds"], result["particle_steps"], peak)
