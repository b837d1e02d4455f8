"""Figure 11: field-line diffusion at η = 0.091."""

from matplotlib.figure import Figure

from replicate.drawing.field_lines import field_lines
from replicate.paper.cells import FIELD_LINES
from replicate.paper.workspace import Workspace

RUNS = (FIELD_LINES[0.091],)
CAPTION = (
    "How field lines spread across B0 in weak turbulence, η = 0.091, against the parameter s of dr/ds = "
    "B/Brms and against the height z. The lines run almost along z, so the two nearly coincide: ballistic "
    "below Lc, a brief fall, and diffusion from about 4 Lc. In the paper, the fall lasts to about 10 Lc."
)


def draw(data: Workspace) -> Figure:
    return field_lines(data.load(RUNS[0]))
