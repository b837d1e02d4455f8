"""Sending something large in chunks. Dask limits a message's value to 4 GiB, and makes several copies of it."""

import pickle
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from rich.filesize import decimal

from replicate.errors import ReplicateError
from replicate.machine import free_memory

CHUNK_BYTES = 16 << 20


class Chunk(NamedTuple):
    sizes: tuple[int, ...]  # of all the parts: the pickle, and then each large array
    part: int
    start: int
    content: bytes


def chunks(thing: Any) -> Iterator[Chunk]:
    """Large arrays are read where they lie."""
    arrays: list[memoryview] = []

    def stays_in_the_pickle(array: pickle.PickleBuffer) -> bool:
        if large := array.raw().nbytes > CHUNK_BYTES // 16:
            arrays.append(array.raw())
        return not large

    parts = [memoryview(pickle.dumps(thing, protocol=5, buffer_callback=stays_in_the_pickle)), *arrays]
    sizes = tuple(map(len, parts))
    for index, part in enumerate(parts):
        for start in range(0, len(part), CHUNK_BYTES):
            yield Chunk(sizes, index, start, bytes(part[start : start + CHUNK_BYTES]))


class Upload:
    """The receiving end, where the arrays stay where their chunks were put."""

    def __init__(self, sizes: tuple[int, ...]) -> None:
        if sum(sizes) > (free := free_memory()):
            raise ReplicateError(
                f"A worker must be sent {decimal(sum(sizes))} and has {decimal(free)} free: give it more memory, "
                "or start fewer processes with more threads."
            )
        self._parts = [np.empty(size, np.uint8) for size in sizes]

    def add(self, chunk: Chunk) -> None:
        self._parts[chunk.part].data[chunk.start : chunk.start + len(chunk.content)] = chunk.content

    def opened(self) -> Any:
        return pickle.loads(self._parts[0].data, buffers=self._parts[1:])
