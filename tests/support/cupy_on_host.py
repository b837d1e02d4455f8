"""A stand-in for CuPy that compiles raw kernels for the host. It is as strict as CuPy, or stricter.

Host and device arrays do not mix, strides are ignored, and an argument of the wrong C type is an error.
Memory can run out, and a block that is freed while another stream may still read it is noted.
"""

import ctypes
import math
import re
import subprocess
import tempfile
import threading
import weakref
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

DEVICE_BYTES = 8 << 30
taken_by_others = 0  # bytes
pool_limit = 0
launches = []  # (kernel, blocks)
calls = []  # the name of every other operation on the device
uploads = []  # bytes
pinned = []  # bytes of host memory through which uploads were staged
downloads = []
freed_too_soon = []  # bytes

_blocks = {}  # by the id of the array that owns the memory
_thread = threading.local()


class OutOfMemoryError(MemoryError):
    pass


class Stream:
    """Work is done at once here, but counts as queued until its stream is synchronised."""

    def __init__(self):
        self.waits = 0

    def use(self):
        _thread.stream = self
        return self

    def synchronize(self):
        self.waits += 1


_NULL_STREAM = Stream()
Stream.ptds = SimpleNamespace(use=lambda: vars(_thread).setdefault("own_stream", Stream()).use())


def _current_stream():
    return getattr(_thread, "stream", _NULL_STREAM)


def used_bytes():
    return sum(block.nbytes for block in list(_blocks.values()))


def _block_of(array):
    owner = array if array.base is None else array.base
    if id(owner) not in _blocks:
        if used_bytes() + owner.nbytes > min(DEVICE_BYTES - taken_by_others, pool_limit or DEVICE_BYTES):
            raise OutOfMemoryError(f"Out of memory allocating {owner.nbytes:,} bytes.")
        _blocks[id(owner)] = SimpleNamespace(nbytes=owner.nbytes, stream=_current_stream(), queued={})
        weakref.finalize(owner, _free, id(owner))
    return _blocks[id(owner)]


def _free(key):
    """CuPy would give the block to the next allocation on the stream that it came from, without waiting."""
    block = _blocks.pop(key)
    if any(stream is not block.stream and stream.waits == waits for stream, waits in block.queued.items()):
        freed_too_soon.append(block.nbytes)


class DeviceArray:
    def __init__(self, array):
        self.memory, self._block = array, _block_of(array)

    def queued(self):
        self._block.queued[_current_stream()] = _current_stream().waits
        return self.memory

    def set(self, array):
        assert (array.dtype, array.shape) == (self.memory.dtype, self.shape) and self.memory.flags.c_contiguous
        uploads.append(array.nbytes)
        self.queued()[...] = array

    shape = property(lambda self: self.memory.shape)
    dtype = property(lambda self: self.memory.dtype)

    def __array__(self, *args, **kwargs):
        raise TypeError("Implicit conversion to a NumPy array is not allowed")

    def __len__(self):
        return len(self.memory)

    def __iter__(self):
        return map(self.__getitem__, range(len(self)))


def _inside(value):
    if isinstance(value, np.ndarray):
        raise TypeError("a host array was given to a device operation")
    if isinstance(value, tuple | list):
        return type(value)(map(_inside, value))
    return value.queued() if isinstance(value, DeviceArray) else value


def _on_device(function):
    def wrapper(*args, **kwargs):
        calls.append(function.__name__)
        result = function(*_inside(args), **{key: _inside(value) for key, value in kwargs.items()})
        if args and isinstance(args[0], DeviceArray) and result is args[0].memory:
            return args[0]
        if isinstance(result, tuple):
            return tuple(map(DeviceArray, result))
        return DeviceArray(result) if isinstance(result, np.ndarray) else result

    return wrapper


