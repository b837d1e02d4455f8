"""Figure 5: d⊥(t) at several turbulence levels."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import family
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
    return family(
        [data.load(spec) for spec in RUNS], "perp", (0.1, 1e5), (1.2e-4, 0.07), subdiffusion=(1e3, 1e4, 0.045)
    )
