"""Fields and spectra as objects, and results as Python users hold them."""

import pickle
import sys

import numpy as np
import pandas as pd
import pytest
from astropy import units
from matplotlib.figure import Figure
from support.commands import SMALL, assert_same_arrays, shell
from support.physics import turbulent_cube

import replicate
from replicate import BendOver, Isotropic, PowerLaw, SlabAnd2D, Snapshot, Tabulated

pytestmark = pytest.mark.short_run

TINY = {"particles": 16, "realisations": 2, "t_max": 10}
CUBE = turbulent_cube((16, 16, 16))
TABLE = ([1, 100], [2, 1e-3])


@pytest.mark.parametrize(
    ("field", "keywords"),
    [
        (lambda: Isotropic(0.5, PowerLaw(gamma=1.5)), {"eta": 0.5, "gamma": 1.5}),
        (lambda: Isotropic(0.5, BendOver(q=2), 0.3), {"eta": 0.5, "spectrum": "bend-over", "q": 2, "helicity": 0.3}),
        (lambda: SlabAnd2D(0.3, 0.2, Tabulated(*TABLE)), {"eta": 0.3, "slab_fraction": 0.2, "spectrum": TABLE}),
        (lambda: Snapshot(CUBE, box=4, subgrid=True), {"field_file": CUBE, "box": 4, "subgrid": True}),
    ],
)
def test_objects_and_keywords_give_the_same_bits(field, keywords, tmp_path):
    by_object = replicate.simulate(0.3, field=field(), out=tmp_path / "object.h5", **TINY)
    by_keywords = replicate.simulate(0.3, **keywords, out=tmp_path / "keywords.h5", **TINY)
    assert by_object.parameters == by_keywords.parameters
    assert_same_arrays(tmp_path / "object.h5", tmp_path / "keywords.h5")


