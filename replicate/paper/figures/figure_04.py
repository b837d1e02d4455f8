"""Figure 4: d∥(t) at several rigidities."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import family
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "The running parallel diffusion coefficient at η = 0.5, against the distance travelled, so that all "
    "rigidities start on one ballistic line. Each leaves it after about one gyration or, for rg above Lc, "
    "when it scatters."
)


def draw(data: Workspace) -> Figure:
    return family([data.load(spec) for spec in RUNS], "par", (1e-4, 1e4), (2e-5, 150))
