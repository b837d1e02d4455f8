"""What an attribute may be set to. It is declared once, beside the attribute, and gives its flag and help too."""

import dataclasses
import inspect
import math
from collections.abc import Callable, Collection
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Union, get_args, get_origin, get_type_hints

from replicate.errors import ReplicateError
from replicate.reading.numbers import number_within, read_switch


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Option:
    """Use it as `name: Annotated[float, Option(...)]`. The last five attributes are filled from that line."""

    help: str
    low: float = -math.inf
    high: float = math.inf
    choices: Collection[str] = ()
    read: Callable[[Any], Any] | None = None  # for what is no number, word or switch
    usual: str = ""  # the default, in words
    is_length: bool = False  # then its range is in correlation lengths
    metavar: str | None = None
    flag: bool = True  # or only Python, sweeps and params.yaml take it
    since: int = 1  # the first file format to hold it. Runs from before then had `default`, which must never change.
    name: str = ""
    kind: type = float
    default: Any = None
    required: bool = False
    optional: bool = False  # whether None is a value

    def __repr__(self) -> str:
        return repr(self.help)

    def checked(self, value: Any, length: float = 1.0) -> Any:
        """`value` as a plain Python value, or an error that says what is allowed."""
        if self.read:
            return self.read(value)
        if self.kind is bool:
            return read_switch(value, self.name)
        if self.kind is not str:
            scale = length if self.is_length else 1
            return number_within(value, self.name, self.low * scale, self.high * scale, whole=self.kind is int)
        if (word := str(value).strip().lower()) not in self.choices:
            raise ReplicateError(f"{self.name} is {value!r}: choose one of {', '.join(self.choices)}.")
        return word


def options_of(owner: type) -> dict[str, Option]:
    """The options of a dataclass, by attribute. An attribute that declares no `Option` gets a plain one."""
    return _declared(owner)


@cache
def _declared(owner: Any) -> dict[str, Option]:
    found, hints = {}, get_type_hints(owner, include_extras=True)
    for field in dataclasses.fields(owner):
        if not field.init or field.name in owner.parts:
            continue
        hint, *notes = get_args(hint) if get_origin(hint := hints[field.name]) is Annotated else [hint]
        allowed = get_args(hint) if get_origin(hint) in (Union, UnionType) else [hint]
        kind, *other_kinds = (each for each in allowed if each is not NoneType)
        is_number = kind in (float, int, bool) and not other_kinds
        plain = Option(f"As in {owner.__name__}.", read=None if is_number else lambda value: value, since=4)
        option = next((note for note in notes if isinstance(note, Option)), plain)
        default = field.default_factory() if callable(field.default_factory) else field.default
        required = default is dataclasses.MISSING
        found[field.name] = dataclasses.replace(
            option,
            flag=option.flag and kind in (float, int, bool, str),
            name=option.name or field.name,
            kind=kind,
            default=None if required else default,
            required=required,
            optional=NoneType in allowed or default is None,
        )
    return found


def _is_plain(value: Any) -> bool:
    if type(value) is tuple:
        return all(map(_is_plain, value))
    return type(value) in (NoneType, bool, int, str) or isinstance(value, float)


@dataclasses.dataclass(frozen=True)
class HasOptions:
    """An object that checks its options when it is made, and converts between them and flat names."""

    parts: ClassVar[tuple[str, ...]] = ()
    """The attributes that are objects with options of their own."""

    def __post_init__(self) -> None:
        for attribute, option in options_of(type(self)).items():
            value = getattr(self, attribute)
            if not (option.is_length or (value is None and option.optional)):
                object.__setattr__(self, attribute, option.checked(value))

    @classmethod
    def is_users(cls) -> bool:
        """Whether the class is defined outside this package."""
        return not cls.__module__.startswith("replicate.")

    def refuse_unstorable(self) -> None:
        """A file keeps the dataclass's attributes, and the object must follow from those alone."""
        kind, fields = type(self), {field.name for field in dataclasses.fields(self) if field.init}
        is_ours = kind.__init__.__module__.startswith("replicate.")
        if not is_ours and inspect.signature(kind).parameters.keys() != fields:
            raise ReplicateError(
                f"{kind.__name__} has an __init__ of its own, whose arguments no file could keep: "
                "declare them as attributes, under @dataclass(frozen=True)."
            )
        for attribute, option in options_of(kind).items():
            if option.help and not _is_plain(value := getattr(self, attribute)):  # a cube has a place of its own
                raise ReplicateError(
                    f"{kind.__name__}.{attribute} is a {type(value).__name__}, which no file could keep: "
                    "use numbers, text, None, or tuples of those."
                )

    def flat(self) -> dict[str, Any]:
        return {option.name: getattr(self, attribute) for attribute, option in options_of(type(self)).items()}

    @classmethod
    def from_flat(cls, values: dict[str, Any], **others: Any) -> Any:
        named = {
            attribute: values[option.name]
            for attribute, option in options_of(cls).items()
            if option.name in values and (option.optional or values[option.name] is not None)
        }
        return cls(**named, **others)
