"""Choosing a backend by name."""

from collections.abc import Callable
from dataclasses import dataclass

from replicate.errors import ReplicateError
from replicate.transport.cpu_backend import CpuTracer
from replicate.transport.motion import Field, Motion, Tracer
from replicate.transport.numpy_backend import NumpyTracer


@dataclass(frozen=True)
class Backend:
    name: str
    tracer: Callable[[Field, Motion], Tracer]


def choose_backend(name: str) -> Backend:
    if name == "cpu":
        return Backend(name, CpuTracer)
    if name == "numpy":
        return Backend(name, NumpyTracer)
    raise ReplicateError(f"Unknown backend {name!r}: choose cpu or numpy.")
