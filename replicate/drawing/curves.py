"""Curves with error bands, and the guides drawn beside them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from replicate.analysis.asymptotic import diffusion_coefficient, window_start
from replicate.analysis.running import Curve, Definition, running
from replicate.analysis.symbols import TEX
from replicate.drawing.style import GREY, GYRO_TIME
from replicate.runs.moments import Run
from replicate.runs.parameters import Axis


def band(axes: Axes, curve: Curve, colour: ColorType, scale: float = 1.0, **line: Any) -> None:
    """The mean and its standard error, against `scale` times the lag."""
    t, value, error = curve
    axes.fill_between(scale * t, value - error, value + error, color=colour, alpha=0.25, linewidth=0)
    axes.plot(scale * t, value, color=colour, **line)


def until(curve: Curve, last: float) -> Curve:
    return Curve(*(column[curve.t <= last] for column in curve))


def sampled(run: Run, curve: Curve) -> Curve:
    """The curve from the run's first step on. Before that it is only interpolated."""
    return Curve(*(column[curve.t >= run.moments["lag"][1]] for column in curve))


def shown(run: Run, axis: Axis, definition: Definition = "derivative") -> Curve:
    """d(t) to a little past the window of κ⊥; later lags have few time origins."""
    return until(sampled(run, running(run, axis, definition)), 3 * window_start(run, "perp"))


def name_level(axes: Axes, run: Run, axis: Axis) -> None:
    """Name d∥ or d⊥ under the right end of its plateau."""
    place: dict[str, Any] = {"xycoords": axes.get_yaxis_transform(), "xytext": (0, -5), "textcoords": "offset points"}
    axes.annotate(f"$d_{TEX[axis]}$", (0.86, diffusion_coefficient(run, axis).value), va="top", **place)


def ballistic(axes: Axes, scale: float) -> Line2D:
    """Draw d = v²t/3 against `scale` times the lag, and return its key."""
    x = np.array(axes.get_xlim())
    look: dict[str, Any] = {"linestyle": (0, (5, 2)), "linewidth": 0.7}
    axes.plot(x, x / scale / 3, color="0.6", zorder=1, scalex=False, scaley=False, **look)
    return key("ballistic", colour="0.6", **look)


def correlation_frame(axes: Axes, title: str, *keys: Line2D) -> None:
    """The axes and the legend of C(t), with the first gyration marked."""
    axes.axvline(2 * np.pi, color=GREY, linestyle="--", linewidth=0.9)
    axes.set(xscale="log", xlim=(0.2, 1e5), ylim=(-0.05, 1.05), xlabel=GYRO_TIME, ylabel="$C(t)$", title=title)
    legend(axes, *keys, key(r"$\Omega t = 2\pi$", "--"), error_key(), loc="upper right")


def label_ends(axes: Axes, heading: str, labels: list[tuple[float, str, str]]) -> None:
    """Name curves beside the right edge, at the given heights of a logarithmic axis, or as near as there is room."""
    (bottom, top), place = np.log(axes.get_ylim()), 0.0
    beside: dict[str, Any] = {"transform": axes.transAxes, "fontsize": 8, "va": "center"}
    for height, text, colour in sorted(labels, key=lambda label: label[0]):
        place = max((np.log(height) - bottom) / (top - bottom), place + 0.048)
        axes.text(1.02, place, text, color=colour, **beside)
    axes.text(1.02, place + 0.07, heading, **beside)


def asymptote(axes: Axes, run: Run, axis: Axis, colour: ColorType) -> None:
    axes.axhline(diffusion_coefficient(run, axis).value, color=colour, linestyle=":", linewidth=0.9)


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


def error_key() -> Line2D:
    return key("standard error", linewidth=6, alpha=0.3, solid_capstyle="butt")


def legend(axes: Axes, *keys: Line2D, **options: Any) -> None:
    axes.legend(handles=[*axes.get_legend_handles_labels()[0], *keys], **options)
