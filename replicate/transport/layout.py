"""A field as the plain data of kernel/layout.h."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from replicate.arrays import Words
from replicate.transport.motion import Field
from replicate.turbulence.harmonic import HarmonicField
from replicate.turbulence.levels import Form

MAX_LEVELS = 32

LEVEL = np.dtype(
    [
        ("to_cell", "f8", (3, 3)),
        ("shift", "f8", 3),
        ("to_cell_single", "f4", (3, 3)),
        ("to_field", "f4", (3, 3)),
        ("first_word", "i8"),
        ("size", "i4", 3),
        ("form", "i4"),
        ("cell", "f4"),
        ("unused", "i4", 3),
    ]
)
MODE = np.dtype([("wavevector", "f8", 3), ("phase", "f8"), ("wavevector_single", "f4", 3), ("amplitude", "f4", 3)])

_COSINE_SCALE = 74.17002  # see kernel/harmonic_field.h


class FieldKind(IntEnum):
    PACKED_GRID = 0
    FLOAT_GRID = 1
    HARMONIC = 2
    ANCHORED_HARMONIC = 3
    COMPOSITE = 4
    CUBE = 5


_KINDS = {
    Form.CUBE_NODES: FieldKind.CUBE,
    Form.PACKED_NODES: FieldKind.PACKED_GRID,
    Form.FACETS: FieldKind.PACKED_GRID,
    Form.FLOAT_NODES: FieldKind.FLOAT_GRID,
    Form.SLAB: FieldKind.COMPOSITE,
    Form.FLUX: FieldKind.COMPOSITE,
}


@dataclass(frozen=True, eq=False)
class KernelField:
    kind: FieldKind
    terms: NDArray[np.void]  # of LEVEL or MODE
    words: Words
    cube: Words
    mean_field: float

    def levels_by_form(self) -> Counter[int]:
        return Counter(self.terms["form"].tolist() if self.terms.dtype == LEVEL else ())


def kernel_field(field: Field) -> KernelField:
    if isinstance(field, HarmonicField):
        modes, none = np.zeros(len(field.phases), MODE), np.zeros(1, np.int32)
        modes["wavevector"] = modes["wavevector_single"] = field.wavevectors / (2 * np.pi)
        modes["phase"] = field.phases / (2 * np.pi)
        modes["amplitude"] = field.amplitudes * (1 if field.smooth else _COSINE_SCALE)
        kind = FieldKind.HARMONIC if field.smooth else FieldKind.ANCHORED_HARMONIC
        return KernelField(kind, modes, none, none, field.mean_field)
    levels = np.zeros(len(field.levels), LEVEL)
    for row, level in enumerate(field.levels):
        to_cell, to_field = level.rotation / level.cell, level.amplitude * level.rotation.T
        storage = level.first_word, level.shape, level.form, np.min(level.cell), 0
        levels[row] = to_cell, level.shift, to_cell, to_field, *storage
    return KernelField(_KINDS[field.levels[0].form], levels, field.words, field.cube, field.mean_field)


def joined(fields: Sequence[KernelField]) -> KernelField:
    """Realisations of one field, end to end. They share any cube."""
    if len(fields) == 1:
        return fields[0]
    terms = np.array([field.terms for field in fields])
    if terms.dtype == LEVEL:
        terms["first_word"] += (
            len(fields[0].words) * np.arange(len(fields))[:, None] * (terms["form"] != Form.CUBE_NODES)
        )
    return replace(fields[0], terms=terms.ravel(), words=np.concatenate([field.words for field in fields]))
