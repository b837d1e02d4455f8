"""The layout of Figures 13 and 14."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from replicate.analysis.asymptotic import diffusion_coefficient, window_start
from replicate.analysis.running import Curve
from replicate.analysis.statistics import Measured
from replicate.analysis.symbols import TEX
from replicate.drawing import curves, style
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES

_LARGEST_ERROR = 0.05


def _ratio_panel(axes: Axes, harmonic: Curve, grid: Curve, scale: float) -> None:
    """The ratio is left out where it is too noisy to show, as when d passes through zero."""
    at_same_lags = Measured(*(np.interp(grid.t, harmonic.t, column) for column in harmonic[1:]))
    ratio = at_same_lags.over(Measured(*grid[1:]))
    known = np.where(ratio.relative_error < _LARGEST_ERROR, ratio.value, np.nan)
    axes.axhline(1, color=style.GREY, linewidth=0.6)
    curves.band(axes, Curve(grid.t, known, ratio.error), "black", scale, linewidth=0.8)
    axes.set(ylim=(0.87, 1.13), ylabel="harmonic\n/ grids")


def harmonic_against_grid(harmonic: Run, grid: Run) -> Figure:
    figure = Figure(figsize=(6.4, 5.2))
    axes, *ratios = figure.subplots(3, sharex=True, height_ratios=(3.6, 1, 1))
    rg = grid.parameters.rg
    colour, scale = style.RIGIDITY_COLOURS[rg], 1 / rg
    for axis, panel in zip(AXES, ratios, strict=True):
        of_grid, of_waves = curves.shown(grid, axis), curves.shown(harmonic, axis)
        curves.band(axes, of_grid, colour, scale, linewidth=3)
        curves.band(axes, of_waves, "black", scale, linewidth=0.8)
        curves.asymptote(axes, grid, axis, colour)
        curves.asymptote(axes, harmonic, axis, "black")
        curves.name_level(axes, grid, axis)
        _ratio_panel(panel, of_waves, of_grid, scale)
        panel.text(0.02, 0.9, f"$d_{TEX[axis]}$", transform=panel.transAxes, va="top")
        panel.axvline(scale * window_start(grid, axis), color=style.GREY, linestyle="--", linewidth=0.9)
    along, across = (diffusion_coefficient(grid, axis).value for axis in AXES)
    axes.set(xscale="log", yscale="log", ylim=(across / 6, 2 * along), ylabel=style.RUNNING)
    axes.set_title(f"{style.rigidity_label(rg)}, {style.eta_label(grid.parameters.field.eta)}")
    ratios[-1].set_xlabel(style.GYRO_TIME)
    keys = [
        curves.key("nested grids", colour=colour, linewidth=3),
        curves.key(f"harmonic, {harmonic.parameters.generator.modes} modes", colour="black"),
        curves.key(r"$\kappa$", ":"),
        curves.key(r"start of the average for $\kappa$", "--"),
        curves.error_key(),
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=3)
    return figure
