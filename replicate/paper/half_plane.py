"""The tables again, in grids whose modes with k ⊥ B0 have half their power. None of this enters Tables 1 and 2."""

from functools import cache

from replicate.analysis.tables import Tables, with_eta_fits
from replicate.paper import results
from replicate.paper.cells import HALF_PLANE, HALF_PLANE_LINES
from replicate.paper.numbers import cells, scalings, transport
from replicate.paper.verdicts import Comparison
from replicate.paper.workspace import Workspace

RUNS = (*results.RUNS, *HALF_PLANE, HALF_PLANE_LINES[0.5])

TRIAL = (
    *((rg, 0.2) for rg in (0.0089, 0.0178, 0.0267, 0.0445, 0.089, 0.178, 0.445, 0.89)),
    *((rg, 0.5) for rg in (0.00267, 0.0089, 0.0267, 0.089, 0.445)),
    *((rg, 0.8) for rg in (0.0267, 0.178)),
)
"""The (rg, η) at which the idea was first tried, with other seeds. Only the other cells are a prediction."""


@cache
def tables(data: Workspace) -> Tables:
    """λ₁ is the isotropic one: without B0, no plane is singled out."""
    half, isotropic = results.our_cells(data, specs=HALF_PLANE), results.our_tables(data).fits
    covered = isotropic[isotropic.rg_over_lc >= half.rg_over_lc.min()].reset_index(drop=True)
    return Tables(half, with_eta_fits(half, covered))


@cache
def comparisons(data: Workspace) -> dict[str, Comparison]:
    rows = (
        *cells.cell_comparisons(data, HALF_PLANE),
        *cells.fit_comparisons(tables(data)),
        scalings.ratio_comparison(tables(data).cells),
        *transport.line_comparisons(data.load(HALF_PLANE_LINES[0.5])),
    )
    return {row.quantity: row for row in rows}
