"""Tables 1 and 2, ours or the published ones, as data frames."""

from functools import cache
from typing import NamedTuple

import pandas as pd

from replicate import paths
from replicate.analysis import entries
from replicate.analysis.fits import fit_lambda_0
from replicate.analysis.statistics import Measured
from replicate.runs.parameters import AXES, Axis
from replicate.turbulence.spectrum import KOLMOGOROV


class Tables(NamedTuple):
    cells: pd.DataFrame  # Table 1
    fits: pd.DataFrame  # Table 2

    def column(self, eta: float) -> pd.DataFrame:
        """The cells at one η, in the form of Table 1. At η = 1, λ∥ = λ⊥ = λ₁."""
        if eta < 1:
            return self.cells[self.cells.eta == eta]
        same = {f"lambda_{axis}{end}": self.fits[f"lambda_1{end}"] for axis in ("par", "perp") for end in ("", "_err")}
        return pd.DataFrame({"rg_over_lc": self.fits.rg_over_lc, "eta": 1.0, **same})

    def all_cells(self) -> pd.DataFrame:
        return pd.concat([self.cells, self.column(1)], ignore_index=True)


def measured(rows: pd.DataFrame, name: str) -> Measured:
    return Measured(rows[name].to_numpy(), rows[f"{name}_err"].to_numpy())


@cache
def published_tables() -> Tables:
    """The paper's tables are for comparing only."""
    return Tables(*(pd.read_csv(paths.SHIPPED / paths.PUBLISHED / f"table{n}.csv") for n in (1, 2)))


def published_path(rg: float, eta: float, axis: Axis) -> Measured:
    row = published_tables().column(eta).set_index("rg_over_lc").loc[rg]
    return Measured(row[f"lambda_{axis}"], row[f"lambda_{axis}_err"])


def tables() -> pd.DataFrame:
    """Every entry that we have simulated in the paper's kind of field, with the published value beside it.

    There is one row for each `gamma`, `eta` and `rg_over_lc`. The columns `lambda_par`, `lambda_perp`, `lambda_drift`
    and `first_plateau` are in Lc, and each has an error such as `lambda_par_err`. The paper's values are in
    `published_lambda_par` and `published_lambda_perp`. What was not measured or published is NaN. Where a row has no
    `lambda_perp`, its `lambda_par` is inferred from the first plateau.
    """
    ours, theirs = pd.read_csv(entries.FILE), published_tables().all_cells()
    ours["gamma"] = ours.gamma.where(ours.gamma == entries.KRAICHNAN, KOLMOGOROV)  # the file rounds it
    theirs = theirs.set_index(["eta", "rg_over_lc"]).filter(like="lambda").add_prefix("published_").reset_index()
    return ours.merge(theirs.assign(gamma=KOLMOGOROV), how="left", on=["gamma", "eta", "rg_over_lc"])


def with_eta_fits(cells: pd.DataFrame, isotropic: pd.DataFrame) -> pd.DataFrame:
    """Table 2, from Table 1 and the columns `rg_over_lc`, `lambda_1` and `lambda_1_err`."""
    table = isotropic[["rg_over_lc", "lambda_1", "lambda_1_err"]].copy()
    for axis in AXES:
        fits = []
        for rg, *lambda_1 in table.iloc[:, :3].itertuples(index=False):
            rows = cells[cells.rg_over_lc == rg]
            fits.append(fit_lambda_0(axis, rows.eta.to_numpy(), measured(rows, f"lambda_{axis}"), Measured(*lambda_1)))
        table[[f"lambda_0_{axis}", f"lambda_0_{axis}_err"]] = fits
    return table
