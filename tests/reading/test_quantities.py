"""Numbers and units are read as they were meant, or refused."""

import numpy as np
import pytest
import unyt
from astropy import units as u
from astropy.table import Column, MaskedColumn
from hypothesis import given
from hypothesis import strategies as st

import replicate
from replicate import ReplicateError
from replicate.analysis.bias import biases
from replicate.api import wording
from replicate.reading.numbers import read_number
from replicate.reading.quantities import ENERGY, FIELD, LENGTH, RIGIDITY, SPEED, TIME, quantity
from replicate.runs.request import read_request


@pytest.mark.parametrize(
    ("text", "value"),
    {
        **{"10⁶": 1e6, "10⁻³": 1e-3, "3×10^6": 3e6, "8.9 x 10**-3": 8.9e-3, "10^{-2}": 0.01, "10^0.5": 10**0.5},
        **{"5/3": 5 / 3, "½": 0.5, "50 %": 0.5, "1d-3": 1e-3, "−2": -2, "１２": 12, "1 000 000": 1e6, "1,000,000": 1e6},
    }.items(),
)
def test_numbers(text, value):
    assert read_number(text, "x") == value


@pytest.mark.parametrize(
    "text", ["1 5", "0. 5", "1½", "1 1/2", "10₂", "①", "1/0", "1e3e3", "5/3/24", "1,000", "9^9999", ""]
)
def test_what_is_not_one_number(text):
    with pytest.raises(ReplicateError, match="x is"):
        read_number(text, "x")


@given(st.floats(1e-30, 1e30))
def test_any_float_comes_back(value):
    assert read_number(repr(value), "x") == value and quantity(f"{value!r}V", RIGIDITY).value == value


@pytest.mark.parametrize(
    ("text", "kind", "meant"),
    [
        ("10⁶ GV", RIGIDITY, 1 * u.PV),
        ("10^13 V", RIGIDITY, 10 * u.TV),
        ("10 TV/c", RIGIDITY, 10 * u.TV),
        ("1EV", RIGIDITY, 1e18 * u.V),
        ("5 millivolts", RIGIDITY, 5 * u.mV),
        ("5 Megavolt", RIGIDITY, 5 * u.MV),
        ("1e3eV", ENERGY, 1 * u.keV),
        ("2 gev", ENERGY, 2 * u.GeV),
        ("1 milliparsec", LENGTH, 1e-3 * u.pc),
        ("1 Mpc", LENGTH, 1e6 * u.pc),
        ("1 AU", LENGTH, 1 * u.au),
        ("1 Mm", LENGTH, 1e6 * u.m),
        ("3 light years", LENGTH, 3 * u.lyr),
        ("1 megagauss", FIELD, 1e6 * u.G),
        ("1 pT", FIELD, 1e-12 * u.T),
        ("2 km s⁻¹", SPEED, 2 * u.km / u.s),
        ("2 ms", TIME, 2e-3 * u.s),
    ],
)
def test_quantities(text, kind, meant):
    assert u.isclose(quantity(text, kind), meant, rtol=1e-12)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("1 mpc", LENGTH, "megaparsec.*milliparsec"),
        ("1 MPC", LENGTH, "Mpc.*mpc"),
        ("1 mV", RIGIDITY, "MV.*mV"),
        ("1 pV", RIGIDITY, "PV.*pV"),
        ("1 ev", RIGIDITY, "EV.*eV"),
        ("1 MG", FIELD, "MG.*mG"),
        ("1 myr", TIME, "Myr.*myr"),
        ("1 mev", ENERGY, "MeV.*meV"),
        ("1 GeV/c", RIGIDITY, "Cannot read"),
        ("1 GeV/c", ENERGY, "Cannot read"),
        ("30 2 pc", LENGTH, "give a number"),
        ("30 pc²", LENGTH, "not a length"),
    ],
)
def test_doubtful_quantities_are_refused(text, kind, cause):
    with pytest.raises(ReplicateError, match=cause):
        quantity(text, kind)


