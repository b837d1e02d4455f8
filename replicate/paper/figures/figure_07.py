"""Figure 7: d∥(t) and d⊥(t) together, one panel per rigidity."""

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from replicate.analysis.asymptotic import AXES, diffusion_coefficient
from replicate.drawing import curves, style
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "The curves of Figures 4 and 6, paired by rigidity, at η = 0.5. At low rigidity d⊥ starts to fall just as d∥ "
    "levels off; at high rigidity its gyrations die away at that time. There the line is their mean, and the "
    "shading reaches their crests. Horizontal lines mark κ∥ and κ⊥."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(style.COLUMN, 7.6))
    panels = figure.subplots(len(RUNS), sharex=True)
    for axes, spec in zip(panels, RUNS, strict=True):
        run, keys = data.load(spec), []
        for axis, colour, linestyle in zip(AXES, (style.BLUE, style.VERMILION), (":", "-."), strict=True):
            curves.running_curve(axes, run, axis, colour, 1 / spec.rg, linewidth=1.1)
            curves.asymptote(axes, run, axis, colour, linestyle)
            name = style.SUBSCRIPTS[axis]
            keys += [curves.key(f"$d_{name}$", "-", colour), curves.key(rf"$\kappa_{name}$", linestyle, colour)]
        along, across = (diffusion_coefficient(run, axis).value for axis in AXES)
        axes.set(xscale="log", yscale="log", xlim=(0.1, 1e8), ylim=(min(0.1 * spec.rg, across / 30), 4 * along))
        axes.yaxis.set_major_locator(LogLocator(numticks=10))
        axes.minorticks_off()
        axes.tick_params(axis="y", labelsize=8)
        axes.text(0.97, 0.08, style.rigidity_label(spec.rg), transform=axes.transAxes, ha="right", fontsize=9)
    panels[-1].set_xlabel(style.GYRO_TIME)
    figure.supylabel(style.RUNNING, fontsize=10)
    figure.legend(handles=keys, loc="outside upper center", ncols=4, columnspacing=1, handlelength=1.8)
    return figure
