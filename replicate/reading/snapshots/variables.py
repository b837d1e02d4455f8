"""The named arrays of a file, and which of them are B."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from os.path import commonprefix
from pathlib import Path
from typing import Any

import numpy as np

from replicate.arrays import Values
from replicate.errors import ReplicateError
from replicate.reading.snapshots.choices import chosen_time
from replicate.reading.snapshots.stored import not_cartesian

_B = r"(?:b|bb|bc|bcc|bf|bfld|bfield|btot|btotal|fieldb|cellcent(?:er|r)edb|(?:3d)?mag(?:netic)?(?:field|fluxdensity)?)"
_VECTOR = re.compile(rf"{_B}(?:vec|vector)?")
_COMPONENT = re.compile(rf"({_B})([xyz]|x?[0-3])(c|s|f|face|)")
_CURVILINEAR = re.compile(rf"{_B}(?:theta|phi)")
_SOMETHING_ELSE = re.compile(
    r"(?:[uvwejap]|uu|vv|aa|jj|[uv][ie]|[uvej](?:field|vec|vector)|rho[uv]|.*(?:vel|momentum|vort|electric|current"
    r"|potential|flow|speed|wind|force|accel|grav|dens|press|temperature|position|coord|displacement).*|mom|omega)\d*"
)
_TRIPLES = (("x", "y", "z"), ("1", "2", "3"), ("x1", "x2", "x3"), ("0", "1", "2"))


@dataclass(frozen=True, eq=False)
class StoredAxis:
    name: str = ""
    points: Values | None = None
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Variable:
    open: Callable[[], Any]  # gives something to slice. A file is mapped afresh for each block, to free its pages.
    shape: tuple[int, ...]
    dtype: Any
    axes: tuple[StoredAxis, ...] = ()  # if the file says what they are
    unit: str = ""
    factor: float = 1.0  # from the stored values to that unit
    loaded_whole: bool = False

    @classmethod
    def of(cls, array: Any, **known: Any) -> "Variable":
        return cls(lambda: array, tuple(array.shape), array.dtype, **known)


@dataclass(frozen=True)
class Contents:
    """Names are paths, with / after a group."""

    name: str
    format: str
    variables: Mapping[str, Variable]
    attributes: Mapping[str, Any] = field(default_factory=dict)
    usual_axes: str = "xyz"  # the format's order, where the file does not state one

    def nearby(self, pattern: str, beside: str) -> list[str]:
        """The variables and attributes whose last name fits, the nearest to the variable `beside` first."""
        found = [name for name in (*self.variables, *self.attributes) if re.fullmatch(pattern, plain(name))]
        return sorted(found, key=lambda name: (-commonprefix([name, f"{beside}/"]).count("/"), name.count("/")))

    def value(self, pattern: str, beside: str) -> Any:
        """The nearest such number, short list of numbers or text, or None."""
        for name in self.nearby(pattern, beside):
            if name in self.variables and np.prod(self.variables[name].shape) > 3:
                continue
            value = np.squeeze(self.attributes[name] if name in self.attributes else self.variables[name].open()[...])
            if value.dtype.kind in "SUO" and value.ndim == 0:
                return as_text(value.item())
            if value.dtype.kind in "fiu" and value.size in (1, 3):
                return value
        return None


def as_text(value: Any) -> str:
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()


def plain(name: str) -> str:
    return re.sub(r"[\s_.-]", "", name.rpartition("/")[2].lower())


def magnetic_names(contents: Contents, named: Sequence[str], time: str | None) -> tuple[list[str], Any]:
    """The one or three variables that hold B, and their time if the file has a group for each time."""
    cubes = [name for name, variable in contents.variables.items() if len(variable.shape) > 2]
    if "" in contents.variables:  # one array, with no name
        return [""], None
    if named:
        found = [_called(name.strip("/"), contents) for name in named]
        if len(found) == 1 and not found[0]:  # the stem or the group of three
            stem = named[0].strip("/")
            found = [_called(stem + axis, contents) or _called(f"{stem}/{axis}", contents) for axis in "xyz"]
        if len(found) in (1, 3) and all(found):
            return found, None
    elif len(candidates := _candidates(cubes, contents)) == 1:
        return candidates[0], None
    elif len({re.sub(r"[\d.]+", "0", names[0].rpartition("/")[0]) + plain(names[0]) for names in candidates}) == 1:
        times = sorted(((_time_of(names[0], contents), names) for names in candidates), key=lambda pair: pair[0])
        return times[chosen_time(contents.name, [pair[0] for pair in times], time)][::-1]
    elif curved := [name for name in cubes if _CURVILINEAR.fullmatch(plain(name))]:
        raise not_cartesian(contents.name, f"it holds {curved[0]}")
    elif len(cubes) == 1:
        if not any(_SOMETHING_ELSE.fullmatch(plain(part)) for part in cubes[0].split("/")[-2:]):
            return cubes, None
        raise ReplicateError(
            f"{contents.name} holds only {cubes[0]!r}, which does not look like a magnetic field: "
            f"if it is one, name it, as in {_naming(contents.name, cubes[0])}."
        )
    raise unnamed(contents.name, cubes)


def unnamed(name: str, cubes: Sequence[str]) -> ReplicateError:
    return ReplicateError(
        f"Name one or three of the variables in {name} as B, as in {_naming(name, 'Bx,By,Bz')}. "
        f"Those with three axes or more are: {', '.join(cubes[:16]) or 'none'}."
    )


def _naming(name: str, variables: str) -> str:
    return f"{Path(name).name}:{variables}" if Path(name).is_absolute() else f"Snapshot(…, variables={variables!r})"


def magnetic_triples(names: Sequence[str]) -> list[list[str]]:
    """Components on the cells' faces count only where there are no others. Beside Athena++'s Bcc, B is on faces."""
    groups: dict[tuple[str, str, str], dict[str, str]] = {}
    for name in names:
        joined = re.sub(r"/(?=[xyzXYZ]$)", "", name)
        if parts := _COMPONENT.fullmatch(plain(joined)):
            stem = re.sub(r"[\s_.-]", "", joined.rpartition("/")[2])[: len(parts[1])]  # b may differ from B
            groups.setdefault((joined.rpartition("/")[0], stem, parts[3]), {})[parts[2]] = name
    triples = [
        (suffix not in ("", "c") or (stem == "B" and (folder, "Bcc", "") in groups), [group[key] for key in triple])
        for (folder, stem, suffix), group in groups.items()
        if (triple := next((triple for triple in _TRIPLES if {*triple} <= group.keys()), None))
    ]
    return [triple for on_faces, triple in triples if not on_faces] or [triple for _, triple in triples]


def _candidates(cubes: list[str], contents: Contents) -> list[list[str]]:
    vectors = [name for name in cubes if _VECTOR.fullmatch(plain(name)) and 3 in contents.variables[name].shape]
    return magnetic_triples(cubes) or [[name] for name in vectors if len(contents.variables[name].shape) > 3]


def _called(name: str, contents: Contents) -> str:
    """A variable is found by its path, or else by its last name in any letter case, if only one has that."""
    if name in contents.variables:
        return name
    alike = [known for known in contents.variables if "/" not in name and plain(known) == plain(name)]
    return alike[0] if len(alike) == 1 else ""


def _time_of(name: str, contents: Contents) -> float:
    """The time that the variable's own group states, or else the number in the group's name."""
    numbered = re.match(r".*?(\d+(?:\.\d+)?)[^/\d]*(?=/[^\d]*$)", name.rpartition("/")[0] + "/")
    own = contents.nearby("t|time", name)
    time = contents.value("t|time", name) if numbered and own and own[0].startswith(f"{numbered[0]}/") else None
    if isinstance(time, np.ndarray) and time.size == 1:
        return float(time)
    return float(numbered[1]) if numbered else 0.0
