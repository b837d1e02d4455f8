"""What a file and its checkpoints mean for a request: the same run, one to resume, one to improve, or another run."""

import json
import math
import os
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from replicate.errors import ReplicateError, UnavailableError, warn
from replicate.runs import flat
from replicate.runs.moments import Run
from replicate.runs.parameters import NUMERICS_VERSION, Parameters
from replicate.runs.request import Request
from replicate.storage import earlier_releases
from replicate.storage.files import read_run
from replicate.storage.unfinished import folders_of, partial_of, record_in

_COUNTS = {"particles", "realisations"}


class Next(NamedTuple):
    """The work that a run goes on with, and the words that say why."""

    parameters: Parameters
    reason: str = ""


Goal = Callable[[Run], Next | None]
"""A goal gives a longer or larger run, or None if the run is good enough."""


class Plan(NamedTuple):
    finished: Run | None  # the run in the file, if it is the answer, or if `work` only adds realisations to it
    work: Next | None = None
    folder: Path = Path()  # for the checkpoints
    outdated: tuple[Path, ...] = ()  # checkpoints to discard
    physical: dict[str, Any] | None = None  # the inputs to store


def resume(request: Request, out: Path, overwrite: bool, goal: Goal) -> Plan:
    """Nothing is written, so a finished run can be asked for in a read-only folder."""
    physical = request.physical.stored() if request.physical else None
    finished, work = None, Next(request.parameters)
    if os.path.exists(out) and not overwrite:  # noqa: PTH110, as Path.exists raises on a name that is too long
        finished = _finished(request, out)
        if not (improvement := _improvement(request, finished, goal)):
            warn(_other_units(physical, finished, out))
            return Plan(finished)
        work = Next(improvement.parameters, f"{improvement.reason} {out} is replaced once that is done.")
        physical = physical or finished.physical
    if os.path.exists(out) and not (os.access(out, os.W_OK) and out.stat().st_mode & 0o222):  # noqa: PTH110
        raise ReplicateError(f"{out} is read-only, and this would replace it: make it writable, or work on a copy.")
    folder, work, outdated = _checkpoints(request, out, work, finished)
    if outdated and not overwrite:
        raise ReplicateError(
            f"The field has changed since {out} was started, so that run cannot resume: "
            "restore the field, choose another file, or pass --overwrite to start again."
        )
    if finished and _first_change(finished.parameters, work.parameters, {*_COUNTS, "t_limit"}):
        finished = None
    return Plan(finished, work, folder, outdated, physical)


def difference(run: Run, wanted: Request | Parameters, apart_from: Collection[str] = ()) -> str | None:
    """The first way in which `run` is not what `wanted` asks for."""
    request, stored = wanted if isinstance(wanted, Request) else Request.exactly(wanted), run.parameters
    if (version := run.provenance["numerics_version"]) != NUMERICS_VERSION:
        return f"numerics_version = {version}, not {NUMERICS_VERSION}"
    if was_asked(run, request):  # then the defaults of that day count, and not today's
        asked = replace(stored, field=request.parameters.field)
    else:
        asked = earlier_releases.as_read_then(request, run)
    if change := _first_change(stored, asked, {*apart_from, *_left_open(request, asked, stored)}):
        return change
    if "field_sample" in run.provenance and run.provenance["field_sample"] != stored.users_code["field_sample"]:
        return "its field's class, or its spectrum's, has been changed since"
    return None


def was_asked(run: Run, request: Request) -> bool:
    """Whether `run` records the same settings as `request`, but for those that only say how far to go."""
    if "request" not in run.provenance:
        return False
    further = {"t_limit": run.parameters.grows and request.parameters.grows, "error": request.error}
    then, now = (json.loads(text) for text in (run.provenance["request"], request.as_text()))
    return all(then.get(name) == now.get(name) for name in then | now if not further.get(name))


def _left_open(request: Request, asked: Parameters, stored: Parameters) -> set[str]:
    """The names for which the value of `stored` serves the request too."""
    wanted, found, given, names = asked.sampling, stored.sampling, request.settings.keys(), set()
    if math.isclose(asked.rg, stored.rg, rel_tol=1e-13):  # as physical inputs round it
        names.add("rg")
    if found.tensor or "tensor" not in given:
        names.add("tensor")
    if _measured(asked) <= _measured(stored):
        names.add("measure")
    if request.error and (not given & _COUNTS or found.particles_in(0) == wanted.particles_in(0)):
        names |= _COUNTS
    if asked.grows and stored.grows:
        names.add("t_limit")
        if "t_max" not in given or (stored.first_t_max == asked.first_t_max and found.doublings >= wanted.doublings):
            names |= {"t_max", "doublings"}
    return names


def _measured(parameters: Parameters) -> set[str]:
    return set(parameters.sampling.measure.split(",")) - {""}


