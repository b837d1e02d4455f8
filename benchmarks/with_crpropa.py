"""The same problems in CRPropa 3, through its Python module. The unit of length is 1 pc and Brms is 1 µG."""

import tempfile
import time
from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from replicate.analysis.statistics import Measured, mean_over_blocks
from replicate.runs.parameters import Parameters
from replicate.runs.windows import settling_of
from replicate.turbulence.spectrum import BendOver, PowerLaw

INSTALLED = bool(find_spec("crpropa"))


def _band(crp: Any, spectrum: PowerLaw, first: int, last: int) -> Any:
    strength = np.sqrt(sum(map(spectrum.level_variance, range(first, last)))) * crp.muG
    edges = (spectrum.level_edge(last) * crp.pc, spectrum.level_edge(first) * crp.pc)
    return crp.SimpleTurbulenceSpectrum(strength, *edges, spectrum.gamma)


def _grid(crp: Any, spectrum: PowerLaw, level: int, seed: int) -> Any:
    nodes = crp.GridProperties(crp.Vector3d(0), 128, spectrum.level_edge(level) / 16 * crp.pc)
    return crp.SimpleGridTurbulence(_band(crp, spectrum, level, level + 1), nodes, 100 * seed + level + 1)


def field(eta: float, levels: int, modes: int | None = None, *, seed: int = 0, axis: int = 2) -> Any:
    """The paper's turbulence, with B0 along `axis`."""
    crp, spectrum = import_module("crpropa"), PowerLaw().with_variance(eta)
    parts = crp.MagneticFieldList()
    parts.addField(crp.UniformMagneticField(crp.Vector3d(*np.eye(3)[axis] * spectrum.mean_field * crp.muG)))
    if modes:
        band = _band(crp, spectrum, 0, levels)
        parts.addField(crp.PlaneWaveTurbulence(band, modes, seed + 1))
    else:
        for level in range(levels):
            parts.addField(_grid(crp, spectrum, level, seed))
    return parts


def bend_over_field(spectrum: BendOver, levels: int, modes: int, seed: int) -> Any:
    """CRPropa's own spectrum and plane waves. It normalises them over their band, so it is given the band's power."""
    crp = import_module("crpropa")
    strength = np.sqrt(sum(map(spectrum.level_variance, range(levels)))) * crp.muG
    edges = (spectrum.level_edge(levels) * crp.pc, spectrum.level_edge(0) * crp.pc)
    band = crp.TurbulenceSpectrum(strength, *edges, crp.pc, spectrum.gamma, spectrum.q)
    parts = crp.MagneticFieldList()
    parts.addField(crp.UniformMagneticField(crp.Vector3d(0, 0, spectrum.mean_field * crp.muG)))
    parts.addField(crp.PlaneWaveTurbulence(band, modes, seed + 1))
    return parts


def cube_field(path: Path, side: int, box: float) -> Any:
    """From a raw file of float32."""
    crp = import_module("crpropa")
    grid = crp.Grid3f(crp.Vector3d(0), side, box / side * crp.pc)
    crp.loadGrid(grid, str(path), crp.muG)
    return crp.MagneticFieldGrid(grid)


def plane_shares(seed: int) -> NDArray[np.float64]:
    """The share of a 128³ grid's power in the modes with kx = 0, with ky = 0 and with kz = 0."""
    crp = import_module("crpropa")
    with tempfile.TemporaryDirectory() as folder:
        turbulence = _grid(crp, PowerLaw().with_variance(1), 0, seed)
        crp.dumpGrid(turbulence.getGrid(), f"{folder}/grid.raw", 1 / crp.muG)
        nodes = np.fromfile(f"{folder}/grid.raw", np.float32).reshape(128, 128, 128, 3).astype(float)
    # The mean along an axis keeps just the modes that do not vary along it.
    return np.array([np.mean(nodes.mean(axis=axis) ** 2) for axis in range(3)]) / np.mean(nodes**2)


def trace(
    magnetic_field: Any, rg: float, dt: float, *, particles: int, steps: int, samples: int = 1, seed: int = 0
) -> tuple[NDArray[np.float64], float]:
    """Positions after every `steps` steps, by (particle, sample, axis), and the nanoseconds per step."""
    crp, random = import_module("crpropa"), np.random.default_rng(seed)
    step = dt * rg * crp.pc
    end, modules = crp.MaximumTrajectoryLength((steps - 0.5) * step), crp.ModuleList()
    modules.add(crp.PropagationBP(magnetic_field, step))
    modules.add(end)
    energy = rg * crp.pc * crp.muG * crp.eplus * crp.c_light
    positions, seconds = np.empty((particles, samples, 3)), 0.0
    for path in positions:
        start, direction = crp.Vector3d(*random.uniform(0, 40 * crp.pc, 3)), crp.Vector3d(*random.standard_normal(3))
        positron = crp.Candidate(-11, energy, start, direction)  # a nucleus would need CRPropa's data files
        for sample in path:
            positron.setTrajectoryLength(0)
            positron.setActive(True)
            started = time.perf_counter()
            modules.run(positron)
            seconds += time.perf_counter() - started
            here = positron.current.getPosition() / crp.pc
            sample[:] = here.x, here.y, here.z
    return positions, 1e9 * seconds / (particles * samples * steps)


def _window(paths: NDArray[np.float64], lag: int, between: float) -> NDArray[np.float64]:
    """λ along each axis, from `lag` samples to twice as many. `between` is the path from one sample to the next."""
    early, late = (((paths[:, apart:] - paths[:, :-apart]) ** 2).mean(axis=(0, 1)) for apart in (lag, 2 * lag))
    return np.asarray(3 * (late - early) / (2 * lag * between))


def mean_free_paths(
    fields: Iterable[Any], rg: float, dt: float, start: float, particles: int, axis: int = 2
) -> tuple[Measured, Measured]:
    """λ∥ and λ⊥ in the window from `start` to twice that, with `particles` in each of the fields."""
    steps, blocks = round(start / 4 / (dt * rg)), []
    for seed, magnetic_field in enumerate(fields):
        paths, _ = trace(magnetic_field, rg, dt, particles=particles, steps=steps, samples=33, seed=seed)
        by_axis = _window(paths, 4, steps * dt * rg)
        blocks.append([by_axis[axis], np.delete(by_axis, axis).mean()])
    along, across = map(Measured, *mean_over_blocks(np.array(blocks)))
    return along, across


def mean_free_paths_to(
    error: float, fields: Iterable[Any], run: Parameters, particles: int, seed: int
) -> tuple[Measured, Measured]:
    """With the step, length and windows of our `run`, in eight fields and then more until both errors are small."""
    samples, blocks = 64, []
    steps = round(run.sampling.t_max / run.step / samples)
    par, perp = (round(start / (steps * run.step)) for start in settling_of(run))
    for index, magnetic_field in enumerate(fields, 1000 * seed):
        size = {"particles": particles, "steps": steps, "samples": samples}
        paths, _ = trace(magnetic_field, run.rg, run.solver.dt, **size, seed=index)
        blocks.append([_window(paths, par, steps * run.step)[2], _window(paths, perp, steps * run.step)[:2].mean()])
        if len(blocks) >= 8:
            values, errors = mean_over_blocks(np.array(blocks))
            if all(errors <= error * values):
                break
    along, across = map(Measured, values, errors)
    return along, across
