"""Figure 10: the mean free paths against the turbulence level, with the fits of Table 2."""

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.asymptotic import AXES
from replicate.analysis.fits import eta_model
from replicate.analysis.tables import measured, published_tables
from replicate.drawing import curves, points, style
from replicate.paper import results
from replicate.paper.verdicts import PAPER_SYSTEMATIC
from replicate.paper.workspace import Workspace

RUNS = results.RUNS
CAPTION = (
    "Mean free paths against the turbulence level, for the rigidities of Table 2. Solid curves (λ∥) and dotted "
    "curves (λ⊥) are our one-parameter fits, which meet at λ₁ for η = 1. Filled marks are ours and open ones the "
    "paper's. In the panels of ratios the rigidities are set slightly apart."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(7.1, 7.4))
    axes, *ratios = figure.subplots(3, sharex=True, height_ratios=(5, 1, 1))
    tables, smooth, keys = results.our_tables(data), np.linspace(0.12, 1, 200), []
    for index, fit in tables.fits.iterrows():
        colour, marker = style.PALETTE[index], style.MARKERS[index]
        ours, theirs = (c[c.rg_over_lc == fit.rg_over_lc] for c in (tables.all_cells(), published_tables().all_cells()))
        for axis, linestyle, panel in zip(AXES, ("-", ":"), ratios, strict=True):
            model = eta_model(axis, smooth, fit.lambda_1, fit[f"lambda_0_{axis}"])
            axes.plot(smooth, model, linestyle, color=colour, linewidth=1)
            our_values, their_values = (measured(rows, f"lambda_{axis}") for rows in (ours, theirs))
            points.ours(axes, ours.eta, our_values, colour, marker)
            points.published(axes, theirs.eta, their_values, colour, marker)
            points.ours(panel, ours.eta + 0.011 * (index - 3.5), our_values.over(their_values), colour, marker)
        keys.append(curves.key(style.rigidity_label(fit.rg_over_lc), "-", colour, marker=marker))
    axes.set(yscale="log", ylabel=style.MEAN_FREE_PATH)
    fits = curves.key(r"$\lambda_\parallel$ fit"), curves.key(r"$\lambda_\perp$ fit", ":")
    curves.legend_beside(axes, *reversed(keys), *fits, *points.source_keys())
    for axis, panel in zip(AXES, ratios, strict=True):
        points.ratio_panel(panel, PAPER_SYSTEMATIC, rf"$\lambda_{style.SUBSCRIPTS[axis]}$")
    ratios[-1].set_xlabel(r"$\eta$")
    return figure
