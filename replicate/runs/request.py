"""A run as a user asks for it: by flat names or a field object, and by rg or in physical units."""

import json
import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from replicate.errors import ReplicateError
from replicate.fields.model import FieldModel
from replicate.fields.snapshot import Snapshot
from replicate.reading.numbers import pure_number
from replicate.reading.options import options_of
from replicate.reading.spectra import read_table
from replicate.reading.units import in_unit
from replicate.runs import flat
from replicate.runs.defaults import complete, default_settings
from replicate.runs.parameters import Parameters
from replicate.runs.parts import FIELD_LINE_SOLVERS
from replicate.turbulence.spectrum import SPECTRA, Spectrum, Tabulated

if TYPE_CHECKING:
    from replicate.runs.physical import PhysicalInputs

_ERROR_OF_ONE_PARTICLE = 0.65
FEWEST_TO_JUDGE_AN_ERROR = 32


@dataclass(frozen=True)
class Request:
    parameters: Parameters  # what it resolves to today. With an `error`, realisations are added to these.
    settings: dict[str, Any]  # the flat names that were given, checked, with rg but without the field's
    physical: "PhysicalInputs | None" = None
    error: float | None = None
    warnings: tuple[str, ...] = ()  # about the request itself
    held: FieldModel | None = field(default=None, compare=False)  # so that a snapshot is not read again

    @classmethod
    def exactly(cls, parameters: Parameters) -> "Request":
        """A request that leaves nothing to a default."""
        return cls(parameters, flat.split(parameters.flat(), parameters.field)[1])

    def resolved(self, **settings: Any) -> Parameters:
        """What the request would resolve to with other `settings`."""
        return _first_parameters(self.parameters.field, self.settings | settings, self.error)

    def as_text(self) -> str:
        """The settings and the error, as files and checkpoints record them."""
        return json.dumps(self.settings | ({"error": self.error} if self.error else {}), sort_keys=True, default=str)


def read_request(in_lc: Collection[str] = (), /, **given: Any) -> Request:
    """The request that flat names make. None takes the default, and lengths named `in_lc` are in units of Lc."""
    flat.refuse_unknown(given, also=["generator"])
    # Only in a user's own class can None be a value other than the default.
    nones = {each.name: None for each in flat.groups().get(flat.OF_USERS, ()) if given.get(each.name, 0) is None}
    given = {name: value for name, value in given.items() if value is not None}
    in_units = {option.name: given.pop(option.name) for option in flat.PHYSICAL if option.name in given}
    lines = flat.checked({"solver": given.get("solver")}).get("solver") in FIELD_LINE_SOLVERS
    if ("rg" in given) == bool(in_units) and (in_units or not lines):
        raise ReplicateError("Give either --rg, or --rigidity or --energy with --b-rms and --lc.")
    error = flat.checked({"error": given.pop("error", None)}).get("error")
    as_object = isinstance(given.get("field"), FieldModel)
    if not as_object:
        _name_spectrum(given, "")
        _name_spectrum_2d(given)
    model = _given_field(given) if as_object else _named_field(given, nones)
    flat.refuse_unstorable(model)
    if generator := given.pop("generator", None):
        if "field" in given:
            raise ReplicateError("field and generator both name the generator: leave out one of them.")
        given["field"] = generator
    scaled = {name: pure_number(given[name], name) * model.correlation_length for name in in_lc if name in given}
    physical, centimetres, warnings = None, model.centimetres, []
    if in_units:
        from replicate.runs.physical import read_physical  # astropy is slow to import

        if model.spectrum.centimetres and not {"lc", "unit_length"} & in_units.keys():
            in_units |= {"unit_length": f"{model.spectrum.centimetres!r} cm", "files_units": {"lc": ""}}
        physical = read_physical(**model.with_own_units(in_units), lc_in_units=model.correlation_length)
        scaled["rg"] = physical.rg * model.correlation_length
        centimetres = float(np.max(physical.lc.to_value("cm"))) / model.correlation_length
        if "lc" in in_units:
            physical = replace(physical, notes=tuple(model.spectrum.notes_on_lc()))
            if model.spectrum.is_cut_off and not model.spectrum.reaches_zero:
                warnings.append(
                    f"lc is taken as {model.correlation_rule}, and depends on that limit: give unit_length instead"
                )
    given |= {name: in_unit(given[name], name, centimetres) for name in given if _is_length(name)}
    settings = flat.split(given | scaled | ({"rg": None} if lines else {}), model)[1]
    first = _first_parameters(model.without_nodes(), settings, error)
    if unused := _unused(given, first, as_object):
        message = f"{' and '.join(unused)} {'change' if len(unused) > 1 else 'changes'} nothing in this run"
        if as_object:
            raise ReplicateError(f"{message}: leave {'them' if len(unused) > 1 else 'it'} out.")
        warnings.append(f"{message}, given its field, generator and solver: leave out what does not apply")
    return Request(first, settings, physical, error, tuple(warnings), model)


