"""Figure 2: C(t) at several rigidities."""

from matplotlib.figure import Figure

from replicate.analysis.running import pitch_angle_correlation
from replicate.drawing import curves, style
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "C(t) at η = 0.5. Well below rg = Lc the plateau has one height at every rigidity, and it lasts for more "
    "gyrations the lower the rigidity. Particles with rg above Lc average over the turbulence and have no plateau."
)


def draw(data: Workspace) -> Figure:
    figure = Figure()
    axes = figure.subplots()
    for spec in RUNS:
        run, colour = data.load(spec), style.RIGIDITY_COLOURS[spec.rg]
        correlation = curves.until(curves.sampled(run, pitch_angle_correlation(run)), run.moments["lag"][-1] / 4)
        curves.band(axes, correlation, colour, 1 / spec.rg, label=style.rigidity_label(spec.rg))
    curves.correlation_frame(axes, style.eta_label(RUNS[0].eta))
    return figure
