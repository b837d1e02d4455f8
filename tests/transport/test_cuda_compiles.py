"""The backend's exact source and options, through CuPy's own NVRTC compiler. This needs no GPU.

Run this file as a script, with PYTHONPATH=tests, to see how many registers each kernel takes.
"""

import re
from importlib.util import find_spec

import pytest
from support.commands import skip_unless
from support.physics import FIELDS, KINDS_AND_METHODS, field_of

from replicate.transport.cuda_backend import compiler_options, kernel_source
from replicate.transport.layout import kernel_field
from replicate.transport.motion import Method

pytestmark = pytest.mark.slow

ARCHITECTURES = ("75", "80", "90")
# Boris is compiled for every card. The adaptive methods differ in a line or two, so they take turns.
CASES = [(kind, Method.BORIS, name) for kind in FIELDS for name in ARCHITECTURES] + [
    (kind, method, ARCHITECTURES[turn % 3]) for turn, (kind, method) in enumerate(KINDS_AND_METHODS) if method
]


def compiled(field, method, architecture):
    """The cubin, and the registers, stack bytes and spilled bytes of `advance_particles`."""
    from cupy.cuda import nvrtc

    added_by_cupy = ("-ftz=true", "--device-as-default-execution-space", f"-arch=sm_{architecture}")
    options = compiler_options(kernel_field(field), method)
    program = nvrtc.createProgram(kernel_source(), "kernel.cu", [], [])
    try:
        nvrtc.compileProgram(program, [*options, *added_by_cupy, "--ptxas-options=-v"])
    except nvrtc.NVRTCError:
        pytest.fail(nvrtc.getProgramLog(program))
    cubin, log = nvrtc.getCUBIN(program), nvrtc.getProgramLog(program)
    nvrtc.destroyProgram(program)
    assert "warning" not in log, log
    report = log.split("properties for advance_particles")[1]
    return cubin, [
        int(re.search(rf"(\d+) {what}", report)[1]) for what in ("registers", "bytes stack", "bytes spill stores")
    ]


@pytest.mark.parametrize(("kind", "method", "architecture"), CASES)
def test_every_kernel_compiles(kind, method, architecture):
    skip_unless(find_spec("cupy"), "needs CuPy: pip install -r requirements/nvrtc.txt")
    cubin, (_, stack, spilled) = compiled(field_of(kind), method, architecture)
    assert cubin.startswith(b"\x7fELF") and b"sample_field" in cubin
    assert method is not Method.BORIS or spilled == 0
    assert stack == 0 or kind not in ("packed", "facets", "float"), "a thread keeps its grids' anchors in registers"


if __name__ == "__main__":
    for kind, method in KINDS_AND_METHODS:
        print(kind, method.name, *(compiled(field_of(kind, 9), method, name)[1] for name in ARCHITECTURES))
