"""Figure 10: the mean free paths against the turbulence level, with the fits of Table 2."""

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.asymptotic import AXES
from replicate.analysis.fits import eta_model
from replicate.analysis.tables import measured, published_tables
from replicate.drawing import curves, points, style
from replicate.paper import results
from replicate.paper.workspace import Workspace

RUNS = results.RUNS
CAPTION = (
    "Mean free paths against the turbulence level, for the rigidities of Table 2. Solid curves (λ∥) and dotted "
    "curves (λ⊥) are our one-parameter fits, which end at λ₁ for η = 1. Filled marks are ours and open ones the "
    "paper's; Figure 8 gives their ratios."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(style.COLUMN, 6.6))
    panels = figure.subplots(2, sharex=True)
    tables, smooth = results.our_tables(data), np.linspace(0.15, 1, 400)
    for axes, axis, linestyle in zip(panels, AXES, ("-", ":"), strict=True):
        labels = []
        for index, fit in tables.fits.iterrows():
            colour, rg = style.PALETTE[index], fit.rg_over_lc
            ours, theirs = (c[c.rg_over_lc == rg] for c in (tables.all_cells(), published_tables().all_cells()))
            model = eta_model(axis, smooth, fit.lambda_1, fit[f"lambda_0_{axis}"])
            axes.plot(smooth, model, linestyle, color=colour, linewidth=1)
            points.ours(axes, ours.eta, measured(ours, f"lambda_{axis}"), colour, "o", markersize=2.6)
            points.published(axes, theirs.eta, measured(theirs, f"lambda_{axis}"), colour, "o")
            labels.append((fit.lambda_1, f"${style.number(rg)}$", colour))
        axes.set(yscale="log", xlim=(0.13, 1.04), ylabel=rf"$\lambda_{style.SUBSCRIPTS[axis]}/L_\mathrm{{c}}$")
        curves.label_ends(axes, style.RIGIDITY, labels)
    panels[1].legend(handles=points.source_keys(), loc="upper left")
    panels[1].set_xlabel(r"$\eta$")
    return figure
