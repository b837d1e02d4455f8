"""The table that `replicate estimate` and `replicate.tables()` read."""

from replicate.analysis.statistics import Measured
from replicate.analysis.tensor import drift_path
from replicate.paper import entries, formats, wider
from replicate.paper.workspace import Workspace

TITLE = "The wider table"
CAPTION = (
    "Every entry that we have, for Kolmogorov and Kraichnan turbulence and η from 0.05 to 1, with the drift λ_A. "
    "Where a row has no λ⊥, its λ∥ is the first plateau over an assumed factor, and is not measured directly."
)
RUNS = entries.RUNS
OUTPUTS = {"wider.csv": "All entries, in Lc"}


def readings(data: Workspace) -> dict[str, dict[str, Measured]]:
    """These runs are too short for anything else."""
    return {spec.name: {"lambda_drift": drift_path(data.load(spec))} for spec in wider.DRIFT}


def tabulate(data: Workspace) -> list[str]:
    return [formats.csv(entries.all_entries(data))]
