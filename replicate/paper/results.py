"""Our Tables 1 and 2, from the moments."""

from functools import cache

import pandas as pd

from replicate.analysis.asymptotic import isotropic_mean_free_path, mean_free_path
from replicate.analysis.tables import Tables, with_eta_fits
from replicate.paper.catalogue import RunSpec
from replicate.paper.cells import BEYOND, TABLE_1, TABLE_2
from replicate.paper.workspace import Workspace

RUNS = (*TABLE_1, *TABLE_2)


@cache
def our_cells(data: Workspace, later: float = 1.0, specs: tuple[RunSpec, ...] = TABLE_1) -> pd.DataFrame:
    """Table 1 or other `specs`, with every window moved `later` times later."""
    rows = []
    for spec in specs:
        run = data.load(spec)
        rows.append((spec.rg, spec.eta, *mean_free_path(run, "par", later), *mean_free_path(run, "perp", later)))
    columns = ["rg_over_lc", "eta", "lambda_par", "lambda_par_err", "lambda_perp", "lambda_perp_err"]
    return pd.DataFrame(rows, columns=columns)


def cells_beyond(data: Workspace, later: float = 1.0) -> pd.DataFrame:
    return our_cells(data, later, BEYOND)


def extended_cells(data: Workspace, later: float = 1.0) -> pd.DataFrame:
    """Table 1, with the entries that the paper leaves empty."""
    cells = pd.concat([our_cells(data, later), cells_beyond(data, later)])
    return cells.sort_values(["eta", "rg_over_lc"], ignore_index=True)


@cache
def our_tables(data: Workspace) -> Tables:
    rows = [(spec.rg, *isotropic_mean_free_path(data.load(spec))) for spec in TABLE_2]
    isotropic = pd.DataFrame(rows, columns=["rg_over_lc", "lambda_1", "lambda_1_err"])
    return Tables(our_cells(data), with_eta_fits(our_cells(data), isotropic))
