"""Figure 3: d∥(t) at several turbulence levels."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import SIZE, family
from replicate.paper.cells import BY_ETA
from replicate.paper.workspace import Workspace

RUNS = BY_ETA
CAPTION = (
    "The running parallel diffusion coefficient at rg/Lc = 0.0089, with its standard error. Growth is "
    "ballistic at first, then ballistic but slowed by the plateau height A of Figure 1, and it ends at κ∥ "
    "near the time τs′ = 3κ∥/(A v²)."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=SIZE)
    family(figure.subplots(), [data.load(spec) for spec in RUNS], "par", (0.2, 1e5), (5e-4, 4))
    return figure
