"""The simulated escape time over L²/2κ, against the size of the region."""

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.statistics import Measured
from replicate.analysis.symbols import TEX
from replicate.drawing import curves, points, style
from replicate.paper.studies import study_escape as study
from replicate.paper.workspace import Workspace

TITLE = "Escape times"
RUNS = study.RUNS
CAPTION = (
    "The mean time to leave from between two planes, over the paper's L²/2κ, at η = 0.5; this figure is ours, not the "
    "paper's. κ is that of Table 1, and the errors include its own. The lines only join the points."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(7.1, 3.3))
    panels = dict(zip(study.AXES, figure.subplots(1, 2), strict=True))
    for rg, region in study.ESCAPES:
        found, marker = study.over_formula(data, rg, region), style.MARKERS[study.RIGIDITIES.index(rg)]
        line = {"linestyle": "-", "linewidth": 0.7, "label": style.rigidity_label(rg)}
        ratios = Measured(*np.transpose(list(found.values())))
        points.ours(panels[region], list(found), ratios, style.RIGIDITY_COLOURS[rg], marker, **line)
    for region, axes in panels.items():
        axes.axhspan(1 - study.TOLERANCE, 1 + study.TOLERANCE, color="0.92", linewidth=0, zorder=0)
        axes.axhline(1, color=style.GREY, linewidth=0.6)
        kappa = rf"\kappa_{TEX[study.AXES[region]]}"
        axes.set(xscale="log", xlabel=r"$L/L_\mathrm{c}$", ylabel=rf"escape time $/\,(L^2/2{kappa})$")
        axes.set_title(f"{region.capitalize()} $B_0$")
    panels["along"].set_yscale("log")
    band = curves.key(f"within {study.TOLERANCE:.0%}", colour="0.9", linewidth=7, solid_capstyle="butt")
    curves.legend(panels["along"], band)
    return figure
