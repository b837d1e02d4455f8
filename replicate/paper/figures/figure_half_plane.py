"""Ours over published against rigidity, for isotropic turbulence and with a plane of modes at half power."""

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.symbols import TEX
from replicate.analysis.tables import measured, published_tables
from replicate.drawing import curves, points, style
from replicate.paper import half_plane, results
from replicate.paper.cells import HALF_PLANE, TABLE_1
from replicate.paper.verdicts import PAPER_SYSTEMATIC
from replicate.paper.workspace import Workspace

TITLE = "The half plane"
RUNS = (*TABLE_1, *HALF_PLANE)
CAPTION = (
    "Why we differ; this figure is ours, not the paper's. In isotropic turbulence our λ⊥ lies above the published "
    "one, most of all in weak turbulence. Halving the power of the grid modes with k ⊥ B0 removes most of that excess, "
    "but little of the one in λ∥. Open marks are the points at which the idea was first tried, here with new seeds; "
    "filled ones are predictions."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(7.1, 4.6))
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    published = published_tables().cells.set_index(["rg_over_lc", "eta"])
    isotropic, half = results.our_cells(data), results.our_cells(data, specs=HALF_PLANE)
    tried = np.array([place in half_plane.TRIAL for place in zip(half.rg_over_lc, half.eta, strict=True)])
    kinds = (
        ("isotropic, in colour", isotropic, "s", None, None),
        ("half plane, predicted", half[~tried], "o", "black", "black"),
        ("half plane, points of the trial", half[tried], "o", "black", "white"),
    )
    for row, axis in zip(panels, ("perp", "par"), strict=True):
        for axes, eta in zip(row, sorted(set(half.eta)), strict=True):
            shading = points.ratio_panel(axes, PAPER_SYSTEMATIC)
            axes.set(xscale="log", xlim=(5e-5, 8), ylabel="", title=style.eta_label(eta) if axis == "perp" else "")
            for _, cells, marker, edge, face in kinds:
                ours = cells[cells.eta == eta]
                theirs = published.loc[[(rg, eta) for rg in ours.rg_over_lc]]
                ratio = measured(ours, f"lambda_{axis}").over(measured(theirs, f"lambda_{axis}"))
                colour = edge or style.ETA_COLOURS[eta]
                points.ratios(axes, ours.rg_over_lc, ratio, colour, marker, markerfacecolor=face, markersize=2.8)
        row[0].set_ylabel(rf"$\lambda_{TEX[axis]}$, ours / published")
    for axes in panels[-1]:
        axes.set_xlabel(style.RIGIDITY)
        axes.tick_params(axis="x", labelsize=8.5)
    keys = [
        curves.key(name, "none", edge or style.GREY, marker=marker, markerfacecolor=face)
        for name, _, marker, edge, face in kinds
    ]
    figure.legend(handles=[*keys, shading], loc="outside upper center", ncols=4, columnspacing=1)
    return figure
