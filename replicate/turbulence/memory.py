"""Memory for tiles. Fresh pages cost about as much as filling them, so the next field gets those of the last."""

import weakref
from collections import deque
from contextlib import suppress

import numpy as np

from replicate.arrays import Words

_HUGE_PAGE_WORDS = (2 << 20) // 4
_LARGEST_REUSED_BYTES = 64 << 20

_spare: deque[Words] = deque(maxlen=2)

# Once glibc has freed a block this large, it keeps smaller ones too. Otherwise every temporary array gets fresh pages.
np.empty(16 << 20, np.uint8)


def empty_words(count: int) -> Words:
    """NumPy asks for huge pages for arrays of 4 MB or more, and only aligned ranges can get them."""
    buffer = _buffer(count + 3 * _HUGE_PAGE_WORDS)
    start = -(buffer.ctypes.data // 4) % _HUGE_PAGE_WORDS + _HUGE_PAGE_WORDS
    # Views of an array that rests on a memoryview keep that array alive, and not just its memory.
    words = np.frombuffer(buffer.data, np.int32, count, 4 * start)
    if buffer.nbytes <= _LARGEST_REUSED_BYTES:
        weakref.finalize(words, _spare.append, buffer)
    return words


def _buffer(count: int) -> Words:
    with suppress(IndexError):
        while True:
            if len(buffer := _spare.pop()) == count:
                return buffer
    return np.empty(count, np.int32)
