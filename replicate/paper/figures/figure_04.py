"""Figure 4: d∥(t) at several rigidities."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import SIZE, family
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.workspace import Workspace

RUNS = BY_RIGIDITY
CAPTION = (
    "The running parallel diffusion coefficient at η = 0.5, against the distance travelled, so that all "
    "rigidities start on one ballistic line. Each leaves it after about one gyration or, for rg above Lc, "
    "when it scatters. For rg/Lc = 0.89 and 4.45, C(t) has no plateau, and τs′ is taken with A = 1."
)


def draw(data: Workspace) -> Figure:
    figure = Figure(figsize=SIZE)
    family(figure.subplots(), [data.load(spec) for spec in RUNS], "par", (2e-5, 1e4), (5e-6, 150))
    return figure
