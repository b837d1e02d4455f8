"""Figure 5: d⊥(t) at several turbulence levels."""

from matplotlib.figure import Figure

from replicate.drawing import curves
from replicate.drawing.running_families import SIZE, family
from replicate.paper.cells import BY_ETA
from replicate.paper.workspace import Workspace

RUNS = BY_ETA
CAPTION = (
    "The running perpendicular diffusion coefficient at rg/Lc = 0.0089. After gyration sets in, particles "
    "stream along tilted field lines, at the ballistic rate times (1 − A)/2. Once they scatter back and "
    "forth along those lines, d⊥ falls, at most about as fast as compound subdiffusion's t^(−1/2), until it "
    "levels off at κ⊥."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=SIZE)
    family(axes := figure.subplots(), [data.load(spec) for spec in RUNS], "perp", (0.2, 1e5), (1e-4, 0.07))
    curves.power_law(axes, (1e3, 1e4), 0.045, -0.5, r"$\propto t^{-1/2}$", linestyle="-")
    return figure
