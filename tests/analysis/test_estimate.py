import json
import sys

import numpy as np
import pandas as pd
import pytest
from astropy import units as u
from hypothesis import given
from hypothesis import strategies as st
from support.commands import ROOT, printed, shell

import replicate
from replicate.analysis.coefficients import coefficients
from replicate.analysis.entries import shipped_entries
from replicate.analysis.smoothing import Points
from replicate.analysis.statistics import Measured
from replicate.analysis.tables import published_tables
from replicate.paper import entries, limit, wider
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES
from replicate.runs.physical import read_physical

pytestmark = pytest.mark.filterwarnings("ignore:.* extrapolated beyond")

RUN_COMMAND = "from replicate.cli import main; main()"
GALAXY = {"b_rms": "4 uG", "lc": "30 pc"}
RG_PER_PV = 1e15 / 299_792_458 / 4e-10 / (30 * 3.0856775814913673e16)  # R / (c B Lc), in SI


@pytest.mark.parametrize(
    "rigidity", ["10 TV", "10TV", "1e13 V", "10 tv", "0,01 PV", " 1E4\u00a0GV", "10 teravolts", 10 * u.TV]
)
@pytest.mark.parametrize(
    "field", ["4 uG", "4 µG", "4μG", "4 muG", "4 microgauss", "4 micro-Gauss", "4e-6 G", "0.4 nT", "4 ug"]
)
def test_spellings(rigidity, field):
    assert read_physical(rigidity, field, "0.03 Kpc").rg == pytest.approx(RG_PER_PV / 100)


