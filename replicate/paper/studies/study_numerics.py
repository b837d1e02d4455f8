"""How λ∥ and λ⊥ move with each numerical choice, at a middling and a low rigidity."""

from typing import Any

from replicate.analysis.asymptotic import mean_free_path
from replicate.analysis.symbols import INDICES
from replicate.paper import formats
from replicate.paper.catalogue import RunSpec, variant
from replicate.paper.workspace import Workspace
from replicate.runs.defaults import choose_parameters
from replicate.runs.parameters import AXES

ETA = 0.5
PARTICLES = {8.9e-2: 4096, 8.9e-3: 3072}
_BASELINE_PARTICLES = {8.9e-2: 16384, 8.9e-3: 6144}


def _changes(rg: float) -> dict[str, tuple[str, dict[str, Any]]]:
    levels = choose_parameters(rg, ETA, edition=1).generator.levels
    return {
        "dt0.1": ("Ω·dt = 0.1", {"dt": 0.1, "levels": levels}),
        "dt0.2": ("Ω·dt = 0.2", {"dt": 0.2, "levels": levels}),
        "dt0.5": ("Ω·dt = 0.5", {"dt": 0.5, "levels": levels}),
        "fewer": ("One level fewer", {"levels": levels - 1}),
        "more": ("Two levels more", {"levels": levels + 2}),
        "finest": ("Ω·dt = 0.1 and two levels more", {"dt": 0.1, "levels": levels + 2}),
        "uncompensated": ("No interpolation correction", {"compensate": False}),
        "aligned": ("Grid axes along B0", {"rotate": False}),
        "unshared": ("A tile for each level", {"shared_tiles": False}),
        "large": ("128³ tiles at every level", {"large_levels": levels}),
        "small": ("64³ tiles at every level", {"large_levels": 0}),
        "float": ("Float nodes", {"packed_nodes": False}),
        "plain": ("Uncorrected and aligned, all shortcuts on", {"compensate": False, "rotate": False}),
        "literal": ("Uncorrected and aligned, no shortcuts (literal)", {"literal": True, "levels": levels}),
    }


def _variants(rg: float) -> dict[str, RunSpec]:
    return {
        title: variant(rg, ETA, label, particles=PARTICLES[rg], **options)
        for label, (title, options) in _changes(rg).items()
    }


BASELINES = {rg: variant(rg, ETA, "baseline", particles=count) for rg, count in _BASELINE_PARTICLES.items()}
VARIANTS = {rg: _variants(rg) for rg in PARTICLES}
TITLE = "Numerical choices"
CAPTION = "Each row changes one default of the method at η = 0.5, and gives the change in λ∥ and λ⊥."
RUNS = (*BASELINES.values(), *(spec for specs in VARIANTS.values() for spec in specs.values()))
OUTPUTS = {"numerics.md": "The change in λ, by setting"}


def tabulate(data: Workspace) -> list[str]:
    columns = [(rg, axis) for rg in PARTICLES for axis in AXES]
    base = {(rg, axis): mean_free_path(data.load(BASELINES[rg]), axis) for rg, axis in columns}
    rows = [["Defaults (λ/Lc)", *base.values()]]
    for title in VARIANTS[columns[0][0]]:
        ratios = (mean_free_path(data.load(VARIANTS[rg][title]), axis).over(base[rg, axis]) for rg, axis in columns)
        rows.append([title, *map(formats.per_cent_change, ratios)])
    return [formats.markdown(["Change", *(f"λ{INDICES[axis]}, rg = {rg:g}" for rg, axis in columns)], rows)]
