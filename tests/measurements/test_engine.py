"""What holds for every measurement: on each backend, in a run that doubles, and however the work is split."""

import sys

import numpy as np
import pytest
from support import cupy_on_host

import replicate
from replicate.execution.ledger import Ledger
from replicate.execution.resources import CACHE_BYTES
from replicate.execution.work import Job
from replicate.runs.work_units import WorkUnit

pytestmark = pytest.mark.short_run

WAVES = {"generator": "harmonic", "modes": 8, "levels": 1, "smooth": True, "dt": 0.05, "workers": 1}
BOTH = {"measure": "pitch-angle, displacements", "t_max": 12.8, "t_limit": 12.8, "doublings": 1}
RUNS = {
    "particles": lambda **given: replicate.simulate(0.5, 0.5, **WAVES | BOTH | given),
    "lines": lambda **given: replicate.simulate(eta=0.5, solver="field-line", t_max=12.8, **WAVES | given),
    "escape": lambda **given: replicate.escape(0.5, 0.5, region="sphere", size=1, t_max=3.2, **WAVES | given),
}


@pytest.fixture
def cupy(monkeypatch):
    monkeypatch.setitem(sys.modules, "cupy", cupy_on_host)
    for log in ("calls", "launches", "downloads"):
        monkeypatch.setattr(cupy_on_host, log, [])
    return cupy_on_host


@pytest.mark.parametrize("backend", ["numpy", "cuda"])
@pytest.mark.parametrize("kind", ["particles", "escape"])
def test_every_backend_gives_the_same(cupy, kind, backend):
    found, on_cpu = (RUNS[kind](particles=25, realisations=3, backend=name)._run.moments for name in (backend, "cpu"))
    assert found.keys() == on_cpu.keys()
    for name, values in on_cpu.items():  # rounding may move a sample into the next bin
        assert np.isclose(found[name], values, rtol=2e-3, atol=2e-3, equal_nan=True).mean() > 0.98, name


@pytest.mark.parametrize("kind", RUNS)
def test_a_gpu_s_calls_do_not_grow_with_the_units_and_it_keeps_its_samples(cupy, kind):
    each = []
    for realisations in (2, 16):
        for log in (cupy.calls, cupy.launches, cupy.downloads):
            log.clear()
        RUNS[kind](particles=32, realisations=realisations, backend="cuda")
        each.append(len(cupy.calls) / len(cupy.launches))
        assert len(cupy.downloads) < 20
    assert each[1] < 1.2 * each[0]


def test_measuring_more_leaves_the_other_bits_alone_and_survives_any_pause():
    more, plain = (
        RUNS["particles"](particles=8, realisations=2, measure=names)._run for names in (BOTH["measure"], [])
    )
    assert len(more.moments) == len(plain.moments) + 5
    np.testing.assert_equal({name: more.moments[name] for name in plain.moments}, plain.moments)
    unit, state = WorkUnit(1, 0, 4), None
    while state is None or state.steps_done < 512:
        job = Job(more.parameters, "cpu", {unit: state})
        job.work(0)
        state = job.states()[unit]
    for name in ("pitch_angle_sums", "displacement_counts"):
        np.testing.assert_array_equal(getattr(state, name).astype("f4"), more.moments[name][1])


def test_a_run_keeps_only_sums_of_its_finished_units(monkeypatch):
    """A growing run saves each particle's history, which must not stay in memory."""
    held, results = [], Ledger.results

    def weighed(self):
        held.append(sum(np.asarray(a).nbytes for state in self._finished.values() for a in vars(state).values()))
        return results(self)

    monkeypatch.setattr(Ledger, "results", weighed)
    for particles in (4, 256):
        RUNS["particles"](particles=particles, realisations=2, keep=0)
    assert 0 < held[0] == held[-1] < CACHE_BYTES
