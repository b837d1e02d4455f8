"""What `make check` holds the results to."""

import io
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import yaml

from replicate import paths
from replicate.analysis.asymptotic import mean_free_path
from replicate.analysis.convergence import warnings
from replicate.paper import half_plane
from replicate.paper.cells import BEYOND
from replicate.paper.numbers.cells import cell_comparisons
from replicate.paper.tables import table_comparison, table_quick
from replicate.paper.verdicts import Comparison
from replicate.paper.workspace import Workspace
from replicate.pipeline.targets import Target
from replicate.runs.parameters import AXES

Known = dict[str, float]

_LARGEST_ERROR_BEYOND = 0.07
_FRESH_SIGMAS = 4  # a run of two dozen values then fails by chance about once in a hundred


def known_differences() -> Known:
    """Our value, by quantity."""
    return yaml.safe_load((paths.PACKAGE / "paper/known_differences.yaml").read_bytes())


def review(data: Workspace) -> tuple[list[Comparison], Known, list[str]]:
    """The comparisons of a size, made again from its moments, the known differences, and what is wrong."""
    known = known_differences()
    if data.size == "quick":
        rows = list(cell_comparisons(data, table_quick.RUNS))
        return rows, known, [*faults(rows, known), *_departures_from_shipped(rows)]
    rows = table_comparison.comparisons(data)
    half = [replace(row, quantity=f"{name} with the half plane") for name, row in half_plane.comparisons(data).items()]
    return rows, known, [*faults([*rows, *half], known), *_unfit_beyond(data), *_stale_tables(data)]


def faults(rows: list[Comparison], known: Known) -> Iterator[str]:
    for row in rows:
        ours, name = row.ours, row.quantity
        if not (math.isfinite(ours.value) and math.isfinite(ours.error)):
            yield f"{name} is missing."
        elif name in known:
            if not abs(ours.value - known[name]) <= 2 * ours.error + 0.002 * abs(ours.value):
                yield f"{name} is {ours.value:.4g}, and its known difference was recorded at {known[name]:.4g}."
        elif row.verdict == "differs":
            yield f"{name} differs: {ours.value:.4g} against the published {row.published.value:.4g}."
        if not row.converged:
            yield f"{name} has not converged."
        if ours.error > row.largest_error * abs(ours.value):
            yield f"{name} has an error of {ours.relative_error:.1%}, above {row.largest_error:.0%}."


def _unfit_beyond(data: Workspace) -> Iterator[str]:
    """The cells that have no published value are held to the same convergence and errors."""
    for spec in BEYOND:
        if warnings(run := data.load(spec)):
            yield f"{spec.name} has not converged."
        if (error := max(mean_free_path(run, axis).relative_error for axis in AXES)) > _LARGEST_ERROR_BEYOND:
            yield f"{spec.name} has an error of {error:.1%}, above {_LARGEST_ERROR_BEYOND:.0%}."


def _stale_tables(data: Workspace) -> Iterator[str]:
    """The stored CSV files must be what the moments give."""
    for target in map(Target, ("table_1", "table_2", "table_beyond", "table_comparison", "study_half_plane")):
        path = data.root / target.outputs[0]
        rebuilt = pd.read_csv(io.StringIO(target.module.tabulate(data)[0]))
        try:
            pd.testing.assert_frame_equal(pd.read_csv(path), rebuilt, rtol=1e-3, atol=0, check_dtype=False)
        except (AssertionError, OSError, ValueError):
            yield f"{path} is missing or is not what the moments give: run `make {target.name}`."


def _departures_from_shipped(rows: list[Comparison]) -> Iterator[str]:
    """Fresh runs and the shipped ones differ in their seeds alone, so only noise may separate them."""
    shipped = pd.read_csv(paths.TABLES / "comparison.csv").set_index("quantity")
    for row in rows:
        value, error = shipped.loc[row.quantity, ["ours", "ours_err"]]
        if not abs(row.ours.value - value) <= _FRESH_SIGMAS * np.hypot(row.ours.error, error):
            yield f"{row.quantity} is {row.ours.value:.4g}, and the shipped value is {value:.4g} ± {error:.2g}."
