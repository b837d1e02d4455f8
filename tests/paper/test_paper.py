"""The fits, the verdicts and the check."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.commands import ROOT

from replicate.analysis.fits import fit_correlation_decay, fit_power_law
from replicate.analysis.plateau import gaussian_plateau
from replicate.analysis.statistics import Measured, propagate
from replicate.analysis.tables import published_tables, with_eta_fits
from replicate.paper import half_plane
from replicate.paper.cells import BY_ETA, HALF_PLANE, TABLE_1, TABLE_2
from replicate.paper.formats import with_error
from replicate.paper.numbers import galactic
from replicate.paper.tables.table_comparison import comparisons
from replicate.paper.verdicts import CAUSES, STUDY, UNEXPLAINED, WORDING, arithmetic, compare
from replicate.paper.workspace import Workspace
from replicate.pipeline import check


@pytest.fixture(scope="module")
def data():
    return Workspace(ROOT)


def test_the_published_table_1_gives_the_published_table_2():
    published = published_tables()
    fitted = with_eta_fits(published.cells, published.fits)
    for column in ("lambda_0_par", "lambda_0_perp"):
        np.testing.assert_allclose(fitted[column], published.fits[column], rtol=0.002)


def test_our_tables_have_the_published_rows_and_columns():
    assert (len(TABLE_1), len(TABLE_2)) == (58, 8)
    for name, keys in (("table1.csv", ["rg_over_lc", "eta"]), ("table2.csv", ["rg_over_lc"])):
        ours, theirs = (pd.read_csv(ROOT / folder / name) for folder in ("tables", "data/published"))
        assert list(ours.columns) == list(theirs.columns)
        np.testing.assert_allclose(ours[keys], theirs[keys])


def test_a_power_law_and_its_error():
    x = np.geomspace(0.1, 10, 5)
    fit = fit_power_law(x, Measured(3 * x**0.4, 0.06 * x**0.4))
    assert (fit.slope.value, fit.at_pivot.value) == pytest.approx((0.4, 3))
    assert fit.slope.error == pytest.approx(0.02 / np.linalg.norm(np.log(x)), rel=1e-4)


def test_errors_propagate():
    assert propagate(lambda a, b: a * b, Measured(2, 0.03), Measured(5, 0.1)) == pytest.approx((10, 0.25))


def test_the_decay_fit_recovers_an_exponential(data):
    run = data.load(BY_ETA[2])
    exact = np.where(run.moments["lag"] > 0, 0.7 * np.exp(-run.moments["lag"] / 2), 1)
    amplitude, decay = fit_correlation_decay(replace(run, moments=run.moments | {"vacf_par": np.tile(exact, (4, 1))}))
    assert (amplitude.value, decay.value) == pytest.approx((0.7, 2), rel=0.005)


def test_the_plateau_has_its_limits():
    assert gaussian_plateau(1) == pytest.approx(1 / 3, abs=2e-5)
    assert gaussian_plateau(0.003) == pytest.approx(1 - 2 * 0.003 / 3, abs=1e-5)


def test_transitions_are_where_the_times_are_equal():
    """The paper's region is 100 Lc, its flow 2 km/s, and its cooling time 1e7 Lc/c at rg = 1e-8."""
    advection, cooling = (galactic.transition(process, 0.02, 0.4) for process in ("advection", "cooling"))
    escape_times = [100**2 / (2 * 0.02 / 3 * (rg / 3e-3) ** 0.4) for rg in (advection, cooling)]
    assert escape_times == pytest.approx([100 / (2 / 3e5), 1e7 * 1e-8 / cooling])


@pytest.mark.parametrize(
    ("distance", "verdict"), [(0.169, "agrees"), (-0.171, "tension"), (0.299, "tension"), (-0.301, "differs")]
)
def test_verdict_bounds(distance, verdict):
    ours = Measured(1, 0.03).times(math.exp(distance))
    assert compare("simulated", "", "", ours, Measured(1, 0.04)).verdict == verdict


@pytest.mark.parametrize(
    ("ours", "printed", "verdict"),
    [
        (0.2704, "0.270", "agrees"),
        (0.2706, "0.270", "differs"),
        (3.4e-6, "3e-6", "agrees"),
        (9e-5, "10^-4", "agrees"),
        (3e-5, "10^-4", "differs"),
    ],
)
def test_arithmetic_matches_to_the_digits_printed(ours, printed, verdict):
    assert arithmetic("", "", ours, printed).verdict == verdict


@pytest.mark.parametrize(
    ("pair", "text"),
    [((1.2345, 0.0123), "1.234 ± 0.012"), ((3996, 520), "4000 ± 520"), ((1.5e29, 3e27), "(1.500 ± 0.030)e29")],
)
def test_numbers_are_rounded_to_their_errors(pair, text):
    assert with_error(Measured(*pair)) == text


def test_the_check_fails_on_what_it_should(data):
    rows, known = comparisons(data), check.known_differences()
    assert not list(check.faults(rows, known))
    assert set(known) == {row.quantity for row in rows if row.verdict == "differs"}
    assert len({row.quantity for row in rows}) == len(rows)

    cell, excused = rows[0], next(row for row in rows if row.quantity in known)
    for wrong, fault in (
        (compare("simulated", cell.source, cell.quantity, cell.ours.times(1.5), cell.published), "differs"),
        (replace(cell, ours=Measured(math.nan, math.nan)), "missing"),
        (replace(cell, converged=False), "not converged"),
        (replace(cell, ours=Measured(1, 0.031)), "above 3%"),
        (
            replace(excused, ours=Measured(excused.ours.value + 3 * excused.ours.error, excused.ours.error)),
            "known difference",
        ),
    ):
        (found,) = check.faults([wrong], known)
        assert fault in found


def test_every_number_that_does_not_agree_has_a_cause(data):
    rows = {row.quantity: row for row in comparisons(data)}
    assert all((row.cause in CAUSES) == (row.verdict != "agrees") for row in rows.values())
    assert rows["lambda_perp at rg=0.0267 eta=0.2"].cause == STUDY and rows["fitted A at eta=0.8"].cause == UNEXPLAINED
    assert rows["slope of lambda_perp for 0.01<rg<1 at eta=0.8"].cause == WORDING


def test_the_half_plane_stays_out_of_the_tables_and_shares_no_seed(data):
    half, isotropic = ([data.load(spec).parameters for spec in specs] for specs in (HALF_PLANE, TABLE_1 + TABLE_2))
    assert [{run.generator.plane_power for run in runs} for runs in (half, isotropic)] == [{0.5}, {1}]
    assert len({run.sampling.seed for run in half + isotropic}) == 55 + 66
    assert len(set(half_plane.TRIAL) & {(run.rg, run.field.eta) for run in half}) == 15
    assert list(pd.read_csv(ROOT / "tables/half-plane.csv")) == list(pd.read_csv(ROOT / "tables/table1.csv"))
