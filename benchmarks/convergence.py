"""How often a run that calls itself converged is wrong, in fields that are hard to judge.

REPLICATE_SNAPSHOTS may name snapshot files to add, separated as in PATH. They must state their own box.
"""

import logging
import math
import os
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import replicate
from replicate import BendOver, Isotropic, PowerLaw, Result, SlabAnd2D, Snapshot, Tabulated
from replicate.analysis.levelling import at_lag, matrices
from replicate.analysis.statistics import Measured, mean_over_blocks

_RUNS = ((128, 4), (1024, 2))  # particles and seeds
_LONGER, _REFERENCE_PARTICLES = 16, 512


def _cube(highest: float, mean: float, stretch: float = 1.0) -> Snapshot:
    """Kolmogorov waves, from one to `highest` in the box. `stretch` draws the eddies out along x."""
    k = np.array(np.meshgrid(*[np.fft.fftfreq(32, 1 / 32)] * 3, indexing="ij"))
    size = np.maximum(np.linalg.norm(k * np.reshape([stretch, 1, 1], (3, 1, 1, 1)), axis=0), 0.5)
    potential = np.fft.fftn(np.random.default_rng(7).normal(size=k.shape), axes=(1, 2, 3))
    modes = 1j * np.cross(k, potential, axis=0) * size ** (-17 / 6) * (size < highest)
    field = np.fft.ifftn(modes, axes=(1, 2, 3)).real
    return Snapshot(field / field.std() / np.sqrt(3) + np.reshape([0, 0, mean], (3, 1, 1, 1)), box=1)


def _fields() -> Iterator[tuple[str, float, Any]]:
    humps = Tabulated([0.1, 0.2, 0.25, 2, 3, 300], [4, 4, 1e-3, 1e-3, 1, 4.6e-4])
    steep = Tabulated.from_function(lambda k: k**-3, 1, 100)
    damped = Tabulated.from_function(lambda k: k ** (-5 / 3) * np.exp(-k / 15), 1, 100)
    yield "Two humps", 0.3, Isotropic(0.7, humps)
    yield "E ∝ k⁻³", 0.3, Isotropic(0.6, steep)
    yield "Damped above k = 15", 0.2, Isotropic(0.5, damped)
    yield "Bend-over, η = 0.1", 0.5, Isotropic(0.1, BendOver())
    yield "Bend-over, no B0", 0.2, Isotropic(1, BendOver())
    yield "Slab and 2D", 0.3, SlabAnd2D(0.5, 0.2, BendOver())
    yield "Helical", 0.2, Isotropic(0.5, helicity=1)
    yield "γ = 1.2, by rule", 0.2, Isotropic(0.5, PowerLaw(1.2))
    yield "γ = 1.9, by rule", 0.1, Isotropic(0.5, PowerLaw(1.9))
    yield "Cube", 0.04, _cube(16, 0.7)
    yield "Cube of few modes", 0.05, _cube(2.1, 0.2)
    yield "Cube of long eddies, no B0", 0.05, _cube(16, 0, stretch=3)
    for file in filter(None, os.environ.get("REPLICATE_SNAPSHOTS", "").split(os.pathsep)):
        for name, mean in (("", None), (", with a mean field", (0, 0, 0.3))):
            snapshot = Snapshot(file, mean_field=mean)
            yield Path(file).stem + name, 0.04 * snapshot.box, snapshot


def _paths(result: Result) -> NDArray[np.float64]:
    """λ∥, λ⊥ and, for a snapshot, λ along its axes; then their errors."""
    own = [(result.lambda_par, result.lambda_par_err), (result.lambda_perp, result.lambda_perp_err)]
    axes = zip(np.diag(result.lambda_tensor), np.diag(result.lambda_tensor_err), strict=True)
    return np.transpose([*own, *(axes if result.parameters["cube"] else ())])


def _reference(rg: float, field: Any, lengths: list[float]) -> Measured:
    """The same numbers from a far longer run, in a window that begins where a typical one of the others ends."""
    typical = float(np.median(lengths))
    particles = 128 * math.ceil(_REFERENCE_PARTICLES / 128 * typical / max(lengths))
    long = replicate.simulate(rg, field=field, particles=particles, t_max=_LONGER * max(lengths), seed=99)
    lag, squares = (long._run.moments[name] for name in ("lag", "msd_tensor"))
    tensor = 3 * matrices(at_lag(lag, squares, 2 * typical) - at_lag(lag, squares, typical)) / (2 * typical)
    axes = np.einsum("ai,rij,aj->ar", field.frame, tensor, field.frame) if field.cube else ()
    return mean_over_blocks(np.transpose([tensor[:, 2, 2], (tensor[:, 0, 0] + tensor[:, 1, 1]) / 2, *axes]))


def convergence() -> None:
    print("\n| Field | Converged | Results beyond 5% + 2σ | Mean offset of λ∥ | of λ⊥ | Longest vt/rg |")
    print("| --- | --- | --- | --- | --- | --- |")
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", replicate.ReplicateWarning)
    for name, rg, field in _fields():
        sizes = (particles for particles, seeds in _RUNS for _ in range(seeds))
        runs = [replicate.simulate(rg, field=field, particles=count, seed=seed) for seed, count in enumerate(sizes, 10)]
        lengths = [run.parameters["t_max"] for run in runs]
        reference, reference_error = _reference(rg, field, lengths)
        # A warning about a snapshot's resolution holds for the reference too, so only the others count.
        levelled = (run for run in runs if all("roughly" in warning for warning in run.warnings))
        converged = np.reshape([_paths(run) for run in levelled], (-1, 2, len(reference)))
        values, errors = converged.swapaxes(0, 1)
        beyond = np.abs(values - reference) > 0.05 * reference + 2 * np.hypot(errors, reference_error)
        par, perp = (values / reference - 1).mean(axis=0)[:2]
        counts = f"{len(values)} of {len(runs)} | {beyond.sum()} of {beyond.size}"
        print(f"| {name} | {counts} | {par:+.0%} | {perp:+.0%} | {max(lengths) / rg:.1e} |", flush=True)
