"""Why is our λ⊥ at η = 0.2 above the published one? Each row tries an explanation at rg = 0.089."""

from replicate.analysis.asymptotic import mean_free_path
from replicate.analysis.tables import published_path
from replicate.paper import formats
from replicate.paper.catalogue import cell, variant
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

RG, ETA = 0.089, 0.2
_TRIALS = {
    "Our defaults": cell(RG, ETA),
    "Harmonic field, no grid at all": variant(RG, ETA, "harmonic", field="harmonic"),
    "Grid axes along B0": variant(RG, ETA, "aligned", rotate=False),
    "No interpolation correction": variant(RG, ETA, "uncompensated", compensate=False),
    "The literal set-up, 16 levels": variant(RG, ETA, "literal", literal=True, particles=2048, realisations=16),
    "One starting point per realisation": variant(RG, ETA, "point", start="point", particles=16384, realisations=64),
    "η read as δB²/B0²": variant(RG, 1 / (1 + 1 / ETA), "ratio"),
}

TITLE = "The excess in λ⊥"
CAPTION = "Our λ⊥ at η = 0.2 lies above the published one. Each row tries an explanation at rg/Lc = 0.089."
RUNS = tuple(_TRIALS.values())
OUTPUTS = {"excess.md": "Ours against published, by set-up"}


def tabulate(data: Workspace) -> list[str]:
    trials = [(title, spec, 1.0) for title, spec in _TRIALS.items()]
    trials += [(f"Window {title}", cell(RG, ETA), later) for title, later in (("4× earlier", 0.25), ("2× later", 2))]
    rows = []
    for title, spec, later in trials:
        ratios = (mean_free_path(data.load(spec), axis, later).over(published_path(RG, ETA, axis)) for axis in AXES)
        rows.append([title, *map(formats.per_cent_change, ratios)])
    return [formats.markdown(["Trial", "λ∥ against published", "λ⊥ against published"], rows)]
