"""The CUDA backend: the CPU kernel's physics headers, compiled by NVRTC through CuPy."""

import re
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from replicate.arrays import Integers, Values
from replicate.errors import ReplicateError
from replicate.transport.layout import KernelField, joined, kernel_field
from replicate.transport.motion import Array, Field, Method, Motion, Particles, Tracer

THREADS_PER_BLOCK = 64
UPLOAD_BYTES = 64 << 20
_OUT_OF_MEMORY = 2  # the status of both the driver and the runtime

_streams: dict[Any, Any] = {}
_streams_lock = threading.Lock()


def kernel_source(name: str = "cuda_driver.cu") -> str:
    """The driver with its headers pasted in, so that CuPy's cache sees any change to them."""
    text = (Path(__file__).parent / "kernel" / name).read_text(encoding="utf-8").replace("#pragma once\n", "")
    return re.sub(r'^#include "(.+)"$', lambda match: kernel_source(match[1]), text, flags=re.MULTILINE)


def compiler_options(field: KernelField, method: Method) -> tuple[str, ...]:
    levels_by_form = sum(count << 8 * form for form, count in field.levels_by_form().items())
    settings = {"FIELD_KIND": int(field.kind), "METHOD": int(method), "LEVELS_BY_FORM": f"{levels_by_form}LL"}
    # Only the multiply-adds that are written out are fused, as on the CPU.
    return ("--std=c++17", "--fmad=false", *(f"-D{name}={value}" for name, value in settings.items()))


@contextmanager
def explaining_a_full_gpu() -> Iterator[None]:
    """CuPy's pool has its own error. Loading a kernel or making room for its threads fails with CUDA's status."""
    try:
        yield
    except (MemoryError, RuntimeError) as error:
        cupy = sys.modules.get("cupy")
        full = cupy and (
            isinstance(error, cupy.cuda.memory.OutOfMemoryError) or getattr(error, "status", 0) == _OUT_OF_MEMORY
        )
        if not full:
            raise
        raise ReplicateError(
            f"The GPU is out of memory ({str(error).rstrip('.')}), perhaps because another program uses it: "
            "run again to resume from the last checkpoint, when more is free or with --backend cpu."
        ) from None


def device_bytes() -> int:
    """The GPU's free memory, after checking that a kernel compiles and runs on it."""
    try:
        cupy = import_module("cupy")
        with explaining_a_full_gpu():
            cupy.cuda.runtime.getDeviceCount()
            cupy.asnumpy(cupy.zeros(1) + 1)
        pool = cupy.get_default_memory_pool()
        pool.free_all_blocks()  # what it keeps from an earlier run counts as used
        free, limit = int(cupy.cuda.Device().mem_info[0]), pool.get_limit()
        return min(free, limit - pool.used_bytes()) if limit else free
    except ReplicateError:
        raise
    except ModuleNotFoundError:
        raise ReplicateError(
            "The cuda backend needs CuPy: run `make install-cuda` in a clone, or elsewhere install this package's "
            "cuda12 or cuda13 extra, or use --backend cpu."
        ) from None
    except Exception as error:  # the import, the driver and the compiler each raise their own kind
        cause = (str(error).strip() or type(error).__name__).splitlines()[0]
        raise ReplicateError(f"No usable GPU ({cause}): check the driver, or use --backend cpu.") from None


def _use_the_one_stream(cupy: Any) -> Any:
    """All threads queue their work on one stream.

    CuPy hands out a freed block again at once, on the stream that allocated it. That is safe only if everything that
    still reads the block is ahead in the same queue, and jobs and fields pass from thread to thread.
    """
    with _streams_lock:
        if (device := cupy.cuda.Device().id) not in _streams:
            _streams[device] = cupy.cuda.Stream()
        return _streams[device].use()


class CudaTracer(Tracer):
    def __init__(self, field: Field, motion: Motion, others: Sequence[Field] = ()) -> None:
        self.xp = cupy = import_module("cupy")
        _use_the_one_stream(cupy)
        fields = [kernel_field(each) for each in (field, *others)]
        data = joined(fields)
        module = cupy.RawModule(code=kernel_source(), options=compiler_options(fields[0], motion.method))
        self._advance = module.get_function("advance_particles")
        self._sample = module.get_function("sample_field")
        # A raw kernel converts nothing, so every scalar is given its C type here.
        arrays = self.to_device(data.terms.view(np.uint8)), self.to_device(data.words), self.to_device(data.cube)
        self._field = (*arrays, np.int32(len(fields[0].terms)), np.float32(data.mean_field))
        self._motion = (np.float32(motion.step), np.float32(motion.omega), np.float32(motion.tolerance))

    def synchronise(self) -> None:
        _use_the_one_stream(self.xp).synchronize()

    def to_device(self, array: Values) -> Array:
        """`cupy.asarray` would copy it through pinned host memory of up to twice its size, and keep that."""
        copy, step = self.xp.empty(array.shape, array.dtype), UPLOAD_BYTES // array.itemsize
        source, target = array.reshape(-1), copy.reshape(-1)
        for start in range(0, array.size, step):
            target[start : start + step].set(source[start : start + step])
            self.synchronise()  # the copy may still be reading its source
        return copy

    def to_host(self, array: Array) -> Values:
        return self.xp.asnumpy(array)

    def field_at(self, position: Array, field_of: Array = None) -> Array:
        values = self.xp.empty(position.shape, np.float32)
        self._launch(self._sample, position.shape[1], field_of, self._contiguous(position, np.float64), values)
        return values

    def advance(self, particles: Particles, intervals: Integers, field_of: Array = None) -> tuple[Array, Array]:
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
