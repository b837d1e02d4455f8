"""A user's list of runs."""

from dataclasses import replace
from pathlib import Path

from replicate.errors import ReplicateError
from replicate.runs.defaults import KOLMOGOROV, choose_parameters
from replicate.runs.parameters import Parameters
from replicate.spreadsheet import read_rows


def read_sweep(path: Path) -> dict[str, Parameters]:
    """Every row, checked, by the name of its file. A row that is listed twice is one run."""
    runs = {}
    for row in read_rows(path, ["rg", "eta"], ["gamma", "particles"]):
        rg, eta, gamma = (row.number(column) for column in ("rg", "eta", "gamma"))
        particles = row.count("particles")
        try:
            chosen = choose_parameters(rg or 0, eta or 0, KOLMOGOROV if gamma is None else gamma, particles=particles)
        except ReplicateError as error:
            raise row.error(str(error)) from None
        # Each row has a seed of its own, wherever it stands in the list, so that the errors are independent.
        key = chosen.fingerprint()[:8]
        runs[f"rg{chosen.rg:g}_eta{chosen.eta:g}_{key}.h5"] = replace(chosen, seed=int(key, 16))
    return runs
