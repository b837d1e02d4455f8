"""Determinism, interruption and the file."""

import shutil
import signal
import sys
from dataclasses import asdict

import h5py
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.commands import ROOT, assert_same_arrays, shell, start, wait_until

import replicate
from replicate.runs.defaults import choose_parameters
from replicate.runs.files import FORMAT_VERSION, read_run
from replicate.runs.schedule import schedule_for
from replicate.runs.units import Unit, split, starting_points
from replicate.runs.work import run_leg

SMALL = {"particles": 64, "realisations": 4, "large_levels": 0, "keep": 64}


def test_any_number_of_workers_gives_the_same_arrays(tmp_path):
    for workers in (1, 3):
        options = {**SMALL, "particles": 1001, "realisations": 3}
        replicate.simulate(0.3, 0.5, workers=workers, out=tmp_path / f"{workers}.h5", **options)
    assert_same_arrays(tmp_path / "1.h5", tmp_path / "3.h5")


def test_another_seed_gives_another_result(small_run):
    assert replicate.simulate(0.3, 0.5, seed=1, **SMALL).lambda_par != replicate.open_run(small_run).lambda_par


@pytest.mark.parametrize(
    ("solver", "backend", "t_max"),
    [("boris", "cpu", 1000), ("dopri5", "cpu", 200), ("field-line", "cpu", 5), ("boris", "numpy", 60)],
)
def test_where_legs_end_changes_nothing(solver, backend, t_max):
    parameters, unit = choose_parameters(0.3, 0.5, solver=solver, t_max=t_max, levels=3, **SMALL), Unit(1, 0, 16)
    unbroken, broken = run_leg(parameters, backend, unit, None, 1e9), None
    while broken is None or broken.steps_done < unbroken.steps_done:
        broken = run_leg(parameters, backend, unit, broken, 0)
    broken.push_seconds = unbroken.push_seconds
    np.testing.assert_equal(vars(broken), vars(unbroken))


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_resumes_to_the_same_arrays(tmp_path, interruption):
    arguments = "simulate --rg 0.1 --eta 0.5 --particles 64 --realisations 4 --t-max 90000 --workers 1".split()
    # The real command, saving at every leg so that the test need not wait for a checkpoint.
    # It listens for Ctrl-C as in a terminal, even if the tests were started in the background.
    eager = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "from replicate.runs import checkpoints as c, local; c.SAVE_EVERY_SECONDS = 0; local._LEG_SECONDS = 0.05; "
        "from replicate.cli import main; main()"
    )
    out = tmp_path / "run.h5"
    process = start(sys.executable, "-c", eager, *arguments, "--out", out)
    wait_until(lambda: list(tmp_path.glob("*.partial/*/1-0-16.npz")))
    with pytest.raises(replicate.ReplicateError, match="Another process"):
        replicate.simulate(0.3, 0.5, out=out)
    process.send_signal(interruption)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode and not out.exists()

    assert "resuming at" in shell("replicate", *arguments, "--out", out).stderr
    replicate.simulate(0.1, 0.5, particles=64, realisations=4, t_max=90000, out=tmp_path / "unbroken.h5")
    assert_same_arrays(out, tmp_path / "unbroken.h5")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["run.h5", "unbroken.h5"]


def test_a_torn_checkpoint_is_redone(tmp_path, small_run):
    folder = tmp_path / "run.h5.partial" / choose_parameters(0.3, 0.5, **SMALL).fingerprint()
    folder.mkdir(parents=True)
    (folder / "0-0-16.npz").write_bytes(b"PK\x03\x04 cut short")
    replicate.simulate(0.3, 0.5, out=tmp_path / "run.h5", **SMALL)
    assert_same_arrays(tmp_path / "run.h5", small_run)


def test_a_different_run_never_silently_overwrites(tmp_path, small_run):
    out, notes = shutil.copy(small_run, tmp_path), tmp_path / "notes.txt"
    notes.write_text("mine")
    assert replicate.simulate(0.3, 0.5, out=out, **SMALL).lambda_par == replicate.open_run(out).lambda_par
    with pytest.raises(replicate.ReplicateError, match=r"seed = 0, not 1.*--overwrite"):
        replicate.simulate(0.3, 0.5, seed=1, out=out, **SMALL)
    with pytest.raises(replicate.ReplicateError, match="not a run"):
        replicate.simulate(0.3, 0.5, out=notes, **SMALL)
    assert (tmp_path / "run.h5").read_bytes() == small_run.read_bytes() and notes.read_text() == "mine"
    replicate.simulate(0.3, 0.5, seed=1, out=out, overwrite=True, **SMALL)
    assert replicate.open_run(out).parameters["seed"] == 1


def test_moments_equal_a_direct_average_over_the_trajectories(small_run):
    moments, paths = read_run(small_run).moments, replicate.open_run(small_run).trajectories()
    position, direction = (paths[name][paths["realisation"] == 2] for name in ("position", "direction"))
    for apart in (1, 4, 32):
        (lag,) = np.flatnonzero(np.isclose(moments["lag"], paths["time"][apart]))
        squares = ((position[:, apart:] - position[:, :-apart]) ** 2).mean(axis=(0, 1))
        products = (direction[:, apart:] * direction[:, :-apart]).mean(axis=(0, 1))
        found = [moments[name][2, lag] for name in ("msd_par", "msd_perp", "vacf_par", "vacf_perp")]
        np.testing.assert_allclose(
            found, [squares[2], squares[:2].mean(), products[2], products[:2].mean()], 1e-5, 1e-6
        )


def test_the_file_describes_itself(small_run):
    with h5py.File(small_run) as file:
        assert file.attrs["format_version"] == FORMAT_VERSION and "Lc" in file.attrs["units"]
        assert dict(file["parameters"].attrs) == asdict(choose_parameters(0.3, 0.5, **SMALL))
        assert {"numerics_version", "numpy_version", "backend"} <= set(file["provenance"].attrs)
        assert all(dataset.attrs["unit"] for group in ("moments", "trajectories") for dataset in file[group].values())


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_released_format_opens(version):
    result = replicate.open_run(ROOT / f"tests/data/format-{version}.h5")
    assert result.parameters["rg"] == 0.3 and result.trajectories(1)["position"].shape == (33, 3)
    assert result.lambda_par > result.lambda_perp > 0 and result.correlation().value[0] == pytest.approx(1, abs=1e-3)


@given(st.floats(1e-5, 100), st.floats(0.01, 1), st.floats(1.1, 1.9), st.integers(2, 5000))
def test_every_default_run_is_well_formed(rg, eta, gamma, particles):
    parameters = choose_parameters(rg, eta, gamma, particles=particles)
    schedule, units = schedule_for(parameters), list(split(parameters))
    np.testing.assert_array_equal(
        schedule.whole * schedule.segment_steps + schedule.offsets[schedule.offset_index], schedule.lags
    )
    assert schedule.lags[0] == 1 and schedule.lags[-1] == schedule.steps and schedule.origins.min() >= 1
    assert schedule.offsets[-1] == schedule.segment_steps and len(schedule.lags) < 700
    assert sum(unit.count for unit in units) == particles
    assert sum(unit.kept(parameters) for unit in units) == min(particles, parameters.keep)


def test_unit_size_changes_no_particle():
    parameters = choose_parameters(0.3, 0.5, particles=1500, realisations=2)
    small, large = (
        np.dstack([starting_points(parameters, unit) for unit in split(parameters, size)]) for size in (128, 512)
    )
    np.testing.assert_array_equal(small, large)
