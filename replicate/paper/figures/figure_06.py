"""Figure 6: d⊥(t) at several rigidities."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import family
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "The running perpendicular diffusion coefficient at η = 0.5. The subdiffusive phase is longer and deeper at lower "
    "rigidity. Near and above rg = Lc it gives way to damped gyrations about B0, and κ⊥ no longer depends on rigidity. "
    "Their troughs, where d⊥ turns negative, are left out here and drawn in Figure 7."
)


def draw(data: Workspace) -> Figure:
    return family([data.load(spec) for spec in RUNS], "perp", heights=(3e-6, 4), subdiffusion=(10, 300, 1.5e-3))
