"""Table 1 again, in grids whose modes with k ⊥ B0 have half their power."""

from collections import Counter
from itertools import product

from replicate.analysis.asymptotic import diffusion_coefficient, window_mean
from replicate.analysis.field_lines import diffusion_coefficient_in_z
from replicate.analysis.running import running
from replicate.analysis.tables import published_tables
from replicate.paper import formats, half_plane, results
from replicate.paper.catalogue import cell, field_lines, variant
from replicate.paper.cells import FIELD_LINES, HALF, HALF_PLANE, HALF_PLANE_LINES, TABLE_1
from replicate.paper.numbers.cells import cell_comparisons, fit_comparisons, quantity_name
from replicate.paper.scalings import INTERMEDIATE, LOW, power_law, rows_in
from replicate.paper.tables.table_comparison import as_frame
from replicate.paper.verdicts import VERDICTS
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

# The same grids at full power tell the plane's effect from that of aligning them.
_ALIGNED = {"rotate": False, "large_levels": 3, "keep": 4}
_CONTROL = variant(0.0267, 0.2, "full-plane", **_ALIGNED)
_CONTROL_LINES = {eta: field_lines(eta, "full-plane", **_ALIGNED) for eta in FIELD_LINES}
_LINES = {"isotropic": FIELD_LINES, "aligned, full plane": _CONTROL_LINES, "half plane": HALF_PLANE_LINES}
_LITERAL = tuple(
    variant(rg, eta, "half-plane-literal", literal=True, particles=particles, realisations=16, **HALF)
    for rg, eta, particles in ((0.0267, 0.2, 1024), (0.089, 0.2, 2048), (0.089, 0.5, 2048), (0.445, 0.5, 4096))
)


TITLE = "The half plane"
CAPTION = (
    "Table 1 again, in grids whose modes with k ⊥ B0 have half their power, as an FFT can leave them. This removes "
    "most of our excess in λ⊥, but little of that in λ∥."
)
RUNS = (
    *HALF_PLANE,
    _CONTROL,
    *_LITERAL,
    *HALF_PLANE_LINES.values(),
    *_CONTROL_LINES.values(),
    *half_plane.RUNS,
    *FIELD_LINES.values(),
)
OUTPUTS = {
    "half-plane.csv": "Mean free paths with the half plane",
    "half-plane-comparison.csv": "Each value beside the published one",
    "half-plane-verdicts.md": "Ours against published, with and without the half plane",
    "half-plane-fits.md": "The fits of Table 2",
    "half-plane-set-ups.md": "Aligned grids, and the literal set-up",
    "half-plane-lines.md": "Field lines",
    "half-plane-claim.md": "The slopes of λ⊥",
}
RUNS_OF = {
    "half-plane.csv": HALF_PLANE,
    "half-plane-set-ups.md": (_CONTROL, *_LITERAL),
    "half-plane-lines.md": (*FIELD_LINES.values(), *_CONTROL_LINES.values(), *HALF_PLANE_LINES.values()),
}


def _verdicts(data: Workspace) -> str:
    fields = {
        "isotropic": {row.quantity: row for row in cell_comparisons(data, TABLE_1)},
        "half plane": half_plane.comparisons(data),
    }
    predicted = [(spec.rg, spec.eta) for spec in HALF_PLANE if (spec.rg, spec.eta) not in half_plane.TRIAL]
    rows = []
    for title, cells in (("The trial's", half_plane.TRIAL), ("The other", predicted)):
        for field, by_name in fields.items():
            by_axis = [[by_name[quantity_name(f"lambda_{axis}", *place)] for place in cells] for axis in AXES]
            verdicts = Counter(row.verdict for column in by_axis for row in column)
            misses = (formats.misses(row.ratio for row in column) for column in by_axis)
            rows.append([f"{title} {len(cells)}", field, *misses, *(verdicts[word] for word in VERDICTS)])
    return formats.markdown(["Entries", "Field", "λ∥: mean, rms, worst", "λ⊥: mean, rms, worst", *VERDICTS], rows)


def _fits(data: Workspace) -> str:
    isotropic = {row.quantity: row for row in fit_comparisons(results.our_tables(data))}
    half = half_plane.comparisons(data)
    rows = []
    for rg in half_plane.tables(data).fits.rg_over_lc:
        rows.append([rg])
        for name in (quantity_name(f"lambda_0_{axis}", rg) for axis in AXES):
            ratios = f"{isotropic[name].ratio:.2f} → {half[name].ratio:.2f}, {half[name].verdict}"
            rows[-1] += [half[name].ours, ratios]
    against = "Over published: isotropic → half plane"
    return formats.markdown(["rg/Lc", "λ₀,∥/Lc", against, "λ₀,⊥/Lc", against], rows)


def _set_ups(data: Workspace) -> str:
    half = {(spec.rg, spec.eta): spec for spec in HALF_PLANE}
    trials = [("isotropic", cell(_CONTROL.rg, _CONTROL.eta)), ("aligned, full plane", _CONTROL)]
    for spec in _LITERAL:
        trials += [("half plane", half[spec.rg, spec.eta]), ("half plane, literal", spec)]
    rows = []
    for title, spec in trials:
        ratios = (row.ours.over(row.published) for row in cell_comparisons(data, [spec]))
        rows.append([spec.rg, spec.eta, title, *map(formats.per_cent_change, ratios)])
    return formats.markdown(["rg/Lc", "η", "Field", "λ∥ against published", "λ⊥ against published"], rows)


def _lines(data: Workspace) -> str:
    rows = []
    for eta, (field, specs) in product(FIELD_LINES, _LINES.items()):
        run = data.load(specs[eta])
        s, slope, _ = running(run, "perp")
        means = (window_mean(run, "perp", start) for start in (4, 15))
        limits = diffusion_coefficient(run, "perp"), diffusion_coefficient_in_z(run)
        rows.append([eta, field, f"{slope[s < 10].max():.3g}", *means, *limits])
    header = ["η", "Field", "Peak of d_FL(s)", "Its mean for 4 < s < 8", "For 15 < s < 30", "κ_FL,s", "κ_FL,z"]
    return formats.markdown(header, rows)


def _claim(data: Workspace) -> str:
    """Every slope is fitted to the cells that the half plane has."""
    half = half_plane.tables(data).cells
    sources = {"isotropic": results.our_cells(data), "half plane": half, "published": published_tables().cells}
    rows = []
    for eta, low in LOW.items():
        for title, cells in sources.items():
            shared = cells[cells.rg_over_lc >= half.rg_over_lc.min()]
            slopes = (power_law(shared, "lambda_perp", eta, span).slope for span in (low, INTERMEDIATE))
            rows.append([eta, title, len(rows_in(shared, eta, low)), *slopes])
    header = ["η", "Entries", "Points at low rg", "Slope of λ⊥ there", "Slope for 0.01 < rg < 1"]
    return formats.markdown(header, rows) + "\nA slope from two points cannot show whether a power law holds.\n"


def tabulate(data: Workspace) -> list[str]:
    frames = half_plane.tables(data).cells, as_frame(list(half_plane.comparisons(data).values())).iloc[:, :-3]
    return [*map(formats.csv, frames), *(part(data) for part in (_verdicts, _fits, _set_ups, _lines, _claim))]
