"""Figure 7: d∥(t) and d⊥(t) together, one panel per rigidity."""

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from replicate.analysis.asymptotic import diffusion_coefficient
from replicate.drawing import curves, style
from replicate.drawing.running_families import GYRATES_ABOVE, SCATTERING_TIME, scattering_time
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

RUNS = BY_RIGIDITY
CAPTION = (
    "The curves of Figures 4 and 6, paired by rigidity, at η = 0.5. At low rigidity d⊥ starts to fall near the "
    "scattering time τs′, as d∥ levels off. At high rigidity it shows gyrations about B0, which die out over a few "
    "τs′. Where they take d⊥ below zero, the line leaves the panel. In the last panel, gyrations are sampled to "
    "Ωt = 220, and averaged over beyond that."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(7.1, 5.2))
    for axes, spec in zip(figure.subplots(2, 3).flat, RUNS, strict=True):
        run, colour, scale = data.load(spec), style.RIGIDITY_COLOURS[spec.rg], 1 / spec.rg
        curves.band(axes, curves.shown(run, "par"), "black", scale, linewidth=1.1)
        across = curves.shown(run, "perp")
        curves.band(axes, across, colour, scale, linewidth=0.7 if spec.rg > GYRATES_ABOVE else 1.3)
        for axis, shade in zip(AXES, ("black", colour), strict=True):
            curves.asymptote(axes, run, axis, shade)
        axes.axvline(scale * scattering_time(run), color=style.GREY, linestyle=style.DASH_DOT, linewidth=0.8)
        kappa = {axis: diffusion_coefficient(run, axis).value for axis in AXES}
        axes.set(
            xscale="log", yscale="log", title=style.rigidity_label(spec.rg), xlim=(0.2, 1.6 * scale * across.t[-1])
        )
        axes.set_ylim(min(0.08 * spec.rg, kappa["perp"] / 5), 2.5 * kappa["par"])
        axes.xaxis.set_major_locator(LogLocator(numticks=5))
        axes.tick_params(axis="x", which="minor", bottom=False, top=False)
        for axis in AXES:
            curves.name_level(axes, run, axis)
    figure.supxlabel(style.GYRO_TIME, fontsize=10)
    figure.supylabel(style.RUNNING, fontsize=10)
    keys = [
        curves.key(r"$\kappa_\parallel$ and $\kappa_\perp$", ":"),
        curves.key(SCATTERING_TIME, style.DASH_DOT),
        curves.error_key(),
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=3)
    return figure
