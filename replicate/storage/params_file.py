"""Reading params.yaml: settings that runs share, and each run's own. The rest follows from the defaults."""

import re
from typing import Any

from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.reader import ReaderError

from replicate.errors import ReplicateError
from replicate.runs.defaults import choose_parameters
from replicate.runs.parameters import NUMERICS_VERSION, Parameters
from replicate.runs.parts import FIELD_LINE_SOLVERS
from replicate.storage.earlier_releases import edition_of

_SECTIONS = ("numerics_version", "shared", "runs")
_DECIMAL_COMMA = re.compile(rb"^(?:[^#\n]*?\W)?(\w+:[ \t]*[\"']?-?\d+,\d[\w.+-]*)", re.MULTILINE)


def read_params(content: bytes, name: str) -> dict[str, Parameters]:
    """The runs in a params.yaml of any release. `name` is what errors call the file."""
    stored = _parsed(content, name)
    if (version := str(stored.get("numerics_version"))) != str(NUMERICS_VERSION):
        raise ReplicateError(f"{name} is for numerics version {version}: run `make pipeline`.")
    runs: dict[str, Parameters] = {}
    for run, own in stored["runs"].items():
        try:
            if not (isinstance(run, str) and re.fullmatch(r"\w[\w+-]*", run, re.ASCII)):
                raise ReplicateError("begin its name with a letter, and use only letters, digits, - and _.")
            if twins := [other for other in runs if other.lower() == run.lower()]:
                raise ReplicateError(f"on a Mac it would share its files with {twins[0]}: give it another name.")
            if not isinstance(own, dict):
                raise ReplicateError("give its settings, as in {eta: 0.5, rg: 0.1}.")
            runs[run] = _parameters(stored.get("shared", {}) | own)
        except ReplicateError as error:
            raise ReplicateError(f"{name}, run {run}: {error}") from None
    return runs


def _parameters(settings: dict[Any, Any]) -> Parameters:
    settings = {str(key): value for key, value in settings.items()}
    if str(settings.get("solver")).lower() in FIELD_LINE_SOLVERS:
        settings.setdefault("rg", 1.0)
    if missing := [key for key in ("rg", "eta") if key not in settings]:
        raise ReplicateError(f"it has no {missing[0]}: add `{missing[0]}: NUMBER`, with a space after the colon.")
    if empty := [key for key, value in settings.items() if value is None]:
        raise ReplicateError(f"{empty[0]!r} has no value: write `name: value`, with a space after the colon.")
    return choose_parameters(**{"edition": edition_of(settings), **settings})


def _parsed(content: bytes, name: str) -> dict[str, Any]:
    # Between braces, YAML and DVC would read 0,5 as 0 and an entry called 5.
    if comma := _DECIMAL_COMMA.search(content):
        line = content.count(b"\n", 0, comma.start(1)) + 1
        raise ReplicateError(
            f"{name}, line {line}: `{comma[1].decode()}` has a comma in its number: "
            "write a decimal point, and no separator of thousands."
        )
    try:
        stored = YAML(typ="safe").load(content)  # DVC's own parser, so that both read the same values
    except ReaderError:
        raise ReplicateError(f"{name} has a character that DVC cannot read: save it as UTF-8.") from None
    except (YAMLError, TypeError) as error:
        mark, cause = getattr(error, "problem_mark", None), getattr(error, "problem", None) or error
        place = f"{name}, line {mark.line + 1}" if mark else name
        raise ReplicateError(
            f"Cannot read {place} ({' '.join(str(cause).split())}): mend it, or run `make pipeline`."
        ) from None
    if not (
        isinstance(stored, dict) and isinstance(stored.get("runs"), dict) and isinstance(stored.get("shared", {}), dict)
    ):
        raise ReplicateError(
            f"{name} needs settings under `runs`, and under `shared` if it has that: mend it, or run `make pipeline`."
        )
    if stray := [key for key in stored if key not in _SECTIONS]:
        raise ReplicateError(f"{name} has {stray[0]!r} at its top level: indent it under `shared` or `runs`.")
    return stored
