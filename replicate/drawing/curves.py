"""Curves with error bands, and the guides drawn beside them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from replicate.analysis.asymptotic import diffusion_coefficient, window_start
from replicate.analysis.running import Axis, Curve, Definition, running
from replicate.drawing.style import GREY
from replicate.runs.moments import Run


def band(axes: Axes, curve: Curve, colour: ColorType, scale: float = 1.0, **line: Any) -> None:
    """The mean and its standard error, against `scale` times the lag."""
    t, value, error = curve
    axes.fill_between(scale * t, value - error, value + error, color=colour, alpha=0.25, linewidth=0)
    axes.plot(scale * t, value, color=colour, **line)


def until(curve: Curve, last: float) -> Curve:
    return Curve(*(column[curve.t <= last] for column in curve))


def shown(run: Run, axis: Axis, definition: Definition = "derivative") -> Curve:
    """d(t) to a little past the window of κ⊥; later lags have few time origins."""
    return until(running(run, axis, definition), 3 * window_start(run, "perp"))


def asymptote(axes: Axes, run: Run, axis: Axis, colour: ColorType, linestyle: Any = ":") -> None:
    axes.axhline(diffusion_coefficient(run, axis).value, color=colour, linestyle=linestyle, linewidth=0.9)


def power_law(axes: Axes, span: tuple[float, float], start: float, slope: float, text: str = "", **line: Any) -> None:
    """A guide of the given slope from height `start`, named above its middle or, with `below`, under it."""
    below = line.pop("below", False)
    x = np.array(span)
    y = start * (x / x[0]) ** slope
    axes.plot(x, y, **{"color": GREY, "linestyle": "--", "linewidth": 1, "scalex": False, "scaley": False, **line})
    if text:
        left = (slope > 0) != below
        axes.annotate(
            text,
            (float(np.sqrt(x.prod())), float(np.sqrt(y.prod()))),
            xytext=(-2 if left else 2, -3 if below else 3),
            textcoords="offset points",
            ha="center" if slope == 0 else "right" if left else "left",
            va="top" if below else "bottom",
        )


def key(label: str, linestyle: Any = "-", colour: ColorType = GREY, **line: Any) -> Line2D:
    """A legend entry that stands for a kind of line or point."""
    return Line2D([], [], label=label, linestyle=linestyle, color=colour, **{"linewidth": 1, **line})


def legend(axes: Axes, *keys: Line2D, **options: Any) -> None:
    axes.legend(handles=[*axes.get_legend_handles_labels()[0], *keys], **options)


def legend_beside(axes: Axes, *keys: Line2D) -> None:
    legend(axes, *keys, loc="upper left", bbox_to_anchor=(1.01, 1), borderaxespad=0)
