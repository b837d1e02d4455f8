"""Table entries as points: ours filled, the published ones as larger open marks."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from replicate.analysis.statistics import Measured
from replicate.drawing.curves import key
from replicate.drawing.style import GREY


def ours(axes: Axes, x: Any, y: Measured, colour: ColorType, marker: str, **options: Any) -> None:
    options = {"linestyle": "none", "markersize": 3.2, "elinewidth": 0.8, "zorder": 3, **options}
    axes.errorbar(x, y.value, y.error, color=colour, marker=marker, **options)


def published(axes: Axes, x: Any, y: Measured, colour: ColorType, marker: str) -> None:
    ours(axes, x, y, colour, marker, markersize=7, markerfacecolor="none", markeredgewidth=0.6, zorder=2)


def new(axes: Axes, x: Any, y: Measured, colour: ColorType, size: float = 8) -> None:
    """Cells that the paper does not have."""
    ours(axes, x, y, colour, "*", markersize=size, markeredgecolor="black", markeredgewidth=0.3)


def new_key(label: str = "new: not in the paper") -> Line2D:
    return key(label, "none", marker="*", markersize=8, markeredgecolor="black", markeredgewidth=0.3)


def source_keys() -> list[Line2D]:
    return [
        key("this work", "none", marker="o", markersize=3.2),
        key("published", "none", marker="o", markersize=7, markerfacecolor="none", markeredgewidth=0.6),
    ]


def ratios(axes: Axes, x: Any, y: Measured, colour: ColorType, marker: str, **options: Any) -> None:
    """The marks are small and the bars capped, since most errors are near 1%."""
    options = {"markersize": 2, "capsize": 1.8, "capthick": 0.5, "markeredgewidth": 0.5, "elinewidth": 0.6, **options}
    ours(axes, x, y, colour, marker, **options)


def ratio_panel(axes: Axes, systematic: float, subject: str = "") -> Line2D:
    """Prepare for ratios of ours to published. The paper's systematic error is shaded, and its key is returned."""
    axes.axhspan(1 - systematic, 1 + systematic, color="0.92", linewidth=0, zorder=0)
    axes.axhline(1, color=GREY, linewidth=0.6)
    axes.set(ylabel="ours / published", ylim=(0.88, 1.3))
    axes.text(0.98, 0.92, subject, transform=axes.transAxes, va="top", ha="right")
    return key(f"the paper's {systematic:.0%} systematic error", colour="0.9", linewidth=7, solid_capstyle="butt")
