"""The CUDA backend: the CPU kernel's physics headers, compiled by NVRTC through CuPy."""

import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from replicate.errors import ReplicateError
from replicate.transport.layout import FieldKind, joined, kernel_field
from replicate.transport.motion import Array, Field, Method, Motion, Particles

THREADS_PER_BLOCK = 64


def kernel_source(name: str = "cuda_driver.cu") -> str:
    """The driver with its headers pasted in, so that CuPy's cache sees any change to them."""
    text = (Path(__file__).parent / "kernel" / name).read_text(encoding="utf-8").replace("#pragma once\n", "")
    return re.sub(r'^#include "(.+)"$', lambda match: kernel_source(match[1]), text, flags=re.MULTILINE)


def compiler_options(kind: FieldKind, method: Method) -> tuple[str, ...]:
    # Only the multiply-adds that are written out are fused, as on the CPU.
    return ("--std=c++17", "--fmad=false", f"-DFIELD_KIND={int(kind)}", f"-DMETHOD={int(method)}")


def device_bytes() -> int:
    """The memory of the GPU, after checking that a kernel compiles and runs on it."""
    try:
        cupy = import_module("cupy")
        cupy.cuda.runtime.getDeviceCount()
        cupy.asnumpy(cupy.zeros(1) + 1)
        return int(cupy.cuda.Device().mem_info[1])
    except ModuleNotFoundError:
        raise ReplicateError(
            "The cuda backend needs CuPy: run `make install-cuda` in a clone, or elsewhere install this package's "
            "cuda12 or cuda13 extra, or use --backend cpu."
        ) from None
    except Exception as error:  # the import, the driver and the compiler each raise their own kind
        cause = (str(error).strip() or type(error).__name__).splitlines()[0]
        raise ReplicateError(f"No usable GPU ({cause}): check the driver, or use --backend cpu.") from None


class CudaTracer:
    def __init__(self, field: Field, motion: Motion, others: Sequence[Field] = ()) -> None:
        self.xp = cupy = import_module("cupy")
        data = joined([kernel_field(each) for each in (field, *others)])
        module = cupy.RawModule(code=kernel_source(), options=compiler_options(data.kind, motion.method))
        self._advance = module.get_function("advance_particles")
        self._sample = module.get_function("sample_field")
        # A raw kernel converts nothing, so every scalar is given its C type here.
        arrays = map(cupy.asarray, (data.terms.view(np.uint8), data.words, data.cube))
        self._field = (*arrays, np.int32(len(data.terms) // (1 + len(others))), np.float32(data.mean_field))
        self._motion = (np.float32(motion.step), np.float32(motion.omega), np.float32(motion.tolerance))
        cupy.cuda.get_current_stream().synchronize()  # other threads will read the fields

    def synchronise(self) -> None:
        self.xp.cuda.Stream.ptds.use()  # a stream per thread lets the workers' kernels overlap
        self.xp.cuda.get_current_stream().synchronize()

    def to_host(self, array: Array) -> NDArray[Any]:
        return self.xp.asnumpy(array)

    def field_at(self, position: Array, field_of: Array = None) -> Array:
        values = self.xp.empty(position.shape, np.float32)
        self._launch(self._sample, position.shape[1], field_of, self._contiguous(position, np.float64), values)
        return values

    def advance(
        self, particles: Particles, intervals: NDArray[np.int64], field_of: Array = None
    ) -> tuple[Array, Array]:
        shape = (len(intervals), *particles.position.shape)
        sampled = self.xp.empty(shape, np.float64), self.xp.empty(shape, np.float32)
        given = (particles.position, particles.velocity, particles.trial_step)
        state = list(map(self._contiguous, given, (np.float64, np.float32, np.float32)))
        schedule = np.int64(len(intervals)), self._contiguous(intervals, np.int64)
        self._launch(self._advance, shape[2], field_of, *self._motion, *schedule, *state, *sampled)
        for original, used in zip(given, state, strict=True):
            if used is not original:
                original[...] = used
        return sampled

    def _contiguous(self, array: Array, dtype: type) -> Array:
        """A raw kernel ignores strides."""
        return self.xp.ascontiguousarray(self.xp.asarray(array), dtype)

    def _launch(self, kernel: Any, threads: int, field_of: Array, *arguments: Any) -> None:
        blocks = -(-threads // THREADS_PER_BLOCK)
        fields = self.xp.zeros(threads, np.int32) if field_of is None else self._contiguous(field_of, np.int32)
        kernel((blocks,), (THREADS_PER_BLOCK,), (*self._field, np.int64(threads), fields, *arguments))
        self.xp.cuda.get_current_stream().synchronize()  # the caller sizes the next launch by this one's time
