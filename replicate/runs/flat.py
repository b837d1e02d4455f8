"""The flat names of flags, keywords, sweep columns, params.yaml, files and fingerprints, and what they stand for.

They become objects once, on the way in, and objects become them again on the way out. The table of names is gathered
from the options that the parts of a run declare.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from replicate.errors import ReplicateError
from replicate.fields.generators import Generator
from replicate.fields.kinds import KINDS
from replicate.fields.model import USERS_FIELDS, FieldModel
from replicate.fields.snapshot import Snapshot
from replicate.reading.options import Option, options_of
from replicate.runs.parts import Sampling, Solver
from replicate.turbulence.spectrum import SPECTRA, Spectrum

Flat = dict[str, Any]


def _text(name: str, help: str, metavar: str = "TEXT", since: int = 1) -> Option:
    """An option whose value is read by the code that uses it."""
    return Option(help, name=name, kind=str, metavar=metavar, read=lambda value: value, since=since)


_RG = Option(
    "Gyroradius in the total rms field Brms. Its unit is the correlation length Lc or, with another spectrum or a "
    "snapshot, that field's unit of length.",
    1e-8,
    1e4,
    is_length=True,
    name="rg",
)
_SPECTRUM = Option(
    "A name, or a file with a table of k and E(k).",
    choices=SPECTRA,
    metavar="NAME_OR_FILE",
    since=3,
    name="spectrum",
    kind=str,
    default="power-law",
)
_SPECTRUM_2D = replace(
    _SPECTRUM, help="As spectrum, for the 2D modes.", usual="the slab's", since=5, name="spectrum_2d", default=None
)
_FIELD_CLASS = replace(_text("field_class", "", since=5), flag=False)
# These shape a request, and are not among a run's parameters, but for the x side of the box.
PHYSICAL = (
    _text("rigidity", 'Rigidity pc/Ze, such as "10 TV". With b_rms and lc, it takes the place of rg.'),
    _text("energy", 'Kinetic energy of the whole particle, such as "10 TeV", in place of a rigidity.'),
    _text(
        "particle",
        'proton, electron, helium, iron, or "Z=6,A=12". Default: a proton for an energy, and v = c for a rigidity.',
    ),
    _text("b_rms", 'Total rms field, such as "4 uG".'),
    _text("lc", 'Correlation length, such as "30 pc".'),
    _text(
        "unit_length",
        'In place of lc, the field\'s unit of length, such as the bend-over length l: "0.03 au".',
        since=4,
    ),
)
OF_A_FILE = (
    _text(
        "field_file",
        "A periodic snapshot of B, as its code wrote it. To name its variables, write out.h5:Bx,By,Bz.",
        "FILE",
        3,
    ),
    _text(
        "box",
        'The length of its x side or of all three, if the file does not say: 2, 2x1x1 or "100 pc". '
        "This sets the unit of length.",
        "SIZE",
        3,
    ),
    _text("axes", "The order in which its axes are stored, such as zyx, if the file does not say.", "ORDER", 3),
    _text("shape", "The number of cells along each axis, for a file of raw floats whose sides differ.", "NxNxN", 3),
    _text(
        "ghosts",
        "Layers of ghost cells to leave out at each end of an axis. Default: any that repeat the far side.",
        "N",
        4,
    ),
    _text("mean_field", "A uniform field to add, in the file's unit, if its code keeps B0 apart.", "X,Y,Z", 4),
    _text("snapshot_time", "Which of several times in the file to read: its value, first or last.", "TIME", 4),
    _text(
        "mesh_level", "The level of mesh refinement to sample. 0 is the root grid, and -1 is half as fine.", "LEVEL", 4
    ),
    Option("Amplify its shorter waves by as much as interpolation damps them.", name="sharpen", kind=bool, since=5),
)
OF_A_TABLE = (
    _text("spectrum_columns", "The columns of k and E(k) in that file, by heading or by number from 1.", "K,E", 4),
    _text("flow_speed", 'For a table of frequencies, the speed past the spacecraft, such as "400 km/s".', "SPEED", 4),
)
_ERROR = Option(
    "Add realisations until both λ∥ and λ⊥ have this relative error, such as 0.02.", 1e-4, 0.5, name="error"
)
_LITERAL = Option(
    "Use the grids exactly as the paper describes them: 16 independent, aligned grids of 128³ points. This is slower.",
    name="literal",
    kind=bool,
)
OF_PATHS = ("spectrum", "spectrum_2d", "field_file")
"""The names whose value may be a file."""
OF_USERS = "Your own classes"
_REQUESTS = {option.name for option in (*PHYSICAL, *OF_A_FILE, *OF_A_TABLE, _ERROR, _LITERAL)} - {"box"}

_SETTINGS = {option.name for option in (_RG, *PHYSICAL, _ERROR, _LITERAL)} | {
    option.name for part in (Sampling, Solver, Generator) for option in options_of(part).values()
}

# As format 3 has them: every result lists these, whichever field it is of.
_ALWAYS_LISTED = """rg eta gamma solver dt tolerance t_max particles realisations seed start origins keep field levels
modes large_levels shared_tiles packed_nodes rotate compensate plane_power edition smooth spectrum q spectrum_table
helicity slab_fraction cube box subgrid settling_par settling_perp""".split()


def _options(*owners: type, suffix: str = "") -> dict[str, Option]:
    """The options that these classes declare, by flat name. Those of a field's second spectrum have a `suffix`."""
    return {option.name + suffix: option for owner in owners for option in options_of(owner).values()}


