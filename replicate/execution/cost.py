"""What runs cost."""

import math
import time

import numpy as np

from replicate.errors import logger
from replicate.execution.resources import field_bytes, unit_count
from replicate.measurements.kinds import measurements_of
from replicate.runs.defaults import default_settings
from replicate.runs.parameters import Parameters
from replicate.runs.windows import usual_length
from replicate.runs.work_units import WorkUnit, starting_points
from replicate.transport.backends import TRACERS
from replicate.transport.motion import ANCHOR_STEPS, Particles

LONG_SECONDS = 60
_PROBE = WorkUnit(0, 0, 16)
_PROBE_SECONDS = 0.02
_timings: dict[object, tuple[float, float]] = {}


def particle_steps(parameters: Parameters) -> int:
    return parameters.sampling.particles * measurements_of(parameters)[0].expected_steps


def _lane_steps(parameters: Parameters) -> int:
    """A part-filled SIMD register costs as much as a full one."""
    lanes = _PROBE.count * math.ceil(parameters.sampling.particles_in(0) / _PROBE.count)
    return parameters.sampling.realisations * lanes * measurements_of(parameters)[0].expected_steps


def relative_cost(parameters: Parameters) -> int:
    """A rough cost in Boris steps on the default grids, which is the same on every machine."""
    return _lane_steps(parameters) * parameters.cost_of_a_step


def wall_seconds(parameters: Parameters, backend: str, workers: int) -> float:
    """The time on `workers` cores, extrapolated from a moment of the same kind of run on this machine's CPU."""
    # Runs whose fields have the same layout, and whose steps are within a factor of four, share a timing.
    field, solver, sizes = parameters.field, parameters.solver, (parameters.rg, parameters.solver.dt)
    steps = solver.name, solver.tolerance, *(round(math.log(size, 4)) for size in sizes)
    if (kind := (type(field), field_bytes(parameters), parameters.generator, steps, backend)) not in _timings:
        _timings[kind] = _timed(parameters, backend)
    per_field, per_step = _timings[kind]
    seconds = parameters.sampling.realisations * per_field + _lane_steps(parameters) * per_step
    return seconds / min(workers, unit_count(parameters))


def may_be_long(parameters: Parameters, backend: str) -> bool:
    """Whether it is worth timing."""
    fields = parameters.sampling.realisations * field_bytes(parameters) / 4
    return relative_cost(parameters) * (200 if backend == "numpy" else 1) + fields > 5e8


def in_words(seconds: float) -> str:
    for unit, length in (("years", 3.156e7), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{float(f'{seconds / length:.2g}'):,.12g} {unit}"
    return f"{seconds:.0f} seconds"


def announce(parameters: Parameters, share: float, backend: str, workers: int) -> None:
    """Say how long `share` of a run should take, if that is long, and what would shorten it."""
    if not may_be_long(parameters, backend):
        return
    if backend == "cuda":
        logger.warning(
            "%.1e steps to go. The progress line will time them on the GPU.", share * particle_steps(parameters)
        )
    elif (seconds := share * wall_seconds(parameters, backend, workers)) > LONG_SECONDS:
        hint = shortcuts(parameters, backend)
        logger.warning("Expected time: about %s on %d core(s) like this one. %s", in_words(seconds), workers, hint)


def shortcuts(parameters: Parameters, backend: str) -> str:
    usual, t_max = default_settings(parameters), usual_length(parameters)
    particles = not (parameters.field_lines or parameters.sampling.region)
    ways = {
        "the backend cpu": backend == "numpy",
        "the solver boris": parameters.solver.name == "dopri5",
        "the default grids": parameters.generator.waves or not parameters.generator.packed_nodes,
        f"dt = {usual.solver.dt:g}": particles and parameters.solver.dt < usual.solver.dt,
        f"t_max = {t_max:g}": particles and parameters.has_known_windows and parameters.sampling.t_max > t_max,
        "fewer particles (a quarter doubles the errors)": parameters.sampling.particles > 32,
        "an rg nearer to 0.3 Lc, or a larger eta": particles,
        "a smaller size": bool(parameters.sampling.region),
        "more cores, or a cluster": True,
    }
    hint = " `replicate estimate` answers at once." if particles and parameters.has_known_windows else ""
    return f"To shorten it, use: {'; '.join(way for way, helps in ways.items() if helps)}.{hint}"


def _timed(parameters: Parameters, backend: str) -> tuple[float, float]:
    """The seconds to draw a field, and those of one particle's step."""
    started = time.thread_time()
    tracer = TRACERS[backend](parameters.make_field(0), parameters.motion)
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
