"""openPMD in HDF5, from the attributes that its standard defines.

yt's reader passes over `axisLabels` and `position`, so it would exchange x and z in most files, and ignore staggering.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from replicate.errors import ReplicateError
from replicate.reading.snapshots.arrays import field_in
from replicate.reading.snapshots.choices import Choices, chosen_time, time_in_words
from replicate.reading.snapshots.stored import StoredField, not_cartesian
from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable, as_text

_TESLA = (0, 1, -2, -1, 0, 0, 0)  # the powers of length, mass, time, current and three more


def openpmd_field(file: Any, name: str, named: Sequence[str], choices: Choices) -> StoredField:
    iterations = sorted(file.get("data", ()), key=int)
    if not iterations:
        raise ReplicateError(f"{name} holds no iteration: check that it is whole.")
    times = [float(file["data"][number].attrs.get("time", number)) for number in iterations]
    if len(set(times)) < len(times):
        times = [float(number) for number in iterations]
    if len(path := named[0].strip("/").split("/") if named else []) > 2 and path[1] in iterations:
        index, named = iterations.index(path[1]), [re.sub(r".*/(?![xyz]$)", "", word.strip("/")) for word in named]
    else:
        index = chosen_time(name, times, choices.time)
    iteration, inside = file["data"][iterations[index]], as_text(file.attrs.get("meshesPath", "meshes/")).strip("./")
    meshes = iteration.get(inside, {}) if inside else iteration  # Smilei's lie in the iteration itself
    records = {key: mesh for key, mesh in meshes.items() if "geometry" in mesh.attrs}
    if curved := {as_text(record.attrs["geometry"]) for record in records.values()} - {"cartesian"}:
        raise not_cartesian(name, min(curved))
    variables = {key: _component(records[key.split("/")[0]], meshes[key]) for key in _components(records, name, named)}
    found = field_in(Contents(name, "openPMD", variables), list(variables), replace(choices, time=None))
    return replace(found, choices=replace(found.choices, time=time_in_words(times[index])))


def _components(records: dict[str, Any], name: str, named: Sequence[str]) -> list[str]:
    """The three of one record or, as Smilei writes them, three records of one component each."""
    groups = {key: record for key, record in records.items() if hasattr(record, "keys")}
    vectors = {key: [f"{key}/{axis}" for axis in "xyz"] for key, record in groups.items() if {*"xyz"} <= {*record}}
    for key in (key for key in records if "x" in key):
        if {*(triple := [key.replace("x", axis, 1) for axis in "xyz"])} <= records.keys() - vectors.keys():
            vectors[key.replace("x", "", 1)] = triple
    if len(named) == 3 and {*named} <= records.keys() - groups.keys():
        return list(named)
    magnetic = [key for key, triple in vectors.items() if _is_magnetic(records[triple[0].split("/")[0]])]
    wanted = [named[0].partition("/")[0]] if named else ["B"] if "B" in vectors else magnetic
    if len(wanted) != 1 or wanted[0] not in vectors:
        raise ReplicateError(
            f"Name the record of {name} that is B, after a colon. Its vectors are: {', '.join(vectors)}."
            if vectors
            else f"{name} holds no vector, only {', '.join(records) or 'particles'}: write all three components of B."
        )
    return vectors[wanted[0]]


def _is_magnetic(record: Any) -> bool:
    return tuple(record.attrs["unitDimension"]) == _TESLA


def _component(record: Any, component: Any) -> Variable:
    values = component
    if "value" in component.attrs:  # a constant
        values = np.broadcast_to(component.attrs["value"], tuple(map(int, component.attrs["shape"])))
    # These lists follow the writer's own order of indices, which Fortran has backwards.
    step = -1 if as_text(record.attrs.get("dataOrder", "C")) == "F" else 1
    labels, spacings, offsets = (
        np.ravel(record.attrs[key])[::step] for key in ("axisLabels", "gridSpacing", "gridGlobalOffset")
    )
    # openPMD-api's default position is one zero.
    positions = np.resize(np.ravel(component.attrs["position"])[::step], len(labels))
    metres = np.resize(record.attrs["gridUnitSI"], len(labels))[::step]
    axes = []
    for axis, (label, size) in enumerate(zip(labels, values.shape, strict=True)):
        points = float(offsets[axis]) + (np.arange(size) + float(positions[axis])) * float(spacings[axis])
        axes.append(StoredAxis(as_text(label), points * float(metres[axis]), "m"))
    unit = "T" if _is_magnetic(record) else ""
    return Variable.of(values, axes=tuple(axes), unit=unit, factor=float(component.attrs["unitSI"]))
