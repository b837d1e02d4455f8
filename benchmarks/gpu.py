"""Whole runs on a GPU, and one file about them that its user can send to the authors."""

import io
import json
import platform
import sys
from contextlib import redirect_stdout
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

import replicate
from benchmarks.timing import time_simulation
from replicate.paper.formats import markdown
from replicate.transport.cuda_backend import device_bytes

REPORT = Path("gpu-benchmark.json")

_MANY = "--eta 0.5 --particles 131072"
CASES = {
    "rg = 0.089": f"--rg 0.089 {_MANY}",
    "The same in 1,024 realisations": f"--rg 0.089 {_MANY} --realisations 1024",
    "rg = 8.9e-3": f"--rg 8.9e-3 {_MANY}",
    "Bend-over, which grows until it levels off": f"--rg 0.2 --spectrum bend-over {_MANY}",
    "Literal grids, 30,000 steps": f"--rg 8.9e-5 --literal --realisations 4 --t-max 0.8 {_MANY}",
    "1,024 plane waves, 3,000 steps": f"--rg 0.089 --field harmonic --t-max 80 {_MANY}",
    "Field lines to s = 80": f"--solver field-line --t-max 80 {_MANY}",
}
_KEPT = ("backend", "particle_steps", "push_seconds", "lambda_par", "lambda_par_err", "lambda_perp", "lambda_perp_err")


def _timed(flags: str) -> dict[str, Any]:
    try:
        run = time_simulation(f"{flags} --backend cuda")
    except SystemExit as failure:
        return {"flags": flags, "error": str(failure)}
    used = {"wall_seconds": run.wall_seconds, "core_seconds": run.core_seconds, "host_megabytes": run.peak_megabytes}
    return {"flags": flags, **used, **{name: run.printed.get(name) for name in _KEPT}}


def _cells(run: dict[str, Any]) -> list[str]:
    if "error" in run:
        return ["failed", "", "", ""]
    wall, steps = run["wall_seconds"], run["push_seconds"]
    return [
        f"{wall:.1f}",
        f"{steps / wall:.0%}",
        f"{1e9 * steps / run['particle_steps']:.3f}",
        f"{run['host_megabytes']:.0f}",
    ]


def gpu() -> None:
    try:
        free = device_bytes()
    except replicate.ReplicateError as error:
        sys.exit(f"Error: {error}")
    with redirect_stdout(io.StringIO()) as configuration:
        import_module("cupy").show_config()
    runs: dict[str, dict[str, Any]] = {}
    machine = {"platform": platform.platform(), "free_device_bytes": free, "cupy": configuration.getvalue()}
    for title, flags in CASES.items():
        print(f"Timing: {title}", file=sys.stderr)
        runs[title] = _timed(flags)
        REPORT.write_text(json.dumps({"release": version("replicate-kmp"), **machine, "runs": runs}, indent=1))
    heading = ["Run", "Whole command (s)", "Of which steps", "ns a step", "Host memory (MB)"]
    print(markdown(heading, [[title, *_cells(run)] for title, run in runs.items()]))
    print(f"Please send {REPORT} to the authors of this package.")
    if any("error" in run for run in runs.values()):
        sys.exit(f"Error: a run failed, and {REPORT} holds its message.")
