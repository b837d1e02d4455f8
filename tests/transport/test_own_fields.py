"""Runs in other spectra and geometries, against their limits."""

import json

import numpy as np
import pytest
from support.commands import assert_same_arrays, error_line, shell

import replicate
from replicate.analysis.convergence import foreseen
from replicate.runs.defaults import by_rule

SLAB = {"spectrum": "bend-over", "q": 0, "slab_fraction": 1}
LINES = {"solver": "field-line", "dt": 0.02, "tolerance": 1e-4}


def kappa_z(result, low, high):
    z, value, _ = result.running_in_z()
    return value[(z > low) & (z < high)].mean()


@pytest.mark.parametrize("generator", ["grid", "harmonic"])
def test_slab_field_lines(generator):
    result = replicate.simulate(eta=0.2, particles=512, field=generator, modes=240, levels=7, **SLAB, **LINES)
    assert result.converged and abs(result.kappa_fl_z - 0.3734 * 0.25) < 3 * result.kappa_fl_z_err
    assert kappa_z(result, 8, 80) == pytest.approx(0.3734 * 0.25, rel=0.05)


def test_slab_scattering_is_quasi_linear():
    """C(t) starts to fall at three times the mean of D_μμ."""
    rg, eta = 0.1, 1e-3
    t, correlation, _ = replicate.simulate(rg, eta, particles=8192, t_max=40, dt=0.2, **SLAB).correlation()
    mu = np.linspace(0, 1, 10_001)[1:]
    spectrum = (1 + (rg * mu) ** -2) ** (-5 / 6) / 2.1033
    expected = 3 * np.mean(np.pi / 4 * eta / rg**2 * (1 - mu**2) / mu * spectrum)
    assert np.subtract(*np.interp([5, 20], t, correlation)) / 15 == pytest.approx(expected, rel=0.08)


@pytest.mark.slow
def test_the_slab_mean_free_path_nears_its_quasi_linear_limit():
    """A share μ^(1/3) of that limit is from pitch angles within μ of 90°, which δB itself carries a particle across."""
    strong, weak = (
        replicate.simulate(0.1, eta, particles=512, **SLAB).lambda_par
        / (5.165 * (0.1 / np.sqrt(1 - eta)) ** (1 / 3) * (1 - eta) / eta)
        for eta in (0.1, 0.01)
    )
    # With D_μμ flat for μ below a small δB/B0, here 0.1, two thirds of that share are lost.
    assert strong < weak == pytest.approx(1 - 2 / 3 * 7 / 6 * 0.1 ** (1 / 3), abs=0.1)


def test_pure_slab_has_no_lambda_perp():
    result = replicate.simulate(0.1, 0.5, particles=512, error=0.05, **SLAB)
    assert result.lambda_perp is None and result.lambda_par > 0 and not result.converged
    assert len(result.warnings) == 1 and "subdiffusive" in result.warnings[0]
    t, value, _ = result.running("perp", "fractional")
    late = t > t[-1] / 3
    assert np.polyfit(np.log(t[late]), np.log(value[late]), 1)[0] == pytest.approx(-0.5, abs=0.2)


def test_lines_in_2d_modes_keep_to_their_flux_surfaces():
    result = replicate.simulate(eta=0.5, slab_fraction=0, particles=128, levels=2, t_max=400, solver="field-line")
    assert result.kappa_fl_s is result.kappa_fl_z is None and "flux surfaces" in result.warnings[0]
    path = result.trajectories()["position"]
    assert np.median(np.abs(path[:, -1, :2] - path[:, 0, :2])) < 3  # diffusing at κ ≈ 0.3, they would be 10 away


@pytest.mark.slow
def test_composite_field_lines_are_near_the_closure():
    result = replicate.simulate(eta=0.2, particles=256, levels=7, **SLAB | {"slab_fraction": 0.5}, **LINES)
    k = np.geomspace(2 * np.pi / 299, 1e3, 10_000)
    slab, squared_2d = 0.3734 * 0.125, 0.125 / 2 * np.trapezoid((1 + k**2) ** (-5 / 6) / 2.1033 / k**2, k)
    assert result.converged
    assert 0.5 < result.kappa_fl_z / ((slab + np.sqrt(slab**2 + 4 * squared_2d)) / 2) < 1.2


