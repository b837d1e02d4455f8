"""Plain HDF5, with whatever it says of its axes and units."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable, as_text

_NETCDF_MARKS = {"_NCProperties", "_Netcdf4Dimid", "_Netcdf4Coordinates"}
# What marks each code's own layout: names of attributes, groups or datasets at the top of the file.
_CODES = {
    "Athena++": {"DatasetNames", "VariableNames"},
    "FLASH": {"bounding box", "refine level"},
    "Chombo": {"Chombo_global"},
    "Parthenon": {"Info", "Locations", "Levels"},
    "GAMER": {"Info", "Tree", "GridData"},
    "GDF": {"gridded_data_format"},
    "Enzo": {"Grid00000001"},
}


def code_that_wrote(file: Any) -> str | None:
    """The code that wrote a file whose datasets mean little without that code's own layout."""
    top = {*file, *file.attrs}
    return next((code for code, marks in _CODES.items() if marks <= top), None)


def is_netcdf(file: Any) -> bool:
    """A file that packs its arrays as netCDF does counts too. On floats, a scale_factor is a cosmologist's."""
    items = [file]
    file.visititems(lambda _, item: items.append(item))
    arrays = [item for item in items if getattr(item, "ndim", 0) > 2]
    scaled = [array.dtype.kind for array in arrays if "scale_factor" in array.attrs]
    return (
        any(_NETCDF_MARKS & {*item.attrs} for item in items)
        or any({"add_offset", "_FillValue"} & {*array.attrs} for array in arrays)
        or (bool(scaled) and "f" not in scaled)
    )


def contents_of(file: Any, name: str, matlab: bool = False) -> Contents:
    """MATLAB writes its arrays with their axes reversed."""
    variables, attributes = {}, _attributes(file, "")

    def add(path: str, item: Any) -> None:
        attributes.update(_attributes(item, f"{path}/"))
        if getattr(item, "shape", None) is not None:
            variables[path] = Variable.of(item, axes=_axes(item), unit=_unit(item))

    file.visititems(add)
    for path, item in file.items():  # a link is not visited
        if path not in variables and getattr(item, "shape", None) is not None:
            add(path, item)
    return Contents(name, "MATLAB" if matlab else "HDF5", variables, attributes, "zyx" if matlab else "xyz")


def _attributes(item: Any, prefix: str) -> dict[str, Any]:
    found = {}
    for name in item.attrs:
        with suppress(OSError, TypeError):  # of a type that NumPy lacks
            found[prefix + name] = item.attrs[name]
    return found


def _unit(item: Any) -> str:
    names = [name for name in item.attrs if name.lower() in ("unit", "units")]
    return as_text(np.ravel(item.attrs[names[0]])[0]) if names else ""


def _axes(dataset: Any) -> tuple[StoredAxis, ...]:
    if dataset.ndim < 3:
        return ()
    axes = []
    for dimension in dataset.dims:
        scale = dimension[0] if len(dimension) and dimension[0].ndim == 1 else None
        known = () if scale is None else (scale[()], _unit(scale))
        axes.append(StoredAxis(dimension.label or getattr(scale, "name", ""), *known))
    for name in ("axes", "dims", "dimensions", "axis_order", "axis_labels"):
        if not any(axis.name for axis in axes) and name in dataset.attrs:
            words = re.findall(r"[^\s,:;()\[\]]+", " ".join(map(as_text, np.ravel(dataset.attrs[name]))))
            words = list(words[0]) if len(words) == 1 else words
            axes = [StoredAxis(word) for word in words] if len(words) == dataset.ndim else axes
    return tuple(axes) if any(axis.name for axis in axes) else ()
