"""Numbers and tables as text."""

import math
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import TYPE_CHECKING, Any

from replicate.analysis.statistics import Measured

if TYPE_CHECKING:
    import pandas as pd


def csv(table: "pd.DataFrame") -> str:
    return table.to_csv(index=False, float_format="%.5g", lineterminator="\n")


def with_error(measured: Measured, pattern: str = "{} ± {}") -> str:
    """Both numbers are rounded to the second digit of the error."""
    value, error = float(measured.value), float(measured.error)
    if not error > 0:
        return f"{value:.4g}"
    last = math.floor(math.log10(error)) - 1
    if value and not 1e-3 <= max(abs(value), error) < 1e5:
        power = math.floor(math.log10(abs(value)))
        return f"({with_error(measured.times(10.0**-power), pattern)})e{power}"
    return pattern.format(*(f"{round(number, -last):.{max(0, -last)}f}" for number in (value, error)))


def per_cent_change(ratio: Measured) -> str:
    return f"{100 * (ratio.value - 1):+.1f} ± {100 * ratio.error:.1f}%"


def misses(ratios: Iterable[float]) -> str:
    """The mean, the rms and the worst of ratio − 1."""
    apart = [ratio - 1 for ratio in ratios]
    return f"{fmean(apart):+.1%}, {math.sqrt(fmean(miss**2 for miss in apart)):.1%}, {max(apart, key=abs):+.1%}"


def cell_text(cell: Any) -> str:
    """A table's cell: a measurement with its error, a float without trailing zeros, and a dash for None."""
    if isinstance(cell, Measured):
        return with_error(cell)
    return "–" if cell is None else f"{cell:g}" if isinstance(cell, float) else str(cell)


def markdown(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    return "".join(f"| {' | '.join(map(cell_text, line))} |\n" for line in (header, ["---"] * len(header), *rows))


def latex_number(measured: Measured) -> str:
    if not measured.value:
        return "$0$"
    power = math.floor(math.log10(abs(measured.value)))
    mantissa = measured.times(10.0**-power)
    digits = with_error(mantissa, r"({} \pm {})") if measured.error else f"{mantissa.value:.2f}"
    return rf"${digits} \times 10^{{{power}}}$"


def latex(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head, *body = (" & ".join(line) + r" \\" for line in (header, *rows))
    columns = "l" + "c" * (len(header) - 1)
    return "\n".join(
        [rf"\begin{{tabular}}{{{columns}}}", r"\hline", head, r"\hline", *body, r"\hline", "\\end{tabular}\n"]
    )
