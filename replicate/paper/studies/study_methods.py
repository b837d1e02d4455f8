"""How many harmonic modes are enough, how Runge–Kutta loses speed, and what moves κ_FL."""

from replicate.analysis.asymptotic import diffusion_coefficient, mean_free_path, speed_loss
from replicate.analysis.symbols import INDICES
from replicate.paper import formats
from replicate.paper.catalogue import cell, field_lines, variant
from replicate.paper.cells import FIELD_LINES, HARMONIC, SPEED_LOSS
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

_MODES = [
    {rg: variant(rg, 0.5, f"modes{modes}", field="harmonic", modes=modes) for rg in HARMONIC} for modes in (256, 1024)
] + [HARMONIC]
_LINES = {
    "η = 0.091": FIELD_LINES[0.091],
    "η = 0.091, grid axes along B0": field_lines(0.091, "aligned", rotate=False, t_max=400),
    "η = 0.5": FIELD_LINES[0.5],
    "η = 0.5, unit tangent": field_lines(0.5, "unit", solver="unit-field-line", particles=4096, t_max=400),
}

TITLE = "Plane waves, solvers and field lines"
CAPTION = "How many plane waves are enough, how much speed Runge–Kutta loses, and what moves κ_FL."
OUTPUTS = {
    "harmonic-modes.md": "Plane waves against grids",
    "runge-kutta.md": "The speed that Runge–Kutta loses",
    "field-lines.md": "Field lines, by set-up",
}
RUNS_OF = {
    "harmonic-modes.md": (*(spec for specs in _MODES for spec in specs.values()), *(cell(rg, 0.5) for rg in HARMONIC)),
    "runge-kutta.md": tuple(SPEED_LOSS.values()),
    "field-lines.md": tuple(_LINES.values()),
}
RUNS = tuple(spec for specs in RUNS_OF.values() for spec in specs)


def tabulate(data: Workspace) -> list[str]:
    columns = [(rg, axis) for rg in HARMONIC for axis in AXES]
    modes = []
    for specs in _MODES:
        runs = {rg: data.load(spec) for rg, spec in specs.items()}
        ratios = (
            mean_free_path(runs[rg], axis).over(mean_free_path(data.load(cell(rg, 0.5)), axis)) for rg, axis in columns
        )
        modes.append([runs[columns[0][0]].parameters.generator.modes, *map(formats.per_cent_change, ratios)])
    losses = [[f"{tolerance:.0e}", speed_loss(data.load(spec)).times(100)] for tolerance, spec in SPEED_LOSS.items()]
    lines = [[title, diffusion_coefficient(data.load(spec), "perp")] for title, spec in _LINES.items()]
    return [
        formats.markdown(["Modes", *(f"λ{INDICES[axis]}, rg = {rg:g}" for rg, axis in columns)], modes),
        formats.markdown(["Tolerance", "Speed lost by Ωt = 10⁵ (%)"], losses),
        formats.markdown(["Field lines", "κ_FL,s/Lc"], lines),
    ]
