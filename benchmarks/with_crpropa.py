"""The same problems in CRPropa 3, through its Python module. Lc is 1 pc and Brms is 1 µG."""

import time
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from replicate.turbulence.spectrum import Spectrum

SPECTRUM = Spectrum(0.5)


def _field(crp: Any, levels: int, modes: int | None, seed: int) -> Any:
    def band(first: int, last: int) -> Any:
        strength = np.sqrt(sum(map(SPECTRUM.level_variance, range(first, last)))) * crp.muG
        edges = (SPECTRUM.level_edge(last) * crp.pc, SPECTRUM.level_edge(first) * crp.pc)
        return crp.SimpleTurbulenceSpectrum(strength, *edges, SPECTRUM.gamma)

    field = crp.MagneticFieldList()
    field.addField(crp.UniformMagneticField(crp.Vector3d(0, 0, SPECTRUM.mean_field * crp.muG)))
    if modes:
        spectrum = band(0, levels)
        field.addField(crp.PlaneWaveTurbulence(spectrum, modes, seed + 1))
        return field
    for level in range(levels):
        spectrum, grid = (
            band(level, level + 1),
            crp.GridProperties(crp.Vector3d(0), 128, SPECTRUM.level_edge(level) / 16 * crp.pc),
        )
        field.addField(crp.SimpleGridTurbulence(spectrum, grid, 100 * seed + level + 1))
    return field


def trace(
    rg: float,
    dt: float,
    levels: int,
    modes: int | None = None,
    *,
    particles: int,
    steps: int,
    samples: int = 1,
    seed: int = 0,
) -> tuple[NDArray[np.float64], float]:
    """Positions after every `steps` steps, by (particle, sample, axis), and the nanoseconds per step."""
    crp, random = import_module("crpropa"), np.random.default_rng(seed)
    step = dt * rg * crp.pc
    end, modules = crp.MaximumTrajectoryLength((steps - 0.5) * step), crp.ModuleList()
    modules.add(crp.PropagationBP(_field(crp, levels, modes, seed), step))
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