def test_numpy_and_astropy_values():
    given_ = {"rg": 9 * u.pc / (0.03 * u.kpc), "eta": 50 * u.percent, "gamma": "3/2", "particles": np.int32(64)}
    assert read_request(**given_, seed=np.array(7), rotate=np.False_) == read_request(
        rg=0.3, eta=0.5, gamma=1.5, particles=64, seed=7, rotate=False
    )
    assert replicate.simulate(**given_, large_levels=0, workers=np.int64(1)).lambda_par > 0
    columns = replicate.estimate(
        Column([1, 2], unit="PV"), Column([4, 4], unit="uG"), "30 pc", Column([20, 50], unit="%")
    )
    plain = replicate.estimate([1, 2] * u.PV, "4 uG", "30 pc", [0.2, 0.5])
    assert u.allclose(columns.kappa_perp, plain.kappa_perp)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rg": 3 * u.pc}, "rg is in pc"),
        ({"eta": True}, "give a number"),
        ({"rg": [0.1, 0.2]}, "several values"),
        ({"rg": MaskedColumn([1.0], mask=[True])}, "masked"),
        ({"literal": "maybe"}, "true or false"),
    ],
)
def test_values_that_are_not_one_pure_number(options, cause):
    with pytest.raises(ReplicateError, match=cause):
        read_request(**{"rg": 0.3, "eta": 0.5, **options})


def test_yts_quantities_are_converted_or_refused():
    given = {"energy": 1e15 * unyt.eV, "b_rms": 0.4 * unyt.nT, "lc": 0.03 * unyt.kpc, "t_max": 3 * unyt.kpc}
    run = read_request(eta=50 * unyt.percent, **given).parameters
    assert (run.rg, run.field.eta, run.sampling.t_max) == pytest.approx((1.081 / 4 / 30, 0.5, 100), rel=1e-3)
    for name in ("rg", "eta", "t_max", "particles"):
        with pytest.raises(ReplicateError, match=f"{name} is in pc"):
            read_request(**{"rg": 1, "eta": 0.5, name: 1 * unyt.pc})


def test_answers_are_in_the_users_units():
    physical = read_request(eta=0.5, energy="10 GeV", b_rms="5 nT", lc="0.02 au").physical
    assert str(physical).endswith("Brms = 5 nT, Lc = 0.02 au")
    summary = {"lambda_par_pc": u.au.to("pc"), "lambda_par_err_pc": u.au.to("pc") / 4}
    assert wording.number(summary, "lambda_par_pc", physical) == "1.00 ± 0.25"


def test_lc_with_a_bend_over_spectrum_has_a_note():
    given = {"eta": 0.5, "energy": "10 PeV", "b_rms": "4 uG", "spectrum": "bend-over"}
    (note,) = read_request(**given, lc="30 pc").physical.notes
    assert "twice CRPropa's" in note and "unit_length" in note
    assert not read_request(**given, unit_length="30 pc").physical.notes


def test_a_steep_spectrum_is_pointed_to_a_table():
    with pytest.raises(ReplicateError, match="between 1 and 2. A table"):
        replicate.BendOver(gamma=2)


def test_field_lines_from_one_point_are_not_trusted():
    lines = read_request(eta=0.5, solver="field-line", start="point").parameters
    assert any("only 32 lines" in warning for warning in biases(lines))


@pytest.mark.short_run
def test_an_electron_drifts_the_other_way():
    given = {"eta": 0.1, "rigidity": "100 PV", "b_rms": "4 uG", "lc": "30 pc", "particles": 64, "modes": 96}
    positron, electron = (
        replicate.simulate(**given, field="harmonic", particle=name).physical for name in ("positron", "electron")
    )
    assert electron.kappa_drift == -positron.kappa_drift < 0 < electron.kappa_drift_err
