"""A stand-in for CuPy that compiles raw kernels for the host. It is as strict as CuPy, or stricter.

Host and device arrays do not mix, strides are ignored, and an argument of the wrong C type is an error.
"""

import ctypes
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

DEVICE_BYTES = 8 << 30
launches = []  # (kernel, blocks)
uploads = []  # bytes
downloads = []


class DeviceArray:
    def __init__(self, array):
        self.memory = array

    shape = property(lambda self: self.memory.shape)

    def __array__(self, *args, **kwargs):
        raise TypeError("Implicit conversion to a NumPy array is not allowed")

    def __len__(self):
        return len(self.memory)


def _inside(value):
    if isinstance(value, np.ndarray):
        raise TypeError("a host array was given to a device operation")
    if isinstance(value, tuple | list):
        return type(value)(map(_inside, value))
    return value.memory if isinstance(value, DeviceArray) else value


def _on_device(function):
    def wrapper(*args, **kwargs):
        result = function(*_inside(args), **{key: _inside(value) for key, value in kwargs.items()})
        if args and isinstance(args[0], DeviceArray) and result is args[0].memory:
            return args[0]
        return DeviceArray(result) if isinstance(result, np.ndarray) else result

    return wrapper


for _name in "getitem setitem add radd iadd sub isub mul rmul truediv".split():
    setattr(DeviceArray, f"__{_name}__", _on_device(getattr(np.ndarray, f"__{_name}__")))
for _name in "astype copy ravel reshape sum".split():
    setattr(DeviceArray, _name, _on_device(getattr(np.ndarray, _name)))
for _name in "abs ascontiguousarray concatenate full sqrt stack zeros".split():
    globals()[_name] = _on_device(getattr(np, _name))


def empty(shape, dtype):
    """Followed by a guard, so that a thread which writes past the end is caught."""
    return DeviceArray(np.full(np.prod(shape) + 64, np.nan, dtype)[:-64].reshape(shape))


def asarray(array):
    if isinstance(array, DeviceArray):
        return array
    uploads.append(array.nbytes)
    return DeviceArray(array.copy(order="K"))


def asnumpy(array):
    downloads.append(array.memory.nbytes)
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
            values = [np.array(a.memory.ctypes.data if isinstance(a, DeviceArray) else a) for a in arguments]
            pointers = (ctypes.c_void_p * len(values))(*(value.ctypes.data for value in values))
            (blocks,), (threads,) = grid, block
            for index in reversed(range(blocks)):  # CUDA promises no order
                run_block(index, threads, pointers)
            guard = arguments[-1].memory.base[-64:]
            assert np.isnan(guard).all(), "a thread wrote past the end"
            launches.append((name, blocks))

        return launch


def _type_code(argument):
    if isinstance(argument, DeviceArray):
        return "*" + argument.memory.dtype.str[1:]
    assert np.isscalar(argument), "a host array was given to a kernel"
    return np.array(argument).dtype.str[1:]


cuda = SimpleNamespace(
    runtime=SimpleNamespace(getDeviceCount=lambda: 1),
    Device=lambda: SimpleNamespace(mem_info=(DEVICE_BYTES, DEVICE_BYTES)),
    Stream=SimpleNamespace(ptds=SimpleNamespace(use=lambda: None)),
    get_current_stream=lambda: SimpleNamespace(synchronize=lambda: None),
)
