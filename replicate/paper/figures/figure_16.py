"""Figure 16: the derivative against the fractional definition of d(t)."""

from matplotlib.figure import Figure

from replicate.drawing import curves, style
from replicate.paper.catalogue import cell
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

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
    colour = style.RIGIDITY_COLOURS[spec.rg]
    for axis in AXES:
        curves.band(axes, curves.shown(run, axis), colour, 1 / spec.rg)
        curves.band(axes, curves.shown(run, axis, "fractional"), "black", 1 / spec.rg, linestyle="--", linewidth=1)
        curves.asymptote(axes, run, axis, style.GREY)
        curves.name_level(axes, run, axis)
    axes.set(
        xscale="log", yscale="log", xlim=(0.2, None), ylim=(3e-4, 0.5), xlabel=style.GYRO_TIME, ylabel=style.RUNNING
    )
    axes.set_title(f"{style.rigidity_label(spec.rg)}, {style.eta_label(spec.eta)}")
    keys = curves.key("derivative", colour=colour), curves.key("fractional", "--", "black")
    curves.legend(axes, *keys, curves.key(r"$\kappa$", ":"), curves.error_key(), loc="lower right")
    return figure
