"""The types of the arrays and tuples that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]
Words = NDArray[np.int32]
Mask = NDArray[np.bool_]
Values = NDArray[Any]
Arrays = dict[str, Values]

Shape = tuple[int, int, int]
Triple = tuple[float, float, float]
Rows = tuple[tuple[float, float], ...]


def as_tuples(value: Any) -> Any:
    """JSON and HDF5 give tuples back as lists and arrays, which a frozen object cannot hash."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return tuple(map(as_tuples, value)) if isinstance(value, list | tuple) else value
