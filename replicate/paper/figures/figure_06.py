"""Figure 6: d⊥(t) at several rigidities."""

from matplotlib.figure import Figure

from replicate.drawing import curves, style
from replicate.drawing.running_families import GYRATES_ABOVE, family, scattering_time
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "The running perpendicular diffusion coefficient at η = 0.5. The subdiffusive phase is longer and deeper at lower "
    "rigidity. Near and above rg = Lc it gives way to gyrations about B0, which die out over a few τs′, and κ⊥ no "
    "longer depends on rigidity. The gyrations take d⊥ below zero, so the lower panel repeats them on a linear scale. "
    "At rg/Lc = 4.45 they are sampled to vt = 990 Lc, and averaged over beyond that."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=(5.4, 6))
    axes, linear = figure.subplots(2, height_ratios=(2.6, 1))
    runs = [data.load(spec) for spec in RUNS]
    family(axes, runs, "perp", (2e-5, 1e4), (5e-6, 4))
    curves.power_law(axes, (8, 80), 2.2e-3 / 3, -0.5, r"$\propto t^{-1/2}$", linestyle="-", below=True)
    for run in runs:
        if (rg := run.parameters.rg) > GYRATES_ABOVE:
            colour = style.RIGIDITY_COLOURS[rg]
            curves.band(linear, curves.shown(run, "perp"), colour, linewidth=0.8, label=style.rigidity_label(rg))
            linear.axvline(scattering_time(run), color=colour, linestyle=style.DASH_DOT, linewidth=0.7)
    linear.axhline(0, color=style.GREY, linewidth=0.5)
    linear.set(xscale="log", xlim=(0.3, 3e3), xlabel=style.PATH_LENGTH, ylabel=style.running_label("perp"))
    linear.legend(loc="upper right", fontsize=8)
    return figure
