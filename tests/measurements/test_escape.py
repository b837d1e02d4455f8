"""Escape times, against a helix, diffusion and another integrator."""

import json

import numpy as np
import pytest
from astropy import units
from support import independent
from support.commands import ROOT, shell

import replicate
from replicate.execution.verify import AGREES, DIFFERS, compare
from replicate.execution.work import Job
from replicate.measurements.samples import Ensemble
from replicate.runs.work_units import WorkUnit, starting_points
from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import Particles
from replicate.transport.regions import Region

QUICK = {"large_levels": 0, "workers": 1, "realisations": 2}
WAVES = {"generator": "harmonic", "modes": 16, "smooth": True, "workers": 1, "realisations": 2}
PEV = {"energy": "1 PeV", "b_rms": "4 uG", "lc": "30 pc", "eta": 0.5, "particles": 63, "realisations": 2}


def distance(region, moved):
    return np.linalg.norm(moved[:, {"across": [0], "along": [2], "sphere": [0, 1, 2]}[region]], axis=1)


def first_exits(time, reach, size):
    """From distances by (time, particle), on a fine grid."""
    return np.where((reach >= size).any(axis=0), time[(reach >= size).argmax(axis=0)], np.inf)


def starts(found):
    return starting_points(found._run.parameters, WorkUnit(0, 0, len(found.times) // 2))


@pytest.mark.short_run
@pytest.mark.parametrize(("region", "size"), [("across", 1.3), ("along", 3), ("sphere", 1.8), ("sphere", 0.01)])
def test_a_helix(region, size):
    """Across B0 many orbits leave only for a moment, between two samples, and some never do."""
    found = replicate.escape(1, 1e-6, region=region, size=size, t_max=12 * size, particles=400, **WAVES)
    (vx, vy, vz), t = starts(found)[1], np.linspace(0, 12 * size, 6001)[:, None]
    helix = [vx * np.sin(t) + vy * (1 - np.cos(t)), vy * np.sin(t) - vx * (1 - np.cos(t)), vz * t]
    exact, times = first_exits(t[:, 0], distance(region, np.stack(helix, axis=1)), size), found.times[:200]
    assert np.mean(np.isclose(times, exact, rtol=0.01, atol=0.003 * size)) > 0.96
    assert np.minimum(times, found.t_max).mean() == pytest.approx(np.minimum(exact, found.t_max).mean(), rel=0.01)


@pytest.mark.short_run
@pytest.mark.parametrize("region", ["across", "along", "sphere"])
def test_another_integrator_in_the_same_field(region):
    found = replicate.escape(0.3, 0.8, region=region, size=0.5, t_max=4, particles=200, levels=1, **WAVES)
    field, time = found._run.parameters.make_field(0), np.arange(401) / 100
    path, _ = independent.orbits(field, 0.3, *starts(found), 0.01, 400, 1)
    exact = np.minimum(first_exits(time, distance(region, path - path[0]), 0.5) - 0.005, 4)
    times = np.minimum(found.times[:100], 4)
    alike = np.abs(times - exact) < 0.2  # an orbit that grazes the boundary may leave a turn earlier or later
    assert alike.mean() > 0.9 and times[alike].mean() == pytest.approx(exact[alike].mean(), rel=0.01)


@pytest.mark.parametrize(("region", "dimensions"), [("across", 1), ("sphere", 3)])
def test_the_diffusive_limit(region, dimensions):
    """λ is that of Table 2. Particles that stream leave as if the boundary were 0.71 λ further out."""
    path = replicate.open_run(ROOT / "data/moments/rg2p67e-1_eta1.h5").lambda_iso
    found = replicate.escape(0.267, 1, region=region, size=12, particles=2048, **QUICK | {"realisations": 8})
    expected = (12 + 0.71 * path) ** 2 / (2 * dimensions * path / 3)
    assert found.mean_time == pytest.approx(expected, rel=0.07) and found.mean_time == pytest.approx(found.times.mean())
    assert found.mean_time_err == pytest.approx(found.times.std() / np.sqrt(2048), rel=0.7)
    t = np.array([0.5, 1, 2])
    diffusive = Region(region, 12).diffusive_share(t)
    np.testing.assert_allclose(found.remaining(t * found.mean_time).value, diffusive, atol=0.03)


@pytest.mark.short_run
def test_no_crossing_is_missed_between_the_samples():
    """The same particles, with every step recorded."""
    found = replicate.escape(0.3, 0.5, region="across", size=1, t_max=60, particles=256, levels=1, **WAVES)
    parameters, (position, direction) = found._run.parameters, starts(found)
    particles = Particles(position.copy(), direction.astype("f4"), np.zeros(128, "f4"))
    path, _ = CpuTracer(parameters.make_field(0), parameters.motion).advance(particles, np.ones(1000, int))
    time = np.arange(1, 1001) * parameters.step
    exact = first_exits(time, distance("across", path - position), 1)
    early = np.minimum(exact, found.times[:128]) < 15  # rounding parts the paths later on
    late_by = (exact[early] - found.times[:128][early]) / parameters.step
    assert early.sum() > 40 and np.all((late_by > -0.05) & (late_by < 1.05))


def test_particles_that_have_left_cost_nothing(monkeypatch):
    pushed, push = [], Ensemble.push

    def counted(self, particles, intervals, field_of):
        pushed.append(len(field_of) * intervals.sum())
        return push(self, particles, intervals, field_of)

    monkeypatch.setattr(Ensemble, "push", counted)
    found = replicate.escape(0.3, 0.5, region="across", size=4, particles=256, **QUICK)
    assert 1 < sum(pushed) / found.summary()["particle_steps"] < 1.3


def test_a_budget_makes_the_mean_a_lower_bound():
    whole = replicate.escape(0.3, 0.5, region="along", size=3, particles=65, **QUICK)
    with pytest.warns(replicate.ReplicateWarning, match="still inside at t_max = 10.*lower bound"):
        cut = replicate.escape(0.3, 0.5, region="along", size=3, particles=65, t_max=10, **QUICK)
    np.testing.assert_array_equal(cut.times, np.where(whole.times > 10, np.inf, whole.times))
    assert cut.still_inside == np.sum(whole.times > 10) == round(65 * cut.remaining(10).value) > 0
    assert cut.mean_time == pytest.approx(np.minimum(whole.times, 10).mean()) and "at least" in cut._repr_html_()
    assert cut.is_lower_bound and not cut.converged and whole.converged and not whole.is_lower_bound


@pytest.mark.parametrize("solver", ["boris", "dopri5"])
def test_pauses_and_the_size_of_a_unit_change_no_time(solver):
    found = replicate.escape(0.3, 0.5, region="sphere", size=2, particles=300, solver=solver, **QUICK)
    parameters, unit, state = found._run.parameters, WorkUnit(0, 128, 22), None
    held = Job(parameters, "cpu", {unit: None})
    while state is None or state.position.size:
        job = Job(parameters, "cpu", {unit: state})
        job.work(0)
        state = job.states()[unit]
    np.testing.assert_array_equal((state.exit_step * parameters.step).astype("f4"), found.times[128:150])
    del held


def test_an_interrupted_escape_resumes(tmp_path):
    options, reports = {"region": "sphere", "size": "30 pc", **PEV, **QUICK, "realisations": 4}, []

    def stop_half_way(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        replicate.escape(out=tmp_path / "run.h5", progress=stop_half_way, **options)
    resumed = replicate.escape(out=tmp_path / "run.h5", progress=lambda *both: reports.append(both), **options)
    assert reports[0][0] > reports[0][1] / 2 and reports[-1][0] == reports[-1][1]
    np.testing.assert_array_equal(resumed.times, replicate.escape(**options).times)


@pytest.mark.short_run
def test_an_error_adds_realisations(tmp_path):
    options = {"region": "sphere", "size": 1, "out": tmp_path / "run.h5", "particles": 64, **WAVES}
    first, better = (replicate.escape(0.3, 0.5, error=error, **options) for error in (None, 0.02))
    assert better.mean_time_err < 0.02 * better.mean_time < first.mean_time_err
    np.testing.assert_array_equal(better.times[:64], first.times)


@pytest.mark.slow
def test_physical_units_the_file_and_the_commands(tmp_path):
    flags = [word for name, value in PEV.items() for word in (f"--{name.replace('_', '-')}", value)]
    arguments = "--region", "Sphere", "--size", "0.045 kpc", "--t-max", "1 Myr", "--out", tmp_path / "run.h5"
    printed = json.loads(shell("replicate", "escape", *flags, *arguments, "--json").stdout)
    found = replicate.escape(region="sphere", size=45 * units.pc, t_max=1e6 * units.yr, out=tmp_path / "run.h5", **PEV)
    stored = replicate.open_run(tmp_path / "run.h5")
    assert isinstance(stored, replicate.Escape) and stored.summary() == found.summary() == printed
    assert found.size == pytest.approx(1.5) and stored.physical.size.to_value("pc") == pytest.approx(45)
    years = found.mean_time * 30 * 3.26156
    assert stored.physical.mean_time.to_value("yr") == pytest.approx(years, rel=1e-5) == printed["mean_time_yr"]
    assert stored.physical.remaining("500 yr").value == pytest.approx(np.mean(stored.physical.times > 500 * units.yr))
    assert stored.plot().axes[0].child_axes[0].get_xlabel() == "time in yr" and " yr" in stored._repr_html_()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"region": "cube"}, "across, along, sphere"),
        ({"size": None}, "region and its size"),
        ({"size": 0}, "^size is 0"),
        ({"size": "30 pc"}, "^size is 30 pc.*no physical unit"),
        ({"keep": 4}, "no keep"),
        ({"solver": "field-line", "rg": None}, "field lines"),
    ],
)
def test_bad_input(given, message):
    with pytest.raises(replicate.ReplicateError, match=message):
        replicate.escape(**{"rg": 0.3, "eta": 0.5, "region": "along", "size": 1} | given)


@pytest.mark.short_run
def test_verify_tells_other_rounding_from_other_times():
    runs = [
        replicate.escape(0.3, 0.5, region="sphere", size=1, particles=64, backend=backend, **WAVES)._run
        for backend in ("cpu", "numpy")
    ]
    assert compare(runs[0], None, runs[1], None, 2).word == AGREES
    runs[0].moments["escape_time"] *= 1.3
    assert compare(runs[0], None, runs[1], None, 2).word == DIFFERS
