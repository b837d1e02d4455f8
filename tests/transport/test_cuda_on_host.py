"""The CUDA entry points and the backend's own launch code, on the stand-in. test_gpu.py compares results."""

import gc
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import numpy as np
import pytest
from support import cupy_on_host
from support.commands import ROOT, assert_same_arrays, error_line, shell
from support.physics import FIELDS, assert_follows_numpy, field_of, motion, particles, turbulent_cube

import replicate
from replicate.execution.resources import backend_for, field_bytes, job_size, particle_bytes
from replicate.execution.work import Job
from replicate.runs.defaults import choose_parameters
from replicate.runs.work_units import WorkUnit
from replicate.transport import cuda_backend
from replicate.transport.backends import Backend
from replicate.transport.cuda_backend import THREADS_PER_BLOCK, CudaTracer
from replicate.transport.motion import Method, Particles

pytestmark = pytest.mark.short_run

# These have the levels of `field_of`, so that they need no kernels of their own.
GRIDS = {"levels": 4, "large_levels": 1}
CUBE = {"eta": None, "field_file": turbulent_cube(), "box": 8, "subgrid": True, "smooth": True, "levels": 4}


@pytest.fixture
def cupy(monkeypatch):
    monkeypatch.setitem(sys.modules, "cupy", cupy_on_host)
    for log in ("launches", "uploads", "pinned", "downloads", "freed_too_soon"):
        monkeypatch.setattr(cupy_on_host, log, [])
    yield cupy_on_host
    assert not cupy_on_host.freed_too_soon


def test_the_last_block_may_be_ragged(cupy):
    assert_follows_numpy(CudaTracer, "packed", Method.BORIS)
    assert 70 % THREADS_PER_BLOCK and cupy.launches == [("advance_particles", 2)]


@pytest.mark.parametrize("kind", FIELDS)
def test_sampling_a_transposed_array(cupy, kind):
    position = np.random.default_rng(0).uniform(-1e4, 1e4, (70, 3)).T
    found = CudaTracer(field_of(kind), motion()).field_at(cupy.asarray(position))
    np.testing.assert_allclose(
        cupy.asnumpy(found), field_of(kind)(position), atol=5e-4 if kind == "quick harmonic" else 2e-5
    )


def test_strided_particles_and_narrow_intervals(cupy):
    tracer, dense = CudaTracer(field_of("packed"), motion()), particles(xp=cupy)
    strided = Particles(
        *(cupy.DeviceArray(np.repeat(array, 2, axis=-1)[..., ::2]) for array in vars(particles()).values())
    )
    tracer.advance(dense, np.array([5, 40]))
    tracer.advance(strided, np.array([5, 0, 40], np.int32)[::2])
    np.testing.assert_array_equal(cupy.asnumpy(strided.position), cupy.asnumpy(dense.position))


def test_the_stand_in_catches_a_wrong_argument_type(cupy):
    tracer = CudaTracer(field_of("packed"), motion())
    tracer._motion = tuple(map(float, tracer._motion))
    with pytest.raises(AssertionError):
        tracer.advance(particles(xp=cupy), np.array([1]))


def test_all_particles_go_in_one_launch_and_stay_on_the_device(cupy):
    replicate.simulate(0.5, 0.5, particles=600, realisations=2, dt=0.01, t_max=0.64, backend="cuda", **GRIDS)
    assert {blocks for kernel, blocks in cupy.launches if kernel == "advance_particles"} == {10}  # all 600 at once
    assert sum(size > 1e6 for size in cupy.uploads) == 1  # both realisations' tiles
    assert len(cupy.downloads) < len(cupy.launches)


@pytest.mark.parametrize(
    "field", [GRIDS, {"field": "harmonic", "modes": 8}, {"slab_fraction": 0.5, "large_levels": 0}, CUBE]
)
def test_realisations_in_one_launch_keep_their_own_bits(cupy, field, tmp_path):
    options = {"eta": 0.5, "particles": 50, "realisations": 5, "levels": 4, "t_max": 8, "backend": "cuda", **field}
    replicate.simulate(0.5, out=tmp_path / "together", **options)
    together = len(cupy.launches)
    replicate.simulate(0.5, out=tmp_path / "apart", workers=5, **options)
    assert_same_arrays(tmp_path / "together", tmp_path / "apart")
    assert len(cupy.launches) > 4 * together


