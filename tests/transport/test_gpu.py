"""A real device against the CPU: `make test-gpu`."""

import os

import numpy as np
import pytest
from support.physics import KINDS_AND_METHODS, assert_follows_numpy

import replicate
from replicate.transport.cuda_backend import CudaTracer, device_bytes


@pytest.fixture(scope="module", autouse=True)
def _device():
    try:
        device_bytes()
    except replicate.ReplicateError as error:
        (pytest.fail if os.environ.get("REPLICATE_NEEDS_GPU") else pytest.skip)(str(error))


@pytest.mark.parametrize(("kind", "method"), KINDS_AND_METHODS)
def test_kernel_follows_numpy(kind, method):
    assert_follows_numpy(CudaTracer, kind, method)


@pytest.mark.parametrize("options", [{"particles": 8192}, {"solver": "field-line", "levels": 4, "dt": 0.02}])
def test_a_run_agrees_with_the_cpu(options):
    gpu, cpu = (replicate.simulate(0.089, 0.5, backend=backend, **options) for backend in ("cuda", "cpu"))
    gpu, cpu = gpu.summary(), cpu.summary()
    for name in ("kappa_fl_s", "kappa_fl_z") if "solver" in options else ("lambda_par", "lambda_perp"):
        assert abs(gpu[name] - cpu[name]) < 4 * np.hypot(gpu[f"{name}_err"], cpu[f"{name}_err"])
