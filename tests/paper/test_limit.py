"""The forms of λ⊥/λ∥ at low rigidity, and the runs that test them."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit
from support.commands import ROOT

from replicate.analysis.asymptotic import mean_free_path
from replicate.analysis.convergence import foreseen, warnings
from replicate.paper import limit
from replicate.paper import limit_plan as plan
from replicate.paper.ratio_forms import CONSTANT, FORMS, POWER_LAW, TWO_TERMS, UPPER_ENDS, Candidate
from replicate.paper.workspace import Workspace

RG = np.geomspace(1e-4, 0.09, 9)


@pytest.fixture(scope="module")
def data():
    return Workspace(ROOT)


@pytest.mark.parametrize(
    ("form", "rival", "model"),
    [(TWO_TERMS, POWER_LAW, lambda rg, a, b: a + b * np.cbrt(rg)), (POWER_LAW, CONSTANT, lambda rg, a, b: a * rg**b)],
)
def test_a_form_is_fitted_as_scipy_fits_it(form, rival, model):
    error = np.linspace(0.003, 0.001, 9) * model(RG, 1, 0.3)
    y = model(RG, 1, 0.3) + error * np.random.default_rng(0).standard_normal(9)
    best, covariance = curve_fit(model, RG, y, sigma=error, absolute_sigma=True)
    paths = {"lambda_par": 1.0, "lambda_par_err": 0.0, "lambda_perp": y, "lambda_perp_err": error}
    found, other = (
        Candidate.fitted(f, 0.1, pd.DataFrame({"rg_over_lc": RG, "eta": 1, **paths})) for f in (form, rival)
    )
    only_a = 1 if form is POWER_LAW else 0  # the rg at which the model is its first parameter
    assert found.at(only_a, 1) == pytest.approx((best[0], np.sqrt(covariance[0, 0])), rel=2e-3)
    assert found.holds and not other.holds


def test_forms_with_and_without_a_limit_both_pass(data):
    found = {(each.form, each.below): each for each in limit.kolmogorov_candidates(data)}
    assert set(found) == {(form, end) for form in FORMS for end in UPPER_ENDS}
    for key in ((TWO_TERMS, 0.1), (POWER_LAW, 0.003)):
        miss = limit.lowest_ratio(data).over(found[key].at(plan.LOWEST_RG, plan.ETA))
        assert found[key].holds and abs(miss.value - 1) < 2 * miss.error


def test_pooling_weights_every_realisation_alike(data):
    run = data.load(plan.KRAICHNAN[0])
    doubled = type(run)(run.parameters, run.moments | {"msd_perp": 2 * run.moments["msd_perp"]}, run.provenance)
    both = limit.pooled([run, doubled])
    assert (both.parameters.sampling.realisations, both.parameters.sampling.particles) == (64, 32768)
    assert mean_free_path(both, "perp").value == pytest.approx(1.5 * mean_free_path(run, "perp").value)


def test_the_new_runs_are_converged_and_tabulated(data):
    assert not any(foreseen(spec.parameters()) for spec in plan.QUEUE)
    assert not any(warnings(data.load(spec)) for spec in plan.KRAICHNAN)
    assert not warnings(limit.lowest_run(data))
    stored = pd.read_csv(ROOT / "tables/limit.csv")
    assert list(stored) == [*pd.read_csv(ROOT / "tables/table1.csv"), "gamma"]
    pd.testing.assert_frame_equal(stored, limit.new_cells(data), rtol=1e-3)
