"""The backend cuda against the CPU. `make test-gpu` runs this on a real device, and otherwise it uses the stand-in.

Most runs are smooth, and too short for chaos to part the two, so all that they store can be compared.
"""

import os
import sys
from functools import partial

import numpy as np
import pytest
from support import cupy_on_host
from support.commands import arrays
from support.physics import KINDS_AND_METHODS, assert_follows_numpy, turbulent_cube

import replicate
from replicate.transport.cuda_backend import CudaTracer, device_bytes

pytestmark = pytest.mark.short_run

ON_A_DEVICE = bool(os.environ.get("REPLICATE_NEEDS_GPU"))
SHORT = {"particles": 150, "realisations": 2, "dt": 0.01, "t_max": 0.64, "tolerance": 1e-6, "smooth": True}
GRIDS = {"eta": 0.5, "levels": 4, "large_levels": 1}
WAVES = {"eta": 0.5, "generator": "harmonic", "modes": 8, "levels": 1}
SNAPSHOT = {"field_file": turbulent_cube(), "box": 8, "subgrid": True, "levels": 4}
RUNS = {
    "boris": partial(replicate.simulate, 0.5, **GRIDS),
    "dopri5": partial(replicate.simulate, 0.5, solver="dopri5", **GRIDS),
    "field lines": partial(replicate.simulate, solver="field-line", **GRIDS),
    "unit field lines": partial(replicate.simulate, solver="unit-field-line", **GRIDS),
    "guiding centres": partial(replicate.simulate, 4, **WAVES),
    "snapshot": partial(replicate.simulate, 0.5, **SNAPSHOT),
    "growing": partial(replicate.simulate, 0.5, t_limit=2.56, **WAVES),
    "growing field lines": partial(replicate.simulate, solver="field-line", t_limit=1.28, doublings=1, **WAVES),
    "measurements": partial(replicate.simulate, 0.5, measure="pitch-angle, displacements", t_limit=1.28, **WAVES),
    "escape": partial(replicate.escape, 0.5, region="sphere", size=0.3, **WAVES),
}
LONGER = {"guiding centres": {"t_max": 20}, "growing field lines": {"t_max": 1.28}}


@pytest.fixture(autouse=True)
def _device(monkeypatch):
    if not ON_A_DEVICE:
        monkeypatch.setitem(sys.modules, "cupy", cupy_on_host)
    device_bytes()


def assert_alike(on_gpu, on_cpu):
    on_gpu, on_cpu = arrays(on_gpu), arrays(on_cpu)
    assert on_gpu.keys() == on_cpu.keys()
    for name, expected in on_cpu.items():
        close = np.isclose(on_gpu[name], expected, rtol=1e-4, atol=1e-6, equal_nan=True)
        # A device's rounding may move a sample into the next bin, or change an adaptive step.
        assert close.all() or (ON_A_DEVICE and np.isclose(on_gpu[name], expected, 2e-3, 2e-3, True).mean() > 0.98), name


@pytest.mark.parametrize(("kind", "method"), KINDS_AND_METHODS)
def test_kernel_follows_numpy(kind, method):
    assert_follows_numpy(CudaTracer, kind, method)


@pytest.mark.parametrize("name", RUNS)
def test_a_run_writes_the_same_file_as_on_the_cpu(name, tmp_path):
    options = SHORT | LONGER.get(name, {})
    found, _ = (RUNS[name](**options, backend=backend, out=tmp_path / backend) for backend in ("cuda", "cpu"))
    assert_alike(tmp_path / "cuda", tmp_path / "cpu")
    assert bool(found.parameters.get("doublings")) == ("t_limit" in RUNS[name].keywords)
    assert ("moments/msd_centre" in arrays(tmp_path / "cuda")) == (name == "guiding centres")


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [("boris", "cuda", "cpu"), ("boris", "cpu", "cuda"), ("measurements", "cuda", "cuda"), ("escape", "cuda", "cuda")],
)
def test_an_interrupted_run_resumes(name, first, second, tmp_path, monkeypatch, caplog):
    run, reports = partial(RUNS[name], **SHORT, workers=1), []

    def stop_half_way(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("replicate.execution.local._SLICE_SECONDS", 0)
        patch.setattr("replicate.execution.ledger.Ledger.save_is_due", lambda *_: True)
        run(backend=first, out=tmp_path / "resumed", progress=stop_half_way)
    resumed = run(backend=second, out=tmp_path / "resumed", progress=lambda *both: reports.append(both))
    assert reports[0][0] > reports[0][1] / 2 and (f"what {first} began" in caplog.text) == (first != second)
    assert resumed._run.provenance["backend"] == "+".join(sorted({first, second}))
    run(backend="cpu", out=tmp_path / "unbroken")
    assert_alike(tmp_path / "resumed", tmp_path / "unbroken")


@pytest.mark.parametrize(
    ("run", "on_the_stand_in", "names"),
    [
        ({"rg": 0.089, "particles": 8192}, {"rg": 0.5, "particles": 32}, ("lambda_par", "lambda_perp")),
        ({"solver": "field-line", "dt": 0.02}, {"dt": 0.5, "tolerance": 0.1, "particles": 8}, ("kappa_fl_s",)),
    ],
    ids=["particles", "field lines"],
)
def test_a_whole_run_agrees_with_the_cpu(run, on_the_stand_in, names):
    options = GRIDS | run | ({} if ON_A_DEVICE else on_the_stand_in)
    gpu, cpu = (replicate.simulate(backend=backend, **options).summary() for backend in ("cuda", "cpu"))
    for name in names:
        assert abs(gpu[name] - cpu[name]) < 4 * np.hypot(gpu[f"{name}_err"], cpu[f"{name}_err"])
