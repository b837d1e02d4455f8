"""Figure 1: C(t) at several turbulence levels."""

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.fits import fit_correlation_decay
from replicate.analysis.running import pitch_angle_correlation
from replicate.drawing import curves, style
from replicate.paper.cells import BY_ETA
from replicate.paper.numbers.transport import PUBLISHED_AMPLITUDES
from replicate.paper.workspace import Workspace

RUNS = BY_ETA
CAPTION = (
    "How long a particle remembers its pitch angle, at rg/Lc = 0.0089. Within the first gyration C(t) drops to a "
    "plateau, because the local field is tilted against B0; scattering then erases the rest. Dotted curves are fits "
    "of A exp(−t/τ) beyond Ωt = 2π. Our amplitudes A lie 10 to 92% above the published ones, marked by triangles."
)


def draw(data: Workspace) -> Figure:
    figure = Figure()
    axes = figure.subplots()
    for spec in RUNS:
        run, colour = data.load(spec), style.ETA_COLOURS[spec.eta]
        amplitude, decay = fit_correlation_decay(run)
        published = PUBLISHED_AMPLITUDES[spec.eta]
        label = f"{style.eta_label(spec.eta)}, $A = {amplitude.value:.2f}$ (published: {published:.2f})"
        curves.band(axes, curves.sampled(run, pitch_angle_correlation(run)), colour, 1 / spec.rg, label=label)
        axes.plot(2 * np.pi, published, "<", color=colour, markersize=7, markerfacecolor="white", zorder=3)
        t = np.geomspace(2 * np.pi, 1e5, 200)
        axes.plot(t, amplitude.value * np.exp(-t * spec.rg / decay.value), ":", color="black", linewidth=1)
    fit = curves.key(r"our fit, $A\,\exp(-t/\tau)$", ":", "black")
    theirs = curves.key("published $A$", "none", marker="<", markersize=7, markerfacecolor="white")
    curves.correlation_frame(axes, style.rigidity_label(RUNS[0].rg), fit, theirs)
    return figure