def _of_spectra(field: FieldModel) -> dict[str, Option]:
    own = (_options(type(spectrum), suffix=suffix) for suffix, spectrum in field.spectra.items())
    return {name: option for options in own for name, option in options.items()}


def groups() -> dict[str, list[Option]]:
    """Every name once, under the headings of `replicate simulate --help`."""
    classes: tuple[Any, ...] = (*SPECTRA.values(), *KINDS[::-1], *USERS_FIELDS.values())
    return _groups(classes)


@lru_cache(maxsize=1)
def _groups(classes: tuple[Any, ...]) -> dict[str, list[Option]]:
    def of(*owners: type) -> list[Option]:
        return [option for owner in owners for option in options_of(owner).values()]

    drawn = of(*(kind for kind in classes if kind is not Snapshot and not kind.is_users()))
    of_2d = [
        replace(each, name=f"{each.name}_2d", help=each.help and f"As {each.name}, for spectrum_2d.", since=5)
        for each in of(*(kind for kind in classes if issubclass(kind, Spectrum)))
    ]
    listed = {
        "The particle": [_RG, *PHYSICAL],
        "The turbulence": [of(KINDS[-1])[0], _SPECTRUM, *OF_A_TABLE, *drawn, _SPECTRUM_2D, *of_2d, _FIELD_CLASS],
        "A snapshot in place of synthetic turbulence": [*OF_A_FILE, *of(Snapshot)],
        "Accuracy and length of the run": [_ERROR, *of(Sampling)],
        "Numerical methods": [*of(Solver, Generator), _LITERAL],
        OF_USERS: of(*(kind for kind in classes if kind.is_users())),
    }
    first: dict[str, Option] = {}
    return {
        title: [option for option in options if option.name not in first and first.setdefault(option.name, option)]
        for title, options in listed.items()
        if options
    }


def described() -> dict[str, list[Option]]:
    """`groups`, without the names that only stored runs use."""
    return {title: [option for option in options if option.help] for title, options in groups().items()}


def names() -> dict[str, Option]:
    return {option.name: option for options in groups().values() for option in options}


def field_names() -> set[str]:
    """The names that describe the field, and so belong to a field object."""
    return names().keys() - _SETTINGS


def refuse_unknown(given: Iterable[str], also: Iterable[str] = ()) -> None:
    known = [*names(), *also]
    for name in given:
        if name not in known:
            close = get_close_matches(str(name), known, 1)
            remedy = f"did you mean {close[0]}?" if close else "`replicate simulate --help` lists them."
            raise ReplicateError(f"There is no parameter {name!r}: {remedy}")


def checked(values: Mapping[str, Any], length: float = 1.0, own: Mapping[str, Option] = {}) -> Flat:
    """Plain Python values, without those that are None. Lengths are checked against the correlation `length`.

    `own` are the options of the classes in use, which may share a name with other classes.
    """
    refuse_unknown(values, own)
    options = {**names(), **own}
    return {name: options[name].checked(value, length) for name, value in values.items() if value is not None}


def split(values: Mapping[str, Any], field: FieldModel | None = None) -> tuple[FieldModel, Flat]:
    """The field that `values` describe, unless it is given, and the rest of them, checked."""
    field = field or field_from(values)
    taken = of_field(field)
    return field, checked({name: value for name, value in values.items() if name not in taken}, field.eddy_size)


