"""Colours, labels and saving."""

import io
import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from replicate.analysis.symbols import TEX
from replicate.errors import ReplicateError
from replicate.storage.atomic import replacing, require_folder

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"
GREY = "0.45"
PALETTE = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, "black", GREY)
MARKERS = "os^DvP<>"

# In figures/, a colour stands for one η or for one rg/Lc. Whatever else must be told apart is black or grey.
ETA_COLOURS = {0.05: SKY, 0.091: "#B0578D", 0.1: PURPLE, 0.2: BLUE, 0.5: VERMILION, 0.8: GREEN, 1.0: "black"}
RIGIDITY_COLOURS = {
    8.9e-5: "#332288",
    4.45e-4: "#7755CC",
    8.9e-4: "#4499DD",
    2.67e-3: "#22A5B0",
    8.9e-3: "#117733",
    2.67e-2: "#88A022",
    8.9e-2: "#C99700",
    0.267: "#EE8855",
    0.89: "#DD3344",
    2.67: "#AA4499",
    4.45: "#663311",
}
ETA_MARKERS = {0.2: "o", 0.5: "s", 0.8: "^", 1.0: "D"}

DASH_DOT = (0, (4, 1, 1, 1))

RIGIDITY = r"$r_\mathrm{g}/L_\mathrm{c}$"
GYRO_TIME = r"$\Omega t$"
PATH_LENGTH = r"$vt/L_\mathrm{c}$"
RUNNING = r"$d/(vL_\mathrm{c})$"
MEAN_FREE_PATH = r"$\lambda/L_\mathrm{c}$"

_UNDATED: dict[str, dict[str, None]] = {
    ".png": {"Software": None},
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    ".svg": {"Date": None},
}


def path_label(axis: str) -> str:
    return rf"$\lambda_{TEX[axis]}/L_\mathrm{{c}}$"


def running_label(axis: str) -> str:
    return rf"$d_{TEX[axis]}/(vL_\mathrm{{c}})$"


def number(value: float) -> str:
    """A number as TeX, to stand between dollar signs."""
    if 0.01 <= value < 1000:
        return f"{value:.3g}"
    power = math.floor(math.log10(value))
    return rf"{value / 10**power:.3g}\times10^{{{power}}}"


def rigidity_label(rg: float) -> str:
    return rf"$r_\mathrm{{g}}/L_\mathrm{{c}} = {number(rg)}$"


def eta_label(eta: float) -> str:
    return rf"$\eta = {eta:.3g}$"


def _ours() -> AbstractContextManager[None]:
    """Our style, whatever the user's own."""
    return matplotlib.style.context(["default", Path(__file__).with_name("paper.mplstyle")])


def _picture(figure: Figure, kind: str, dpi: int) -> bytes:
    """The picture holds no date, so that the bytes repeat."""
    figure.savefig(picture := io.BytesIO(), format=kind[1:], metadata=_UNDATED[kind], dpi=dpi)
    return picture.getvalue()


def drawn(draw: Callable[[], Figure]) -> Figure:
    """The figure shows itself in a notebook, even where pyplot has not been imported."""
    with _ours():
        figure = draw()
        figure.draw_without_rendering()  # ticks take their style when they are first drawn
    vars(figure)["_repr_png_"] = partial(_picture, figure, ".png", 110)
    return figure


def save(draw: Callable[[], Figure], *files: Path) -> None:
    for path in files:
        if path.suffix.lower() not in _UNDATED:
            raise ReplicateError(f"Cannot draw to {path}: end the name in one of {', '.join(_UNDATED)}.")
        require_folder(path)
    with _ours():
        figure = draw()
        dpi = max(170, round(1000 / figure.get_figwidth()))
        for path in files:
            # Drawn in memory first: some formats' writers crash while cleaning up after a failed write.
            picture = _picture(figure, path.suffix.lower(), dpi)
            with replacing(path) as scratch:
                scratch.write_bytes(picture)