CROWDED = {"particles": 2048, "realisations": 2, "field": "harmonic", "modes": 8, "t_max": 8, "backend": "cuda"}


def leave_free(cupy, monkeypatch, free):
    gc.collect()
    monkeypatch.setattr(cupy, "taken_by_others", cupy.DEVICE_BYTES - cupy.used_bytes() - free)


@pytest.mark.parametrize("limit", ["another program", "CUPY_GPU_MEMORY_LIMIT"])
def test_launches_shrink_to_the_free_memory(cupy, limit, monkeypatch):
    alone = replicate.simulate(0.5, 0.5, **CROWDED)
    assert {blocks for _, blocks in cupy.launches} == {2048 // THREADS_PER_BLOCK}
    cupy.launches.clear()
    free = 500 * particle_bytes(alone._run.parameters)
    if limit == "another program":
        leave_free(cupy, monkeypatch, free)
    else:
        monkeypatch.setattr(cupy, "pool_limit", cupy.used_bytes() + free)
    assert replicate.simulate(0.5, 0.5, **CROWDED).lambda_par == pytest.approx(alone.lambda_par, rel=1e-9)
    assert {blocks for _, blocks in cupy.launches} == {256 // THREADS_PER_BLOCK}


def test_a_gpu_that_fills_up_stops_the_run_and_keeps_its_checkpoints(cupy, tmp_path, monkeypatch):
    monkeypatch.setattr("replicate.execution.local._SLICE_SECONDS", 0)
    monkeypatch.setattr("replicate.execution.ledger.Ledger.save_is_due", lambda *_: True)
    reports = []

    def fill_half_way(done, total):
        if done > total / 2:
            leave_free(cupy, monkeypatch, 0)

    with pytest.raises(replicate.ReplicateError, match="GPU is out of memory.*resume"):
        replicate.simulate(0.5, 0.5, out=tmp_path / "run.h5", progress=fill_half_way, **CROWDED)
    leave_free(cupy, monkeypatch, 0)
    with pytest.raises(replicate.ReplicateError, match="^The GPU is out of memory"):
        replicate.simulate(0.5, 0.5, out=tmp_path / "run.h5", **CROWDED)
    leave_free(cupy, monkeypatch, 1 << 30)
    replicate.simulate(0.5, 0.5, out=tmp_path / "run.h5", progress=lambda *both: reports.append(both), **CROWDED)
    replicate.simulate(0.5, 0.5, out=tmp_path / "unbroken.h5", **CROWDED)
    assert reports[0][0] > reports[0][1] / 2
    assert_same_arrays(tmp_path / "run.h5", tmp_path / "unbroken.h5")


@pytest.mark.parametrize(("status", "raised"), [(2, replicate.ReplicateError), (700, RuntimeError)])
def test_the_driver_may_run_out_of_memory_too(cupy, status, raised, monkeypatch):
    def refuse(**_):
        raise type("CUDADriverError", (RuntimeError,), {"status": status})

    monkeypatch.setattr(cupy, "RawModule", refuse)
    with pytest.raises(raised):
        replicate.simulate(0.5, 0.5, seed=status, **CROWDED)  # an earlier test's field may still be loaded


def test_a_cube_is_uploaded_in_pieces_without_pinned_memory(cupy, tmp_path, monkeypatch):
    options = {"particles": 8, "realisations": 2, "t_max": 4, "backend": "cuda", **CUBE}
    replicate.simulate(0.5, out=tmp_path / "whole", **options)
    cupy.uploads.clear()
    monkeypatch.setattr(cuda_backend, "UPLOAD_BYTES", 10_000)
    replicate.simulate(0.5, out=tmp_path / "pieces", **options)
    assert max(cupy.pinned) < max(cupy.uploads) == 10_000
    assert_same_arrays(tmp_path / "whole", tmp_path / "pieces")


def test_a_job_may_change_threads(cupy):
    parameters = choose_parameters(0.5, 0.5, particles=8, realisations=2, field="harmonic", modes=8, t_max=8)
    unit = WorkUnit(0, 0, 4)
    job = Job(parameters, "cuda", {unit: None})
    with ThreadPoolExecutor(1) as first, ThreadPoolExecutor(1) as second:
        started = first.submit(job.work, 0).result()
        assert second.submit(job.work, 60).result() > started
        assert second.submit(job.states).result()[unit].squares.any()
    assert not cupy.freed_too_soon


def test_the_stand_in_catches_a_block_that_is_freed_too_soon(cupy):
    def free_on_another_stream():
        array = cupy.zeros(4)
        cupy.cuda.Stream().use()
        array.copy()

    with ThreadPoolExecutor(1) as thread:
        thread.submit(free_on_another_stream).result()
    assert cupy.freed_too_soon.pop() == 32


@pytest.mark.parametrize(("count", "chosen"), [(4096, "cpu"), (800_000, "cuda")])
def test_auto_chooses_by_the_size_of_the_run(cupy, count, chosen):
    assert backend_for(choose_parameters(0.1, 0.5, particles=count), "auto").name == chosen


@pytest.mark.parametrize("gigabytes", [2, 8, 80])
def test_jobs_fill_a_gpu_and_fit_in_it(gigabytes):
    parameters = choose_parameters(8.9e-5, 0.5, literal=True, particles=800_000)
    count, units = job_size(parameters, Backend("cuda", gigabytes << 30), workers=1)
    each = min(count, 25_000) * particle_bytes(parameters) + field_bytes(parameters)
    assert count > 10_000 and units * each < gigabytes << 30
    with pytest.raises(replicate.ReplicateError, match="do not fit"):
        job_size(parameters, Backend("cuda", gigabytes << 30), workers=500)


def test_a_cupy_that_cannot_be_imported_stops_no_cpu_run(tmp_path):
    (tmp_path / "cupy.py").write_text("raise PermissionError(13, 'Permission denied', '~/.cupy')")
    arguments = ("simulate", "--rg", 1, "--eta", 0.5, "--particles", 4, "--out", tmp_path / "run.h5")
    assert "Permission denied" in error_line(*arguments, "--backend", "cuda", PYTHONPATH=str(tmp_path))
    assert not list(tmp_path.glob("run.*"))
    assert "auto chose cpu" in shell("replicate", *arguments, "--backend", "auto", PYTHONPATH=str(tmp_path)).stderr


@pytest.mark.slow
def test_the_check_of_a_gpu_fails_without_one():
    test = ROOT / "tests/transport/test_gpu.py"
    assert (
        "--backend cpu"
        in shell("pytest", "-x", test, ok=False, REPLICATE_NEEDS_GPU="1", CUDA_VISIBLE_DEVICES="").stdout
    )


@pytest.mark.slow
def test_the_benchmark_of_a_gpu_writes_one_file(cupy, tmp_path, monkeypatch):
    (tmp_path / "cupy.py").write_text("import sys, support.cupy_on_host\nsys.modules['cupy'] = support.cupy_on_host")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(str, (tmp_path, ROOT / "tests"))))
    monkeypatch.syspath_prepend(ROOT)
    monkeypatch.chdir(tmp_path)
    gpu = import_module("benchmarks.gpu")
    cases = {"works": "--rg 1 --eta 0.5 --particles 8 --field harmonic --modes 8 --t-max 20", "fails": "--rg 1 --eta 7"}
    monkeypatch.setattr(gpu, "CASES", cases)
    with pytest.raises(SystemExit, match="failed"):
        gpu.gpu()
    written = json.loads(gpu.REPORT.read_text())
    works, fails = written["runs"].values()
    assert works["wall_seconds"] > works["push_seconds"] > 0 and works["backend"] == "cuda" and "eta" in fails["error"]
    assert "stand-in" in written["cupy"]