def _is_length(name: str) -> bool:
    return name in flat.names() and flat.names()[name].is_length


def _unused(given: dict[str, Any], run: Parameters, strict: bool) -> list[str]:
    """A released program may spell out defaults, as when it passes on another run's parameters."""
    if not (unused := sorted(given.keys() & run.unused() - {"eta", "spectrum"})) or strict:
        return unused
    usual = default_settings(run).flat()
    values = flat.checked({name: given[name] for name in unused}, run.field.eddy_size)
    return [name for name in values if values[name] != usual.get(name)]


def _given_field(given: dict[str, Any]) -> FieldModel:
    model: FieldModel = given.pop("field")
    if twice := sorted(given.keys() & flat.field_names()):
        raise ReplicateError(f"{twice[0]} describes the field, and field is an object: set it there instead.")
    return model


def _named_field(given: dict[str, Any], nones: dict[str, None]) -> FieldModel:
    if "eta" not in given and "field_file" not in given:
        raise ReplicateError("eta is empty: give a number above 0 and at most 1, or a --field-file.")
    reading = {option.name: given.pop(option.name) for option in flat.OF_A_FILE if option.name in given}
    values = {name: value for name, value in given.items() if name != "generator"}
    if "field_file" not in reading:
        if reading:
            raise ReplicateError(f"{min(reading)} describes a snapshot: give --field-file too.")
        return flat.field_from(values | nones)
    if "eta" in given:
        raise ReplicateError("eta is measured in a snapshot: leave it out.")
    # A mistyped setting shows before a large file is read.
    values = flat.checked({name: value for name, value in values.items() if not _is_length(name)})
    snapshot: FieldModel = Snapshot.from_flat(values, source=reading.pop("field_file"), **reading)
    return snapshot


def spectrum_named(given: Any) -> str | None:
    """The name of a spectrum however it is spelled, or None for a file or a table."""
    word = given.strip().lower().replace("-", "").replace("_", "").replace(" ", "") if isinstance(given, str) else ""
    return next((name for name in SPECTRA if name.replace("-", "") == word), None)


def _name_spectrum(given: dict[str, Any], suffix: str) -> None:
    """A spectrum may be a name, a file, columns or an object. It is left as a name or an object."""
    if isinstance(wanted := given.get(key := f"spectrum{suffix}", "power-law"), Spectrum):
        if twice := sorted(given.keys() & {name + suffix for name in wanted.flat()} - {key}):
            raise ReplicateError(f"{twice[0]} describes the spectrum, and that is an object: set it there instead.")
    elif name := spectrum_named(wanted):
        given[key] = name
    elif isinstance(wanted, str | Path) and not Path(wanted).expanduser().is_file():
        raise ReplicateError(f"{key} is {str(wanted)!r}: choose one of {flat.spectra_in_words()}.")
    else:
        table = read_table(wanted, given.pop("spectrum_columns", None), given.pop("flow_speed", None))
        given[key] = Tabulated.from_table(table)
    if stray := [option.name for option in flat.OF_A_TABLE if option.name in given]:
        raise ReplicateError(f"{stray[0]} says how to read a table: give its file as --spectrum too.")
    chosen, flag = getattr(given[key], "name", given[key]), key.replace("_", "-")
    for taker, kind in reversed(SPECTRA.items()):
        for name, option in options_of(kind).items():
            is_set = name + suffix in given and name not in options_of(SPECTRA[chosen])
            if is_set and option.checked(given[name + suffix]) != option.default:
                raise ReplicateError(f"The spectrum {chosen} has no {name}: leave it out, or use --{flag} {taker}.")


def _name_spectrum_2d(given: dict[str, Any]) -> None:
    names = sorted(name for name in given if name.endswith("_2d"))
    if names and "slab_fraction" not in given:
        raise ReplicateError(f"{names[0]} describes 2D modes: give --slab-fraction too.")
    if "spectrum_2d" in names:
        _name_spectrum(given, "_2d")
    elif stray := set(names) - {"scale_2d"}:
        raise ReplicateError(f"{min(stray)} describes a spectrum of the 2D modes' own: give --spectrum-2d too.")


def _first_parameters(field: FieldModel, settings: dict[str, Any], error: float | None) -> Parameters:
    settings = {"tensor": settings.get("solver") not in FIELD_LINE_SOLVERS} | settings
    if error is None:
        return complete(field, settings)
    # About half of what λ⊥ will take, in whole SIMD registers of 32 realisations.
    particles = 512 * math.ceil((_ERROR_OF_ONE_PARTICLE / error) ** 2 / 2 / 512)
    first = complete(field, {"particles": particles} | settings)
    return first.with_realisations(max(first.sampling.realisations, FEWEST_TO_JUDGE_AN_ERROR))
