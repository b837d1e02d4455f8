"""The distributions of displacements, from free flight to diffusion."""

import numpy as np
import pytest
from astropy import units

import replicate


@pytest.fixture(scope="module")
def run():
    given = {"rigidity": "30 PV", "b_rms": "4 uG", "lc": "30 pc", "eta": 0.5, "large_levels": 0, "realisations": 8}
    return replicate.simulate(measure=["displacements"], particles=1024, t_max=1000, keep=1024, **given)


def moment(profile, power):
    return np.sum(profile.x**power * profile.value) * (profile.x[1] - profile.x[0])


@pytest.mark.parametrize("axis", ["par", "perp"])
def test_the_second_moment_is_the_run_s_own(run, axis):
    t, fractional, _ = run.running(axis, "fractional")
    for index in range(0, len(t), 11):
        found = run.displacements(axis, t[index])
        assert moment(found, 0) == pytest.approx(1)
        assert moment(found, 2) == pytest.approx(2 * t[index] * fractional[index], rel=0.015)


@pytest.mark.parametrize("axis", ["par", "perp"])
def test_it_is_flat_in_free_flight_and_gaussian_late(run, axis):
    x, density, _ = run.displacements(axis, 0.01)
    assert density[abs(x) < 0.009].mean() == pytest.approx(50, rel=0.02) and not density[abs(x) > 0.011].any()
    x, density, error = late = run.displacements(axis, 200)
    gaussian = np.exp(-(x**2) / 2 / moment(late, 2)) / np.sqrt(2 * np.pi * moment(late, 2))
    assert moment(late, 4) / moment(late, 2) ** 2 == pytest.approx(3, abs=0.25)
    core = gaussian > 0.1 * gaussian.max()
    assert 0.5 < np.mean(((density - gaussian)[core] / error[core]) ** 2) < 3


def test_it_is_that_of_the_stored_trajectories(run):
    paths = run.trajectories()
    moved = np.diff(paths["position"], axis=1)
    for axis, sample in (("par", moved[..., 2]), ("perp", moved[..., :2])):
        x, density, _ = run.displacements(axis, paths["time"][1])
        width = x[1] - x[0]
        below = (sample.reshape(-1, 1) < x + width / 2).mean(axis=0)
        np.testing.assert_allclose(np.cumsum(density) * width, below, atol=0.006)


def test_physical_units_and_the_plot(run):
    plain = run.displacements("perp", 1000 / (30 * 3.2615638))
    for t in ("1 kyr", "365250 days", 1000 * units.yr, "1000 lyr", 1000 * units.lyr):
        found = run.physical.displacements("perp", t)
        np.testing.assert_allclose(found.x.to_value("pc"), 30 * plain.x, rtol=1e-5)
        np.testing.assert_allclose(found.value.to_value("1/pc"), plain.value / 30, rtol=1e-4)
    labels = [line.get_label() for axes in run.plot("1 kyr").axes for line in axes.lines]
    assert labels.count("Gaussian, same variance") == 2


def test_bad_input(run, small_run):
    for arguments, message in (
        (("x", 1), "'par'"),
        (("par", 1e9), "t_max"),
        (("par", -1), "zero"),
        (("par", [1, 2]), "several"),
    ):
        with pytest.raises(replicate.ReplicateError, match=message):
            run.displacements(*arguments)
    with pytest.raises(replicate.ReplicateError, match='measure="displacements"'):
        replicate.open_run(small_run).displacements("par", 1)
    with pytest.raises(replicate.ReplicateError, match="displacements and pitch-angle"):
        replicate.simulate(0.3, 0.5, measure="speed")
