"""Following a user's own particles."""

import tracemalloc
from functools import cache

import numpy as np
import pytest
import unyt
from astropy import units
from scipy.integrate import solve_ivp
from scipy.signal import resample
from support.independent import isotropic_directions
from support.physics import turbulent_cube

import replicate

pytestmark = pytest.mark.filterwarnings("ignore:λ∥ depends on waves that are too short for this snapshot")

RANDOM = np.random.default_rng(0)
STARTS, HEADINGS = RANDOM.uniform(-5, 5, (70, 3)), isotropic_directions(RANDOM, 70).T
COORDINATES = {axis: (np.arange(20) + 0.5) / 4 + corner for axis, corner in zip("xyz", (-2.5, 1, 0), strict=True)}
SMOOTH = turbulent_cube((6, 6, 6), (0.5, -0.4, 0.2))
for _axis in range(3):
    SMOOTH = resample(SMOOTH, 20, axis=_axis)
SNAPSHOT = {"B": SMOOTH} | {axis: points * units.pc for axis, points in COORDINATES.items()}
FIELDS = {
    "grids": cache(lambda: replicate.Isotropic(0.5).realise(seed=1, shortest=0.3)),
    "waves": cache(lambda: replicate.Isotropic(0.5).realise(seed=1, shortest=0.3, modes=96)),
    "slab and 2D": cache(lambda: replicate.SlabAnd2D(0.5, 0.3).realise(shortest=0.3)),
    "snapshot": cache(lambda: replicate.Snapshot(SNAPSHOT, sharpen=True).realise()),
}
UNIFORM = cache(lambda: replicate.Isotropic(1e-6).realise(shortest=0.3))


@pytest.fixture(scope="module", autouse=True)
def _release_the_fields():
    yield
    for made in (*FIELDS.values(), UNIFORM):
        made.cache_clear()


@pytest.mark.parametrize("charge", [1, -1])
def test_a_helix(charge):
    t = np.array([3, -2, 0, 0.01, 3, 7.5])
    paths = replicate.trace(UNIFORM(), 0.5, [1, 2, 3], [3, 0, 4], t, dt=0.01, charge=charge)
    angle = charge * t / 0.5
    position = [1 + 0.3 * charge * np.sin(angle), 2 + 0.3 * charge * (np.cos(angle) - 1), 3 + 0.8 * t]
    np.testing.assert_allclose(paths["position"][0].T, position, atol=0.01)
    np.testing.assert_allclose(
        paths["direction"][0].T, [0.6 * np.cos(angle), -0.6 * np.sin(angle), 0.8 + 0 * t], atol=0.01
    )


@pytest.mark.parametrize("kind", FIELDS)
def test_going_back_returns_to_the_start(kind):
    b = FIELDS[kind]()
    there = replicate.trace(b, 0.3, STARTS, HEADINGS, [3])
    back = replicate.trace(b, 0.3, there["position"][:, 0], there["direction"][:, 0], [-3])
    assert np.median(np.linalg.norm(there["position"][:, 0] - STARTS, axis=1)) > 0.5
    np.testing.assert_allclose(back["position"][:, 0], STARTS, atol=2e-3)
    np.testing.assert_allclose(back["direction"][:, 0], HEADINGS, atol=5e-3)


@pytest.mark.parametrize("kind", FIELDS)
def test_against_scipy(kind):
    end = 1.5 if kind in ("grids", "slab and 2D") else -1.5
    b, t = FIELDS[kind](), np.linspace(0, end, 4)

    def slope(_, state):
        position, velocity = state.reshape(2, -1, 3)
        return np.ravel([velocity, np.cross(velocity, b(position)) / 0.3])

    solved = solve_ivp(slope, (0, end), np.ravel([STARTS[:4], HEADINGS[:4]]), t_eval=t, rtol=1e-7, atol=1e-7).y
    paths = replicate.trace(b, 0.3, STARTS[:4], HEADINGS[:4], t, dt=0.005)
    expected = solved.reshape(2, 4, 3, -1).swapaxes(2, 3)
    np.testing.assert_allclose([paths["position"], paths["direction"]], expected, atol=5e-4)


@pytest.mark.parametrize("kind", FIELDS)
@pytest.mark.parametrize(("solver", "end"), [("field-line", 1), ("unit-field-line", -1)])
def test_field_lines_against_scipy(kind, solver, end):
    b, s = FIELDS[kind](), np.linspace(0, end, 4)

    def slope(_, state):
        along = b(state.reshape(-1, 3))
        return np.ravel(along if solver == "field-line" else along / np.linalg.norm(along, axis=1, keepdims=True))

    solved = solve_ivp(slope, (0, end), STARTS[:3].ravel(), t_eval=s, rtol=1e-7, atol=1e-7).y
    lines = replicate.trace(b, position=STARTS[:3], times=s, solver=solver, return_b=True)
    np.testing.assert_allclose(lines["position"], solved.reshape(3, 3, -1).swapaxes(1, 2), atol=2e-3)
    np.testing.assert_allclose(
        lines["direction"], lines["b"] / np.linalg.norm(lines["b"], axis=2)[..., None], atol=1e-4
    )


