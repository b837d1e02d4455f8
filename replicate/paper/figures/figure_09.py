"""Figure 9: λ⊥/λ∥ against rigidity."""

from matplotlib.figure import Figure

from replicate.analysis.tables import published_tables
from replicate.drawing import curves, points, style
from replicate.paper import results, scalings
from replicate.paper.cells import BEYOND, TABLE_1
from replicate.paper.verdicts import PAPER_SYSTEMATIC
from replicate.paper.workspace import Workspace

RUNS = (*TABLE_1, *BEYOND)
CAPTION = (
    "The ratio of the two mean free paths. Its slope is 0.13 to 0.19 from rg/Lc = 0.01 to 0.1. It flattens at low "
    "rigidity, and collapses above rg = Lc. The constant is our mean below rg/Lc = 0.003 at η = 0.5. Filled marks "
    "are ours and open ones the paper's; the lower panel divides the two. Stars are new entries, which the "
    "paper leaves empty."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(5.4, 6))
    axes, ratios = figure.subplots(2, sharex=True, height_ratios=(2.5, 1))
    axes.set(xscale="log", yscale="log", ylabel=r"$\lambda_\perp/\lambda_\parallel$")
    cells, keys = results.our_cells(data), []
    for eta in sorted(set(cells.eta)):
        colour, marker = style.ETA_COLOURS[eta], style.ETA_MARKERS[eta]
        ours, theirs = cells[cells.eta == eta], published_tables().column(eta)
        our_values, their_values = (scalings.values(rows, "ratio") for rows in (ours, theirs))
        points.ours(axes, ours.rg_over_lc, our_values, colour, marker)
        new = results.cells_beyond(data).query("eta == @eta")
        points.new(axes, new.rg_over_lc, scalings.values(new, "ratio"), colour)
        points.published(axes, theirs.rg_over_lc, their_values, colour, marker)
        points.ratios(ratios, ours.rg_over_lc, our_values.over(their_values), colour, marker)
        keys.append(curves.key(style.eta_label(eta), "none", colour, marker=marker))
    constant = scalings.low_rigidity_ratio(cells, 0.5).value
    curves.power_law(axes, (6e-5, scalings.LOW[0.5][1]), constant, 0, linestyle=":")
    axes.text(2e-4, 1.35 * constant, "constant", ha="center")
    curves.power_law(axes, (1e-2, 0.6), 0.038, 0.2, r"$\propto r_\mathrm{g}^{0.2}$")
    axes.legend(handles=[*keys, *points.source_keys(), points.new_key()], loc="lower left")
    ratios.legend(handles=[points.ratio_panel(ratios, PAPER_SYSTEMATIC)], loc="upper right")
    ratios.set_ylim(0.8, 1.33)
    ratios.set_xlabel(style.RIGIDITY)
    return figure
