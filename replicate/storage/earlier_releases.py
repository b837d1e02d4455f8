"""All that exists only to recognise what earlier releases wrote, which did not record what they were asked for.

- Until format 2, every run was of edition 1.
- Format 3 took three lengths of a run in a user's field from a pilot run, and made them part of its fingerprint.
  It also found rg from physical inputs with the processor's own mathematics.
- Until format 4, a folder of checkpoints had no record, only its name and some empty files as marks.
"""

import hashlib
import math
import os
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from replicate.errors import ReplicateError
from replicate.fields.generators import EDITION
from replicate.fields.snapshot_loading import cube_of
from replicate.runs import flat
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.runs.request import Request
from replicate.runs.windows import WINDOWS_PER_RUN
from replicate.storage.unfinished import RECORD, folders_of
from replicate.transport.motion import ANCHOR_STEPS
from replicate.turbulence import survey
from replicate.turbulence.cube import CubeFacts

FORMATS_OF_SWEEPS = (4, 3, 2)
"""Each of these releases ignored a sweep's columns that are named like later parameters."""

_MARKS = {"settling_par": 1.25e-201, "settling_perp": 1.25e-202, "t_max": 1.25e-203}
_LAST_PLACES = 8


def edition_of(names: Collection[str]) -> int:
    """A run in params.yaml that names no edition is of the first, unless it asks for what only later ones have."""
    later = {name for name, option in flat.names().items() if option.since > 2} - {"settling_par", "settling_perp"}
    return EDITION if later.intersection(names) else 1


def as_read_then(request: Request, run: Run) -> Parameters:
    """What the release that wrote `run` made of `request`."""
    asked, found = request.parameters, run.parameters.sampling
    if run.parameters.generator.edition == 1:
        return _in_edition_1(request)
    if not (run.physical or asked.rg == run.parameters.rg):
        asked = _with_rg_of_format_3(request)
    if _had_a_pilot(asked) and found.settling_par and found.settling_perp and not run.parameters.grows:
        par = asked.sampling.settling_par or found.settling_par
        perp = asked.sampling.settling_perp or found.settling_perp
        by_pilot = asked.grows and found.t_max in _run_lengths(par, perp, _longest_pilot(asked))
        return _with_lengths(asked, par, perp, found.t_max if by_pilot else asked.sampling.t_max)
    return asked


def wrote(folder: Path) -> bool:
    return not (folder / RECORD).exists()


def checkpoints(
    request: Request, finished: Run | None, folders: list[Path], suffix: str
) -> tuple[Path, Parameters] | None:
    """The one of `folders` that holds `request`, and what it had grown to. Each name is a fingerprint and `suffix`."""
    by_name = {folder.name.removesuffix(suffix): folder for folder in folders if folder.name[16:] == suffix}
    improved = [finished.parameters] if finished else []
    for first in _readings(request, by_name, improved) if by_name else ():
        if folder := by_name.get(first.fingerprint()):
            marks = [tuple(map(int, mark.stem.split("-"))) for mark in folder.glob("*.stage")]
            doublings, count = max(marks, default=(first.sampling.doublings, first.sampling.realisations))
            grown = first if count == first.sampling.realisations else first.with_realisations(count)
            return folder, grown.doubled(doublings)
    return None


def of_another_cube(asked: Parameters, folders: list[Path]) -> list[Path]:
    """The `folders` of runs that read the same file, or an array, when it held another field."""
    if not (cube := asked.field.cube):
        return []
    source = hashlib.sha256(os.fsencode(f"{cube.source}:{cube.axes}")).hexdigest()[:16]
    return [
        mark.parent for folder in folders for mark in folder.glob(f"{source}-*.cube") if cube.digest not in mark.name
    ]


def readings_of_a_row(request: Request, runs: list[Run], unfinished: dict[str, Path]) -> Iterator[Parameters]:
    """What may have named a sweep's file. `runs` and `unfinished`, by the start of a fingerprint, have like names."""
    for run in runs:
        asked = as_read_then(request, run)
        yield asked.changed(rg=run.parameters.rg) if math.isclose(asked.rg, run.parameters.rg, rel_tol=1e-13) else asked
    folders = {key: folder for key, out in unfinished.items() for folder in folders_of(out)}
    if folders:
        yield from _readings(request, folders)