@pytest.mark.parametrize(
    ("region", "size", "time"), [("along", 2, 2.5), ("across", 0.15, np.pi / 12), ("across", 0.31, np.inf)]
)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_helix_stops_where_it_leaves(region, size, time, sign):
    t = sign * np.array([0, 0.1, 3, 4, 9])
    paths = replicate.trace(UNIFORM(), 0.5, [1, 2, 3], [3, 0, 4], t, dt=0.01, region=region, size=size)
    assert paths["escape_time"] == pytest.approx(sign * time, rel=0.005)
    free = replicate.trace(UNIFORM(), 0.5, [1, 2, 3], [3, 0, 4], np.clip(t, -time, time), dt=0.01)
    for name in ("position", "direction"):
        np.testing.assert_allclose(paths[name], free[name], atol=0.01)


@pytest.mark.parametrize("how", [{"rg": 0.3, "direction": HEADINGS}, {"solver": "unit-field-line"}])
def test_paths_stop_at_their_first_crossing(how):
    b, t = FIELDS["snapshot"](), np.arange(600) / 32
    free = replicate.trace(b, position=STARTS, times=t, **how)
    stopped = replicate.trace(b, position=STARTS, times=t, **how, region="sphere", size="2 pc")
    outside = np.linalg.norm(free["position"] - STARTS[:, None], axis=2) >= 2
    left = outside.any(axis=1)
    assert left.sum() > 50 and np.isinf(stopped["escape_time"][~left]).all()
    np.testing.assert_allclose(stopped["escape_time"][left], t[outside.argmax(axis=1)][left] - 1 / 64, atol=0.02)
    np.testing.assert_allclose(np.linalg.norm(stopped["position"][left, -1] - STARTS[left], axis=1), 2, atol=1e-3)


def test_any_librarys_lengths_are_converted():
    b = FIELDS["snapshot"]()
    plain = replicate.trace(b, 0.3, STARTS[:2], HEADINGS[:2], [1, 2])["position"]
    for lyr, in_ly in ((units.lyr, units.pc.to("lyr")), (unyt.ly, (1 * unyt.pc).to_value("ly"))):
        rows = [row * in_ly * lyr for row in STARTS[:2]]
        paths = replicate.trace(b, 0.3 * in_ly * lyr, rows, HEADINGS[:2] * lyr, [in_ly * lyr, 2 * in_ly * lyr])
        np.testing.assert_allclose(paths["position"], plain, atol=1e-3)
        np.testing.assert_allclose(b(rows), b(STARTS[:2]), atol=1e-3)


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ({"rg": 1e-3, "direction": [1, 0, 0]}, "100% of the scattering.*shortest=0.0003"),
        ({"rg": 3, "direction": [1, 0, 0], "dt": 1}, "steps over the shortest waves"),
        ({"solver": "field-line", "rg": 1}, "field lines have no rg"),
    ],
)
def test_warnings(how, cause):
    with pytest.warns(replicate.ReplicateWarning, match=cause):
        replicate.trace(FIELDS["grids"](), position=STARTS[0], times=0.1, **how)


def test_a_default_realisation_says_what_it_lacks():
    with pytest.warns(replicate.ReplicateWarning, match="lacks 2.% of δB².*shortest"):
        replicate.Isotropic(0.5, replicate.PowerLaw(1.2)).realise(modes=512)


def test_a_long_trace_starts_at_once_and_can_be_interrupted():
    def interrupt(done, total):
        assert total > 1e13
        raise KeyboardInterrupt

    b = FIELDS["waves"]()
    tracemalloc.start()
    with pytest.raises(KeyboardInterrupt):
        replicate.trace(b, 1, STARTS[0], HEADINGS[0], 1e12, progress=interrupt)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e7


def test_the_number_of_workers_changes_nothing():
    one, three = (replicate.trace(FIELDS["grids"](), 0.3, STARTS, HEADINGS, [-9, 9], workers=n) for n in (1, 3))
    np.testing.assert_array_equal(one["position"], three["position"])


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"b": replicate.Isotropic(0.5)}, "realise"),
        ({"rg": -1}, "rg"),
        ({"direction": [0, 0, 0]}, "is zero"),
        ({"position": STARTS[:3], "direction": HEADINGS[:4]}, "shape"),
        ({"times": [np.nan]}, "finite"),
        ({"dt": 1e-7}, "single precision"),
        ({"rg": 1e3, "times": np.linspace(0, 1, 10_000)}, "single precision"),
        ({"rg": 1 * unyt.pc}, "rg is in pc.*no physical unit"),
        ({"position": [[0, 0, 1] * units.pc]}, "position is in pc.*no physical unit"),
        ({"times": [1 * unyt.pc]}, "times is in pc"),
        ({"dt": 0.1 * unyt.s}, "dt is in s"),
        ({"region": "sphere"}, "give both"),
        ({"region": "sphere", "size": 1, "times": [-1, 1]}, "each way apart"),
        ({"solver": "dopri5"}, "choose boris"),
    ],
)
def test_bad_input(wrong, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        replicate.trace(
            **{"b": FIELDS["waves"](), "rg": 1, "position": STARTS, "direction": HEADINGS, "times": 1} | wrong
        )
