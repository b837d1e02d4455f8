"""Why each number that does not agree is as it is."""

import math
from dataclasses import replace

from replicate.paper import half_plane
from replicate.paper.formats import with_error
from replicate.paper.verdicts import STUDY, UNEXPLAINED, WORDING, Comparison
from replicate.paper.workspace import Workspace

RUNS = half_plane.RUNS

# By the start of a quantity's name: the cause, its name, the target that looks into it, and the evidence.
_ARGUED = {
    "fitted A": (
        UNEXPLAINED,
        "",
        "study-amplitudes",
        "Ours is near the exact plateau of a Gaussian field, and no set-up that we tried gives the printed value.",
    ),
    "Runge-Kutta loss": (
        STUDY,
        "an unstated tolerance",
        "study-methods#runge-kutta",
        "The paper does not state its tolerance. At 1e-4, ten times our default, we lose 48%.",
    ),
    "rg/Lc at 1 PV": (WORDING, "a slip in rounding", "", "The paper's own 0.270 pc over 30 pc is 0.0090."),
    "rg/Lmax at 10 TV": (WORDING, "a slip in rounding", "", "The paper's own 0.00270 pc over 150 pc is 1.80e-5."),
    "U/c at 2 km/s": (
        WORDING,
        "a misprint",
        "",
        "The printed exponent has the wrong sign. With the right one, its transitions follow.",
    ),
}


def explained(row: Comparison, data: Workspace) -> Comparison:
    if row.verdict == "agrees" or row.cause:
        return row
    cause, reason, shown_by, evidence = next(
        (known for start, known in _ARGUED.items() if row.quantity.startswith(start)), (UNEXPLAINED, "", "", "")
    )
    if half := half_plane.comparisons(data).get(row.quantity):
        # Agreeing is not enough: noise alone can take a number across the line. And the plane moves λ∥ by only 2%.
        closes = "_par" not in row.quantity and abs(math.log(half.ratio)) <= abs(math.log(row.ratio)) / 2
        if closes and half.verdict == "agrees":
            cause, reason = STUDY, "the half plane"
        shown_by = "study-half-plane"
        evidence = f"With the half plane it is {with_error(half.ours)}, or {half.ratio:.2f} times the published value."
    evidence = evidence or (f"{row.note.capitalize()}." if row.note else "")
    return replace(row, cause=cause, reason=reason, shown_by=shown_by, evidence=evidence)
