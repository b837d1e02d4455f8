"""The shipped table of all our entries, as arrays. Pandas takes too long to import for `replicate estimate`."""

from functools import cache

import numpy as np

from replicate import paths
from replicate.arrays import Values

Entries = Values
"""A structured array with the columns of tables/wider.csv. What was not measured is NaN."""

KRAICHNAN = 1.5
FILE = paths.SHIPPED / paths.TABLES / "wider.csv"


@cache
def shipped_entries() -> Entries:
    return np.genfromtxt(FILE, delimiter=",", names=True)
