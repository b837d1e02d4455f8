"""Figure 8: the mean free paths against rigidity."""

from itertools import cycle
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from replicate import paths
from replicate.analysis.symbols import TEX
from replicate.analysis.tables import measured, published_tables
from replicate.drawing import curves, points, style
from replicate.paper import results
from replicate.paper.cells import BEYOND
from replicate.paper.overlay import Overlay
from replicate.paper.verdicts import PAPER_SYSTEMATIC
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

RUNS = (*results.RUNS, *BEYOND)
CAPTION = (
    "Mean free paths along B0 (solid) and across it (dashed) against rigidity; at η = 1 the two are one. Small filled "
    "marks are ours and large open ones the paper's; stars are new entries, which the paper leaves empty. Most error "
    "bars are smaller than the marks there, and show in the lower panels, which give the ratios. "
    "The paper also draws points from Giacinti et al. (2017) and López-Coto & Giacinti "
    "(2018); we have no source for those numbers and leave them out."
)


def draw(data: Workspace, overlay: Overlay | None = None) -> Figure:
    figure = Figure(figsize=(7.1, 8.6))
    axes, *ratios = figure.subplots(3, sharex=True, height_ratios=(3.2, 1, 1))
    axes.set(xscale="log", yscale="log", ylabel=style.MEAN_FREE_PATH)
    keys, beyond = [], results.cells_beyond(data)
    for eta, marker in style.ETA_MARKERS.items():
        colour = style.ETA_COLOURS[eta]
        ours, theirs = results.our_tables(data).column(eta), published_tables().column(eta)
        for axis, linestyle, panel in zip(AXES, ("-", "--"), ratios, strict=True):
            our_values, their_values = (measured(rows, f"lambda_{axis}") for rows in (ours, theirs))
            points.ours(axes, ours.rg_over_lc, our_values, colour, marker, linestyle=linestyle, linewidth=0.8)
            if len(new := beyond[beyond.eta == eta]):
                joined = pd.concat([new, ours[:1]])
                axes.plot(joined.rg_over_lc, joined[f"lambda_{axis}"], color=colour, linestyle=linestyle, linewidth=0.8)
                points.new(axes, new.rg_over_lc, measured(new, f"lambda_{axis}"), colour)
            points.published(axes, theirs.rg_over_lc, their_values, colour, marker)
            points.ratios(panel, ours.rg_over_lc, our_values.over(their_values), colour, marker)
        keys.append(curves.key(style.eta_label(eta), "none", colour, marker=marker))
    keys += [curves.key(r"$\lambda_\parallel$"), curves.key(r"$\lambda_\perp$", "--")]
    keys += [*points.source_keys(), points.new_key()]

    third = r"$\propto r_\mathrm{g}^{1/3}$"
    curves.power_law(axes, (1e-4, 0.1), 1.0, 1 / 3, third, linestyle=":")
    curves.power_law(axes, (1e-4, 2e-3), 6.5e-4, 1 / 3, third, linestyle=":", below=True)
    curves.power_law(axes, (1, 4), 42, 2, r"$\propto r_\mathrm{g}^2$", linestyle=":")
    axes.set_ylim(bottom=4e-4, auto=bool(overlay))
    ours_only = len(keys)
    keys += _overlaid(axes, overlay or {})
    for text in axes.legend(handles=keys, loc="upper left", ncols=2).get_texts()[ours_only:]:
        text.set_parse_math(False)  # a user's label is plain text
    for axis, panel in zip(AXES, ratios, strict=True):
        shading = points.ratio_panel(panel, PAPER_SYSTEMATIC, rf"$\lambda_{TEX[axis]}$")
    ratios[0].legend(handles=[shading], loc="upper left")
    ratios[-1].set_xlabel(style.RIGIDITY)
    return figure


def save_with_overlay(data: Workspace, overlay: Overlay) -> list[Path]:
    """The picture is saved beside Figure 8, which stays as it is."""
    outputs = [data.root / paths.FIGURES / f"figure-08-overlay.{kind}" for kind in ("pdf", "png")]
    style.save(lambda: draw(data, overlay), *outputs)
    return outputs


def _overlaid(axes: Axes, overlay: Overlay) -> list[Line2D]:
    keys = []
    for (label, marks), marker in zip(overlay.items(), cycle("x+*1234")):
        mark: dict[str, Any] = {"marker": marker, "markersize": 7, "markeredgewidth": 1.2}
        rg, value, error = zip(*marks, strict=True)
        bars = error if any(error) else None
        axes.errorbar(rg, value, bars, linestyle="none", elinewidth=0.8, color=style.ORANGE, zorder=4, **mark)
        keys.append(curves.key(f" {label}" if label.startswith("_") else label, "none", style.ORANGE, **mark))
    return keys
