"""The `quick` size: a dozen cells of the tables, simulated afresh with seeds of their own."""

from replicate.paper import formats
from replicate.paper.catalogue import cell
from replicate.paper.numbers.cells import cell_comparisons
from replicate.paper.tables.table_comparison import as_frame
from replicate.paper.workspace import Workspace

TITLE = "The quick check"
CAPTION = "Twelve entries of the tables, simulated with fresh seeds."
RUNS = tuple(cell(rg, eta) for rg in (2.67e-2, 8.9e-2, 0.89) for eta in (0.2, 0.5, 0.8, 1))
OUTPUTS = {"comparison.csv": "Every number"}


def tabulate(data: Workspace) -> list[str]:
    return [formats.csv(as_frame(list(cell_comparisons(data, RUNS))))]
