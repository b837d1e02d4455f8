"""Every number of ours beside the published one, with its verdict."""

from collections import Counter
from functools import cache

import pandas as pd

from replicate.paper import causes, formats
from replicate.paper.numbers import arithmetic, cells, galactic, scalings, transport
from replicate.paper.verdicts import CAUSES, VERDICTS, Comparison
from replicate.paper.workspace import Workspace

_SIMULATED = (cells, scalings, transport, galactic)

RUNS = tuple(spec for module in (*_SIMULATED, causes) for spec in module.RUNS)
OUTPUTS = ("comparison.csv", "verdicts.md", "causes.md")


@cache
def comparisons(data: Workspace) -> list[Comparison]:
    rows = [*(row for module in _SIMULATED for row in module.comparisons(data)), *arithmetic.comparisons()]
    return [causes.explained(row, data) for row in rows]


def as_frame(rows: list[Comparison]) -> pd.DataFrame:
    columns = [
        "source",
        "quantity",
        "ours",
        "ours_err",
        "published",
        "published_err",
        "ratio",
        "verdict",
        "rule",
        "converged",
        "note",
        "cause",
        "evidence",
    ]
    return pd.DataFrame(
        [
            (
                r.source,
                r.quantity,
                *r.ours,
                *r.published,
                r.ratio,
                r.verdict,
                r.rule,
                r.converged,
                r.note,
                r.cause,
                r.evidence,
            )
            for r in rows
        ],
        columns=columns,
    )


def counts(rows: list[Comparison]) -> dict[str, Counter[str]]:
    groups: dict[str, Counter[str]] = {}
    for row in rows:
        in_text = "Arithmetic in the text" if row.rule == "arithmetic" else "Simulated numbers in the text"
        groups.setdefault(row.source if row.source.startswith("Table") else in_text, Counter())[row.verdict] += 1
    return groups | {"All": Counter(row.verdict for row in rows)}


def tabulate(data: Workspace) -> list[str]:
    rows = comparisons(data)
    summary = [[group, *(str(count[verdict]) for verdict in VERDICTS)] for group, count in counts(rows).items()]
    found = Counter((row.cause, row.verdict) for row in rows)
    by_cause = [[cause.capitalize(), *(str(found[cause, verdict]) for verdict in VERDICTS[1:])] for cause in CAUSES]
    return [
        formats.csv(as_frame(rows)),
        formats.markdown(["Numbers", *VERDICTS], summary),
        formats.markdown(["Cause", *VERDICTS[1:]], by_cause),
    ]
