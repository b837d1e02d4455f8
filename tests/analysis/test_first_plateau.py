from dataclasses import replace

import numpy as np
import pytest
from support.commands import ROOT

from replicate.analysis.first_plateau import excess, excess_on_field_lines, first_plateau
from replicate.paper import entries
from replicate.paper.workspace import Workspace


def test_the_plateau_of_an_exponential_correlation_is_its_mean_free_path():
    run = Workspace(ROOT).load(entries.lowest_long_run(0.5, 5 / 3))
    lag = run.moments["lag"]
    for path in (0.01, 0.3):
        squares = 2 * path / 3 * (lag + path * np.expm1(-lag / path))
        made_up = replace(run, moments=run.moments | {"msd_par": np.array([squares, squares])})
        assert first_plateau(made_up).value == pytest.approx(path, rel=1e-3)


def test_the_limit_of_the_excess_agrees_with_sampled_fields():
    field = np.random.default_rng(0).normal(0, np.sqrt(0.5 / 3), (3, 400_000)) + [[0], [0], [np.sqrt(0.5)]]
    squared = np.sum(field**2, axis=0)
    local = squared ** (5 / 6)
    sampled = np.mean(local * field[2] ** 2 / squared) * np.mean(squared / local) / 0.5
    assert excess_on_field_lines(0.5, 5 / 3) == pytest.approx(sampled, rel=5e-3)
    assert excess_on_field_lines(0.8, 2) == pytest.approx(1 + 0.8 / 3 / 0.2)


def test_no_measured_excess_passes_its_limit():
    data = Workspace(ROOT)
    for spec in (spec for spec in entries.LONG if spec.eta < 1 and spec.rg < 0.01):
        found = excess(data.load(spec))
        assert found.value - 3 * found.error < excess_on_field_lines(spec.eta, entries.gamma_of(spec)), spec.name
