"""The file of a run."""

import shutil
import sys

import h5py
import numpy as np
import pytest
from support.commands import ROOT, SMALL, start

import replicate
from replicate.runs.defaults import choose_parameters
from replicate.storage.files import read_run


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
        assert file.attrs["format_version"] == 4 and "Lc" in file.attrs["units"]
        assert dict(file["parameters"].attrs) == choose_parameters(0.3, 0.5, tensor=True, **SMALL).stated()
        assert {"numerics_version", "numpy_version", "backend"} <= set(file["provenance"].attrs)
        assert all(dataset.attrs["unit"] for group in ("moments", "trajectories") for dataset in file[group].values())


@pytest.mark.parametrize("version", range(1, 5))
@pytest.mark.short_run
def test_every_released_format_opens(version):
    result = replicate.open_run(ROOT / f"tests/data/format-{version}.h5")
    assert result.parameters["rg"] == pytest.approx(0.3, rel=1e-3)
    assert result.trajectories(1)["position"].shape == (65 if version == 4 else 33, 3)
    assert (result.lambda_drift is not None) == (result.physical is not None) == (version == 4)
    assert result.parameters["plane_power"] == {1: 1, 2: 0.5, 3: 1, 4: 1}[version]
    assert result.parameters["edition"] == {1: 1, 2: 1, 3: 2, 4: 2}[version]
    assert result.lambda_par > result.lambda_perp > 0 and result.correlation().value[0] == pytest.approx(1, abs=1e-3)


@pytest.mark.short_run
def test_the_measurements_of_format_5_open():
    run, escape = (replicate.open_run(ROOT / f"tests/data/format-5{kind}.h5") for kind in ("", "-escape"))
    assert run.displacements("par", t=10)[1].max() == pytest.approx(0.137473, rel=1e-4)
    assert run.pitch_angle_diffusion()[1].max() == pytest.approx(0.109417, rel=1e-4)
    assert len(escape.times) == 8 and escape.mean_time == pytest.approx(4.218602)


@pytest.mark.parametrize("choice", [[1, 2], [5, 0, 5, -1], np.int64(3), slice(None, None, -7), np.arange(64) > 60, []])
def test_trajectories_are_chosen_as_in_numpy(small_run, choice):
    result = replicate.open_run(small_run)
    np.testing.assert_array_equal(result.trajectories(choice)["position"], result.trajectories()["position"][choice])


@pytest.mark.parametrize("choice", [64, [0, 99], 1.5, "all"])
def test_a_particle_that_is_not_there(small_run, choice):
    with pytest.raises(replicate.ReplicateError, match="choose from 0 to 63"):
        replicate.open_run(small_run).trajectories(choice)


def test_a_result_never_gives_another_run_s_trajectories(small_run, tmp_path):
    out = shutil.copy(small_run, tmp_path)
    results = replicate.open_run(out), replicate.simulate(0.3, 0.5, out=out, **SMALL)
    replicate.simulate(0.3, 0.5, seed=1, out=out, overwrite=True, **SMALL)
    for result in results:
        with pytest.raises(replicate.ReplicateError, match="another run"):
            result.trajectories()


def test_a_locked_file_is_called_locked(small_run, tmp_path):
    out = shutil.copy(small_run, tmp_path)
    hold = "import h5py, sys, time; file = h5py.File(sys.argv[1], 'r+'); print(flush=True); time.sleep(60)"
    with start(sys.executable, "-c", hold, out) as holder:
        holder.stdout.readline()
        for call in (lambda: replicate.open_run(out), lambda: replicate.simulate(0.3, 0.5, out=out, **SMALL)):
            with pytest.raises(replicate.ReplicateError, match="is locked") as caught:
                call()
            assert "again" not in str(caught.value) and "overwrite" not in str(caught.value)
        holder.kill()
