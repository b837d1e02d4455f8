"""The whole diffusion tensor, and the drift."""

from functools import cache

import numpy as np
import pytest
from support.commands import ROOT, SMALL, arrays, shell
from support.independent import isotropic_directions, orbits, with_error
from support.physics import turbulent_cube

import replicate
from replicate.storage.files import read_run


@cache
def run_at(rg, eta, t_max=None):
    return replicate.simulate(rg, eta, particles=512, large_levels=0, t_max=t_max)


def test_its_moments_equal_a_direct_average_over_the_trajectories(small_run):
    moments, paths = read_run(small_run).moments, replicate.open_run(small_run).trajectories()
    position, direction = (paths[name][paths["realisation"] == 2] for name in ("position", "direction"))
    for apart in (1, 4, 32):
        (lag,) = np.flatnonzero(np.isclose(moments["lag"], paths["time"][apart]))
        (x, y, z), (vx, vy, _) = (position[:, apart:] - position[:, :-apart]).T, direction[:, apart:].T
        products = [x * x, y * y, z * z, y * z, z * x, x * y, (y * vx - x * vy) / 2]
        found = [*moments["msd_tensor"][2, lag], moments["drift"][2, lag]]
        np.testing.assert_allclose(found, np.mean(products, axis=(1, 2)), 1e-5)


def test_measuring_it_changes_no_other_number(small_run, tmp_path):
    without = replicate.simulate(0.3, 0.5, tensor=False, out=tmp_path / "run.h5", **SMALL)
    assert without.lambda_tensor is without.lambda_drift is None
    fewer, all_of_them = arrays(tmp_path / "run.h5"), arrays(small_run)
    assert all_of_them.keys() - fewer.keys() == {"moments/msd_tensor", "moments/drift"}
    assert all(np.array_equal(values, all_of_them[name]) for name, values in fewer.items())


@pytest.mark.short_run
def test_an_older_file_has_none():
    result = replicate.open_run(ROOT / "tests/data/format-3.h5")
    assert result.lambda_tensor is result.lambda_tensor_err is result.lambda_drift is result.lambda_drift_err is None
    with pytest.raises(replicate.ReplicateError, match="not measured the drift"):
        result.running_drift()


@pytest.mark.parametrize("rg", [0.3, 3])
def test_it_is_symmetric_about_b0_in_the_papers_field(rg):
    """At the larger rg, λ⊥ comes from the guiding centres."""
    result = run_at(rg, 0.5, None)
    tensor, expected = result.lambda_tensor, np.diag([result.lambda_perp, result.lambda_perp, result.lambda_par])
    assert np.all(np.abs(tensor - expected) < 4 * result.lambda_tensor_err) and np.array_equal(tensor, tensor.T)
    assert (tensor[2, 2], np.trace(tensor)) == pytest.approx((result.lambda_par, np.trace(expected)))
    assert result.summary()["lambda_principal"] is None


@pytest.mark.short_run
@pytest.mark.parametrize(("rg", "eta", "t_max"), [(3, 0.5, None), (1, 0.05, 1000), (0.3, 0.01, 60)])
def test_the_drift_where_scattering_is_weak(rg, eta, t_max):
    result = run_at(rg, eta, t_max)
    assert result.lambda_drift_err < 0.02 * result.lambda_drift
    assert abs(result.lambda_drift - rg / np.sqrt(1 - eta)) < 3 * result.lambda_drift_err + 0.01 * rg


def test_the_drift_vanishes_with_b0():
    result = run_at(0.3, 1)
    assert abs(result.lambda_drift) < 3.5 * result.lambda_drift_err < 0.05


@pytest.mark.filterwarnings("ignore:.* roughly :replicate.ReplicateWarning")  # both integrators see one coarse cube
def test_against_an_independent_integrator_in_a_snapshot_with_an_oblique_mean_field(tmp_path):
    mean = np.array([0.5, 0, 0.5])
    field = replicate.Snapshot(turbulent_cube((16, 16, 16), mean), box=1)
    result, random = replicate.simulate(0.1, field=field, particles=2048), np.random.default_rng(0)
    b = field.realise()
    start = random.random((3, 1024)), isotropic_directions(random, 1024)
    position, direction = orbits(lambda points: b(points.T).T, 0.1, *start, step=0.025, samples=16, every=160)

    def spread(apart):
        moved = position[apart:] - position[:-apart]
        return (moved[:, :, None] * moved[:, None]).mean(axis=0)

    tensor, error = with_error(3 * (spread(4) - spread(2)) / (2 * 8))
    assert np.all(np.abs(result.lambda_tensor - tensor) < 3.5 * np.hypot(error, result.lambda_tensor_err))
    assert result.lambda_tensor[0, 2] > 10 * result.lambda_tensor_err[0, 2]
    turning = np.cross(direction[1:], np.diff(position, axis=0), axis=1).mean(axis=0)
    drift, error = with_error(3 * mean / np.linalg.norm(mean) @ turning / 2)
    assert abs(result.lambda_drift - drift) < 3 * np.hypot(error, result.lambda_drift_err) < 0.2 * drift
    t, curve, _ = result.running_drift()
    assert curve[0] == pytest.approx(t[0] ** 2 * np.sqrt(0.5) / 0.1 / 6, rel=0.05)


@pytest.mark.short_run
def test_principal_values_are_printed_where_two_numbers_do_not_do(tmp_path):
    cube = turbulent_cube((16, 16, 16), (0, 0, 0)) * [1, 0.2, 1] + turbulent_cube((16, 16, 16), (0, 0, 0), 1) * [
        2,
        0,
        0,
    ]
    np.save(tmp_path / "b.npy", cube)
    words = "simulate --field-file b.npy --box 1 --rg 0.1 --particles 256 --out run.h5".split()
    printed = shell("replicate", *words, cwd=tmp_path).stdout
    assert "λ₃ = " in printed and "do not describe" in printed
    found = replicate.open_run(tmp_path / "run.h5").summary()
    axes = np.array(found["principal_axes"])
    np.testing.assert_allclose(axes.T * found["lambda_principal"] @ axes, found["lambda_tensor"], atol=1e-12)
    assert axes[0, 0] > 0.95  # along the strongest component of B
