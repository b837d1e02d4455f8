"""The cells that the paper's Table 1 leaves empty. They enter neither the comparison nor Table 2's fits."""

from replicate.paper import formats
from replicate.paper.cells import BEYOND
from replicate.paper.results import cells_beyond
from replicate.paper.workspace import Workspace

TITLE = "Entries beyond the paper"
CAPTION = "The five entries that Table 1 leaves empty. They enter neither the verdicts nor Table 2's fits."
RUNS = BEYOND
OUTPUTS = {"beyond.csv": "Mean free paths"}


def tabulate(data: Workspace) -> list[str]:
    return [formats.csv(cells_beyond(data))]
