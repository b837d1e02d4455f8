"""A snapshot as it was read, so that a wrong reading can be seen."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from replicate.drawing import style
from replicate.turbulence.cube import CubeFacts
from replicate.turbulence.spectrum import KOLMOGOROV

_DECADES_SHOWN = 7


def slice_panel(axes: Axes, cube: CubeFacts, box: float) -> None:
    """The strength of δB halfway along z, and the lines of the field within that plane, in the snapshot's own axes."""
    if (turbulent := cube.middle_slice()) is None:
        axes.text(0.5, 0.5, "A run of format 3 keeps no slice.", ha="center", transform=axes.transAxes)
        axes.set_axis_off()
        return
    width, height, depth = cube.cells(box) * cube.shape
    left, bottom, front = cube.lowest_corner(box)
    turbulent = np.sqrt(cube.eta) * turbulent.transpose(2, 1, 0)
    extent, aspect = (left, left + width, bottom, bottom + height), "equal" if 1 / 8 <= width / height <= 8 else "auto"
    look: dict[str, Any] = {"origin": "lower", "vmin": 0, "interpolation": "nearest", "aspect": aspect}
    image = axes.imshow(np.linalg.norm(turbulent, axis=0), extent=extent, **look)
    x, y = ((np.arange(n) + 0.5) * side / n for n, side in zip(turbulent.shape[:0:-1], (width, height), strict=True))
    bx, by = turbulent[:2] + np.reshape(cube.mean[:2], (2, 1, 1))
    density = np.clip(0.8 * np.array([width, height]) / max(width, height), 0.2, None)
    axes.streamplot(left + x, bottom + y, bx, by, density=tuple(density), color="white", linewidth=0.5, arrowsize=0.6)
    z = front + (cube.shape[2] // 2 + 0.5) * depth / cube.shape[2]
    axes.set(xlim=extent[:2], ylim=extent[2:], xlabel="$x/L$", ylabel="$y/L$")
    axes.set_title(f"The snapshot at $z/L$ = {z:.3g}".replace("= -", "= −"))
    axes.minorticks_off()
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.04, 1)), label=r"$|\delta B|/B_\mathrm{rms}$")


def spectrum_panel(axes: Axes, cube: CubeFacts, box: float, rg: float | None) -> None:
    k, energy = np.array(cube.spectrum(box).spectrum_table).T
    shown = energy > energy.max() * 10.0**-_DECADES_SHOWN
    k, energy, peak = k[shown], energy[shown], np.argmax((k * energy)[shown])
    cell = np.pi / cube.cells(box).max()
    axes.loglog(k, energy, color=style.BLUE, marker="." if len(k) < 40 else "", label="measured")
    guide = np.array([k[peak], max(cell, k[-1])])
    axes.plot(guide, 2 * energy[peak] * (guide / k[peak]) ** -KOLMOGOROV, "k:", linewidth=1, label="$k^{-5/3}$")
    axes.axvline(cell, color=style.GREY, linestyle=style.DASH_DOT, linewidth=1, label="two cells")
    if rg:
        axes.axvline(1 / rg, color=style.VERMILION, linestyle="--", linewidth=1, label=r"$1/r_\mathrm{g}$")
    axes.set(xlabel="$kL$", ylabel=r"$E(k)/(B_\mathrm{rms}^2 L)$", title="Its spectrum")
    axes.legend(loc="best", frameon=True, edgecolor="none", framealpha=0.9)
