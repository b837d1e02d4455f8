"""The entries of Tables 1 and 2 against the published ones."""

from collections.abc import Iterable, Iterator

from replicate.analysis.asymptotic import isotropic_mean_free_path, mean_free_path
from replicate.analysis.convergence import warnings
from replicate.analysis.statistics import Measured
from replicate.analysis.tables import Tables, published_path, published_tables
from replicate.paper import results
from replicate.paper.catalogue import RunSpec
from replicate.paper.verdicts import Comparison, compare
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES

RUNS = results.RUNS


def quantity_name(column: str, rg: float, eta: float | None = None) -> str:
    return f"{column} at rg={rg:g}" + (f" eta={eta:g}" if eta else "")


def cell_comparisons(data: Workspace, specs: Iterable[RunSpec]) -> Iterator[Comparison]:
    for spec in specs:
        run, largest = data.load(spec), 0.03 if spec.rg >= 4.45e-3 else 0.07
        for axis in AXES[: 1 if spec.eta == 1 else 2]:
            theirs = published_path(spec.rg, spec.eta, axis)
            if spec.eta == 1:
                source, name = "Table 2", quantity_name("lambda_1", spec.rg)
                ours = isotropic_mean_free_path(run)
            else:
                source, name = "Table 1", quantity_name(f"lambda_{axis}", spec.rg, spec.eta)
                ours = mean_free_path(run, axis)
            yield compare("simulated", source, name, ours, theirs, converged=not warnings(run), largest_error=largest)


def comparisons(data: Workspace) -> Iterator[Comparison]:
    yield from cell_comparisons(data, RUNS)
    yield from fit_comparisons(results.our_tables(data))


def fit_comparisons(our_tables: Tables) -> Iterator[Comparison]:
    tables = [table.fits.set_index("rg_over_lc") for table in (our_tables, published_tables())]
    for column in ("lambda_0_par", "lambda_0_perp"):
        for rg in tables[0].index:
            ours, theirs = (Measured(*table.loc[rg, [column, f"{column}_err"]]) for table in tables)
            yield compare("simulated", "Table 2", quantity_name(column, rg), ours, theirs)
