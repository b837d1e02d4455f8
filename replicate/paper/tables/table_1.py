"""Table 1: λ∥ and λ⊥ at η = 0.2, 0.5 and 0.8."""

from collections.abc import Callable

from replicate.analysis.statistics import Measured
from replicate.analysis.symbols import INDICES, TEX
from replicate.paper import formats
from replicate.paper.cells import TABLE_1
from replicate.paper.results import our_cells
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

TITLE = "Table 1"
CAPTION = "The mean free paths along and across the mean field, in units of Lc."
RUNS = TABLE_1
OUTPUTS = {"table1.csv": "Table 1 as CSV", "table1.md": "Mean free paths", "table1.tex": "Table 1 as LaTeX"}


def tabulate(data: Workspace) -> list[str]:
    cells = our_cells(data)
    indexed = cells.set_index(["rg_over_lc", "eta"])
    columns = [(eta, axis) for eta in sorted(set(cells.eta)) for axis in AXES]

    def rows(write: Callable[[Measured], str], blank: str) -> list[list[str]]:
        def entry(rg: float, eta: float, axis: str) -> str:
            if (rg, eta) not in indexed.index:
                return blank
            return write(Measured(*indexed.loc[(rg, eta), [f"lambda_{axis}", f"lambda_{axis}_err"]]))

        rigidities = sorted(set(cells.rg_over_lc))
        return [[write(Measured(rg, 0)), *(entry(rg, *column) for column in columns)] for rg in rigidities]

    plain = [f"λ{INDICES[axis]}/Lc, η = {eta}" for eta, axis in columns]
    tex = [rf"$\lambda_{TEX[axis]}/L_c$, $\eta = {eta}$" for eta, axis in columns]
    return [
        formats.csv(cells),
        formats.markdown(["rg/Lc", *plain], rows(formats.with_error, "–")),
        formats.latex(["$r_g/L_c$", *tex], rows(formats.latex_number, "--")),
    ]
