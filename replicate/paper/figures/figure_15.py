"""Figure 15: the Boris push against adaptive Runge–Kutta."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from replicate.analysis.asymptotic import AXES
from replicate.analysis.running import curve_times, running_blocks
from replicate.drawing import curves, style
from replicate.paper.cells import SOLVERS
from replicate.paper.workspace import Workspace

RUNS = tuple(SOLVERS.values())
CAPTION = (
    "The same particles in the same three fields, pushed by the Boris method (solid, dark) and by adaptive Dopri5 "
    "(dashed, light), at rg/Lc = 0.089 and η = 0.1. All particles of a realisation start from one point, so the "
    "realisations differ at intermediate times by far more than the solvers do. Gyrations are resolved to "
    "Ωt = 30 and averaged over beyond that, and late times carry sampling noise."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(5.4, 5.6))
    panels = figure.subplots(2, sharex=True)
    for spec, linestyle, paleness in zip(RUNS, ("-", "--"), (0, 0.45), strict=True):
        run = data.load(spec)
        t = curve_times(run)
        for axes, axis in zip(panels, AXES, strict=True):
            for values, colour in zip(running_blocks(run, axis, "derivative", t), style.PALETTE, strict=False):
                shade = tuple(paleness + (1 - paleness) * np.array(to_rgb(colour)))
                axes.plot(t / spec.rg, values, linestyle, color=shade, linewidth=1.1)
            axes.set(xscale="log", xlim=(0.1, 2e3), ylabel=style.running_label(axis))
    keys = [
        curves.key(f"realisation {number}", colour=colour) for number, colour in zip("123", style.PALETTE, strict=False)
    ]
    panels[0].legend(handles=[*keys, curves.key("Boris", colour="black"), curves.key("Dopri5", "--")], loc="upper left")
    panels[0].set_title(f"{style.rigidity_label(RUNS[0].rg)}, {style.eta_label(RUNS[0].eta)}")
    panels[1].set_xlabel(style.GYRO_TIME)
    return figure
