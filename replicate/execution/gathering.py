"""Making a run from its finished units, and from the realisations that a file already holds."""

import platform
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from replicate.arrays import Arrays
from replicate.execution.ledger import Ledger
from replicate.measurements.kinds import SHARED, measurements_of
from replicate.runs.moments import Run
from replicate.runs.parameters import NUMERICS_VERSION, Parameters
from replicate.storage.files import has_trajectories


def gathered(ledger: Ledger, backends: list[str], record_timing: bool, physical: dict[str, Any] | None) -> Run:
    parameters, measurements, seconds = ledger.parameters, measurements_of(ledger.parameters), 0.0
    totals: Arrays = {}
    for unit, state in ledger.results():
        measurements = [measurement for measurement in measurements if measurement.is_in(state)]
        for measurement in measurements:
            measurement.gather(totals, unit, state)
        seconds += state.push_seconds
    moments = {name: moment for measurement in measurements for name, moment in measurement.moments(totals).items()}
    if parameters.sampling.tensor != ("drift" in moments):  # it was started otherwise
        parameters = parameters.sampled(tensor="drift" in moments)
    timing = {"push_seconds": seconds} if record_timing else {}
    return Run(parameters, moments, _provenance(parameters, moments, "+".join(backends)) | timing, physical)


def reusable(stored: Run | None, out: Path, parameters: Parameters) -> int:
    """How many of a finished run's realisations are the first of `parameters`."""
    if not stored or stored.parameters.sampling.t_max != parameters.sampling.t_max:
        return 0  # its file does not hold where the particles were
    wanted = {name for measurement in measurements_of(parameters) for name in measurement.datasets}
    if wanted - stored.moments.keys() or (parameters.sampling.keep and not has_trajectories(out)):
        return 0
    return int(np.count_nonzero(stored.moments["particles"] == parameters.sampling.particles_in(0)))


def joined(stored: Run, run: Run, reused: int) -> Run:
    for name in run.moments.keys() - SHARED:
        run.moments[name][:reused] = stored.moments[name][:reused]
    backends = {name for each in (stored, run) for name in each.provenance["backend"].split("+")}
    provenance = run.provenance | _provenance(run.parameters, run.moments, "+".join(sorted(backends)))
    if "push_seconds" in provenance:
        provenance["push_seconds"] += stored.provenance.get("push_seconds", 0)
    return replace(run, provenance=provenance, physical=run.physical or stored.physical)


def _provenance(parameters: Parameters, moments: Arrays, backend: str) -> dict[str, Any]:
    steps = measurements_of(parameters)[0].particle_steps(moments)
    return {"numerics_version": NUMERICS_VERSION, "backend": backend, "particle_steps": steps, **_versions()}


@cache
def _versions() -> dict[str, str]:
    libraries = {f"{name}_version": version(name) for name in ("replicate-kmp", "numpy", "scipy", "pyfftw", "h5py")}
    return {"python_version": platform.python_version(), **libraries}
