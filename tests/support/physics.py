"""Fields and particles to try the backends on."""

from functools import cache, partial

import numpy as np

from replicate.compiled import instruction_sets
from replicate.fields.snapshot_loading import open_cube
from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import Method, Motion, Particles
from replicate.transport.numpy_backend import NumpyTracer
from replicate.turbulence.composite import Composite, composite_field
from replicate.turbulence.cube import cube_field
from replicate.turbulence.grid import GridLayout, grid_field
from replicate.turbulence.harmonic import HarmonicField, harmonic_field
from replicate.turbulence.spectrum import PowerLaw
from replicate.turbulence.streams import Streams

COMPILED = {name: partial(CpuTracer, instruction_set=name) for name in instruction_sets()}
TRACERS = {"numpy": NumpyTracer, **COMPILED}
FIELDS = ("packed", "facets", "float", "harmonic", "quick harmonic", "composite", "cube")
JUMPY = ("facets", "quick harmonic")  # for the solver boris alone
KINDS_AND_METHODS = [(kind, method) for kind in FIELDS for method in Method if kind not in JUMPY or not method]
UNIFORM = HarmonicField(1.0, np.zeros((1, 3)), np.zeros(1), np.zeros((1, 3)))


def turbulent_cube(shape=(32, 32, 32), mean=(0, 0, 0.7), seed=0):
    """Kolmogorov turbulence by (x, y, z, component), with an rms of 0.7, made without any of the package's code."""
    k = np.array(np.meshgrid(*[np.fft.fftfreq(side) * shape[0] for side in shape], indexing="ij"))
    length = np.maximum(np.linalg.norm(k, axis=0), 1e-9)
    modes = np.fft.fftn(np.random.default_rng(seed).standard_normal((3, *shape)), axes=(1, 2, 3))
    modes -= k * (k * modes).sum(axis=0) / length**2
    modes *= np.where((length >= 2) & (length < shape[0] / 2), length ** (-11 / 6), 0)
    field = np.moveaxis(np.fft.ifftn(modes, axes=(1, 2, 3)).real, 0, -1)
    return np.ascontiguousarray(0.7 * field / np.sqrt(3 * np.mean(field**2)) + mean, np.float32)


@cache
def field_of(kind, levels=4):
    spectrum, streams = PowerLaw().with_variance(0.5), Streams(1)
    if "harmonic" in kind:
        return harmonic_field(spectrum, levels, 50, streams, smooth=kind not in JUMPY)
    if kind == "composite":
        return composite_field(spectrum, GridLayout(levels, 0), Composite(0.3, 100), streams)
    layout = GridLayout(levels, 1, packed_nodes=kind != "float", smooth=kind not in JUMPY)
    if kind == "cube":
        return cube_field(
            open_cube(turbulent_cube((20, 13, 30), (0.4, -0.3, 0.2))),
            7,
            grid_field(PowerLaw().with_variance(0.1), layout, streams, 0),
        )
    return grid_field(spectrum, layout, streams)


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


_INTERVALS = np.array([1, 2, 70])


@cache
def _by_numpy(kind, method):
    return NumpyTracer(field_of(kind), motion(method)).advance(particles(70), _INTERVALS)


def assert_follows_numpy(make_tracer, kind, method):
    """Over a few anchor intervals: short enough that chaos has not yet parted the two."""
    expected, tracer = _by_numpy(kind, method), make_tracer(field_of(kind), motion(method))
    moved = particles(70, xp=tracer.xp)
    position, velocity = map(tracer.to_host, tracer.advance(moved, _INTERVALS))
    # Adaptive steps fall differently across a grid's kinks, so there the two agree only to their own error.
    tolerance = 2e-5 if method is Method.BORIS or kind == "harmonic" else 1e-3
    # The quick cosine is good to 2e-4, and rounding may put a particle on the other side of a facet's edge.
    tolerance *= 5 if kind in JUMPY else 1
    np.testing.assert_allclose(position, expected[0], rtol=0, atol=tolerance)
    np.testing.assert_allclose(velocity, expected[1], rtol=0, atol=10 * tolerance)
    np.testing.assert_array_equal(tracer.to_host(moved.position), position[-1])
    np.testing.assert_array_equal(tracer.to_host(moved.velocity), velocity[-1])
