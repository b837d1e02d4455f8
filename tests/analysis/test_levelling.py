"""A run in a user's field finds its own length, and is converged only on evidence."""

import logging
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtr, stdtrit
from support.commands import arrays, assert_same_arrays

import replicate
from replicate.analysis.asymptotic import mean_free_path
from replicate.analysis.convergence import warnings
from replicate.analysis.statistics import student
from replicate.runs.defaults import choose_parameters
from replicate.runs.moments import Run
from replicate.storage.files import read_run

BEND = {"rg": 0.3, "eta": 0.5, "spectrum": "bend-over", "large_levels": 0}
GROWS = {**BEND, "particles": 128, "t_max": 20, "t_limit": 1e5}


def made_up(correction, noise=1e-3, t_max=1e5, **field):
    """A run in which κ⊥ is 0.05, but for a `correction` of ⟨Δx²⟩/0.1, and the groups scatter at each lag."""
    parameters = choose_parameters(**BEND | field, t_max=t_max, particles=128)
    lag = np.insert(np.geomspace(1, t_max, 200), 0, 0)
    scatter = 1 + noise * np.random.default_rng(0).standard_normal((8, len(lag)))
    squares = {"msd_par": 2 * lag * scatter, "msd_perp": 0.1 * (lag + correction(lag)) * scatter}
    return Run(parameters, {"lag": lag, **squares}, {})


def test_a_plateau_is_found_and_read():
    run = made_up(lambda t: 100 * -np.expm1(-t / 100))
    assert not warnings(run) and mean_free_path(run, "perp").value == pytest.approx(0.15, rel=0.01)


def test_a_slow_drift_is_no_plateau():
    assert "d⊥ has not levelled off" in warnings(made_up(lambda t: 20 * t**0.8))[0]


def test_an_early_plateau_does_not_count_if_later_windows_leave_it():
    assert "d⊥ has not levelled off" in warnings(made_up(lambda t: t**3 / 1e10))[0]


def test_noise_is_no_plateau():
    assert "too few" in warnings(made_up(lambda t: 0, noise=0.3))[0]


def test_a_ledge_below_the_longest_waves_is_no_plateau():
    humps = {
        "spectrum": "table",
        "spectrum_table": ((0.002, 200), (0.004, 200), (0.005, 1e-4), (2, 1e-4), (3, 1), (300, 5e-4)),
    }
    assert "not yet crossed the longest waves" in warnings(made_up(lambda t: 0, **humps))[0]
    assert not warnings(made_up(lambda t: 0, t_max=1e7, **humps))


def test_a_chosen_window_is_held_to_the_plateau():
    run = made_up(lambda t: 100 * -np.expm1(-t / 100), t_max=8e4, settling_par=50, settling_perp=1e4)
    assert not warnings(run)
    early = replace(run, parameters=run.parameters.changed(settling_par=None, settling_perp=50))
    assert "settling_perp reads d⊥ where it is +" in warnings(early)[0]


@pytest.mark.parametrize("sigmas", [2, 3])
@pytest.mark.parametrize("blocks", [5, 8, 32])
def test_students_factor(sigmas, blocks):
    assert student(sigmas, blocks) == pytest.approx(stdtrit(blocks - 1, ndtr(sigmas)), rel=0.02)


def test_it_grows_says_why_and_does_not_depend_on_workers_or_interruptions(tmp_path, caplog):
    with caplog.at_level(logging.WARNING):
        whole = replicate.simulate(**GROWS, out=tmp_path / "whole.h5", workers=1)
    assert whole.converged and whole.parameters["doublings"] >= 3 and "often enough to diffuse. Going on" in caplog.text
    reports = []

    def stop_late(done, total):
        reports.append(done)
        if done > 0.7 * whole.summary()["particle_steps"]:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        replicate.simulate(**GROWS, out=tmp_path / "cut.h5", workers=2, progress=stop_late)
    assert reports == sorted(reports)  # no work is done twice
    resumed = []
    replicate.simulate(**GROWS, out=tmp_path / "cut.h5", workers=3, progress=lambda done, _: resumed.append(done))
    assert resumed[0] >= whole.summary()["particle_steps"] / 2
    assert_same_arrays(tmp_path / "whole.h5", tmp_path / "cut.h5")
    replicate.simulate(**whole.parameters, out=tmp_path / "direct.h5")
    assert_same_arrays(tmp_path / "whole.h5", tmp_path / "direct.h5")
    assert replicate.simulate(**GROWS, out=tmp_path / "whole.h5", progress=pytest.fail).lambda_par == whole.lambda_par


