"""Figure 12: field-line diffusion at η = 0.5."""

from matplotlib.figure import Figure

from replicate.drawing.running_families import field_lines
from replicate.paper.cells import FIELD_LINES
from replicate.paper.workspace import Workspace

RUNS = (FIELD_LINES[0.5],)
CAPTION = (
    "Field-line diffusion at η = 0.5. The lines now wander far from the z direction and gain less height "
    "than length, so the coefficient in z lies above that in s. The paper gives 0.076 Lc for κ_FL,s and "
    "0.1 Lc for κ_FL,z."
    " The grey curve does not fall to zero at small z, because its bins there also collect lines that have turned "
    "back after going far sideways."
)


def draw(data: Workspace) -> Figure:
    return field_lines(data.load(RUNS[0]))
