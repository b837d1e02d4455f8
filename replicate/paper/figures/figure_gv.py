"""λ∥ over eight decades of rigidity, divided by the power law of quasi-linear theory."""

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.entries import KRAICHNAN
from replicate.analysis.interpolation import interpolate
from replicate.analysis.tables import measured, published_tables
from replicate.drawing import curves, points, style
from replicate.paper import entries
from replicate.paper.workspace import Workspace
from replicate.turbulence.spectrum import KOLMOGOROV

TITLE = "λ∥ over eight decades"
CAPTION = (
    "λ∥ over rg^(1/3) for Kolmogorov turbulence, and over rg^(1/2) for Kraichnan's. A level line would be the slope of "
    "quasi-linear theory. Crosses are the measured first plateau of d∥. Stars are the final λ∥ that it implies, after "
    "division by an assumed factor; they are moved a little to the right. The paper's extrapolation follows Table 2, "
    "and then slope 1/3. The Galaxy's 1 GV is near rg/Lc = 1e-8."
)
RUNS = entries.RUNS

_ETAS, _HIGHEST = (0.05, 0.2, 0.5, 0.8), 1.0
_POWERS = {KOLMOGOROV: "1/3", KRAICHNAN: "1/2"}


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(6.4, 7))
    panels = dict(zip(_POWERS, figure.subplots(2, sharex=True), strict=True))
    table = entries.all_entries(data).query("rg_over_lc < @_HIGHEST and eta in @_ETAS")
    for (gamma, eta), rows in table.groupby(["gamma", "eta"]):
        axes, colour = panels[gamma], style.ETA_COLOURS[eta]
        rg, final = rows.rg_over_lc.to_numpy(), rows.lambda_perp.notna().to_numpy()
        path, plateau = (measured(rows, name).times(rg ** (gamma - 2)) for name in ("lambda_par", "first_plateau"))
        points.ours(axes, np.where(final, rg, np.nan), path, colour, "o")
        points.new(axes, np.where(final, np.nan, 1.3 * rg), path, colour)
        points.ours(axes, rg, plateau, colour, "x", markersize=5)
    for eta, rows in published_tables().cells.query("rg_over_lc < @_HIGHEST").groupby("eta"):
        axes, colour, rg = panels[KOLMOGOROV], style.ETA_COLOURS[eta], rows.rg_over_lc.to_numpy()
        points.published(axes, rg, measured(rows, "lambda_par").times(1 / np.cbrt(rg)), colour, "o")
        below = np.geomspace(5e-9, rg.min(), 60)
        extrapolation = interpolate(published_tables(), "par", below, np.full_like(below, eta)).value
        axes.plot(below, extrapolation / np.cbrt(below), ":", color=colour, linewidth=1)
    for gamma, axes in panels.items():
        scaled = rf"$(\lambda_\parallel/L_\mathrm{{c}})\,/\,(r_\mathrm{{g}}/L_\mathrm{{c}})^{{{_POWERS[gamma]}}}$"
        axes.set(xscale="log", yscale="log", ylabel=scaled, xlim=(5e-9, 1.5))
        axes.set_title(r"$\gamma = 5/3$" if gamma == KOLMOGOROV else r"$\gamma = 3/2$", loc="left")
    panels[KRAICHNAN].set_xlabel(style.RIGIDITY)
    keys = [
        *(curves.key(style.eta_label(eta), "-", style.ETA_COLOURS[eta], linewidth=3) for eta in _ETAS),
        curves.key(r"final $\lambda_\parallel$, measured", "none", marker="o", markersize=3.2),
        curves.key("first plateau, measured", "none", marker="x", markersize=5),
        points.new_key(r"final $\lambda_\parallel$, inferred"),
        points.source_keys()[1],
        curves.key("the paper's extrapolation", ":"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=3)
    return figure
