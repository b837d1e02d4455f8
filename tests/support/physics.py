"""Fields and particles to try the backends on."""

from functools import cache, partial

import numpy as np

from replicate.transport.cpu_backend import CpuTracer, instruction_sets
from replicate.transport.motion import Method, Motion, Particles
from replicate.transport.numpy_backend import NumpyTracer
from replicate.turbulence.grid import GridLayout, grid_field
from replicate.turbulence.harmonic import HarmonicField, harmonic_field
from replicate.turbulence.spectrum import PowerLaw
from replicate.turbulence.streams import Streams

COMPILED = {name: partial(CpuTracer, instruction_set=name) for name in instruction_sets()}
TRACERS = {"numpy": NumpyTracer, **COMPILED}
FIELDS = ("packed", "float", "harmonic")
UNIFORM = HarmonicField(1.0, np.zeros((1, 3)), np.zeros(1), np.zeros((1, 3)))


@cache
def field_of(kind, levels=4):
    if kind == "harmonic":
        return harmonic_field(PowerLaw(0.5), levels, 50, Streams(1))
    return grid_field(PowerLaw(0.5), GridLayout(levels, 1, packed_nodes=kind == "packed"), Streams(1))


def motion(method=Method.BORIS, step=0.005, rg=0.1, tolerance=1e-6):
    return Motion(method, step, 1 / rg if method in (Method.BORIS, Method.DOPRI5) else 1.0, tolerance)


def particles(count=21, seed=0, xp=np):
    """21 is not a whole number of SIMD registers."""
    random = np.random.default_rng(seed)
    velocity = random.standard_normal((3, count))
    velocity /= np.linalg.norm(velocity, axis=0)
    state = random.uniform(-30, 30, (3, count)), velocity.astype("f4"), np.full(count, 0.005, "f4")
    return Particles(*map(xp.asarray, state))


def sample(field, position):
    return CpuTracer(field, motion()).field_at(position).astype(float)


def assert_follows_numpy(make_tracer, kind, method):
    """Over a few anchor intervals: short enough that chaos has not yet parted the two."""
    intervals, field, how = np.array([1, 2, 70]), field_of(kind), motion(method)
    expected = NumpyTracer(field, how).advance(particles(70), intervals)
    tracer = make_tracer(field, how)
    moved = particles(70, xp=tracer.xp)
    position, velocity = map(tracer.to_host, tracer.advance(moved, intervals))
    # Adaptive steps fall differently across a grid's kinks, so there the two agree only to their own error.
    tolerance = 2e-5 if method is Method.BORIS or kind == "harmonic" else 1e-3
    np.testing.assert_allclose(position, expected[0], rtol=0, atol=tolerance)
    np.testing.assert_allclose(velocity, expected[1], rtol=0, atol=10 * tolerance)
    np.testing.assert_array_equal(tracer.to_host(moved.position), position[-1])
    np.testing.assert_array_equal(tracer.to_host(moved.velocity), velocity[-1])
