"""Pictures of one run, and of a sweep."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from replicate.analysis.asymptotic import diffusion_coefficient, window_start
from replicate.analysis.convergence import warnings
from replicate.analysis.running import running, running_of_centres
from replicate.analysis.symbols import TEX
from replicate.analysis.tables import measured
from replicate.arrays import Values
from replicate.drawing import curves, measurements, points, snapshot, style
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES

TRAJECTORIES = 5
"""More would not be told apart in one panel."""
_OF_EACH_POINT = ("seed", "realisations", "keep", "t_max", "dt", "levels")
_LONGEST_NAME = 40
_JOINED = {"linestyle": "-", "linewidth": 0.7, "markersize": 4}


def _length(run: Run) -> str:
    return r"L_\mathrm{c}" if run.parameters.field.unit.symbol == "Lc" else run.parameters.field.unit.symbol


def _title(run: Run) -> str:
    parameters = run.parameters
    rg = [] if parameters.field_lines else [rf"$r_\mathrm{{g}}/{_length(run)} = {style.number(parameters.rg)}$"]
    title = ", ".join([*rg, style.eta_label(parameters.field.eta), *parameters.field.labels()])
    return f"{title} (not converged)" if warnings(run) else title


def _running_panel(axes: Axes, run: Run) -> None:
    lines, length = run.parameters.field_lines, _length(run)
    levels, peaks = [], []
    for axis, colour in list(zip(AXES, (style.BLUE, style.VERMILION), strict=True))[lines:]:
        name = r"\mathrm{FL}" if lines else TEX[axis]
        curve = curves.until(running(run, axis), run.moments["lag"][-1] / 2)
        peaks.append(curve.value.max())
        if axis == "perp" and "msd_centre" in run.moments:
            axes.plot(curve.t, curve.value, color=colour, label=f"$d_{name}$", linewidth=0.4)
            centres = curves.until(running_of_centres(run), curve.t[-1])
            curves.band(axes, centres, colour, label=f"$d_{name}$, guiding centres")
        else:
            curves.band(axes, curve, colour, label=f"$d_{name}$")
        if axis not in run.parameters.diffusive_axes:
            levels.append(max(curve.value[-1], 1e-3 * peaks[-1]))
            continue
        start = window_start(run, axis)
        curves.asymptote(axes, run, axis, colour)
        axes.axvspan(start, 2 * start, color=colour, alpha=0.12, linewidth=0)
        levels.append(abs(diffusion_coefficient(run, axis).value))
    axes.set(
        xscale="log",
        yscale="log",
        xlim=((1e-3 if lines else 0.1) * run.parameters.rg, None),
        ylim=(min(levels) / 30, 2.5 * max(peaks)),
        xlabel=f"$s/{length}$" if lines else f"$vt/{length}$",
        ylabel=f"$d/{length}$" if lines else f"$d/(v{length})$",
        title=_title(run),
    )
    keys = curves.key(r"$\kappa$", ":"), curves.key("window", linewidth=7, alpha=0.25)
    curves.legend(axes, *keys, loc="upper left", frameon=True, edgecolor="none", framealpha=0.9)
    axes.minorticks_off()


def overview(run: Run, positions: Values | None = None, t: float | None = None) -> Figure:
    """The running coefficients with their windows, what else was measured, any `positions`, and any snapshot."""
    parameters, cube, plots = run.parameters, run.parameters.field.cube, measurements.plots_of(run, t)
    names = [*(["running"] if "msd_par" in run.moments else []), *map(str, range(len(plots)))]
    rows = [[names[0]] * 2] if len(names) % 2 else []
    rows += [names[first : first + 2] for first in range(len(rows), len(names), 2)]
    if positions is not None:
        rows.append(["side", "above"])
    if cube:
        rows.append(["slice", "spectrum"])
    figure = Figure(figsize=(7.1, 1.2 + 2.6 * len(rows)))
    panels = figure.subplot_mosaic(rows)  # type: ignore[arg-type]
    if "running" in panels:
        _running_panel(panels["running"], run)
    else:
        figure.suptitle(_title(run))
    for index, plot in enumerate(plots):
        measurements.draw(panels[str(index)], run, plot, _length(run))
    if positions is not None:
        _trajectory_panels(panels, run, positions)
    if cube:
        box = parameters.flat()["box"]
        snapshot.slice_panel(panels["slice"], cube, box)
        snapshot.spectrum_panel(panels["spectrum"], cube, box, None if parameters.field_lines else parameters.rg)
        _plain_ticks_if_narrow(panels["spectrum"])
    return figure


def _trajectory_panels(panels: dict[Any, Axes], run: Run, positions: Values) -> None:
    for path, colour in zip(positions - positions[:, :1], style.PALETTE, strict=False):
        for name, (across, up) in (("side", (2, 0)), ("above", (1, 0))):
            panels[name].plot(path[:, across], path[:, up], color=colour, linewidth=0.7, marker=".", markersize=2)
    height, along, depth = (rf"$\Delta {axis}/{_length(run)}$" for axis in "xzy")
    panels["side"].set(xlabel=along, ylabel=height, title="Stored trajectories, from the side")
    panels["above"].set(xlabel=depth, ylabel=height, title="and along $B_0$")


def sweep(table: pd.DataFrame, settings: list[str]) -> Figure:
    """λ against rg, or against η if that is what varies most. Runs that differ in γ or `settings` are kept apart."""
    paths = [name for name in table if name in ("lambda_par", "lambda_par_err", "lambda_perp", "lambda_perp_err")]
    table = table.assign(**{name: table[name].astype(float) / table.get("correlation_length", 1) for name in paths})
    along, other = ("eta", "rg_over_lc") if table.eta.nunique() > table.rg_over_lc.nunique() else ("rg_over_lc", "eta")
    xscale, xlabel = ("linear", r"$\eta$") if along == "eta" else ("log", style.RIGIDITY)
    figure = Figure()
    panels = figure.subplots(1, 2)
    apart = [
        name for name in ("gamma", *settings) if name not in _OF_EACH_POINT and table[name].nunique(dropna=False) > 1
    ]
    groups = table.sort_values(along).groupby([other, *apart], dropna=False)
    for index, ((value, *values_apart), rows) in enumerate(groups):
        label = style.eta_label(value) if other == "eta" else style.rigidity_label(value)
        for name, setting in zip(apart, values_apart, strict=True):
            if pd.isna(setting):
                continue
            if name == "gamma":
                label += rf", $\gamma = {setting:.3g}$"
            else:
                label += f", {name} = {str(setting)[-_LONGEST_NAME:]}".replace("$", r"\$")
        colour, marker = style.PALETTE[index % 8], style.MARKERS[(index + index // 8) % 8]
        for axes, axis in zip(panels, AXES, strict=True):
            values = measured(rows, f"lambda_{axis}")
            points.ours(axes, rows[along], values, colour, marker, label=label, **_JOINED)
    for axes, axis in zip(panels, AXES, strict=True):
        unsettled = table[~table.converged]
        axes.plot(unsettled[along], unsettled[f"lambda_{axis}"], "kx", markersize=9)
        axes.set(xscale=xscale, yscale="log", xlabel=xlabel, ylabel=style.path_label(axis))
        axes.margins(0.08)
        _plain_ticks_if_narrow(axes)
    keys = panels[0].get_legend_handles_labels()[0]
    keys += [] if table.converged.all() else [curves.key("not converged", "none", "black", marker="x")]
    columns = max(1, min(4, 100 // (8 + max(len(str(key.get_label())) for key in keys))))
    figure.legend(handles=keys, loc="outside lower center", ncols=columns)
    figure.set_size_inches(7.1, 3.3 + 0.21 * -(-len(keys) // columns))
    return figure


def _plain_ticks_if_narrow(axes: Axes) -> None:
    """Within a decade or so, Matplotlib's labels, such as 4×10⁻¹, run into each other."""
    for scale in (axes.xaxis, axes.yaxis):
        low, high = scale.get_view_interval()
        if scale.get_scale() == "log" and high < 20 * low:
            ticks = LogLocator(subs=(1, 2, 5)) if high > 5 * low else MaxNLocator(4)
            scale.set(major_locator=ticks, major_formatter="{x:g}", minor_locator=NullLocator())
