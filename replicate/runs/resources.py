"""What a run needs in memory and on disk, checked before it starts."""

import math
import os
import shutil
from pathlib import Path

import psutil

from replicate.errors import ReplicateError
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.units import BLOCK

_SAMPLE_BYTES = 36  # a position and a direction
_FFT_SCRATCH_BYTES = 100 << 20
_DEFAULT_MEMORY_BYTES = 1_700 << 20


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def field_bytes(parameters: Parameters) -> int:
    if parameters.field == "harmonic":
        return 256 * parameters.modes
    return 4 * sum(parameters.grid_layout.tile_words().values())


def particle_bytes(parameters: Parameters) -> int:
    """While it is in flight: its history, one segment's samples, and the temporaries made of them."""
    schedule = schedule_for(parameters)
    return _SAMPLE_BYTES * (2 * schedule.segments + len(schedule.offsets) + 4 * len(schedule.lags))


def choose_workers(parameters: Parameters, backend: str, asked: int | None) -> int:
    """`asked` if it fits in memory; by default, one per core unless their fields would be too large."""
    each = field_bytes(parameters) + BLOCK * particle_bytes(parameters) + _FFT_SCRATCH_BYTES
    if backend == "numpy" and parameters.field == "harmonic":
        each += 24 * BLOCK * parameters.modes
    available = psutil.virtual_memory().available
    if asked is None:
        fields_fit = _DEFAULT_MEMORY_BYTES // (field_bytes(parameters) + 1)
        asked = max(1, min(usable_cores(), fields_fit, available // each))
    elif not (isinstance(asked, int) and asked >= 1):
        raise ReplicateError(f"workers is {asked}: give a whole number of 1 or more.")
    if asked * each > available:
        raise ReplicateError(
            f"{asked} worker(s) need {asked * each / 1e9:.1f} GB of memory and {available / 1e9:.1f} GB is free: "
            "use fewer workers, levels or modes."
        )
    return asked


def check_disk(parameters: Parameters, folder: Path) -> None:
    schedule = schedule_for(parameters)
    units = parameters.realisations * math.ceil(parameters.particles_in(0) / BLOCK)
    trajectories = min(parameters.keep, parameters.particles) * (schedule.segments + 1) * _SAMPLE_BYTES
    # The trajectories exist twice at the end: in the checkpoints and in the file.
    needed = 2 * trajectories + units * (48 * len(schedule.lags) + 8192) + (16 << 20)
    free = shutil.disk_usage(folder).free + sum(file.stat().st_size for file in folder.iterdir())
    if needed > free:
        raise ReplicateError(
            f"The run needs {needed / 1e9:.1f} GB of disk and {free / 1e9:.1f} GB is free: "
            "keep fewer trajectories, use fewer particles, or write elsewhere."
        )
