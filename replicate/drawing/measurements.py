"""The panels that a run's measurements ask for."""

import numpy as np
from matplotlib.axes import Axes

from replicate.analysis.running import Curve
from replicate.analysis.statistics import mean_over_blocks
from replicate.drawing import curves, style
from replicate.measurements.kinds import measurements_of
from replicate.measurements.measurement import Plot
from replicate.runs.moments import Run

_PARSEC_IN_YEARS = 3.26156
_LARGE_UNITS = {"length": ("pc", 1.0), "time": ("yr", _PARSEC_IN_YEARS)}
_SMALL_UNITS = {"length": ("au", 206264.8), "time": ("s", _PARSEC_IN_YEARS * 3.15576e7)}
_DECADES = 4


def plots_of(run: Run, t: float | None = None) -> list[Plot]:
    measured = (each for each in measurements_of(run.parameters) if each.datasets.keys() <= run.moments.keys())
    return [plot for measurement in measured for plot in measurement.plots(run.moments, t)]


def draw(axes: Axes, run: Run, plot: Plot, length: str) -> None:
    """`length` is the run's unit of length, as TeX."""
    drawn = []
    for (label, (x, blocks)), colour in zip(plot.curves.items(), style.PALETTE, strict=False):
        value, error = mean_over_blocks(blocks)
        drawn.append(Curve(x, np.where(value > 0, value, np.nan) if plot.logarithmic else value, error))
        curves.band(axes, drawn[-1], colour, label=label.replace("Lc", length))
    for label, (x, y) in plot.references.items():
        axes.plot(x, y, "--", color="black", linewidth=0.9, label=label)
    title, xlabel, ylabel = (text.replace("Lc", length) for text in (plot.title, plot.xlabel, plot.ylabel))
    axes.set(title=title, xlabel=xlabel, ylabel=ylabel)
    axes.margins(x=0)
    values = np.concatenate([curve.value for curve in drawn])
    if plot.logarithmic:  # with room for the legend above the curves
        top = np.nanmax(values, initial=1e-300)
        bottom = max(np.nanmin(values, initial=top), top / 10**_DECADES) / 1.5
        axes.set(yscale="log", ylim=(bottom, top * (top / bottom) ** (0.09 * (len(drawn) + 1.5))))
    else:
        axes.set_ylim(0, 1.35 * axes.get_ylim()[1])
    axes.legend(loc="upper right")
    if plot.x_is and run.physical:
        parsecs = run.physical["lc_pc"] / run.parameters.field.correlation_length
        unit, factor = (_LARGE_UNITS if parsecs > 1e-3 else _SMALL_UNITS)[plot.x_is]
        factor *= parsecs / (run.physical["speed_over_c"] if plot.x_is == "time" else 1)
        axes.tick_params(top=False, which="both")
        above = axes.secondary_xaxis("top", functions=(lambda x: x * factor, lambda x: x / factor))
        above.set_xlabel(f"{plot.x_is} in {unit}")
