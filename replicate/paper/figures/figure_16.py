"""Figure 16: the derivative against the fractional definition of d(t)."""

from matplotlib.figure import Figure

from replicate.analysis.asymptotic import AXES
from replicate.drawing import curves, style
from replicate.paper.catalogue import cell
from replicate.paper.workspace import Workspace

RUNS = (cell(8.9e-3, 0.5),)
CAPTION = (
    "Two definitions of the running coefficient, applied to one run at rg/Lc = 0.0089 and η = 0.5: half the slope of "
    "the mean square displacement, and half its ratio to the time. The second is half as large while motion is "
    "ballistic, washes out the features, and reaches the limit later."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(4.8, 3.7))
    axes = figure.subplots()
    (spec,) = RUNS
    run = data.load(spec)
    for axis, colour in zip(AXES, (style.BLUE, style.VERMILION), strict=True):
        name = f"$d_{style.SUBSCRIPTS[axis]}$"
        curves.band(axes, curves.shown(run, axis), colour, 1 / spec.rg, label=f"{name}, derivative")
        fractional = curves.shown(run, axis, "fractional")
        curves.band(axes, fractional, colour, 1 / spec.rg, linestyle="--", label=f"{name}, fractional")
        curves.asymptote(axes, run, axis, colour)
    axes.set(
        xscale="log",
        yscale="log",
        xlim=(0.01, None),
        ylim=(1e-5, 0.5),
        xlabel=style.GYRO_TIME,
        ylabel=style.RUNNING,
    )
    axes.set_title(f"{style.rigidity_label(spec.rg)}, {style.eta_label(spec.eta)}")
    curves.legend(axes, curves.key(r"$\kappa$", ":"), loc="lower right")
    return figure
