"""Every number of ours beside the published one, with its verdict."""

import math
from collections import Counter
from functools import cache
from operator import attrgetter
from statistics import fmean
from typing import Any

import pandas as pd

from replicate.paper import causes, formats
from replicate.paper.numbers import arithmetic, cells, galactic, scalings, transport
from replicate.paper.verdicts import CAUSES, VERDICTS, Comparison
from replicate.paper.workspace import Workspace

_SIMULATED = (cells, scalings, transport, galactic)

TITLE = "The comparison with the paper"
CAPTION = (
    "Every number of ours beside the published one. To agree, a value may be off by the paper's own systematic error "
    "of 7%, plus twice the statistical error σ."
)
RUNS = tuple(spec for module in (*_SIMULATED, causes) for spec in module.RUNS)
OUTPUTS = {
    "comparison.csv": "Every number",
    "verdicts.md": "The verdicts",
    "causes.md": "Why numbers do not agree",
    "differences.md": "Ours against published in Tables 1 and 2",
}


@cache
def comparisons(data: Workspace) -> list[Comparison]:
    rows = [*(row for module in _SIMULATED for row in module.comparisons(data)), *arithmetic.comparisons()]
    return [causes.explained(row, data) for row in rows]


def as_frame(rows: list[Comparison]) -> pd.DataFrame:
    numbers = ["source", "quantity", "ours", "ours_err", "published", "published_err"]
    rest = ["ratio", "verdict", "rule", "converged", "note", "cause", "evidence"]
    records = [(r.source, r.quantity, *r.ours, *r.published, *attrgetter(*rest)(r)) for r in rows]
    return pd.DataFrame(records, columns=[*numbers, *rest])


def counts(rows: list[Comparison]) -> dict[str, Counter[str]]:
    groups: dict[str, Counter[str]] = {}
    for row in rows:
        in_text = "Arithmetic in the text" if row.rule == "arithmetic" else "Simulated numbers in the text"
        groups.setdefault(row.source if row.source.startswith("Table") else in_text, Counter())[row.verdict] += 1
    return groups | {"All": Counter(row.verdict for row in rows)}


def counted(rows: list[Comparison]) -> list[list[Any]]:
    return [[group, *(count[verdict] for verdict in VERDICTS)] for group, count in counts(rows).items()]


def _spread(title: str, rows: list[Comparison]) -> list[Any]:
    apart = [row.ratio - 1 for row in rows]
    agree = sum(row.verdict == "agrees" for row in rows)
    within_noise = sum(abs(math.log(row.ratio)) <= 2 * row.ours.over(row.published).relative_error for row in rows)
    spread = f"{fmean(apart):+.0%}", f"{min(apart):+.0%} to {max(apart):+.0%}"
    return [title, len(rows), *spread, agree, within_noise]


def _differences(rows: list[Comparison]) -> str:
    tabled = [row for row in rows if row.source.startswith("Table")]
    kinds = {"λ∥": "lambda_par", "λ⊥": "lambda_perp", "λ₁, at η = 1": "lambda_1", "Fitted λ₀": "lambda_0", "All": ""}
    lines = (_spread(title, [row for row in tabled if row.quantity.startswith(name)]) for title, name in kinds.items())
    return formats.markdown(["Quantity", "Values", "Mean excess", "Range", "Agree", "Within 2σ"], lines)


def tabulate(data: Workspace) -> list[str]:
    rows = comparisons(data)
    found = Counter((row.cause, row.verdict) for row in rows)
    by_cause = [[cause.capitalize(), *(found[cause, verdict] for verdict in VERDICTS[1:])] for cause in CAUSES]
    return [
        formats.csv(as_frame(rows)),
        formats.markdown(["Numbers", *VERDICTS], counted(rows)),
        formats.markdown(["Cause", *VERDICTS[1:]], by_cause),
        _differences(rows),
    ]