def field_from(values: Mapping[str, Any]) -> FieldModel:
    """The field that flat names describe. A spectrum may be a name or an object."""
    refuse_unknown(values)
    kind = next((kind for kind in KINDS if values.get(kind.chosen_by) is not None), KINDS[-1])
    if (name := values.get("field_class")) and not (kind := USERS_FIELDS.get(name)):  # type: ignore[assignment]
        raise ReplicateError(f"field_class is {name!r}, and no such class is defined: give the object as field.")
    own, spectra = _options(kind), {}
    for option in (_SPECTRUM, _SPECTRUM_2D):
        spectrum = spectra[option.name] = values.get(option.name) or option.default
        if spectrum and not isinstance(spectrum, Spectrum):
            spectra[option.name] = option.checked(spectrum)
            own |= _options(SPECTRA[spectra[option.name]], suffix=option.name.removeprefix("spectrum"))
    for name, option in own.items():
        if option.required and not option.optional and option.help and values.get(name) is None:
            raise ReplicateError(f"{name} is empty, and this field needs it: give it. {option.help}")
    given = {name: value for name, value in values.items() if name not in _SETTINGS and name not in spectra}
    empty = {name: None for name in given.keys() & own if given[name] is None and own[name].optional}
    field: FieldModel = kind.from_flat(checked(given, own=own) | empty | spectra)
    return field


def _choosing() -> list[str]:
    return ["field_class", *filter(None, (kind.chosen_by for kind in KINDS))]


def of_field(field: FieldModel) -> Flat:
    return field.flat() | ({"field_class": type(field).__name__} if field.is_users() else {})


def refuse_unstorable(field: FieldModel) -> None:
    """A file must give back the field that was run, and it has one attribute for each name."""
    field.refuse_unstorable()
    own, of_spectrum = _options(type(field)).keys(), _of_spectra(field).keys()
    of_fields = own | {"spectrum", "box", "subgrid", *_choosing()}
    if twice := (of_spectrum & of_fields) | ((own | of_spectrum) & (_SETTINGS | _REQUESTS)):
        raise ReplicateError(f"{min(twice)} is already the name of another parameter: rename it in your class.")


def completed(values: Flat) -> Flat:
    options = names()
    return {name: options[name].default for name in _ALWAYS_LISTED} | values


def _options_with(field: FieldModel) -> dict[str, Option]:
    """A class's own default counts, except for the names that every file has a value for."""
    own = _options(type(field)) | _of_spectra(field)
    return names() | {name: option for name, option in own.items() if name not in _ALWAYS_LISTED}


def stated(values: Flat, field: FieldModel) -> Flat:
    """`values` without the later names that are as older runs had them, so that files, checkpoints and seeds stay."""
    options = _options_with(field)
    return {name: value for name, value in values.items() if options[name].since == 1 or value != options[name].default}


def describes(values: Flat, field: FieldModel) -> bool:
    """Whether a file's `values` are those of `field`."""
    options, own = _options_with(field), dict.fromkeys([*_choosing(), "spectrum_2d"]) | of_field(field)
    return all(values.get(name, options[name].default) == value for name, value in own.items())


def from_stated(values: Mapping[str, Any]) -> Flat:
    for name, defined in (("field_class", USERS_FIELDS), ("spectrum", SPECTRA), ("spectrum_2d", SPECTRA)):
        if name in values and values[name] not in defined:
            raise ReplicateError(
                f"This run was made with a class of its author's own, {values[name]!r}: "
                "define or import that class in Python, and then open the run."
            )
    needed = {name for name, option in names().items() if name in _ALWAYS_LISTED and option.since == 1}
    if wrong := sorted((needed - values.keys()) | (values.keys() - (names().keys() - _REQUESTS))):
        raise ReplicateError(
            f"Missing or unknown parameters: {', '.join(wrong)}. `help(replicate.simulate)` in Python lists them."
        )
    return completed(dict(values))


def help_of(option: Option) -> str:
    text, default = f"{spectra_in_words()}." if option is _SPECTRUM else option.help, option.default
    usual = option.usual or ("" if default is None or default is False else f"{default}".removesuffix(".0"))
    return f"{text} Default: {usual}." if usual else text


def spectra_in_words() -> str:
    return f"{', '.join(name for name in SPECTRA if name != 'table')}, or a file of k and E(k)"
