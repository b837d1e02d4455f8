"""How the power of a wave is shared between its two linear polarisations.

An Alfvénic δB lies along k × B0, and so has no part along B0. A magnetosonic one lies in the plane of k and B0.
"""

import math

import numpy as np

from replicate.arrays import Complexes, Floats, Integers

EQUAL = 0.5
"""The Alfvénic share of isotropic turbulence."""


def largest_helicity(share: float) -> float:
    """A circular wave needs both polarisations."""
    return 2 * math.sqrt(share * (1 - share))


def before_helicity(share: float, helicity: float) -> float:
    """The share that becomes `share` once the waves are made helical, which evens the two out."""
    kept = math.sqrt(1 - helicity * helicity)
    return min(1.0, max(0.0, EQUAL + (share - EQUAL) / kept)) if kept else EQUAL


def polarised(modes: Complexes, waves: Integers, axis: Floats, share: float) -> Complexes:
    """Isotropic transverse `modes`, with the Alfvénic `share` about `axis`. Those along it have no preferred side."""
    across = np.cross(waves, axis, axis=0)
    square = (across * across).sum(axis=0)
    alfvenic = across / np.where(square > 0, square, 1) * (across * modes).sum(axis=0)
    return np.where(square > 0, math.sqrt(2 * share) * alfvenic + math.sqrt(2 - 2 * share) * (modes - alfvenic), modes)


def polarised_angle(cos: Floats, sin: Floats, share: float) -> tuple[Floats, Floats]:
    """From the cosine and sine of a uniform angle, those of one whose sin² has the mean `share`."""
    cos, sin = (1 - share) * cos, share * sin
    length = np.sqrt(cos * cos + sin * sin)
    return cos / length, sin / length


def largest_component(share: float) -> float:
    """The rms of δB's strongest component, over that in isotropic turbulence."""
    along = 2 * (1 - share)
    return math.sqrt(max(along, (3 - along) / 2))
