"""Figure 10: the mean free paths against the turbulence level, with the fits of Table 2."""

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.fits import eta_model
from replicate.analysis.tables import measured, published_tables
from replicate.drawing import curves, points, style
from replicate.paper import results
from replicate.paper.cells import BEYOND
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

RUNS = (*results.RUNS, *BEYOND)
CAPTION = (
    "Mean free paths against the turbulence level, for the rigidities of Table 2. The curves are our one-parameter "
    "fits, which end at λ₁ for η = 1. Stars are entries that the paper leaves empty, and enter no fit. Figure 8 gives "
    "the ratios of our values to the published ones."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(7.1, 4.6))
    panels = figure.subplots(1, 2)
    tables, beyond, smooth = results.our_tables(data), results.cells_beyond(data), np.linspace(0.15, 1, 400)
    for axes, axis in zip(panels, AXES, strict=True):
        labels = []
        for _, fit in tables.fits.iterrows():
            colour, rg = style.RIGIDITY_COLOURS[fit.rg_over_lc], fit.rg_over_lc
            ours, theirs = (c[c.rg_over_lc == rg] for c in (tables.all_cells(), published_tables().all_cells()))
            model = eta_model(axis, smooth, fit.lambda_1, fit[f"lambda_0_{axis}"])
            axes.plot(smooth, model, color=colour, linewidth=0.8)
            points.ours(axes, ours.eta, measured(ours, f"lambda_{axis}"), colour, "o", markersize=2.6)
            points.published(axes, theirs.eta, measured(theirs, f"lambda_{axis}"), colour, "o")
            new = beyond[beyond.rg_over_lc == rg]
            points.new(axes, new.eta, measured(new, f"lambda_{axis}"), colour)
            labels.append((fit.lambda_1, f"${style.number(rg)}$", colour))
        axes.set(yscale="log", xlim=(0.13, 1.04), xlabel=r"$\eta$", ylabel=style.path_label(axis))
        curves.label_ends(axes, style.RIGIDITY, labels)
    panels[1].legend(handles=[*points.source_keys(), points.new_key(), curves.key("our fit")], loc="upper left")
    return figure
