"""A run as a user asks for it: by rg/Lc, or in physical units."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from replicate.errors import ReplicateError
from replicate.reading.numbers import number_within
from replicate.runs.defaults import choose_parameters
from replicate.runs.parameters import FIELD_LINE_SOLVERS, Parameters, checked

if TYPE_CHECKING:
    from replicate.runs.physical import Setting

PHYSICAL = ("rigidity", "energy", "particle", "b_rms", "lc")
_ERROR_OF_ONE_PARTICLE = 0.65
_FEWEST_TO_JUDGE_AN_ERROR = 32


@dataclass(frozen=True)
class Request:
    parameters: Parameters
    setting: "Setting | None" = None
    error: float | None = None  # if given, `parameters` are the first stage, and realisations are added to reach it


def read_request(**given: Any) -> Request:
    """From any of the parameters and `PHYSICAL`. None stands for the default."""
    given = {name: value for name, value in given.items() if value is not None}
    physical, setting = {name: given.pop(name) for name in PHYSICAL if name in given}, None
    if "eta" not in given:
        raise ReplicateError("eta is empty: give a number above 0 and at most 1.")
    if checked("solver", given.get("solver", "boris")) in FIELD_LINE_SOLVERS and not physical:
        given.setdefault("rg", 1.0)  # field lines have none
    if ("rg" in given) == bool(physical):
        raise ReplicateError("Give either --rg, or --rigidity or --energy with --b-rms and --lc.")
    if physical:
        from replicate.runs.physical import read_setting  # astropy is slow to import

        setting = read_setting(**physical)
        given["rg"] = setting.rg
    if "error" not in given:
        return Request(choose_parameters(**given), setting)
    error = number_within(given.pop("error"), "error", 1e-4, 0.5)
    # About half of what λ⊥ will take, in whole SIMD registers of 32 realisations.
    given.setdefault("particles", 512 * math.ceil((_ERROR_OF_ONE_PARTICLE / error) ** 2 / 2 / 512))
    first = choose_parameters(**given)
    return Request(first.with_realisations(max(first.realisations, _FEWEST_TO_JUDGE_AN_ERROR)), setting, error)
