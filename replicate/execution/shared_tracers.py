"""The fields in use. Threads on the same realisations share one copy, which goes when the last lets go of it."""

import threading
from collections.abc import Hashable
from concurrent.futures import ThreadPoolExecutor
from weakref import WeakValueDictionary

from replicate.machine import usable_cores
from replicate.runs.parameters import Parameters
from replicate.transport.backends import TRACERS
from replicate.transport.cuda_backend import CudaTracer
from replicate.transport.motion import Tracer


class SharedTracer:
    def __init__(self, parameters: Parameters, backend: str, realisations: tuple[int, ...]) -> None:
        self._what = parameters, backend, realisations
        self._tracer: Tracer | None = None
        self._building = threading.Lock()

    def get(self) -> Tracer:
        """The first thread that asks builds the tracer, while the others wait."""
        parameters, backend, realisations = self._what
        with self._building:
            if self._tracer is None and len(realisations) == 1:
                self._tracer = TRACERS[backend](parameters.make_field(realisations[0]), parameters.motion)
            elif self._tracer is None:
                with ThreadPoolExecutor(min(4, usable_cores())) as pool:
                    first, *others = pool.map(parameters.make_field, realisations)
                self._tracer = CudaTracer(first, parameters.motion, others)
            return self._tracer


_in_use: WeakValueDictionary[Hashable, SharedTracer] = WeakValueDictionary()
_lock = threading.Lock()


def shared_tracer(parameters: Parameters, backend: str, realisations: tuple[int, ...]) -> SharedTracer:
    """Several realisations need the backend cuda."""
    key = parameters.field, parameters.usage, parameters.motion, parameters.sampling.seed, backend, realisations
    with _lock:
        return _in_use.setdefault(key, SharedTracer(parameters, backend, realisations))
