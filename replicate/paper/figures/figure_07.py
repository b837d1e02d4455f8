"""Figure 7: d∥(t) and d⊥(t) together, one panel per rigidity."""

from matplotlib.figure import Figure

from replicate.analysis.asymptotic import AXES, diffusion_coefficient
from replicate.drawing import curves, style
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "The curves of Figures 4 and 6, paired by rigidity, at η = 0.5. At low rigidity d⊥ starts to fall just as d∥ "
    "levels off; at high rigidity its gyrations die away at that time. Horizontal lines mark κ∥ and κ⊥."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(7.1, 6.6))
    panels = figure.subplots(3, 2)
    for axes, spec in zip(panels.flat, RUNS, strict=True):
        run, keys = data.load(spec), []
        for axis, colour, linestyle in zip(AXES, (style.BLUE, style.VERMILION), (":", "-."), strict=True):
            curves.band(axes, curves.shown(run, axis), colour, 1 / spec.rg, linewidth=1)
            curves.asymptote(axes, run, axis, colour, linestyle)
            name = style.SUBSCRIPTS[axis]
            keys += [
                curves.key(f"$d_{name}$", "-", colour),
                curves.key(rf"$\kappa_{name}$", linestyle, colour),
            ]
        along, across = (diffusion_coefficient(run, axis).value for axis in AXES)
        heights = (min(0.01 * spec.rg, across / 10), 3 * along)
        axes.set(xscale="log", yscale="log", xlim=(0.01, None), ylim=heights, title=style.rigidity_label(spec.rg))
    for axes in panels[-1]:
        axes.set_xlabel(style.GYRO_TIME)
    for axes in panels[:, 0]:
        axes.set_ylabel(style.RUNNING)
    figure.legend(handles=keys, loc="outside upper center", ncols=4)
    return figure
