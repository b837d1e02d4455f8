"""What a run needs in memory and on disk, checked before it starts."""

import math
import shutil
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rich.filesize import decimal

from replicate.errors import ReplicateError
from replicate.machine import free_memory, usable_cores
from replicate.measurements.kinds import measurements_of
from replicate.measurements.measurement import Layout
from replicate.reading.numbers import number_within
from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.work_units import BLOCK
from replicate.transport.backends import Backend, choose_backend

CACHE_BYTES = 32 << 20
"""The most that a run keeps in memory of its finished units, and again of checkpoints that nobody could resume."""

_SAMPLE_BYTES = 36  # a position and a direction
_FFT_SCRATCH_BYTES = 100 << 20
_SCRATCH_BYTES = 16 << 20
_HOST_SHARE = 0.75
_DEVICE_SHARE = 0.6
_LARGEST_CHECKPOINT_BYTES = 4 << 30  # of a job: Dask sends it in one message
_HOST_COPIES = 3  # of a job's arrays, while they are joined for a GPU or saved from it
# Guesses, until they are timed on a device. At 138 registers each, an A100 holds about 48,000 threads.
_FEWEST_FOR_A_GPU = 16_384
_GPU_THREADS_PER_CORE = 512


class JobSize(NamedTuple):
    unit_particles: int
    units: int  # pushed together, in one launch


def field_bytes(parameters: Parameters) -> int:
    return parameters.field.bytes(parameters.usage)


def _bytes(layout: Layout) -> int:
    return sum(math.prod(shape) * np.dtype(kind).itemsize for shape, kind in layout.values())


def history_bytes(parameters: Parameters) -> int:
    """What one particle needs to go on."""
    return _SAMPLE_BYTES + sum(_bytes(measurement.histories()) for measurement in measurements_of(parameters))


def _sum_bytes(parameters: Parameters) -> int:
    return sum(_bytes(measurement.sums()) for measurement in measurements_of(parameters))


def finished_bytes(parameters: Parameters, units: int) -> int:
    """What the run keeps of so many finished units, at most."""
    sampling = parameters.sampling
    kept = sampling.particles if sampling.region else min(sampling.keep, sampling.particles)
    return units * (_sum_bytes(parameters) + 4096) + kept * history_bytes(parameters)


def particle_bytes(parameters: Parameters) -> int:
    """A particle in flight needs its history, one segment's samples, and the temporaries made of them."""
    schedule = schedule_for(parameters)
    samples = schedule.segments + len(schedule.offsets) + (4 + 2 * parameters.measures_tensor) * len(schedule.lags)
    return history_bytes(parameters) + _SAMPLE_BYTES * samples + _sum_bytes(parameters) // BLOCK


def _unit_particles(parameters: Parameters) -> int:
    return measurements_of(parameters)[0].particles_in_a_unit


def unit_count(parameters: Parameters) -> int:
    sampling = parameters.sampling
    return sampling.realisations * math.ceil(sampling.particles_in(0) / _unit_particles(parameters))


def backend_for(parameters: Parameters, name: str) -> Backend:
    """`auto` leaves a GPU alone unless the run has enough particles to fill much of it."""
    small = parameters.sampling.particles < max(_FEWEST_FOR_A_GPU, _GPU_THREADS_PER_CORE * usable_cores())
    return choose_backend("cpu" if name == "auto" and small else name)


def job_size(parameters: Parameters, backend: Backend, workers: int) -> JobSize:
    """One unit on a CPU. On a GPU that `workers` threads share, as many blocks and realisations as fit."""
    if backend.device_bytes is None:
        return JobSize(_unit_particles(parameters), 1)
    room = _DEVICE_SHARE * backend.device_bytes / workers - parameters.field.shared_bytes
    each, field = particle_bytes(parameters), field_bytes(parameters)
    on_host = _HOST_SHARE * free_memory() / workers / 2  # half for the particles, and half for making the fields
    most = max(BLOCK, min(_LARGEST_CHECKPOINT_BYTES, on_host / _HOST_COPIES) / history_bytes(parameters))
    if (particles := BLOCK * int(min((room - field) / each, most) / BLOCK)) < BLOCK:
        raise ReplicateError(
            f"{workers} worker(s) do not fit in the {decimal(backend.device_bytes)} that the GPU has free: "
            "use fewer workers, levels or modes, or wait until other programs have left it."
        )
    unit = min(particles, parameters.sampling.particles_in(0))
    return JobSize(particles, max(1, int(min(room / (unit * each + field), most / unit, on_host / (2 * field)))))


def memory_needed(parameters: Parameters, backend: Backend, workers: int) -> int:
    """Units are handed out in order, and threads on one realisation share its field."""
    each = _unit_particles(parameters) * particle_bytes(parameters)
    if backend.name == "numpy":
        each += 24 * _unit_particles(parameters) * parameters.generator.waves
    realisations = parameters.sampling.realisations
    fields = min(workers, realisations, 1 + math.ceil(workers * realisations / unit_count(parameters)))
    scratch = _FFT_SCRATCH_BYTES if parameters.generator.edition == 1 else _SCRATCH_BYTES
    return workers * each + fields * (field_bytes(parameters) + scratch) + 2 * CACHE_BYTES


def choose_workers(parameters: Parameters, backend: Backend, asked: int | None) -> int:
    """`asked` if that fits in memory. By default one for a GPU, or one for each core that has work and room."""
    free = free_memory()
    if asked is None:
        asked = 1 if backend.device_bytes is not None else min(usable_cores(), unit_count(parameters))
        while asked > 1 and memory_needed(parameters, backend, asked) > _HOST_SHARE * free:
            asked -= 1
    asked = int(number_within(asked, "workers", 1, 10**6, whole=True))
    if (needed := memory_needed(parameters, backend, asked)) > free:
        raise ReplicateError(
            f"{asked} worker(s) need {decimal(needed)} of memory and {decimal(free)} is free: "
            "use fewer workers, levels or modes."
        )
    return asked


def check_disk(parameters: Parameters, folder: Path) -> None:
    # The trajectories exist twice at the end: in the checkpoints and in the file.
    needed = finished_bytes(parameters, unit_count(parameters)) + finished_bytes(parameters, 0) + (16 << 20)
    if parameters.grows:  # every particle may have to go on
        needed += parameters.sampling.particles * history_bytes(parameters)
    free = shutil.disk_usage(folder).free + sum(file.stat().st_size for file in folder.iterdir())
    if needed > free:
        raise ReplicateError(
            f"The run needs {decimal(needed)} of disk and {decimal(free)} is free: "
            "keep fewer trajectories, use fewer particles, or write elsewhere."
        )