@pytest.mark.parametrize("setting", [{"gamma": 1.5}, {"levels": 3}, {"rotate": False}, {"tolerance": 1e-3}])
def test_a_setting_that_does_nothing_is_an_error_with_an_object_and_a_warning_with_keywords(setting):
    (name,) = setting
    with pytest.raises(replicate.ReplicateError, match=name):
        replicate.simulate(0.3, field=Snapshot(CUBE, box=4), **setting, **TINY)
    with pytest.warns(replicate.ReplicateWarning) as caught:
        replicate.simulate(0.3, field_file=CUBE, box=4, **setting, **TINY)
    assert any(str(warning.message).startswith(f"{name} changes nothing") for warning in caught)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Isotropic(2), "eta"),
        (lambda: Isotropic(0.5, "bend-over"), "give a PowerLaw"),
        (lambda: BendOver(q=-1), "q"),
        (lambda: Snapshot(CUBE, box=1, gamma=1.5), "subgrid"),
        (lambda: Tabulated([1, 2, 3], [1, 2]), "two columns"),
        (lambda: replicate.simulate(0.3, 0.5, field=Isotropic(0.5)), "set it there"),
        (lambda: replicate.simulate(0.3, 0.5, particls=4), "did you mean particles"),
        (lambda: Isotropic(0.5).realise()(np.zeros((3, 5))), r"\(n, 3\)"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        call()


def test_a_function_gives_the_spectrum_that_it_describes():
    table = Tabulated.from_function(lambda k: k**4 / (1 + k * k) ** (17 / 6), 1e-2, 1e6)
    assert Isotropic(0.5, table).correlation_length == pytest.approx(
        Isotropic(0.5, BendOver()).correlation_length, 2e-3
    )


@pytest.mark.parametrize("field", [Isotropic(0.5), SlabAnd2D(0.5, 0, BendOver())], ids=["isotropic", "2D"])
def test_a_realisation_is_the_runs_own_field(field):
    """Field lines move along B, so a run of them stores its field wherever they are."""
    lines = {"solver": "field-line", "levels": field.levels_down_to(0.3), "particles": 4, "realisations": 2}
    paths = replicate.simulate(field=field, seed=1, t_max=1, **lines).trajectories(slice(2, 4))
    own, other = (field.realise(1, 0.3, realisation=index)(paths["position"]) for index in (1, 0))
    assert np.abs(own - paths["direction"]).max() < 1e-4 < 0.1 < np.abs(other - paths["direction"]).max()


def test_a_realisation_has_the_fields_statistics():
    field, points = Isotropic(0.5), np.random.default_rng(0).uniform(0, 40, (2, 20_000, 3))
    b = field.realise(seed=1, shortest=0.01)
    values = b(points)
    assert values.shape == points.shape and np.array_equal(pickle.loads(pickle.dumps(b))(points[0, 0]), values[0, 0])
    assert values.mean(axis=(0, 1)) == pytest.approx([0, 0, 0.5**0.5], abs=0.01)
    assert values.var(axis=(0, 1)).sum() == pytest.approx(0.5 * (1 - (1 / 2.5**7) ** (2 / 3)), rel=0.03)
    assert not np.array_equal(field.realise(seed=2, shortest=0.01)(points), values)


def test_a_snapshots_realisation_gives_its_nodes_in_its_own_axes():
    cube = turbulent_cube((8, 8, 8), (0.5, 0.2, -0.3))
    values = Snapshot(cube, box=2).realise()((np.array([[1, 2, 3], [7, 0, 5]]) + 0.5) / 4)
    np.testing.assert_allclose(values, cube[[1, 7], [2, 0], [3, 5]] / np.sqrt(3 * np.mean(cube**2)), atol=1e-5)


def test_physical_inputs_are_stored_and_printing_names_the_unit(tmp_path):
    made = replicate.simulate(energy="40 PeV", b_rms="4 uG", lc="30 pc", eta=0.5, out=tmp_path / "run.h5", **SMALL)
    opened = replicate.open_run(tmp_path / "run.h5")
    kappa = opened.lambda_perp * 30 * units.pc * 299_792_458 * units.m / units.s / 3
    assert opened.physical.kappa_perp.to_value("cm2/s") == pytest.approx(kappa.to_value("cm2/s"))
    assert opened.physical.energy.to_value("PeV") == pytest.approx(40) and opened.physical.particle == "proton"
    assert opened.lambda_par == made.lambda_par
    assert " Lc, " in repr(opened) and "cm²/s" in opened._repr_html_() and isinstance(opened.plot(), Figure)
    assert " pc" in repr(replicate.estimate(energy="40 PeV", b_rms="4 uG", lc="30 pc", eta=0.5))


@pytest.mark.parametrize("length", [{"lc": "0.747 au"}, {"unit_length": "1 au"}])
def test_a_slabs_correlation_length_is_its_integral_scale(length):
    """22.4 GV in 5 nT is 0.1 au."""
    slab = SlabAnd2D(0.2, 1, BendOver(q=0))
    result = replicate.simulate(rigidity="22.424 GV", b_rms="5 nT", field=slab, **length, **TINY)
    assert (result.parameters["rg"], result.correlation_length) == pytest.approx((0.1, 0.747), rel=1e-3)


def test_a_sweep_takes_rows_a_frame_or_a_file(tmp_path):
    rows = [{"rg": 0.3, "eta": 0.5, **TINY}, {"rg": 0.4, "eta": 0.5, "gamma": 1.5, **TINY}]
    table = replicate.sweep(rows, out=tmp_path / "scan")
    pd.DataFrame(rows).to_csv(tmp_path / "rows.csv", index=False)
    for same in (pd.DataFrame(rows), tmp_path / "rows.csv"):
        pd.testing.assert_frame_equal(replicate.sweep(same, out=tmp_path / "scan"), table, check_like=True)
    assert list(table.rg_over_lc) == [0.3, 0.4] and len(list((tmp_path / "scan").glob("*.h5"))) == 2
    assert replicate.sweep([{"rg": 0.3, "field": Isotropic(0.5), **TINY}]).lambda_par[0] == table.lambda_par[0]


def test_a_column_in_lc_stays_in_lc_with_a_table(tmp_path):
    (tmp_path / "e.txt").write_text("k E\n0.1 1\n100 1e-5\n")
    (tmp_path / "rows.csv").write_text("rg/Lc,eta,spectrum,particles,t_max\n0.3,0.5,e.txt,16,300\n")
    table = replicate.sweep(tmp_path / "rows.csv")
    assert table.rg_over_lc[0] == pytest.approx(0.3) and table.rg[0] > 3


@pytest.mark.slow
def test_a_type_checker_catches_a_misspelling(tmp_path):
    calls = "simulate(0.3, 0.5, particles=4).lambda_par", "simulate(0.3, 0.5, particls=4)", "Isotropic(0.5, helicty=1)"
    (tmp_path / "user.py").write_text("\n".join(["import replicate", *(f"replicate.{call}" for call in calls)]))
    checked = shell(sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "user.py", ok=False).stdout
    assert [line.split(":")[1] for line in checked.splitlines() if ": error" in line] == ["3", "4"]
