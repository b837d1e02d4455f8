"""Table 1 again, in grids whose modes with k ⊥ B0 have half their power."""

from replicate.paper import formats, results
from replicate.paper.catalogue import field_lines, variant
from replicate.paper.cells import FIELD_LINES, HALF, HALF_PLANE, HALF_PLANE_LINES
from replicate.paper.workspace import Workspace

# The same grids at full power tell the plane's effect from that of aligning them.
_ALIGNED = {"rotate": False, "large_levels": 3, "keep": 4}
_CONTROL = variant(0.0267, 0.2, "full-plane", **_ALIGNED)
_CONTROL_LINES = {eta: field_lines(eta, "full-plane", **_ALIGNED) for eta in FIELD_LINES}
_LITERAL = tuple(
    variant(rg, eta, "half-plane-literal", literal=True, particles=particles, realisations=16, **HALF)
    for rg, eta, particles in ((0.0267, 0.2, 1024), (0.089, 0.2, 2048), (0.089, 0.5, 2048), (0.445, 0.5, 4096))
)

RUNS = (*HALF_PLANE, _CONTROL, *_LITERAL, *HALF_PLANE_LINES.values(), *_CONTROL_LINES.values())
OUTPUTS = ("half-plane.csv",)


def tabulate(data: Workspace) -> list[str]:
    return [formats.csv(results.our_cells(data, specs=HALF_PLANE))]