_OPERATORS = "getitem setitem add radd iadd sub rsub isub mul rmul truediv pow abs neg le gt eq and rshift"
_FUNCTIONS = "arange ascontiguousarray bincount concatenate full nonzero searchsorted sqrt stack tile where zeros"
for _name in _OPERATORS.split():
    setattr(DeviceArray, f"__{_name}__", _on_device(getattr(np.ndarray, f"__{_name}__")))
for _name in "argmax astype clip copy max ravel reshape sum swapaxes take view".split():
    setattr(DeviceArray, _name, _on_device(getattr(np.ndarray, _name)))
for _name in _FUNCTIONS.split():
    globals()[_name] = _on_device(getattr(np, _name))
add, minimum = (SimpleNamespace(at=_on_device(ufunc.at)) for ufunc in (np.add, np.minimum))


def empty(shape, dtype=float):
    """Full of NaNs, and followed by a guard, so that a thread which writes past the end is caught."""
    return DeviceArray(
        np.full((math.prod(shape) + 64) * np.dtype(dtype).itemsize, 255, np.uint8).view(dtype)[:-64].reshape(shape)
    )


def asarray(array):
    if isinstance(array, DeviceArray):
        return array
    uploads.append(array.nbytes)
    pinned.append(1 << (array.nbytes - 1).bit_length())
    return DeviceArray(array.copy(order="K"))


def asnumpy(array):
    downloads.append(array.memory.nbytes)
    _current_stream().synchronize()
    return array.memory.copy()


@cache
def _compiled(code, options):
    exports = "".join(f"EXPORT({name})\n" for name in re.findall(r"__global__ void (\w+)", code))
    flags = [option.replace("--std", "-std").replace("--fmad=false", "-ffp-contract=off") for option in options]
    with tempfile.TemporaryDirectory() as folder:
        library, shim = Path(folder, "kernel.so"), Path(__file__).with_name("cuda_on_host.h")
        command = ["c++", "-O1", "-shared", "-fPIC", "-w", *flags, "-include", shim, "-o", library, "-x", "c++", "-"]
        subprocess.run(command, input=code + exports, text=True, check=True)
        return ctypes.CDLL(library)


class RawModule:
    def __init__(self, *, code, options):
        assert isinstance(options, tuple)
        self.library = _compiled(code, options)

    def get_function(self, name):
        signature, run_block = self.library[f"{name}_signature"], self.library[f"{name}_block"]
        signature.restype = ctypes.c_char_p

        def launch(grid, block, arguments):
            assert [_type_code(argument) for argument in arguments] == signature().decode().split()
            values = [np.array(a.queued().ctypes.data if isinstance(a, DeviceArray) else a) for a in arguments]
            pointers = (ctypes.c_void_p * len(values))(*(value.ctypes.data for value in values))
            (blocks,), (threads,) = grid, block
            for index in reversed(range(blocks)):  # CUDA promises no order
                run_block(index, threads, pointers)
            guard = arguments[-1].memory.base[-64 * arguments[-1].memory.itemsize :]
            assert (guard == 255).all(), "a thread wrote past the end"
            launches.append((name, blocks))

        return launch


def _type_code(argument):
    if isinstance(argument, DeviceArray):
        return "*" + argument.memory.dtype.str[1:]
    assert np.isscalar(argument), "a host array was given to a kernel"
    return np.array(argument).dtype.str[1:]


def show_config():
    print("A stand-in on the host")


def get_default_memory_pool():
    return SimpleNamespace(free_all_blocks=lambda: None, get_limit=lambda: pool_limit, used_bytes=used_bytes)


cuda = SimpleNamespace(
    runtime=SimpleNamespace(getDeviceCount=lambda: 1),
    memory=SimpleNamespace(OutOfMemoryError=OutOfMemoryError),
    Device=lambda: SimpleNamespace(id=0, mem_info=(DEVICE_BYTES - taken_by_others - used_bytes(), DEVICE_BYTES)),
    Stream=Stream,
    get_current_stream=_current_stream,
)
