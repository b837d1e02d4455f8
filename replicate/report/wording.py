"""Names and files that were made for programs, as a reader should see them."""

import csv
import re
from pathlib import Path

from markupsafe import Markup, escape

from replicate.analysis.statistics import Measured
from replicate.analysis.symbols import SYMBOLS
from replicate.paper.formats import with_error


def plain(number: float) -> str:
    """The docs write 0.089, but 8.9e-4."""
    mantissa, exponent = f"{number:.2e}".split("e")
    return f"{number:g}" if number >= 1e-3 else f"{float(mantissa):g}e{int(exponent)}"


def in_symbols(name: str) -> str:
    """The name of a column, or of a quantity in comparison.csv."""
    named = re.sub(r"\w+", lambda word: SYMBOLS.get(word[0].lower(), word[0]), re.sub(r"(?<=\d) (?=eta=)", ", ", name))
    return re.sub(r"(?<=\w)([=<>])(?=[\w.])", r" \1 ", named)


def anchor(quantity: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", quantity.lower().replace("<", " lt ").replace(">", " gt ")).strip("-")


def with_code(text: str) -> Markup:
    """Text, in which `backticks` mark code."""
    return Markup(re.sub("`(.+?)`", r"<code>\1</code>", escape(text)))


def readable_rows(file: Path) -> list[list[str]]:
    """A CSV file with its headings in symbols, and each error joined to its value."""
    rows = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
    columns = [name for name in rows[0] if not (name.endswith("_err") and name.removesuffix("_err") in rows[0])]

    def cell(row: dict[str, str], name: str) -> str:
        if row[name] and row.get(f"{name}_err"):
            return with_error(Measured(float(row[name]), float(row[f"{name}_err"])))
        return in_symbols(row[name])

    headings = [SYMBOLS.get(name, name.replace("_", " ").capitalize()) for name in columns]
    return [headings, *([cell(row, name) for name in columns] for row in rows)]
