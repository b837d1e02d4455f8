"""From what size on particles take L²/2κ to escape, as the paper's Section 4 assumes."""

import numpy as np

from replicate.analysis import escapes
from replicate.analysis.asymptotic import diffusion_coefficient
from replicate.analysis.statistics import Measured
from replicate.fields.isotropic import Isotropic
from replicate.paper import formats
from replicate.paper.catalogue import RunSpec, cell, variant
from replicate.paper.workspace import Workspace
from replicate.runs.defaults import escape_defaults
from replicate.runs.parameters import Axis
from replicate.transport.regions import Region

ETA = 0.5
RIGIDITIES = (8.9e-3, 0.089, 0.89)
AXES: dict[str, Axis] = {"across": "perp", "along": "par"}
SIZES = (0.3, 1, 3, 10, 30, 100)

# The runs that would take over three core-minutes have fewer particles, or are left out.
_PARTICLES: dict[tuple[float, str, float], int] = {
    (8.9e-3, "across", 10): 2048,
    (8.9e-3, "across", 30): 0,
    (8.9e-3, "across", 100): 0,
    (8.9e-3, "along", 100): 1024,
    (0.089, "across", 100): 0,
}


def _escape(rg: float, region: str, size: float) -> RunSpec:
    options = escape_defaults(Isotropic(ETA), rg, Region(region, size))
    options["particles"] = _PARTICLES.get((rg, region, size), options["particles"])
    return variant(rg, ETA, f"{region}-{size:g}", region=region, region_size=size, edition=2, **options)


ESCAPES = {
    (rg, region): {size: _escape(rg, region, size) for size in SIZES if _PARTICLES.get((rg, region, size), 1)}
    for region in AXES
    for rg in RIGIDITIES
}
_ALL = [spec for by_size in ESCAPES.values() for spec in by_size.values()]
RUNS = (*(cell(rg, ETA) for rg in RIGIDITIES), *_ALL)
TITLE = "Escape times"
CAPTION = (
    "The paper takes the time to escape from between two planes, each a distance L away, as L²/2κ. Here particles are "
    "followed until they leave, at η = 0.5, and their mean time is divided by that formula with our own κ."
)
OUTPUTS = {"escape.md": "The escape time over L²/2κ", "escape-limits.md": "Where L²/2κ starts to hold"}

TOLERANCE = 0.1


def kappa(data: Workspace, rg: float, region: str) -> Measured:
    return diffusion_coefficient(data.load(cell(rg, ETA)), AXES[region])


def over_formula(data: Workspace, rg: float, region: str) -> dict[float, Measured]:
    """The mean time over L²/2κ, by size. The errors include that of κ."""
    found = kappa(data, rg, region)
    formula = {size: Region(region, size).diffusion_time(found.value) for size in ESCAPES[rg, region]}
    return {
        size: escapes.mean_time(data.load(spec)).over(Measured(formula[size], formula[size] * found.relative_error))
        for size, spec in ESCAPES[rg, region].items()
    }


def _holds_from(ratios: dict[float, Measured]) -> tuple[str, float]:
    """The size beyond which the ratio stays within the tolerance, with the departure taken as linear in 1/L."""
    sizes, off = np.array(list(ratios)), np.array([ratio.value - 1 for ratio in ratios.values()])
    last = int(np.flatnonzero(np.abs(off) > TOLERANCE)[-1])
    if last == len(sizes) - 1:
        return " (extrapolated)", float(sizes[last] * abs(off[last]) / TOLERANCE)
    share = (off[last] - np.sign(off[last]) * TOLERANCE) / (off[last] - off[last + 1])
    return "", float(1 / ((1 - share) / sizes[last] + share / sizes[last + 1]))


def tabulate(data: Workspace) -> list[str]:
    ratios, limits = [], []
    for rg, region in ESCAPES:
        found, names = over_formula(data, rg, region), [f"{region} B0", rg]
        ratios.append([*names, *map(found.get, SIZES)])
        (remark, size), path = _holds_from(found), 3 * kappa(data, rg, region).value
        limits.append([*names, f"{float(f'{size:.2g}'):g}{remark}", float(f"{size / path:.2g}")])
    header = ["Escape", "rg/Lc"]
    return [
        formats.markdown([*header, *(f"L = {size:g} Lc" for size in SIZES)], ratios),
        formats.markdown([*header, f"Within {TOLERANCE:.0%} from L/Lc", "That L in mean free paths"], limits),
    ]
