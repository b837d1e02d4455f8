"""Arrays in Python, NumPy's .npy and .npz, and MATLAB's .mat before version 7.3."""

import re
import zipfile
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.format import read_array_header_1_0, read_array_header_2_0, read_magic

from replicate.reading.numbers import refuse_masked
from replicate.reading.snapshots.variables import Contents, Variable
from replicate.reading.units import values_and_unit


def in_memory(source: Any) -> tuple[Contents, list[str]]:
    """An array, three, or a dict of components and any coordinates. With the names of B, where those are plain."""
    if isinstance(source, Mapping):
        arrays = {str(name): array for name, array in source.items()}
        cubes = {name.lower(): name for name, array in arrays.items() if np.ndim(array) > 2}
        if sorted(cubes) == ["x", "y", "z"]:  # the components, then, and not coordinates
            arrays = {f"B{name.lower()}" if name in cubes.values() else name: arrays[name] for name in arrays}
        names = []
    else:
        three = isinstance(source, list | tuple) and len(source) == 3
        arrays = dict(zip(("Bx", "By", "Bz"), source, strict=True)) if three else {"": source}
        names = list(arrays)
    variables = {}
    for name, array in arrays.items():
        refuse_masked(array, "the field")
        values, unit = values_and_unit(array)
        variables[name] = Variable.of(np.asarray(values), unit=unit)
    return Contents("The field in Python", "", variables), names


def npy(path: Path) -> Contents:
    mapped = partial(np.load, path, mmap_mode="r")
    return Contents(str(path), "NumPy", {"": Variable(mapped, mapped().shape, mapped().dtype)})


def npz(path: Path) -> Contents:
    def load(name: str) -> Any:
        with np.load(path) as file:
            return file[name]

    headers = {}
    with zipfile.ZipFile(path) as archive:
        for member in (name for name in archive.namelist() if name.endswith(".npy")):
            with archive.open(member) as file:
                read_header = read_array_header_1_0 if read_magic(file) == (1, 0) else read_array_header_2_0
                shape, _, dtype = read_header(file)
            if not dtype.hasobject:
                headers[member.removesuffix(".npy")] = shape, dtype
    return Contents(str(path), "NumPy", _one_at_a_time(load, headers))


def mat(path: Path) -> Contents:
    from scipy.io import loadmat, whosmat  # slow to import

    def load(name: str) -> Any:
        return loadmat(path, variable_names=[name], appendmat=False)[name]

    listed = whosmat(path, appendmat=False)
    numeric = {name: (shape, np.dtype(kind)) for name, shape, kind in listed if re.search("^single|^double|int", kind)}
    return Contents(str(path), "MATLAB", _one_at_a_time(load, numeric))


def _one_at_a_time(load: Callable[[str], Any], headers: dict[str, Any]) -> dict[str, Variable]:
    """These formats give a variable only whole, so the last one is kept while its blocks are taken."""
    kept = lru_cache(maxsize=1)(load)
    return {
        name: Variable(partial(kept, name), shape, kind, loaded_whole=True) for name, (shape, kind) in headers.items()
    }
