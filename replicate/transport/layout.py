"""A field as the plain data of kernel/layout.h."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from replicate.transport.motion import Field
from replicate.turbulence.harmonic import HarmonicField

MAX_LEVELS = 32

LEVEL = np.dtype(
    [
        ("to_cell", "f8", (3, 3)),
        ("shift", "f8", 3),
        ("to_cell_single", "f4", (3, 3)),
        ("to_field", "f4", (3, 3)),
        ("first_word", "i8"),
        ("size", "i4"),
        ("unused", "i4"),
    ]
)
MODE = np.dtype([("wavevector", "f8", 3), ("phase", "f8"), ("amplitude", "f4", 3), ("unused", "f4")])


class FieldKind(IntEnum):
    PACKED_GRID = 0
    FLOAT_GRID = 1
    HARMONIC = 2


@dataclass(frozen=True, eq=False)
class KernelField:
    kind: FieldKind
    terms: NDArray[np.void]  # of LEVEL or MODE
    words: NDArray[np.int32]
    mean_field: float


def kernel_field(field: Field) -> KernelField:
    if isinstance(field, HarmonicField):
        modes = np.zeros(len(field.phases), MODE)
        modes["wavevector"] = field.wavevectors / (2 * np.pi)
        modes["phase"] = field.phases / (2 * np.pi)
        modes["amplitude"] = field.amplitudes
        return KernelField(FieldKind.HARMONIC, modes, np.zeros(1, np.int32), field.mean_field)
    levels = np.zeros(len(field.levels), LEVEL)
    for row, level in enumerate(field.levels):
        to_cell, to_field = level.rotation / level.cell, level.amplitude * level.rotation.T
        levels[row] = (to_cell, level.shift, to_cell, to_field, level.first_word, level.size, 0)
    kind = FieldKind.PACKED_GRID if field.packed_nodes else FieldKind.FLOAT_GRID
    return KernelField(kind, levels, field.words, field.mean_field)


def joined(fields: Sequence[KernelField]) -> KernelField:
    """Realisations of one field, end to end."""
    if len(fields) == 1:
        return fields[0]
    terms = np.array([field.terms for field in fields])
    if fields[0].kind is not FieldKind.HARMONIC:
        terms["first_word"] += len(fields[0].words) * np.arange(len(fields))[:, None]
    return replace(fields[0], terms=terms.ravel(), words=np.concatenate([field.words for field in fields]))
