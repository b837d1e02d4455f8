"""What a user may say of a snapshot, beyond its name."""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from replicate.arrays import Shape, Triple, as_tuples
from replicate.errors import ReplicateError
from replicate.reading.numbers import number_within, read_number, read_switch, tidied
from replicate.reading.units import as_quantity, unit_of, values_and_unit

Ghosts = tuple[tuple[int, int], ...]
"""The layers before and after the box, along x, y and z."""

NO_GHOSTS: Ghosts = ((0, 0),) * 3
BOX_RANGE = 1e-25, 1e25

_MOST_TIMES_SHOWN = 8
_SAME_TIME = 1e-5  # as times are shown to six digits
_NUMBERS_AND_UNIT = re.compile(r"(.*?[\d.)\]]) ?((?![eEdD][+-]?\d|[xX] ?[-+.\d])[a-zA-Zμ].*)?")


@dataclass(frozen=True)
class Choices:
    """None leaves a matter to the file."""

    axes: str | None = None
    shape: Shape | None = None
    ghosts: Ghosts | None = None
    time: str | None = None
    mesh_level: int | None = None
    mean_field: Triple | None = None
    mean_field_unit: str | None = None
    variables: tuple[str, ...] | None = None
    sharpen: bool | None = None

    def as_text(self) -> str:
        return json.dumps({name: value for name, value in vars(self).items() if value is not None})

    @classmethod
    def from_text(cls, text: str) -> "Choices":
        values = json.loads(text)
        return cls(**{field.name: as_tuples(values.get(field.name)) for field in fields(cls)})


def read_choices(
    axes: Any, shape: Any, ghosts: Any, time: Any, mesh_level: Any, mean_field: Any, variables: Any, sharpen: Any
) -> Choices:
    mean, unit = (None, "") if mean_field is None else _mean_field(mean_field)
    return Choices(
        None if axes is None else _axes(axes),
        None if shape is None else _whole_numbers(shape, "shape", 2, "128x128x256"),
        None if ghosts is None else tuple((n, n) for n in _whole_numbers(ghosts, "ghosts", 0, "2x2x0")),
        None if time is None else str(time).strip(),
        None if mesh_level is None else number_within(mesh_level, "mesh_level", -16, 40, whole=True),
        mean,
        unit or None,
        tuple(map(str.strip, variables.split(",") if isinstance(variables, str) else variables)) if variables else None,
        read_switch(sharpen, "sharpen") or None,
    )


def numbers_and_unit(given: Any) -> tuple[list[Any], str]:
    """Split "2x1x1 pc", "0, 0.7, 0", a quantity or a sequence. The numbers may still be text."""
    if isinstance(given, list | tuple) and any(map(unit_of, given)):
        given = as_quantity(given, "A snapshot's setting")
    if not isinstance(given, str):
        values, unit = values_and_unit(given)
        return np.ravel(values).tolist(), unit
    text = tidied(given)
    if not (parts := _NUMBERS_AND_UNIT.fullmatch(text)):
        return [text], ""
    if each := re.fullmatch(r"(\S+?) ?([a-zA-Zμ]+) ?[x×,;] ?(\S+?) ?\2 ?[x×,;] ?(\S+?) ?\2", text):
        return [each[1], each[3], each[4]], each[2]
    numbers = parts[1].strip("()[] ")
    for separator in (r" ?[xX×*] ?(?!10\^)", " ?; ?", ", ", r" (?!0\d)", r",(?!0\d)"):  # but not 1 000 000
        if len(three := re.split(separator, numbers)) == 3:
            return three, parts[2] or ""
    return [numbers], parts[2] or ""


def read_box(given: Any) -> tuple[list[float], str]:
    """One side or three, and their unit."""
    parts, unit = numbers_and_unit(given)
    if len(parts) not in (1, 3):
        raise ReplicateError(f'box is {given!r}: give the x side or all three, as in 2, 2x1x1 or "100 pc".')
    return [number_within(part, "box", *BOX_RANGE) for part in parts], unit


def chosen_time(name: str, times: Sequence[Any], wanted: str | None) -> int:
    """The index of the time whose value is `wanted`."""
    if wanted is None and len(times) == 1:
        return 0
    if wanted is not None:
        if wanted.lower() in ("first", "last"):
            return 0 if wanted.lower() == "first" else len(times) - 1
        if isinstance(times[0], str):  # dates
            if len(named := [index for index, time in enumerate(times) if time.startswith(wanted)]) == 1:
                return named[0]
        else:
            value = read_number(wanted, "snapshot_time")
            nearest = min(range(len(times)), key=lambda index: abs(times[index] - value))
            if math.isclose(times[nearest], value, rel_tol=_SAME_TIME):
                return nearest
    shown = [time_in_words(time) for time in times]
    if len(shown) > _MOST_TIMES_SHOWN:
        shown[_MOST_TIMES_SHOWN - 2 : -1] = ["…"]
    cause = f"holds {len(times)} times" if wanted is None else f"has no time {wanted}"
    raise ReplicateError(f"{name} {cause}: give --snapshot-time as first, last or one of {', '.join(shown)}.")


def time_in_words(time: Any) -> str:
    return time if isinstance(time, str) else f"{time:.10g}" if time == round(time) else f"{time:.6g}"


def _axes(given: Any) -> str:
    order = "".join(letter for letter in str(given).lower() if letter.isalnum())
    if sorted(order) != ["x", "y", "z"]:
        raise ReplicateError(f"axes is {given!r}: give the order in which the axes are stored, such as zyx.")
    return order


def _whole_numbers(given: Any, name: str, least: int, example: str) -> Shape:
    parts = re.split(r"[x×,; ]+", given.strip("()[] ").lower()) if isinstance(given, str) else np.ravel(given).tolist()
    if len(parts) not in (1, 3):
        raise ReplicateError(f"{name} is {given!r}: give one number, or one for each of three axes, as in {example}.")
    x, y, z = (number_within(part, name, least, 2**20, whole=True) for part in parts * (3 // len(parts)))
    return x, y, z


def _mean_field(given: Any) -> tuple[Triple, str]:
    parts, unit = numbers_and_unit(given)
    if len(parts) != 3:
        raise ReplicateError(f"mean_field is {given!r}: give its x, y and z components, as in 0,0.7,0.")
    x, y, z = (number_within(part, "mean_field", -1e300, 1e300) for part in parts)
    return (x, y, z), unit
