"""Telling the ghost layers of a periodic box from their values."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from replicate.arrays import Values
from replicate.reading.snapshots.choices import NO_GHOSTS, Choices, Ghosts

MOST_REPEATED = 16


def repeated_ghosts(readers: Sequence[Callable[[Any], Values]], shape: Sequence[int]) -> Ghosts:
    """A few lines along each axis are read. A reader takes three slices, and gives values by (x, y, z, ...)."""
    found = []
    for axis, size in enumerate(shape):
        middle = min(size - 1, 2 * MOST_REPEATED)  # reading whole lines would read much of a large file
        ends, lines = (slice(0, middle), slice(max(middle, size - MOST_REPEATED), size)), []
        for read in readers:
            for share in (0.3, 0.6):
                near = [slice(int(share * n), int(share * n) + 2) for n in shape]
                values = np.vstack([np.moveaxis(read((*near[:axis], end, *near[axis + 1 :])), axis, 0) for end in ends])
                lines.append(np.nan_to_num(values.reshape(len(values), -1).astype(float), posinf=0, neginf=0))
        found.append(_repeated_layers(np.hstack(lines)))
    return tuple(found)


def ghost_notes(ghosts: Ghosts, choices: Choices) -> Iterator[str]:
    if choices.ghosts is None and ghosts != NO_GHOSTS:
        counts = ", ".join(f"{sum(layers)} along {letter}" for letter, layers in zip("xyz", ghosts, strict=True))
        yield f"ghost layers, which repeat other cells, are left out ({counts}); --ghosts 0 keeps them"


def _repeated_layers(lines: Values) -> tuple[int, int]:
    """How many layers before and after the box copy those across it. `lines` has axes (layer, sample).

    Only the first 2 × MOST_REPEATED layers and the last MOST_REPEATED matter.
    An odd one counts as after the box, as where a code writes both ends of a periodic axis.
    """

    def same(first: Any, second: Any) -> bool:
        return bool(np.abs(lines[first] - lines[second]).max() <= rounding)

    rounding = 1e-6 * np.abs(lines).max()
    if len(lines) < 5 or same(0, 1):
        return 0, 0
    for count in range(1, min(MOST_REPEATED, (len(lines) - 1) // 2) + 1):
        if same(slice(count), slice(-count, None)):
            # A box that holds several whole periods, or its own mirror image, has such layers too.
            whole = same(slice(count), slice(count, 2 * count)) or (count == 1 and same(1, -2))
            return (0, 0) if whole else (count // 2, count - count // 2)
    return 0, 0