@pytest.mark.short_run
@pytest.mark.parametrize("more", [{}, {"origins": "first"}, {"solver": "field-line", "dt": 0.02, "levels": 3}])
def test_the_moments_of_a_doubled_run_are_averages_over_its_trajectories(more, tmp_path):
    """The lags of the last doubling have only the origins that are stored, and the others are close to that."""
    sampling = {"particles": 32, "realisations": 2, "t_max": 640, "t_limit": 640, "doublings": 5}
    result = replicate.simulate(**BEND | more | sampling, out=tmp_path / "run.h5")
    moments, paths = read_run(tmp_path / "run.h5").moments, result.trajectories(slice(16))
    assert len(paths["time"]) == 257 and np.allclose(moments["speed"], 1, atol=0.5)
    for lag, tolerance in ((-1, 1e-6), (-4, 1e-6), (-19, 1e-6 if "origins" in more else 0.02)):
        (apart,) = np.flatnonzero(np.isclose(paths["time"], moments["lag"][lag]))
        moved = (paths["position"][:, apart:] - paths["position"][:, :-apart])[:, : 1 if "origins" in more else None]
        assert moments["msd_perp"][0, lag] == pytest.approx(np.mean(moved[..., :2] ** 2), rel=tolerance)


@pytest.mark.slow
def test_the_passages_of_lines_that_have_doubled():
    lines = {"rg": None, "solver": "field-line", "dt": 0.05, "tolerance": 1e-4, "levels": 5, "particles": 256}
    grown, fixed = (
        replicate.simulate(**BEND | lines | length) for length in ({"t_max": 20, "t_limit": 1e4}, {"t_max": 2000})
    )
    assert grown.parameters["doublings"] >= 2
    assert abs(grown.kappa_fl_z - fixed.kappa_fl_z) < 3 * np.hypot(grown.kappa_fl_z_err, fixed.kappa_fl_z_err)


def test_it_stops_at_its_limit():
    with pytest.warns(replicate.ReplicateWarning, match="t_limit = 100 is too short.*would go on, and take up to"):
        short = replicate.simulate(**GROWS | {"t_limit": 100})
    assert not short.converged and short.parameters["t_max"] == 80


@pytest.mark.filterwarnings("ignore::replicate.ReplicateWarning")
def test_a_field_with_ballistic_channels_does_not_converge():
    x, y, z = np.meshgrid(*[np.linspace(0, 2 * np.pi, 16, endpoint=False)] * 3, indexing="ij")
    abc = replicate.Snapshot([np.sin(z) + np.cos(y), np.sin(x) + np.cos(z), np.sin(y) + np.cos(x)], box=1)
    assert "may not be diffusive" in replicate.simulate(0.1, field=abc, particles=256, t_limit=2000).warnings[0]


def test_too_few_particles_stop_with_a_warning():
    with pytest.warns(replicate.ReplicateWarning, match="too few.*use more realisations"):
        result = replicate.simulate(**BEND, particles=2)
    assert result.parameters["t_max"] < result.parameters["t_limit"] / 4


def test_a_request_needs_no_simulation_to_name_its_run(monkeypatch):
    monkeypatch.setattr("replicate.runs.parameters.Parameters.make_field", pytest.fail)
    first = choose_parameters(**BEND)
    assert first.grows and first.fingerprint() == choose_parameters(**BEND, t_limit=1e9).fingerprint()


def test_an_accuracy_in_a_users_field_can_be_tightened(tmp_path):
    out = tmp_path / "run.h5"
    first = replicate.simulate(**BEND, particles=128, out=out)
    before = arrays(out)["moments/msd_par"]
    second = replicate.simulate(**BEND, error=0.04, out=out)
    assert second.converged and second.lambda_perp_err <= 0.04 * second.lambda_perp < first.lambda_perp_err
    assert second.parameters["t_max"] == first.parameters["t_max"]
    np.testing.assert_array_equal(arrays(out)["moments/msd_par"][:8], before)
