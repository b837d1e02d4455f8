"""Diffusion coefficients against rigidity, with the settings of a propagation code."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from replicate.analysis.estimates import Estimate
from replicate.analysis.symbols import TEX
from replicate.drawing import style
from replicate.drawing.curves import key

_COLOURS = {"par": style.BLUE, "perp": style.VERMILION, "drift": style.GREEN}


def against_rigidity(found: Estimate, fitted: dict[str, Any], code: str) -> Figure:
    figure = Figure(figsize=(5.4, 4))
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", xlabel="rigidity (GV)", ylabel=r"$\kappa$ (cm$^2$/s)", xmargin=0)
    rigidity = found.rigidity.to_value("GV")
    keys: list[Artist] = []
    for axis in fitted or _COLOURS:
        label, colour = (r"$|\kappa_{}|$" if axis == "drift" else r"$\kappa_{}$").format(TEX[axis]), _COLOURS[axis]
        value, error = (abs(getattr(found, f"kappa_{axis}{end}").value) for end in ("", "_err"))
        if value.any():
            axes.fill_between(rigidity, value**2 / (value + error), value + error, color=colour, alpha=0.2, linewidth=0)
            axes.plot(rigidity, value, ":", color=colour)
            axes.plot(rigidity, np.where(getattr(found, f"extrapolated_{axis}"), np.nan, value), color=colour)
            keys.append(key(f"{label}, smoothed", "-", colour))
    keys += [key("extrapolated", ":"), Patch(color=style.GREY, alpha=0.3, linewidth=0, label="error")]
    for kappa in fitted.values():
        axes.plot(rigidity, kappa, "--", color="black", linewidth=0.8)
    if fitted:
        keys.append(key(f"settings for {code}", "--", "black", linewidth=0.8))
    axes.legend(handles=keys, loc="upper left")
    return figure
