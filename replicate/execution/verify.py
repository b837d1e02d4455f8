"""Simulating a stored run again, and comparing."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from replicate.arrays import Arrays
from replicate.errors import ReplicateError
from replicate.execution.cost import relative_cost
from replicate.execution.execute import Compute, execute
from replicate.execution.ledger import ProgressReport
from replicate.execution.verify_exact import OF_PARTICLES, impossibilities, same_paths
from replicate.execution.verify_noise import departures, escapes_depart, resolution
from replicate.measurements.kinds import SHARED
from replicate.runs.moments import Run
from replicate.runs.parameters import NUMERICS_VERSION
from replicate.runs.request import Request
from replicate.runs.work_units import split
from replicate.storage.files import read_trajectories

IDENTICAL, AGREES, DIFFERS = "bit-identical", "agrees within its errors", "differs"

_SHORT_RUN = 5e8  # in `relative_cost`: some seconds


@dataclass(frozen=True)
class Verdict:
    word: str
    realisations: int  # simulated again
    reason: str = ""


def verify(run: Run, paths: Arrays | None, compute: Compute, whole: bool, report: ProgressReport) -> Verdict:
    """`paths` are the stored trajectories, if any. Unless `whole`, a long run's first realisation stands for it."""
    parameters = run.parameters
    if (version := run.provenance["numerics_version"]) != NUMERICS_VERSION:
        raise ReplicateError(f"This run has numerics version {version}: verify it with a release of that version.")
    count = parameters.sampling.realisations if whole or relative_cost(parameters) < _SHORT_RUN else 1
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "again.h5")
        again = execute(Request.exactly(parameters), out, compute, report=report, realisations=count)
        return compare(run, paths, again, read_trajectories(out, slice(None)) if paths else None, count)


def compare(run: Run, paths: Arrays | None, again: Run, new_paths: Arrays | None, count: int) -> Verdict:
    """`again` has the first `count` realisations of the same parameters."""
    parameters, stored, fresh = run.parameters, _arrays(run, paths), _arrays(again, new_paths)
    if "z_passages" not in stored:  # format 1 has none
        fresh.pop("z_passages", None)
    for name in stored | fresh:
        if name not in stored or name not in fresh or stored[name].shape != fresh[name].shape:
            return Verdict(DIFFERS, count, f"its {name} is missing, out of place or of another shape")
    measured = [name for name in fresh if name in again.moments and name not in SHARED]
    kept = sum(unit.kept(parameters) for unit in split(parameters, realisations=count))
    rows = dict.fromkeys(measured, count) | dict.fromkeys((*OF_PARTICLES, "realisation"), kept)
    old, new = ({name: arrays[name][: rows.get(name)] for name in fresh} for arrays in (stored, fresh))
    if not (unequal := [name for name in new if not np.array_equal(old[name], new[name], equal_nan=True)]):
        return Verdict(IDENTICAL, count)
    if parameters.sampling.region:
        if fault := escapes_depart(old, new, parameters.sampling.t_max):
            return Verdict(DIFFERS, count, fault)
        return Verdict(AGREES, count, "rounding has moved some paths, and the escape times agree within their noise")
    with np.errstate(all="ignore"):
        fault = next(impossibilities(parameters, old, new, measured), None)
        if fault := fault or next(departures(stored, old, new, measured), None):
            return Verdict(DIFFERS, count, fault)
        if (parted := count - np.count_nonzero(same_paths(old, new))) == 0:
            return Verdict(
                AGREES, count, f"the paths are the same, and only last places of {', '.join(unequal)} differ"
            )
        shown = resolution(stored, old, new)
    power = f"a change of {shown:.1%} would show" if shown < 9 else "they are too few to show a change"
    more = ", and --whole is more sensitive" if count < parameters.sampling.realisations else ""
    return Verdict(AGREES, count, f"rounding has moved paths in {parted} of them; at late times {power}{more}")


def _arrays(run: Run, paths: Arrays | None) -> Arrays:
    return run.moments | {"trajectories' time" if name == "time" else name: a for name, a in (paths or {}).items()}
