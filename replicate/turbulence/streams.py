"""Random streams, keyed so that none depends on how much another has drawn."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np


class Purpose(IntEnum):
    TILE = 0
    PLACEMENT = 1
    MODES = 2
    PARTICLES = 3
    SOURCE = 4
    SLAB = 5
    FLUX = 6


@dataclass(frozen=True)
class Streams:
    """All the randomness of one realisation."""

    seed: int
    realisation: int = 0

    def generator(self, purpose: Purpose, index: int = 0) -> np.random.Generator:
        key = (self.realisation, int(purpose), index)
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=key))
