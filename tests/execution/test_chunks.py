"""Something large, taken apart and put together again."""

import tracemalloc

import numpy as np
import pytest

from replicate import ReplicateError
from replicate.execution import chunks


def delivered(thing):
    upload = None
    for chunk in chunks.chunks(thing):
        upload = upload or chunks.Upload(chunk.sizes)
        upload.add(chunk)
    return upload.opened()


def test_arrays_of_any_layout_arrive_whole_and_writable(monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 1000)
    grid = np.random.default_rng(0).random((31, 37))
    sent = [grid, grid.T, grid[:, ::2], grid[0, :2], np.zeros(0)]
    for arrived, array in zip(delivered(sent), sent, strict=True):
        np.testing.assert_array_equal(arrived, array, strict=True)
        assert arrived.flags.writeable and arrived.flags.aligned


def test_the_only_whole_copy_is_the_one_that_arrives(monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 100_000)
    array = np.ones(1_000_000)
    tracemalloc.start()
    try:
        delivered(array)
        assert array.nbytes < tracemalloc.get_traced_memory()[1] < 1.1 * array.nbytes
    finally:
        tracemalloc.stop()


def test_a_worker_without_room_says_so(monkeypatch):
    monkeypatch.setattr(chunks, "free_memory", lambda: 1000)
    with pytest.raises(ReplicateError, match="must be sent 8.* kB and has 1.0 kB free"):
        delivered(np.ones(1000))