@pytest.mark.parametrize(
    ("given_", "cause"),
    [
        ({"rigidity": "10"}, "not a rigidity"),
        ({"rigidity": 10}, "with its unit"),
        ({"rigidity": "10 TeV"}, "is an energy"),
        ({"rigidity": "-1 TV"}, "positive"),
        ({"rigidity": "1,000 GV"}, "decimal or thousands"),
        ({"b_rms": "4 pc"}, "not a magnetic field"),
        ({"lc": "thirty pc"}, "Cannot read"),
        ({"eta": 0}, "eta is 0"),
        ({"eta": [0.5, np.nan]}, "eta is"),
        ({"eta": [0.2, 0.5], "rigidity": [1, 2, 3] * u.TV}, "broadcast"),
        ({"size": [1, 2] * u.kpc, "rigidity": [1, 2, 3] * u.TV}, "size .2,.*equal lengths"),
        ({"size": "1 kpc", "cooling_time": [1, 2] * u.yr, "eta": [0.2, 0.3, 0.4]}, "equal lengths"),
        ({"eta": [[0.2], [0.3, 0.4]]}, "eta is"),
        ({"energy": "1 TeV"}, "one of --rigidity and --energy"),
        ({"rg": 0.1}, "either it or them"),
        ({"gamma": 1.2}, "from 3/2 to 5/3"),
        ({"gamma": 1.5, "published": True}, "5/3 only"),
        ({"gamma": [1.5, 1.6], "eta": [0.2, 0.3, 0.4]}, "equal lengths"),
        ({"particle": "muon"}, "choose proton"),
        ({"particle": (56, 26)}, "Z first"),
        ({"advection_speed": "1e6 km/s"}, "below that of light"),
    ],
)
def test_bad_input(given_, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        replicate.estimate(**{"rigidity": "10 TV", "eta": 0.5, **GALAXY, **given_})


@pytest.fixture(scope="module")
def data():
    return Workspace(ROOT)


def at(rg, eta, **options):
    found = vars(replicate.estimate(rg=rg, eta=eta, **options))
    return {name: Measured(found[f"lambda_{name}"], found[f"lambda_{name}_err"]) for name in (*AXES, "drift")}


def test_every_published_cell_comes_back():
    cells = published_tables().all_cells()
    found = replicate.estimate(cells.rg_over_lc.to_numpy() / RG_PER_PV * u.PV, eta=cells.eta, published=True, **GALAXY)
    np.testing.assert_allclose(found.lambda_par.to_value(u.pc), 30 * cells.lambda_par, rtol=1e-6)
    np.testing.assert_allclose(
        found.kappa_perp.to_value("cm2/s"), cells.lambda_perp * 30 * 3.08568e18 * 2.99792e10 / 3, rtol=1e-5
    )
    assert not found.extrapolated.any() and found.lambda_drift is None


@pytest.mark.parametrize("name", [*AXES, "drift"])
def test_the_smooth_fit_follows_our_entries(name):
    rows = replicate.tables().dropna(subset=f"lambda_{name}")
    found = replicate.estimate(rg=rows.rg_over_lc, eta=rows.eta, gamma=rows.gamma)
    miss = (getattr(found, f"lambda_{name}") - rows[f"lambda_{name}"]).to_numpy()
    pulls = miss / np.hypot(rows[f"lambda_{name}_err"], getattr(found, f"lambda_{name}_err"))
    assert np.sqrt(np.mean(pulls**2)) < 1 and pulls.abs().max() < 3
    assert not getattr(found, f"extrapolated_{name}").any()


def test_fresh_runs_between_the_entries_are_met_within_5_per_cent(data):
    for spec in wider.BETWEEN:
        found = at(spec.rg, spec.eta, gamma=entries.gamma_of(spec))
        for name, true in entries.mean_free_paths(data.load(spec)).items():
            allowed = max(0.05, 2 * true.relative_error)
            assert found[name.removeprefix("lambda_")].value == pytest.approx(true.value, rel=allowed), spec.name


def test_the_tables_have_the_published_values_beside_ours():
    table = replicate.tables().set_index(["gamma", "eta", "rg_over_lc"])
    for folder, prefix in (("tables", ""), ("data/published", "published_")):
        for row in pd.read_csv(ROOT / folder / "table1.csv").itertuples():
            assert table.loc[(5 / 3, row.eta, row.rg_over_lc), f"{prefix}lambda_perp"] == row.lambda_perp
    assert table.index.is_unique and table.published_lambda_par.count() == 58 + 8


@pytest.mark.parametrize("gamma", [1.5, 1.6, 5 / 3])
def test_the_exact_limits_at_high_rigidity(gamma):
    eta = np.array([0.05, 0.3, 0.9])
    limits = {"par": 4 * 100**2 / eta, "perp": eta / 4 / (1 - eta), "drift": 100 / np.sqrt(1 - eta)}
    for name, path in at(100, eta, gamma=gamma).items():
        np.testing.assert_allclose(path.value, limits[name], rtol=0.04)


def test_without_a_mean_field_there_is_one_coefficient():
    found = replicate.estimate(rg=[1e-3, 0.1, 2], eta=1, gamma=1.55)
    assert found.lambda_iso.tolist() == found.lambda_par.tolist() == found.lambda_perp.tolist()
    assert not found.lambda_drift.any() and replicate.estimate(rg=0.1, eta=0.9).lambda_iso is None


def test_the_drift_has_the_sign_of_the_charge_and_rg_needs_no_units():
    plain = replicate.estimate(rg=RG_PER_PV, eta=0.5, particle="electron", size=100)
    electron, positron = (
        replicate.estimate("1 PV", eta=0.5, particle=name, size="3 kpc", **GALAXY) for name in ("electron", "positron")
    )
    assert electron.kappa_drift == -positron.kappa_drift < 0 < electron.kappa_drift_err
    assert 30 * plain.lambda_drift == pytest.approx(electron.lambda_drift.to_value(u.pc))
    assert 30 * 3.26156 * plain.escape_time_perp == pytest.approx(electron.escape_time_perp.to_value(u.yr), rel=1e-5)


def test_extrapolation_is_flagged_and_warned_of():
    with pytest.warns(replicate.ReplicateWarning, match="extrapolated beyond our simulations"):
        found = replicate.estimate(rg=[[1e-10], [1e-8], [1e-3], [1], [10]], eta=[0.02, 0.5, 1])
    assert found.extrapolated[:, 0].all() and found.extrapolated[:, 1].tolist() == [True, True, False, False, True]
    assert found.extrapolated_par[1].tolist() == [True, False, True]


def test_the_published_extrapolation_has_slope_one_third():
    found = at([1e-8, 1e-5], 0.5, published=True)
    assert [found[axis].value[1] / found[axis].value[0] for axis in AXES] == pytest.approx([10, 10])


@pytest.mark.parametrize("eta", [0.05, 0.2, 0.35, 0.5, 0.8, 0.9, 1])
def test_below_the_entries_there_is_no_jump_and_the_error_grows(eta):
    rg = np.geomspace(1e-12, 1e-3, 500)
    for path in map(at(rg, eta).get, AXES):
        slope, error = np.diff(np.log(path.value)) / np.diff(np.log(rg)), path.relative_error
        assert slope.min() > 0.2 and slope.max() < 0.55 and np.abs(np.diff(np.log(error))).max() < 0.1
        assert np.all(np.diff(error[rg < 1e-8]) < 0) and error[0] > 3 * error[-1]


@pytest.mark.parametrize("gamma", [1.5, 5 / 3])
def test_at_1_gv_the_parallel_path_is_known_to_12_per_cent(gamma):
    assert at(1e-8, [0.2, 0.35, 0.5], gamma=gamma)["par"].relative_error.max() < 0.12


def test_the_error_covers_every_form_of_the_ratio_that_holds(data):
    rg = np.array([1e-10, 1e-8, 1e-6])
    for gamma, candidates in ((5 / 3, limit.kolmogorov_candidates(data)), (1.5, limit.kraichnan_candidates(data))):
        for candidate in (candidate for candidate in candidates if candidate.holds):
            for eta in candidate.fits:
                found = at(rg, eta, gamma=gamma)
                rival = candidate.at(rg, eta).value * found["par"].value
                assert np.all(np.abs(rival - found["perp"].value) < found["perp"].error), (gamma, eta, candidate[:2])


def test_without_a_mean_field_the_error_covers_a_power_law_and_a_limit():
    rg, path = replicate.tables().query("eta == 1 and gamma > 1.6")[["rg_over_lc", "lambda_par"]].to_numpy()[:3].T
    power_law = np.exp(np.polyval(np.polyfit(np.log(rg), np.log(path), 1), np.log(1e-8)))
    two_terms = np.polyval(np.polyfit(np.cbrt(rg), path / np.cbrt(rg), 1), np.cbrt(1e-8)) * np.cbrt(1e-8)
    found = at(1e-8, 1)["par"]
    assert max(abs(power_law - found.value), abs(two_terms - found.value)) < found.error


def test_the_run_below_the_entries_is_covered(data):
    found = at(2.67e-5, 0.5)
    for axis in AXES:
        ratio = found[axis].over(limit.lowest_path(data, axis))
        assert abs(ratio.value - 1) < 2 * ratio.error


def test_the_lowest_decades_are_predicted_within_two_errors():
    table = shipped_entries()
    lowest = table[(table["rg_over_lc"] < 8e-4) & np.isfinite(table["lambda_perp"])]
    points = Points(lowest["rg_over_lc"], lowest["eta"], lowest["gamma"])
    found = coefficients(table[table["rg_over_lc"] > 8e-4], points)
    for axis in AXES:
        ratio = found[axis].path.over(Measured(lowest[f"lambda_{axis}"], lowest[f"lambda_{axis}_err"]))
        assert len(lowest) == 8 and np.sqrt(np.mean(((ratio.value - 1) / ratio.error) ** 2)) < 2


@given(st.floats(0, 10), st.floats(0.05, 0.95))
def test_more_turbulence_shortens_the_parallel_path(log_rigidity, eta):
    found = replicate.estimate(10**log_rigidity * u.GV, eta=[eta, eta + 0.05], particle="proton", **GALAXY)
    assert found.lambda_par[0] > found.lambda_par[1] >= 0.999 * found.lambda_perp[1] > 0
    assert np.all(found.lambda_perp_err > 0)


def test_time_scales_on_the_command_line():
    command = ("estimate", "--rigidity", "10 TV", "--b-rms", "4 uG", "--lc", "30 pc", "--eta", 0.5)
    found = json.loads(printed(*command, "--size", "3 kpc", "--size-par", "9 kpc", "--json"))
    size, year = 3e3 * 3.08568e18, 3.15576e7
    assert found["escape_time_perp"] == pytest.approx(size**2 / (2 * found["kappa_perp"]) / year, rel=1e-4)
    assert found["escape_time_par"] == pytest.approx(9 * size**2 / (2 * found["kappa_par"]) / year, rel=1e-4)
    assert found["advection_time"] == pytest.approx(size / 2e5 / year, rel=1e-4)
    assert found["cooling_time"] == pytest.approx(3e12 / year)
    assert found["units"]["kappa_perp"] == "cm2 / s" and found["extrapolated"] is False
    assert "pc (extrapolated)\nλ_A" not in printed(*command[:-1], 0.2)  # a cell beyond the paper
    assert "pc (extrapolated)\nκ∥" in printed(*command[:-1], 0.2, "--published")


def test_the_command_warns_as_python_does_and_imports_little():
    done = shell(sys.executable, "-X", "importtime", "-c", RUN_COMMAND, "estimate", "--rg", "1e-7", "--eta", "0,3")
    assert f"Warning: {replicate.estimate(rg=1e-7, eta=0.3).warnings[0]}." in done.stderr
    assert "Lc (extrapolated)" in done.stdout
    assert not [name for name in ("pandas", "scipy", "lmfit", "h5py", "matplotlib") if f" {name}\n" in done.stderr]


def test_the_version_and_the_citation():
    assert f"version: {replicate.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    bibtex = printed("cite")
    assert bibtex.count("@misc{") == 2 and bibtex.count("{") == bibtex.count("}")
    assert "2211.05881" in bibtex and replicate.__version__ in bibtex


def test_no_escape_is_faster_than_flight():
    with pytest.warns(replicate.ReplicateWarning, match="diffusion does not apply"):
        found = replicate.estimate("100 PV", eta=0.5, size=[100, 1e4] * u.pc, **GALAXY)
    assert found.escape_time_par[0].to_value(u.yr) == pytest.approx(326.16, rel=1e-4)
    assert found.diffusive_par.tolist() == [False, True] and "flight time" in found.warnings[0]


@pytest.mark.filterwarnings("error")
def test_the_paper_s_galaxy_gives_no_warning():
    found = replicate.estimate(np.geomspace(1e4, 1e7, 7) * u.GV, eta=0.5, size="3 kpc", **GALAXY)
    assert found.diffusive_par.all() and found.diffusive_perp.all()


def test_slow_particles_have_their_true_speed():
    with pytest.warns(replicate.ReplicateWarning, match="assumes v = c"):
        bare = replicate.estimate("10 MV", eta=0.5, **GALAXY)
    proton = replicate.estimate("10 MV", eta=0.5, particle="proton", **GALAXY)
    assert float(bare.kappa_par / proton.kappa_par) == pytest.approx(np.hypot(10, 938.272) / 10, rel=1e-5)
    assert bare.lambda_par == proton.lambda_par and not any("v = c" in text for text in proton.warnings)


@pytest.mark.parametrize(
    ("particle", "charge", "rest_mev"),
    [
        (None, 1, 938.272),
        ("Electron", 1, 0.510999),
        ("helium", 2, 3727.379),
        ("iron", 26, 52089.8),
        ((2, 4), 2, 3727.379),
        ("A=56, Z=26", 26, 52089.8),
        ("6,12", 6, 11174.9),
    ],
)
def test_energy_is_kinetic(particle, charge, rest_mev):
    found = replicate.estimate(energy="100 MeV", particle=particle, eta=0.5, **GALAXY)
    momentum = np.sqrt((100 + rest_mev) ** 2 - rest_mev**2)
    assert found.rigidity.to_value(u.MV) == pytest.approx(momentum / charge, rel=1e-5)
    assert found.speed.to_value("km/s") == pytest.approx(299792.458 * momentum / (100 + rest_mev), rel=1e-5)
