"""Figure 14: harmonic against grid turbulence at rg = 0.89."""

from matplotlib.figure import Figure

from replicate.drawing.generators import harmonic_against_grid
from replicate.paper.catalogue import cell
from replicate.paper.cells import HARMONIC
from replicate.paper.workspace import Workspace

RUNS = (HARMONIC[0.89], cell(0.89, 0.5))
CAPTION = (
    "Plane waves against nested grids at rg/Lc = 0.89 and η = 0.5, where gyrations about B0 show in d⊥. "
    "Particles here cross the coarsest grid many times, so its periodicity would show if it mattered. The "
    "ratio is left out where its error exceeds 5%, as when d⊥ passes through zero."
)


def draw(data: Workspace) -> Figure:
    return harmonic_against_grid(*map(data.load, RUNS))
