"""Figure 12: field-line diffusion at η = 0.5."""

from matplotlib.figure import Figure

from replicate.drawing.field_lines import field_lines
from replicate.paper.cells import FIELD_LINES
from replicate.paper.workspace import Workspace

RUNS = (FIELD_LINES[0.5],)
CAPTION = (
    "Field-line diffusion at η = 0.5. The lines now wander far from the z direction and gain less height than length, "
    "so the coefficient in z, taken where each line first reaches a height, lies above that in s. At small z it rises "
    "only as about z^(1/2), as lines that start across B0 dominate. The paper gives 0.076 Lc for κ_FL,s and 0.1 Lc for "
    "κ_FL,z."
)


def draw(data: Workspace) -> Figure:
    return field_lines(data.load(RUNS[0]))