def _readings(request: Request, folders: dict[str, Path], known: Collection[Parameters] = ()) -> Iterator[Parameters]:
    """The parameters that may have given one of these starts of fingerprints, with the cheapest to find first."""
    yield from (*known, request.parameters, _in_edition_1(request))
    keys = {key for key, folder in folders.items() if not any(folder.glob("*.stage"))}
    if keys and not request.parameters.field.is_the_papers:
        with suppress(ReplicateError):
            rounded_rg = request.physical is not None and request.parameters.field.unit.symbol != "Lc"
            yield from _with_fingerprint(_with_rg_of_format_3(request), keys, rounded_rg)


def _in_edition_1(request: Request) -> Parameters:
    left_open = request.parameters.field.is_the_papers and not {"edition", "smooth"} & request.settings.keys()
    return request.resolved(edition=1) if left_open else request.parameters


def _with_rg_of_format_3(request: Request) -> Parameters:
    if not (request.physical and (cube := request.parameters.field.cube)):
        return request.parameters
    return request.resolved(rg=request.physical.rg * (_correlation_length(cube) * request.parameters.flat()["box"]))


@lru_cache(maxsize=4)
def _correlation_length(facts: CubeFacts) -> float:
    """Format 3 found Lc in single precision, so it differs from today's in the seventh digit."""
    field = cube_of(facts).nodes[:-1, :-1, :-1, ::-1]
    return survey.survey(field, *survey.mean_and_rms(field), facts.aspect, facts.axes, np.float32)["correlation_length"]


def _with_fingerprint(asked: Parameters, keys: Collection[str], rounded_rg: bool) -> Iterator[Parameters]:
    """The pilot's results had two digits, so trying them all takes a few seconds at most."""
    digits = len(next(iter(keys)))
    for places in sorted(range(-_LAST_PLACES, _LAST_PLACES + 1), key=abs) if rounded_rg else [0]:
        near = asked.changed(rg=asked.rg + places * math.ulp(asked.rg))
        if not _had_a_pilot(asked):
            yield near
            continue
        # Writing the lengths into the text is a thousand times faster than making parameters of them.
        text = _with_lengths(near, 1.0, 1.0, near.sampling.t_max).identity(_MARKS).replace("%", "%%")
        for mark in _MARKS.values():
            text = text.replace(repr(mark), "%r")
        for lengths in _pilot_results(near):
            if hashlib.sha256((text % lengths).encode()).hexdigest()[:digits] in keys:
                yield _with_lengths(near, *lengths)


def _had_a_pilot(asked: Parameters) -> bool:
    sampling = asked.sampling
    return not (asked.field.is_the_papers or (sampling.settling_par and sampling.settling_perp) or sampling.doublings)


def _with_lengths(asked: Parameters, par: float, perp: float, t_max: float) -> Parameters:
    return asked.sampled(settling_par=par, settling_perp=perp, t_max=t_max, t_limit=None)


def _longest_pilot(asked: Parameters) -> float:
    most, step = (2**20, 10 * asked.step) if asked.field_lines else (2**22, asked.step)
    done = 0
    while done < most:
        done += ANCHOR_STEPS * math.ceil((1 + (2**0.25 - 1) * done) / ANCHOR_STEPS)
    return float(f"{done * step / 64:.2g}")


def _run_lengths(*windows: float) -> list[float]:
    return [float(f"{WINDOWS_PER_RUN * window:.3g}") for window in windows]


def _pilot_results(asked: Parameters) -> Iterator[tuple[float, float, float]]:
    """settling_par, settling_perp and t_max, with the likeliest first."""
    first, sampling = math.floor(math.log10(asked.step)), asked.sampling
    lengths = [float(f"{digits}e{power}") for power in range(first, first + 12) for digits in range(10, 100)]
    run_for = dict(zip(lengths, _run_lengths(*lengths), strict=True))
    stalled = _run_lengths(_longest_pilot(asked))[0]
    for index, perp in enumerate(lengths):
        for par in lengths[index::-1]:
            for t_max in (run_for[perp], run_for[par], stalled) if asked.grows else (sampling.t_max,):
                yield sampling.settling_par or par, sampling.settling_perp or perp, t_max
