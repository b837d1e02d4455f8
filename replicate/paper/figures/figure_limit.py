"""λ⊥/λ∥ at low rigidity, with every form that the entries allow."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from replicate.analysis.tables import published_tables
from replicate.drawing import curves, points, style
from replicate.paper import limit, results
from replicate.paper import limit_plan as plan
from replicate.paper.cells import BEYOND, TABLE_1
from replicate.paper.numbers.galactic import RG_AT_1_GV
from replicate.paper.ratio_forms import CONSTANT, POWER_LAW, SQUARE_ROOT, TWO_TERMS, UPPER_ENDS, Candidate
from replicate.paper.scalings import ratio
from replicate.paper.workspace import Workspace

TITLE = "The ratio at low rigidity"
RUNS = (*TABLE_1, *BEYOND, *plan.QUEUE)
CAPTION = (
    "λ⊥/λ∥ at low rigidity; this figure is ours, not the paper's. Each line is a fit that our entries allow, drawn "
    "from the top of its range down to 1 GV. Fits with and without a limit agree wherever we have simulated, and part "
    "below that. The run at rg/Lc = 2.67e-5 has cheaper settings, and enters no fit."
)

_LINES = {
    TWO_TERMS: (r"$R_0 + R_1 r_\mathrm{g}^{1/3}$", "-"),
    SQUARE_ROOT: (r"$R_0 + R_1 r_\mathrm{g}^{1/2}$", style.DASH_DOT),
    POWER_LAW: ("power law", "--"),
    CONSTANT: ("constant", ":"),
}
_TOP = max(UPPER_ENDS)


def _panel(axes: Axes, cells: pd.DataFrame, candidates: list[Candidate], eta: float, gamma: str) -> None:
    cells = cells[(cells.eta == eta) & (cells.rg_over_lc < _TOP)]
    points.ours(axes, cells.rg_over_lc, ratio(cells), style.ETA_COLOURS[eta], style.ETA_MARKERS[eta])
    for found in candidates:
        rg = np.geomspace(RG_AT_1_GV, found.below, 100)
        axes.plot(rg, found.at(rg, eta).value, linestyle=_LINES[found.form][1], color=style.GREY, linewidth=0.8)
    axes.set(xscale="log", yscale="log", xlim=(RG_AT_1_GV, 1.5 * _TOP), xlabel=style.RIGIDITY)
    axes.set(title=rf"$\gamma = {gamma}$, {style.eta_label(eta)}", ylabel=r"$\lambda_\perp/\lambda_\parallel$")
    axes.yaxis.set(
        major_locator=LogLocator(subs=(1, 2, 3, 5)), major_formatter="{x:g}", minor_formatter=NullFormatter()
    )


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(7.1, 5.6))
    *kolmogorov, kraichnan = figure.subplots(2, 2).flat
    cells = results.extended_cells(data)
    allowed, allowed_kraichnan = (
        [found for found in each(data) if found.holds]
        for each in (limit.kolmogorov_candidates, limit.kraichnan_candidates)
    )
    for axes, eta in zip(kolmogorov, sorted(set(cells.eta)), strict=True):
        _panel(axes, cells, allowed, eta, "5/3")
        colour, theirs = style.ETA_COLOURS[eta], published_tables().column(eta).query("rg_over_lc < @_TOP")
        points.published(axes, theirs.rg_over_lc, ratio(theirs), colour, style.ETA_MARKERS[eta])
        if eta == plan.ETA:
            points.new(axes, plan.LOWEST_RG, limit.lowest_ratio(data), colour)
    _panel(kraichnan, limit.kraichnan_cells(data), allowed_kraichnan, plan.ETA, "3/2")
    drawn = {found.form for found in (*allowed, *allowed_kraichnan)}
    lines = [curves.key(*line) for form, line in _LINES.items() if form in drawn]
    figure.legend(
        handles=[*points.source_keys(), points.new_key("the test run"), *lines], loc="outside upper center", ncols=4
    )
    return figure
