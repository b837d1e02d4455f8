import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from support.physics import (
    COMPILED,
    KINDS_AND_METHODS,
    TRACERS,
    UNIFORM,
    assert_follows_numpy,
    field_of,
    motion,
    particles,
)

from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import ANCHOR_STEPS, Method, Particles

EVERY_BACKEND = pytest.mark.parametrize("tracer", TRACERS.values(), ids=TRACERS)


def scipy_solution(field, how, start, duration):
    """Final positions from an integrator that shares no code with ours."""

    def slope(_, flat):
        position, velocity = flat.reshape(2, 3, -1)
        b = field(position)
        if how.method in (Method.BORIS, Method.DOPRI5):
            return np.ravel([velocity, how.omega * np.cross(velocity.T, b.T).T])
        return np.ravel([b / np.linalg.norm(b, axis=0) if how.method is Method.UNIT_FIELD_LINE else b, 0 * b])

    first = np.ravel([start.position, start.velocity])
    return solve_ivp(slope, (0, duration), first, "DOP853", rtol=1e-12, atol=1e-12).y[:, -1].reshape(2, 3, -1)[0]


@pytest.mark.parametrize("tracer", COMPILED.values(), ids=COMPILED)
@pytest.mark.parametrize(("kind", "method"), KINDS_AND_METHODS)
def test_compiled_kernel_follows_numpy(tracer, kind, method):
    assert_follows_numpy(tracer, kind, method)


@EVERY_BACKEND
@pytest.mark.parametrize(("method", "tolerance"), [(Method.BORIS, 2e-3), (Method.DOPRI5, 2e-5)])
def test_gyration_in_a_uniform_field(tracer, method, tolerance):
    rg, start = 0.5, particles()
    position, _ = tracer(UNIFORM, motion(method, 0.02 * rg, rg)).advance(particles(), np.full(20, 50))
    angle = np.arange(1, 21)[:, None]
    across = start.velocity[0] + 1j * start.velocity[1]  # turns clockwise about B
    moved = position - start.position
    np.testing.assert_allclose(
        moved[:, 0] + 1j * moved[:, 1], 1j * rg * across * (np.exp(-1j * angle) - 1), atol=tolerance
    )
    np.testing.assert_allclose(moved[:, 2], start.velocity[2] * rg * angle, atol=2e-5)


@EVERY_BACKEND
@pytest.mark.parametrize("method", Method)
def test_order_of_convergence(tracer, method):
    field, duration = field_of("harmonic", 1), 2.0
    steps = (40, 80) if method is Method.BORIS else (3, 6)
    exact, errors = scipy_solution(field, motion(method, rg=1), particles(), duration), []
    for count in steps:
        start, how = particles(), motion(method, duration / count, rg=1, tolerance=1e6)  # every step is accepted
        start.trial_step[:] = how.step
        errors.append(np.median(np.abs(tracer(field, how).advance(start, np.ones(count, np.int64))[0][-1] - exact)))
    order = np.log2(errors[0] / errors[1])
    # Dopri5's fifth-order error term was made small on purpose, so the order comes down to five from above.
    assert abs(order - 2) < 0.1 if method is Method.BORIS else 4.8 < order < 7.5


@EVERY_BACKEND
@pytest.mark.parametrize("method", list(Method)[1:])
def test_adaptive_error_follows_the_tolerance(tracer, method):
    field = field_of("harmonic", 3)
    exact = scipy_solution(field, motion(method), particles(), 1.0)
    loose, tight = (
        np.abs(
            tracer(field, motion(method, 0.05, tolerance=t)).advance(particles(), np.array([20]))[0][0] - exact
        ).mean()
        for t in (1e-3, 1e-6)
    )
    assert tight < 1e-5 and loose > 10 * tight


@pytest.mark.parametrize(("name", "steps"), [("numpy", 1000), *((name, 100_000) for name in COMPILED)])
def test_boris_keeps_the_speed(name, steps):
    _, velocity = TRACERS[name](field_of("packed"), motion(step=0.03)).advance(particles(), np.array([steps]))
    np.testing.assert_allclose(np.linalg.norm(velocity, axis=1), 1, atol=1e-6)


@pytest.mark.parametrize(("kind", "method"), KINDS_AND_METHODS)
@settings(max_examples=8)
@given(batches=st.integers(1, 5), count=st.integers(1, 40), step=st.sampled_from([0.0005, 0.05]))
def test_a_path_depends_on_neither_its_neighbours_nor_its_pauses(kind, method, batches, count, step):
    """The short step keeps cells, and with the long one the registers take turns."""
    tracer = CpuTracer(field_of(kind), motion(method, step=step, tolerance=1e-3))
    whole, few = particles(40), particles(40)
    few.position, few.velocity, few.trial_step = (array[..., -count:].copy() for array in vars(few).values())
    tracer.advance(whole, np.array([200]))
    tracer.advance(few, np.array([batches * ANCHOR_STEPS]))
    tracer.advance(few, np.array([200 - batches * ANCHOR_STEPS]))
    np.testing.assert_array_equal(few.position, whole.position[:, -count:])


@pytest.mark.parametrize("tracer", COMPILED.values(), ids=COMPILED)
def test_an_adaptive_lane_does_not_depend_on_its_neighbours(tracer):
    """They reach samples at different times, and change lanes. An interval of no steps repeats the sample before it."""
    tracer, intervals = tracer(field_of("packed"), motion(Method.FIELD_LINE)), np.array([0, 3, 0, 3000, 32, 1])
    together = tracer.advance(particles(), intervals)[0]
    np.testing.assert_array_equal(together[[0, 2]], [particles().position, together[1]])
    for index in (0, 7, 20):
        alone = Particles(*(array[..., [index]].copy() for array in vars(particles()).values()))
        np.testing.assert_array_equal(tracer.advance(alone, intervals)[0], together[..., [index]])
