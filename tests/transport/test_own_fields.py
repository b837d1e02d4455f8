"""Runs in other spectra and geometries, against their limits."""

import json

import numpy as np
import pytest
from support.commands import assert_same_arrays, shell
from support.independent import isotropic_directions, orbits, runge_kutta, slab, slab_and_2d_waves, with_error

import replicate
from replicate.analysis.convergence import foreseen
from replicate.runs.defaults import choose_parameters

SLAB = {"spectrum": "bend-over", "q": 0, "slab_fraction": 1}
LINES = {"solver": "field-line", "dt": 0.02, "tolerance": 1e-4}
NO_LAMBDA_PERP = pytest.mark.filterwarnings("ignore:in pure slab turbulence")


def kappa_z(result, low, high):
    z, value, _ = result.running_in_z()
    return value[(z > low) & (z < high)].mean()


@pytest.mark.parametrize("generator", [{}, {"field": "harmonic", "modes": 240}])
def test_slab_field_lines(generator):
    result = replicate.simulate(eta=0.2, particles=512, levels=7, **generator, **SLAB, **LINES)
    assert result.converged and abs(result.kappa_fl_z - 0.3734 * 0.25) < 3 * result.kappa_fl_z_err
    assert kappa_z(result, 8, 80) == pytest.approx(0.3734 * 0.25, rel=0.05)


@pytest.mark.short_run
def test_slab_scattering_is_quasi_linear():
    """C(t) starts to fall at three times the mean of D_μμ."""
    rg, eta = 0.1, 1e-3
    t, correlation, _ = replicate.simulate(rg, eta, particles=8192, t_max=40, dt=0.2, **SLAB).correlation()
    mu = np.linspace(0, 1, 10_001)[1:]
    spectrum = (1 + (rg * mu) ** -2) ** (-5 / 6) / 2.1033
    expected = 3 * np.mean(np.pi / 4 * eta / rg**2 * (1 - mu**2) / mu * spectrum)
    assert np.subtract(*np.interp([5, 20], t, correlation)) / 15 == pytest.approx(expected, rel=0.08)


@pytest.mark.slow
@NO_LAMBDA_PERP
def test_the_slab_mean_free_path_against_an_independent_integration():
    """Both are far below the quasi-linear limit, which is approached only as (δB/B0)^(1/3)."""
    result, random = replicate.simulate(0.1, 0.1, particles=2048, **SLAB), np.random.default_rng(0)
    field, period = slab(random, 0.1, shortest=299 / 2.5 ** result.parameters["levels"])
    start = period * random.random((3, 1024)), isotropic_directions(random, 1024)
    z = orbits(field, 0.1, *start, step=0.015, samples=16, every=2000)[0][:, 2]
    early, late = (((z[apart:] - z[:-apart]) ** 2).mean(axis=0) for apart in (2, 4))
    path, error = with_error(3 * (late - early) / (2 * 60))
    assert abs(result.lambda_par - path) < 3 * np.hypot(error, result.lambda_par_err) < 0.12 * path


@NO_LAMBDA_PERP
def test_pure_slab_has_no_lambda_perp():
    result = replicate.simulate(0.1, 0.5, particles=512, error=0.05, **SLAB)
    assert result.lambda_perp is None and result.lambda_par > 0 and not result.converged
    assert len(result.warnings) == 1 and "subdiffusive" in result.warnings[0]
    t, value, _ = result.running("perp", "fractional")
    late = t > t[-1] / 3
    assert np.polyfit(np.log(t[late]), np.log(value[late]), 1)[0] == pytest.approx(-0.5, abs=0.2)


@pytest.mark.short_run
def test_lines_in_2d_modes_keep_to_their_flux_surfaces():
    result = replicate.simulate(eta=0.5, slab_fraction=0, particles=128, levels=2, t_max=400, solver="field-line")
    assert result.kappa_fl_s is result.kappa_fl_z is None and "flux surfaces" in result.warnings[0]
    path = result.trajectories()["position"]
    assert np.median(np.abs(path[:, -1, :2] - path[:, 0, :2])) < 3  # diffusing at κ ≈ 0.3, they would be 10 away


@pytest.mark.slow
@pytest.mark.short_run
def test_composite_field_lines_against_an_independent_integration():
    """⟨Δx²⟩/2s, from within the largest eddies to well beyond them."""
    composite = SLAB | {"slab_fraction": 0.5} | LINES | {"dt": 0.2}
    t, *ours = replicate.simulate(eta=0.2, particles=2048, levels=4, t_max=8000, **composite).running(
        "perp", "fractional"
    )
    field = slab_and_2d_waves(np.random.default_rng(0), 0.2, 0.5, longest=299, shortest=299 / 2.5**4, count=512)
    lines = runge_kutta(field, np.zeros((3, 512)), step=2, samples=40, every=50)[:, :2]
    for apart in (1, 10):
        theirs, error = with_error(((lines[apart:] - lines[:-apart]) ** 2).mean(axis=(0, 1)) / (2 * 100 * apart))
        value, own_error = (np.interp(100 * apart, t, curve) for curve in ours)
        assert abs(value - theirs) < 3 * np.hypot(error, own_error) < 0.12 * theirs


def test_a_slab_too_long_to_store_gives_a_warning():
    assert "the slab repeats" in foreseen(choose_parameters(1, 0.5, t_max=1e9, **SLAB | {"slab_fraction": 0.5}))[0]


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
    usual = replicate.simulate(0.3, 0.5, particles=256, **own)
    longer = replicate.simulate(0.3, 0.5, t_max=4 * usual.parameters["t_max"], particles=256, seed=1, **own)
    for name in ("lambda_par", "lambda_perp"):
        error = np.hypot(getattr(longer, f"{name}_err"), getattr(usual, f"{name}_err"))
        assert abs(getattr(longer, name) - getattr(usual, name)) < 3 * error


def test_physical_units_go_by_the_correlation_length():
    found = replicate.simulate(
        rigidity="30 PV", b_rms="4 uG", lc="30 pc", eta=0.5, spectrum="bend-over", q=2, particles=32
    ).summary()
    assert found["rg"] / found["correlation_length"] == pytest.approx(0.2703, rel=1e-3)
    assert found["lambda_par_pc"] == pytest.approx(30 * found["lambda_par"] / found["correlation_length"])


@pytest.mark.short_run
def test_a_table_is_stored_in_its_run(tmp_path):
    table, out = tmp_path / "spectrum.csv", tmp_path / "run.h5"
    table.write_text("k,E\n1,1\n100,0.0005\n")
    arguments = ("simulate", "--rg", 0.3, "--eta", 0.5, "--particles", 32, "--spectrum", table, "--out", out)
    printed = json.loads(shell("replicate", *arguments, "--t-max", 20, "--json").stdout)
    assert printed["length_unit"] == "L" and printed["spectrum_table"] == [[1, 1], [100, 0.0005]]
    table.write_text("k,E\n1,1\n100,0.0006\n")
    with pytest.raises(replicate.ReplicateError, match=r"table of E\(k\) differs"):
        replicate.simulate(0.3, 0.5, particles=32, t_max=20, spectrum=table, out=out)
    table.unlink()
    replicate.simulate(**replicate.open_run(out).parameters, out=tmp_path / "again.h5", workers=3)
    assert_same_arrays(out, tmp_path / "again.h5")


def test_a_table_that_ends_above_the_resonance_gives_a_warning():
    assert (
        "extend the table"
        in foreseen(choose_parameters(0.01, 0.5, spectrum="table", spectrum_table=((1, 1), (10, 0.02))))[0]
    )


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
