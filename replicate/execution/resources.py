"""What a run needs in memory and on disk, checked before it starts."""

import math
import os
import shutil
from pathlib import Path

import psutil
from rich.filesize import decimal

from replicate.errors import ReplicateError
from replicate.reading.numbers import number_within
from replicate.runs.parameters import Parameters
from replicate.runs.passages import PASSAGE_ORIGINS
from replicate.runs.schedule import schedule_for
from replicate.runs.units import BLOCK
from replicate.transport.backends import Backend

_SAMPLE_BYTES = 36  # a position and a direction
_FFT_SCRATCH_BYTES = 100 << 20
_DEFAULT_FIELD_BYTES = 1_300 << 20
_DEVICE_SHARE = 0.6  # of its total memory, which unlike the free memory is the same when a run resumes
_LARGEST_UNIT_BYTES = 4 << 30
_THREADS_TO_FILL_A_GPU = 100_000


def in_bytes(count: float) -> str:
    return decimal(int(count))


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def field_bytes(parameters: Parameters) -> int:
    if parameters.field == "harmonic":
        return 256 * parameters.modes
    return 4 * sum(parameters.grid_layout.tile_words().values())


def particle_bytes(parameters: Parameters) -> int:
    """While it is in flight: its history, one segment's samples, and the temporaries made of them."""
    schedule = schedule_for(parameters)
    passages = parameters.field_lines * 8 * PASSAGE_ORIGINS * len(schedule.lags)
    return passages + _SAMPLE_BYTES * (2 * schedule.segments + len(schedule.offsets) + 4 * len(schedule.lags))


def unit_particles(parameters: Parameters, backend: Backend, workers: int) -> int:
    """One block on a CPU. On a GPU, as many as fit when `workers` threads share it."""
    if backend.device_bytes is None:
        return BLOCK
    room = _DEVICE_SHARE * backend.device_bytes / workers - field_bytes(parameters)
    blocks = int(min(room, _LARGEST_UNIT_BYTES) / (BLOCK * particle_bytes(parameters)))
    if blocks < 1:
        raise ReplicateError(
            f"{workers} worker(s) do not fit in the GPU's {in_bytes(backend.device_bytes)}: "
            "use fewer workers, levels or modes."
        )
    return BLOCK * blocks


def choose_workers(parameters: Parameters, backend: Backend, asked: int | None) -> int:
    """`asked` if it fits in memory; by default, as many as help unless their fields would be too large."""
    each = field_bytes(parameters) + BLOCK * particle_bytes(parameters) + _FFT_SCRATCH_BYTES
    if backend.name == "numpy" and parameters.field == "harmonic":
        each += 24 * BLOCK * parameters.modes
    available = psutil.virtual_memory().available
    if asked is None:
        if backend.device_bytes is None:
            useful = min(usable_cores(), _DEFAULT_FIELD_BYTES // field_bytes(parameters))
        else:  # a realisation with few particles cannot fill a GPU, so several share it
            wanted = math.ceil(_THREADS_TO_FILL_A_GPU / parameters.particles_in(0))
            useful = min(wanted, parameters.realisations, 32, backend.device_bytes // (4 * each))
        asked = max(1, min(useful, available // each))
    else:
        asked = int(number_within(asked, "workers", 1, 10**6, whole=True))
    if asked * each > available:
        raise ReplicateError(
            f"{asked} worker(s) need {in_bytes(asked * each)} of memory and {in_bytes(available)} is free: "
            "use fewer workers, levels or modes."
        )
    return asked


def check_disk(parameters: Parameters, folder: Path) -> None:
    schedule = schedule_for(parameters)
    units = parameters.realisations * math.ceil(parameters.particles_in(0) / BLOCK)
    trajectories = min(parameters.keep, parameters.particles) * (schedule.segments + 1) * _SAMPLE_BYTES
    # The trajectories exist twice at the end: in the checkpoints and in the file.
    needed = (
        2 * trajectories + units * (48 * len(schedule.lags) + (32768 if parameters.field_lines else 8192)) + (16 << 20)
    )
    free = shutil.disk_usage(folder).free + sum(file.stat().st_size for file in folder.iterdir())
    if needed > free:
        raise ReplicateError(
            f"The run needs {in_bytes(needed)} of disk and {in_bytes(free)} is free: "
            "keep fewer trajectories, use fewer particles, or write elsewhere."
        )
