"""Figure 3: d∥(t) at several turbulence levels."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import family
from replicate.paper.cells import BY_ETA
from replicate.paper.workspace import Workspace

RUNS = BY_ETA
CAPTION = (
    "The running parallel diffusion coefficient at rg/Lc = 0.0089, with its standard error. Growth is "
    "ballistic at first, then ballistic but slowed by the plateau height A of Figure 1, and it ends at κ∥ "
    "near the time τs′ = 3κ∥/(A v²)."
)


def draw(data: Workspace) -> Figure:
    return family([data.load(spec) for spec in RUNS], "par", (0.3, 1e5), (7e-4, 4))
