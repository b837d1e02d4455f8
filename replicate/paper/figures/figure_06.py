"""Figure 6: d⊥(t) at several rigidities."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import family
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "The running perpendicular diffusion coefficient at η = 0.5. The subdiffusive phase is longer and deeper at lower "
    "rigidity. Near and above rg = Lc it gives way to damped gyrations about B0, and κ⊥ no longer depends on rigidity. "
    "After the first of them the line is the mean over a gyration, and the shading reaches up to their crests."
)


def draw(data: Workspace) -> Figure:
    return family([data.load(spec) for spec in RUNS], "perp", (1e-4, 1e4), (1e-5, 4), subdiffusion=(5, 100, 3e-3))
