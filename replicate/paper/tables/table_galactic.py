"""The Galactic estimates side by side."""

import math

from replicate.paper import formats
from replicate.paper.numbers import galactic
from replicate.paper.workspace import Workspace

RUNS = galactic.RUNS
OUTPUTS = ("galactic.md",)


def tabulate(data: Workspace) -> list[str]:
    stated_aspect, our_aspect = galactic.largest_aspect_ratio(data)
    rows = [["largest L⊥/L∥ for escape across B0", "–", f"{stated_aspect:.3f}", formats.with_error(our_aspect)]]
    for name, stated, ours in galactic.pairs(data):
        spread = f"{ours.ours.value:.1e}, within a factor {math.exp(ours.ours.relative_error):.1f}"
        rows.append([name, f"{stated.published.value:g}", f"{stated.ours.value:.2e}", spread])
    return [formats.markdown(["Estimate", "Printed", "From the paper's inputs", "From our fit"], rows)]
