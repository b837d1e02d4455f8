"""One number of ours beside the paper's, and the rules that judge the pair. docs/findings.md lists them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from replicate.analysis.statistics import Measured

VERDICTS = ("agrees", "tension", "differs")
STUDY, WORDING, UNEXPLAINED = CAUSES = ("shown by a study", "a slip or loose wording in the paper", "unexplained")
PAPER_SYSTEMATIC = 0.07
TENSION_LIMIT = 0.20


@dataclass(frozen=True)
class Comparison:
    source: str
    quantity: str
    ours: Measured
    published: Measured
    rule: str
    verdict: str
    note: str = ""
    converged: bool = True
    largest_error: float = math.inf  # relative
    cause: str = ""  # one of CAUSES, unless the number agrees
    reason: str = ""  # the cause by name, if it is known
    shown_by: str = ""  # the target that holds the evidence, with any table after a #
    evidence: str = ""

    @property
    def ratio(self) -> float:
        return self.ours.value / self.published.value if self.published.value else math.nan


Rule = Callable[[Measured, Measured], str]


def _graded(distance: float, sigma: float, agrees: float, tension: float) -> str:
    if distance <= agrees + 2 * sigma:
        return "agrees"
    return "tension" if distance <= tension + 2 * sigma else "differs"


def _by_ratio(agrees: float, tension: float) -> Rule:
    def rule(ours: Measured, published: Measured) -> str:
        if not ours.value > 0:
            return "differs"
        ratio = ours.over(published)
        return _graded(abs(math.log(ratio.value)), ratio.relative_error, agrees, tension)

    return rule


RULES: dict[str, Rule] = {
    "simulated": _by_ratio(PAPER_SYSTEMATIC, TENSION_LIMIT),
    "estimate": _by_ratio(math.log(2), math.log(10)),
    # The same bounds as for a simulated value, spread over a decade.
    "slope": lambda ours, published: _graded(
        abs(ours.value - published.value), ours.error, PAPER_SYSTEMATIC / math.log(10), TENSION_LIMIT / math.log(10)
    ),
    "at most": lambda ours, published: _graded(ours.value - published.value, ours.error, 0, 0),
    "at least": lambda ours, published: _graded(published.value - ours.value, ours.error, 0, 0),
}


def compare(rule: str, source: str, quantity: str, ours: Measured, published: Any, **details: Any) -> Comparison:
    """`published` is a float unless the paper gives an error. `details` are further attributes."""
    published = published if isinstance(published, Measured) else Measured(published, 0.0)
    return Comparison(source, quantity, ours, published, rule, RULES[rule](ours, published), **details)


def arithmetic(source: str, quantity: str, ours: float, printed: str) -> Comparison:
    """`ours` must round to the digits `printed`. "10^n" stands for a bare power of ten."""
    if printed.startswith("10^"):
        published, matches = 10.0 ** int(printed[3:]), round(math.log10(ours)) == int(printed[3:])
    else:
        last_digit = Decimal(10) ** int(Decimal(printed).as_tuple().exponent)
        published, matches = float(printed), abs(Decimal(ours) - Decimal(printed)) <= last_digit / 2
    verdict = "agrees" if matches else "differs"
    return Comparison(source, quantity, Measured(float(ours), 0.0), Measured(published, 0.0), "arithmetic", verdict)