def test_a_slab_too_long_to_store_gives_a_warning():
    assert "the slab repeats" in foreseen(by_rule(1, 0.5, t_max=1e9, **SLAB | {"slab_fraction": 0.5}))[0]


def test_a_default_run_converges_and_does_not_depend_on_the_unit():
    k = np.geomspace(0.05, 1e4, 80)
    named = replicate.simulate(0.3, 0.5, spectrum="bend-over", particles=512)
    in_cm = replicate.simulate(0.3e20, 0.5, spectrum=(k / 1e20, k**4 / (1 + k**2) ** (17 / 6)), particles=512, seed=1)
    assert named.converged and in_cm.converged and (named.length_unit, in_cm.length_unit) == ("l", "L")
    assert (
        named.correlation_length
        == pytest.approx(0.996, abs=1e-3)
        == pytest.approx(in_cm.correlation_length / 1e20, abs=0.01)
    )
    for name in ("lambda_par", "lambda_perp"):
        assert abs(getattr(in_cm, name) / 1e20 - getattr(named, name)) < 4.5 * getattr(named, f"{name}_err")


@pytest.mark.slow
@pytest.mark.parametrize("own", [{"spectrum": "bend-over", "q": 2}, {"slab_fraction": 0.2}, {"helicity": 1}])
def test_a_longer_run_agrees_with_the_default(own):
    usual = replicate.simulate(0.3, 0.5, **own)
    longer = replicate.simulate(0.3, 0.5, t_max=4 * usual.parameters["t_max"], particles=512, seed=1, **own)
    assert usual.converged
    for name in ("lambda_par", "lambda_perp"):
        assert abs(getattr(longer, name) - getattr(usual, name)) < 3.5 * getattr(
            longer, f"{name}_err"
        ) + 0.03 * getattr(usual, name)


def test_physical_units_go_by_the_correlation_length():
    found = replicate.simulate(
        rigidity="30 PV", b_rms="4 uG", lc="30 pc", eta=0.5, spectrum="bend-over", q=2, particles=32
    ).summary()
    assert found["rg"] / found["correlation_length"] == pytest.approx(0.2703, rel=1e-3)
    assert found["lambda_par_pc"] == pytest.approx(30 * found["lambda_par"] / found["correlation_length"])


def test_a_table_is_stored_in_its_run(tmp_path):
    table, out = tmp_path / "spectrum.csv", tmp_path / "run.h5"
    table.write_text("k,E\n1,1\n100,0.0005\n")
    arguments = ("simulate", "--rg", 0.3, "--eta", 0.5, "--particles", 32, "--spectrum", table, "--out", out)
    printed = json.loads(shell("replicate", *arguments, "--json").stdout)
    assert printed["length_unit"] == "L" and printed["spectrum_table"] == [[1, 1], [100, 0.0005]]
    table.write_text("k,E\n1,1\n100,0.0006\n")
    assert "table of E(k) differs" in error_line(*arguments)
    table.unlink()
    replicate.simulate(**replicate.open_run(out).parameters, out=tmp_path / "again.h5", workers=3)
    assert_same_arrays(out, tmp_path / "again.h5")


def test_a_table_that_ends_above_the_resonance_gives_a_warning():
    assert "extend the table" in foreseen(by_rule(0.01, 0.5, spectrum="table", spectrum_table=((1, 1), (10, 0.02))))[0]


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"q": 2}, "has no q"),
        ({"spectrum": "bendy"}, "bend-over, or a file"),
        ({"spectrum": "table"}, "--spectrum FILE"),
        ({"spectrum": [(1, 1), (2, 0.3), (3, 0.1)], "gamma": 1.5}, "has no gamma"),
        ({"helicity": 2}, "from -1 to 1"),
        ({"helicity": 1, "slab_fraction": 0}, "2D modes"),
        ({"slab_fraction": 1, "eta": 1}, "B0"),
        ({"slab_fraction": 1, "plane_power": 0.5}, "not isotropic"),
        ({"helicity": 1, "edition": 1}, "Edition 1"),
        ({"subgrid": True}, "--field-file"),
        ({"box": 1}, "--field-file"),
    ],
)
def test_what_makes_no_sense_is_refused(wrong, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        replicate.simulate(**{"rg": 0.3, "eta": 0.5, **wrong})
