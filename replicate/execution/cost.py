"""What runs cost."""

import math
import time
from dataclasses import replace
from functools import cache

import numpy as np

from replicate.runs.parameters import Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.units import Unit, starting_points
from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import ANCHOR_STEPS, Particles

_PROBE = Unit(0, 0, 16)
_PROBE_SECONDS = 0.02


def particle_steps(parameters: Parameters) -> int:
    return parameters.particles * schedule_for(parameters).steps


def relative_cost(parameters: Parameters) -> int:
    """Good enough to put runs in order, and the same on every machine."""
    per_step = math.ceil(parameters.modes / 100) if parameters.field == "harmonic" else 1
    return particle_steps(parameters) * per_step * (1 if parameters.solver == "boris" else 6)


def core_seconds(parameters: Parameters) -> float:
    """Extrapolated from a moment of the same kind of run on this machine's CPU."""
    # Runs whose fields have the same layout, and whose steps are within a factor of four, share a timing.
    rg = 4.0 ** round(math.log(parameters.rg, 4))
    dt = 2.0 ** math.floor(math.log2(parameters.dt)) if parameters.solver == "boris" else parameters.dt
    alike = replace(parameters, rg=rg, dt=dt, eta=0.5, t_max=1e3 * rg, seed=0, particles=32, realisations=2)
    per_field, per_step = _timings(alike)
    return parameters.realisations * per_field + particle_steps(parameters) * per_step


@cache
def _timings(parameters: Parameters) -> tuple[float, float]:
    started = time.thread_time()
    tracer = CpuTracer(parameters.make_field(0), parameters.motion)
    per_field = time.thread_time() - started
    position, direction = map(np.ascontiguousarray, starting_points(parameters, _PROBE))
    particles = Particles(position, direction.astype(np.float32), np.full(_PROBE.count, parameters.step, np.float32))
    steps = ANCHOR_STEPS
    while True:
        started = time.thread_time()
        tracer.advance(particles, np.array([steps]))
        if (seconds := time.thread_time() - started) > _PROBE_SECONDS:
            return per_field, seconds / (steps * _PROBE.count)
        steps *= 2
