"""What the polarisation of the waves does to the mean free paths."""

from replicate.analysis.asymptotic import mean_free_path
from replicate.paper import formats
from replicate.paper.catalogue import RunSpec, cell, variant
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES
from replicate.runs.windows import WINDOWS_PER_RUN

_ETA = 0.5
# The times that d∥ and d⊥ take to level off, as the pilot run gives them. Stated, they spare every reader that run.
_SETTLING = {
    8.9e-3: {"alfvenic": (38, 140), "magnetosonic": (170, 670)},
    0.089: {"alfvenic": (21, 47), "magnetosonic": (32, 96)},
    0.89: {"alfvenic": (68, 80), "magnetosonic": (78, 82)},
}


def _run(rg: float, polarisation: str, field: str = "grid") -> RunSpec:
    along, across = _SETTLING[rg][polarisation]
    label = f"{polarisation}-harmonic" if field == "harmonic" else polarisation
    lengths = {"settling_par": along, "settling_perp": across, "t_max": WINDOWS_PER_RUN * across}
    effort = {"edition": 2, "keep": 4, "particles": 1024 if rg < 0.01 else 4096}
    return variant(rg, _ETA, label, polarisation=polarisation, field=field, **effort, **lengths)


_ROWS = [(rg, name, "grid") for rg, names in _SETTLING.items() for name in names]
_ROWS += [(0.089, name, "harmonic") for name in _SETTLING[0.089]]

TITLE = "Polarised turbulence"
CAPTION = "Mean free paths when the turbulence has only Alfvénic or only magnetosonic polarisation."
RUNS = (*(cell(rg, _ETA) for rg in _SETTLING), *(_run(*row) for row in _ROWS))
OUTPUTS = {"polarisation.md": "Polarised against isotropic turbulence"}


def tabulate(data: Workspace) -> list[str]:
    rows = []
    for rg, name, field in sorted(_ROWS):
        polarised, mixed = (
            [mean_free_path(data.load(spec), axis) for axis in AXES] for spec in (_run(rg, name, field), cell(rg, _ETA))
        )
        ratios = (one.over(other) for one, other in zip(polarised, mixed, strict=True))
        rows.append([rg, name, field, *polarised, *ratios])
    header = ["rg/Lc", "Polarisation", "Field", "λ∥/Lc", "λ⊥/Lc", "λ∥ over isotropic", "λ⊥ over isotropic"]
    return [formats.markdown(header, rows)]
