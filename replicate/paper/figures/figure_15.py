"""Figure 15: the Boris push against adaptive Runge–Kutta."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from replicate.analysis.running import running_blocks
from replicate.drawing import curves, style
from replicate.paper.cells import SOLVERS
from replicate.paper.workspace import Workspace
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES, Axis

RUNS = tuple(SOLVERS.values())
CAPTION = (
    "The same particles in the same three fields, pushed by the Boris method and by adaptive Dopri5, "
    "at rg/Lc = 0.089 and η = 0.1. All particles of a realisation start from one point, so the "
    "realisations differ at intermediate times by far more than the solvers do. Gyrations are resolved to "
    "Ωt = 30 and averaged over beyond that, and late times carry sampling noise."
)


def _realisations(run: Run, axis: Axis) -> tuple[np.ndarray, np.ndarray]:
    """Ωt at each sampled lag, and d there in each realisation."""
    t = run.moments["lag"][1:]
    return t / run.parameters.rg, running_blocks(run, axis, "derivative", t)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(5.4, 5.6))
    panels = figure.subplots(2, sharex=True)
    own = np.array(to_rgb(style.RIGIDITY_COLOURS[RUNS[0].rg]))
    shades = [tuple(0.6 * own), tuple(own), tuple(0.55 + 0.45 * own)]
    for axes, axis in zip(panels, AXES, strict=True):
        t, boris = _realisations(data.load(SOLVERS["boris"]), axis)
        for number, (values, shade) in enumerate(zip(boris, shades, strict=True), 1):
            axes.plot(t, values, color=shade, linewidth=2.4, label=f"Boris, realisation {number}")
        t, dopri5 = _realisations(data.load(SOLVERS["dopri5"]), axis)
        axes.plot(t, dopri5.T, "--", color="black", linewidth=0.7)
        axes.set(xscale="log", xlim=(0.2, 2e3), ylabel=style.running_label(axis))
    curves.legend(panels[0], curves.key("Dopri5", "--", "black"), loc="upper left")
    panels[0].set_title(f"{style.rigidity_label(RUNS[0].rg)}, {style.eta_label(RUNS[0].eta)}")
    panels[1].set_xlabel(style.GYRO_TIME)
    return figure
