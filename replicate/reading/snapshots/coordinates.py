"""Which stored axis is which, and where its cells lie."""

import re
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from replicate.arrays import Floats
from replicate.errors import ReplicateError
from replicate.reading.snapshots.stored import not_cartesian, stretched
from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable, plain

_WHERE = r"(?:[cfvsghmu]|cc|faces?|edges?|cent(?:er|re)s?|cells?|nodes?|stag|coords?|coordinates?|grid|axis|dim|pos)?"
_NAMED = {
    letter: rf"(?:grid|coords?|cell|node|dim|axis)?(?:{letter}|x{number}){_WHERE}"
    for number, letter in enumerate("xyz", 1)
}
_ANGLES = r"theta|phi|lat|lon|latitude|longitude|colatitude|r|radius|(?:ra|dec|glon|glat)(?:tan|sin|car|ait)?"
_CURVED = r"(?i).*(spher|cylind|polar|curvilinear|thetamode).*"
_TIME = r"t|times?|nt|steps?|iterations?|snapshots?|frames?|records?|epoch"
_UNEVEN = 0.02  # of a cell: coordinates may have been rounded, but a stretch adds up along an axis


def role_of(axis: StoredAxis) -> str:
    """x, y, z or t, or empty if its name does not tell."""
    word = plain(axis.name)
    letters = [letter for letter, pattern in _NAMED.items() if re.fullmatch(f"[nim]?{pattern}", word)]
    return letters[0] if letters else "t" if re.fullmatch(_TIME, word) else ""


def spatial_axes(
    contents: Contents, name: str, own: list[StoredAxis], shape: list[int], order: str | None
) -> list[StoredAxis]:
    """The three axes of space in their stored order, named x, y and z. `own` are those that the variable gives."""
    if angles := [axis.name for axis in own if re.fullmatch(_ANGLES, plain(axis.name))]:
        raise not_cartesian(contents.name, f"its axes include {' and '.join(angles)}")
    if re.fullmatch(_CURVED, geometry := str(contents.value("geometry|coordinates|coordinatesystem", name))):
        raise not_cartesian(contents.name, geometry.lower())
    if sorted(stated := "".join(map(role_of, own))) == ["x", "y", "z"]:
        fitting = {stated: own}
        if all(axis.points is None for axis in own):
            fitting = {stated: _beside(contents, name, shape).get(stated, own)}
    else:
        fitting = _beside(contents, name, shape)
    if order and fitting and order not in fitting:
        raise ReplicateError(
            f"{contents.name} shows that its axes are stored in the order {next(iter(fitting))}, not {order}: "
            "leave out --axes."
        )
    if not fitting and (angles := _angles_beside(contents, name, shape)):
        raise not_cartesian(contents.name, f"its coordinates include {' and '.join(angles)}")
    usual = [contents.usual_axes, "xyz", "zyx", *fitting]
    order = order or next(known for known in usual if known in fitting or not fitting)
    return [replace(axis, name=letter) for axis, letter in zip(fitting.get(order, own), order, strict=True)]


def spacing(name: str, axis: StoredAxis) -> float:
    """The cell's width, which is negative where the coordinate falls."""
    points = np.asarray(axis.points, float)
    step = (points[-1] - points[0]) / (len(points) - 1)
    rounding = 2 * np.spacing(np.abs(np.asarray(axis.points)).max()) if np.asarray(axis.points).dtype.kind == "f" else 0
    if not np.isfinite(points).all() or not step:
        raise ReplicateError(f"The {axis.name} coordinates of {name} neither rise nor fall: mend or remove them.")
    if np.abs(points - points[0] - step * np.arange(len(points))).max() > _UNEVEN * abs(step) + rounding:
        raise stretched(name, axis.name, np.abs(np.diff(points)))
    return float(step)


def stated_spacings(contents: Contents, name: str, cells: list[int]) -> list[float] | None:
    """The spacings that numbers such as dx or Lx give, where there are no coordinates."""

    def positive(pattern: str) -> Any:
        value = contents.value(pattern, name)
        return value if isinstance(value, np.ndarray) and np.all((value > 0) & np.isfinite(value)) else None

    for prefix, whole, divisors in (("d", "dx|spacing|cellsize", [1] * 3), ("l", "box(?:size|length)?|lbox", cells)):
        each = [positive(prefix + letter) for letter in "xyz"]
        if all(value is not None and value.size == 1 for value in each):
            return [float(value) / divisor for value, divisor in zip(each, divisors, strict=True)]
        if (value := positive(whole)) is not None:
            if value.size == 1:  # the cells are taken as cubic
                return [float(value) / divisors[0]] * 3
            return [float(part) / divisor for part, divisor in zip(value, divisors, strict=True)]
    return None


def stated_corner(contents: Contents, name: str) -> Floats:
    each = [contents.value(f"{letter}min", name) for letter in "xyz"]
    whole = contents.value("origin|corner|(?:domain)?leftedge|lowerleft", name)
    if all(isinstance(value, np.ndarray) and value.size == 1 for value in each):
        whole = np.array(each)
    return whole * np.ones(3) if isinstance(whole, np.ndarray) and np.isfinite(whole).all() else np.zeros(3)


def _beside(contents: Contents, name: str, shape: list[int]) -> dict[str, list[StoredAxis]]:
    """Each order of the axes that the coordinates stored beside a variable allow, with those coordinates."""

    def along(letter: str, position: int) -> StoredAxis | None:
        for known in contents.nearby(_NAMED[letter], name):
            variable = contents.variables.get(known)
            if variable and (points := _points(contents.name, variable, position, shape)) is not None:
                return StoredAxis(letter, points, variable.unit)
        return None

    found = {(letter, position): along(letter, position) for letter in "xyz" for position in range(3)}
    orders = {
        "".join(order): [axis for position, letter in enumerate(order) if (axis := found[letter, position])]
        for order in permutations("xyz")
    }
    whole = {order: axes for order, axes in orders.items() if len(axes) == 3}
    # Centres fit better than edges: 17 points are the edges of 16 cells only if no axis has 17.
    exact = {order: axes for order, axes in whole.items() if [np.asarray(axis.points).size for axis in axes] == shape}
    return exact or whole


def _points(name: str, variable: Variable, position: int, shape: list[int]) -> Any:
    """The coordinates along the stored axis `position`, or None if they belong to another."""
    sizes = [size for size in variable.shape if size != 1]
    if np.dtype(variable.dtype).kind not in "fiu":
        return None
    if len(sizes) == 1 and abs(sizes[0] - shape[position]) <= 1:
        return np.ravel(variable.open()[...])
    if len(variable.shape) != 3 or any(abs(size - side) > 1 for size, side in zip(variable.shape, shape, strict=True)):
        return None
    x, y, z = (size // 3 for size in variable.shape)
    lines = [np.asarray(variable.open()[line]) for line in (np.s_[:, y, z], np.s_[x, :, z], np.s_[x, y, :])]
    spans = np.array([np.ptp(line.astype(float)) for line in lines])
    if np.sort(spans)[1] > 1e-4 * spans.max():
        raise not_cartesian(name, "a coordinate changes along more than one axis")
    return lines[position] if spans.argmax() == position else None


def _angles_beside(contents: Contents, name: str, shape: list[int]) -> list[str]:
    found = contents.nearby("theta|phi|lat|lon|latitude|longitude", name)
    lines = {known: contents.variables[known].shape for known in found if known in contents.variables}
    return [known for known, sizes in lines.items() if len(sizes) == 1 and {sizes[0], sizes[0] - 1} & {*shape}]
