"""D_μμ, against quasi-linear theory and the run's own λ∥."""

import numpy as np
import pytest
from support import independent

import replicate

RG, ETA = 0.15, 0.02


@pytest.fixture(scope="module")
def weak_slab():
    field = replicate.SlabAnd2D(ETA, 1, replicate.BendOver(q=0))
    with pytest.warns(replicate.ReplicateWarning, match="pure slab|level|scattered"):
        return replicate.simulate(RG, field=field, measure="pitch-angle", particles=512, t_max=4000, dt=0.2, keep=0)


def test_quasi_linear_theory(weak_slab):
    """It has no scattering at 90°, where the simulation has some."""
    mu, found, error = (column[np.arange(19) != 9] for column in weak_slab.pitch_angle_diffusion())
    radius = RG / np.sqrt(1 - ETA)
    k = 1 / (radius * np.abs(mu))
    theory = np.pi / 4 / radius * (1 - mu**2) * k * ETA * independent.bend_over(k) / (1 - ETA)
    assert np.mean(found / theory) == pytest.approx(1, abs=0.07) and np.all(error < 0.15 * found)
    assert np.all(np.abs(found - theory) < 0.07 * theory + 3 * error)


def test_its_integral_is_the_mean_free_path(weak_slab):
    mu, found, _ = weak_slab.pitch_angle_diffusion()
    path = 3 / 8 * np.sum((1 - mu**2) ** 2 / found) * (mu[1] - mu[0])
    assert path == pytest.approx(weak_slab.lambda_par, abs=0.05 * path + 2 * weak_slab.lambda_par_err)


def test_a_warning_where_particles_scatter_as_fast_as_they_gyrate():
    options = {"particles": 128, "realisations": 8, "large_levels": 0, "b_rms": "4 uG", "lc": "30 pc"}
    with pytest.warns(replicate.ReplicateWarning, match="no lag lies well between"):
        run = replicate.simulate(rigidity="30 PV", eta=1, measure=["Pitch angle"], **options)
    with pytest.warns(replicate.ReplicateWarning, match="rough guide"):
        plain, physical = run.pitch_angle_diffusion(), run.physical.pitch_angle_diffusion()
    assert run.converged and np.all(plain.value > 0)
    np.testing.assert_allclose(physical.value.to_value("1/yr"), plain.value / (30 * 3.26156), rtol=1e-5)
    assert run.physical.lambda_iso.to_value("pc") == pytest.approx(30 * run.lambda_iso)
    assert run.lambda_iso == pytest.approx(run.lambda_perp, rel=0.1) and run.lambda_iso_err < run.lambda_par_err
