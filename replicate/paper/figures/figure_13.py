"""Figure 13: harmonic against grid turbulence at rg = 0.089."""

from matplotlib.figure import Figure

from replicate.drawing.generators import harmonic_against_grid
from replicate.paper.catalogue import cell
from replicate.paper.cells import HARMONIC
from replicate.paper.workspace import Workspace

RUNS = (HARMONIC[0.089], cell(0.089, 0.5))
CAPTION = (
    "Two independent ways of making the turbulence, a sum of plane waves and nested grids, at rg/Lc = "
    "0.089 and η = 0.5. The lower panels divide one by the other. Each κ is averaged from the dashed line to twice "
    "that time. The late fall in the ratio for d∥ is noise: a grid run with four times the particles is flat there."
)


def draw(data: Workspace) -> Figure:
    return harmonic_against_grid(*map(data.load, RUNS))
