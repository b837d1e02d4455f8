"""netCDF files and xarray's objects. xarray unpacks scaled integers, and turns fill values into NaN."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

from replicate.reading.snapshots.coordinates import role_of
from replicate.reading.snapshots.stored import from_extra
from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable


def netcdf(path: Path, stack: ExitStack) -> Contents:
    xarray = from_extra("xarray", str(path), "a netCDF file")
    from_extra("netCDF4", str(path), "a netCDF file")
    options = {"engine": "netcdf4", "cache": False, "decode_times": False, "decode_timedelta": False}
    opened = xarray.open_groups(path, **options)  # a tree would refuse a group that defines a dimension anew
    groups: dict[str, Any] = {}
    for name in sorted(opened):
        group, prefix = stack.enter_context(opened[name]), f"{name.strip('/')}/".lstrip("/")
        if prefix:
            above = groups["".join(prefix[:-1].rpartition("/")[:2])]
            shared = (key for key in above.indexes if key not in group.variables)
            group = group.assign_coords(
                {key: above[key].variable for key in shared if group.sizes.get(key) in (None, above.sizes[key])}
            )
        groups[prefix] = group
    return _contents(str(path), "netCDF", groups)


def of_xarray(source: Any) -> Contents:
    """A Dataset, a dict of DataArrays, or one with the components along one of its axes."""
    import xarray

    dataset = xarray.Dataset(source) if isinstance(source, dict) else source
    if isinstance(source, xarray.DataArray):
        dataset = source.to_dataset(name=source.name or "B")
    return _contents("The xarray dataset", "xarray", {"": dataset})


def _contents(name: str, format: str, groups: dict[str, Any]) -> Contents:
    variables, attributes = {}, dict[str, Any]()
    for prefix, group in groups.items():
        attributes |= {f"{prefix}{key}": value for key, value in group.attrs.items()}
        for key, variable in group.variables.items():
            axes = tuple(_axis(group, dimension) for dimension in variable.dims) if variable.ndim > 2 else ()
            variables[f"{prefix}{key}"] = Variable.of(variable, axes=axes, unit=_unit(variable))
    return Contents(name, format, variables, attributes)


def _axis(group: Any, dimension: Any) -> StoredAxis:
    if (coordinate := group.variables.get(dimension)) is None or coordinate.ndim != 1:
        return StoredAxis(str(dimension))
    axis = StoredAxis(str(dimension), coordinate.values, _unit(coordinate))
    if axis.unit.startswith(("degree", "rad")):
        return StoredAxis("theta")
    return axis if role_of(axis) else StoredAxis(str(coordinate.attrs.get("axis", dimension)), axis.points, axis.unit)


def _unit(variable: Any) -> str:
    return str(variable.attrs.get("units", variable.attrs.get("unit", ""))).strip()