def _first_change(stored: Parameters, asked: Parameters, left_open: set[str]) -> str | None:
    found, wanted = stored.flat(), asked.flat()
    changed = [name for name in wanted | found if name not in left_open and found.get(name) != wanted.get(name)]
    changed.sort(key=flat.field_names().__contains__, reverse=True)  # another field changes the defaults too
    for name in changed:
        if name == "cube" or name.startswith("spectrum_table"):
            return f"its {'snapshot' if name == 'cube' else 'table of E(k)'} differs, or has changed"
    return next((f"{name} = {found.get(name)}, not {wanted.get(name)}" for name in changed), None)


def _finished(request: Request, out: Path) -> Run:
    """The run in `out`, provided that it is the one asked for."""
    remedy = "choose another file, or pass --overwrite."
    try:
        run = read_run(out, field=request.parameters.field)
    except UnavailableError:
        raise
    except ReplicateError:
        raise ReplicateError(f"{out} exists and is not a run that this release reads: {remedy}") from None
    if change := difference(run, request, apart_from=["measure"]):
        raise ReplicateError(f"{out} holds another run ({change}): {remedy}")
    return run


def _improvement(request: Request, run: Run, goal: Goal) -> Next | None:
    wanted, stored = request.parameters.sampling, _with_limit(request, run.parameters)
    if lacking := _measured(request.parameters) - _measured(stored):
        stored = stored.sampled(measure=sorted(lacking | _measured(stored)))
        return Next(stored, f"Simulating the run again, to measure {' and '.join(sorted(lacking))} too.")
    if request.error and request.settings.keys() & _COUNTS and wanted.realisations > stored.sampling.realisations:
        reason = f"Going on from {stored.sampling.realisations} to {wanted.realisations} realisations."
        return Next(stored.with_realisations(wanted.realisations), reason)
    if not (step := goal(replace(run, parameters=stored))) or step.parameters.sampling.t_max == stored.sampling.t_max:
        return step
    # Starting as a new run would, it ends with the same numbers as one.
    reason = f"The run stopped at vt = {stored.sampling.t_max:.3g}, and starts again to go further."
    return Next(stored.sampled(t_max=wanted.t_max, doublings=wanted.doublings, t_limit=wanted.t_limit), reason)


def _with_limit(request: Request, stored: Parameters) -> Parameters:
    """A growing run goes on to the t_limit that is asked for now."""
    limit = request.parameters.sampling.t_limit
    return stored.sampled(t_limit=max(limit, stored.first_t_max)) if limit and stored.grows else stored


def _other_units(physical: dict[str, Any] | None, run: Run, out: Path) -> list[str]:
    if not (physical and run.physical):
        return []
    changed = (
        f"{name} = {old}, not {new}" if isinstance(old, str | None) else f"{name} = {old:.6g}, not {new:.6g}"
        for name in ("particle", "rigidity_V", "b_rms_G", "lc_pc")
        if (old := run.physical.get(name)) != (new := physical[name])
        and (name == "particle" or not math.isclose(old, new, rel_tol=1e-9))  # type: ignore[arg-type]
    )
    return [
        f"{out} holds this run for other physical inputs ({change}). The result is for yours, but the file keeps "
        "its own, and so its own κ: to store yours, choose another file or pass --overwrite"
        for change in list(changed)[:1]
    ]


def _checkpoints(request: Request, out: Path, work: Next, finished: Run | None) -> tuple[Path, Next, tuple[Path, ...]]:
    """The folder to work in, how far `work` has grown there, and the folders of a field that has changed since."""
    first, suffix = work.parameters, f"-error{request.error!r}" if request.error else ""
    own = partial_of(out) / f"{first.fingerprint()}{suffix}"
    records = {folder: record_in(folder, first.field) for folder in folders_of(out)}
    for folder, record in records.items():
        if record and not difference(record, request) and _is_on_the_way(record, request, first):
            return folder, Next(_with_limit(request, record.parameters), record.provenance["report"]), ()
    unrecorded = [folder for folder in records if earlier_releases.wrote(folder)]
    if found := earlier_releases.checkpoints(request, finished, unrecorded, suffix):
        return found[0], Next(_with_limit(request, found[1]), work.reason), ()
    outdated = (
        key for key, old in records.items() if key == own or (old and first.field.outdates(old.parameters.field))
    )
    return own, work, (*outdated, *earlier_releases.of_another_cube(first, unrecorded))


def _is_on_the_way(record: Run, request: Request, first: Parameters) -> bool:
    """A run that was growing towards a smaller error may be far larger than this request needs."""
    aimed_at = json.loads(record.provenance["request"]).get("error", math.inf)
    no_larger = record.parameters.sampling.realisations <= first.sampling.realisations
    return (no_larger or aimed_at >= (request.error or 0)) and _measured(first) <= _measured(record.parameters)
