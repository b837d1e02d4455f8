"""Reading a table as spreadsheets, editors and numpy.savetxt really save it.

astropy's and pandas' readers guess where this stops to ask, and do not say which line a row came from.
"""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

from replicate.errors import ReplicateError, logger
from replicate.reading.numbers import read_number
from replicate.reading.text import decoded

_ALIASES = {
    "eta": ("η",),
    "gamma": ("γ",),
    "particles": ("nparticles",),
    "realisations": ("realizations",),
    "lambda_par": ("λ∥", "λpar", "lambdaparallel"),
    "lambda_perp": ("λ⊥", "λperp", "lambdaperpendicular"),
    "label": ("source",),
}
_WITH_UNITS = ("rigidity", "energy", "b_rms", "lc", "unit_length", "box", "flow_speed")
_FILES = ("field_file", "spectrum")
_NO_NUMBERS = (*_FILES, "label", "particle", "spectrum_columns")
DELIMITERS = ",;\t| "
_NO_TYPOS = ("model", "speed")  # near to modes and seed
BLANK = ("", "-", "--", "–", "—", "na", "n/a", "nan", "null", "none")
COMMENT = re.compile(r"%|#(?![\w/]+[!?]$|N/A$|NV$|##+$)")  # but not a spreadsheet's error, such as #DIV/0!
REMARK = re.compile(rf"(?:^|\s|(?<=\d))(?:{COMMENT.pattern})(?<!%)")  # a comment after a value
_IN_LC = re.compile(r"(?i)(.+?)(?:[ _-]*(?:over|in|per)[ _-]*|[ _-]+|(?<=rg)| ?/ ?| ?[(\[] ?)l_?c(?: ?[)\]])?")
_HEADING_UNIT = re.compile(r"(.+?) ?(?:[(\[] ?(.+?) ?[)\]]|/ ?(.+))")
_NUMBERS = re.compile(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?(?:, ?[-+]?[\d.]+(?:[eE][-+]?\d+)?)*")
ECSV_UNIT = re.compile(r"^# - \{name: (\w+), unit: ([^,}]+)", re.MULTILINE)

Record = tuple[int, list[str]]
"""A line's number, and its cells."""


class NoHeaderError(ReplicateError):
    pass


@dataclass(frozen=True)
class Row:
    place: str  # the file and line, for errors
    cells: dict[str, str]
    decimal_marks: set[str]  # those that the file's unambiguous numbers use
    units: dict[str, str]  # from headings such as "lc [pc]"; "Lc" for "rg/Lc", "rg_over_lc" and "t_max [Lc]"

    def error(self, message: str) -> ReplicateError:
        return ReplicateError(f"{self.place}: {message}")

    def text(self, column: str) -> str:
        """The cell's text, which is empty if it says n/a or the like."""
        text = " ".join(unicodedata.normalize("NFC", self.cells.get(column, "")).split())
        return "" if text.lower() in BLANK else re.sub("^'(?=[-=+@])", "", text)

    def number(self, column: str, whole: bool = False) -> float | None:
        if not (text := self.text(column)):
            return None
        try:
            return read_number(text, column, whole=whole, decimal_marks=self.decimal_marks)
        except ReplicateError as error:
            raise self.error(str(error)) from None

    def quantity(self, column: str) -> str | None:
        """The cell, with its heading's unit unless it has its own."""
        text = self.text(column)
        if text and column in _WITH_UNITS and column in self.units and not text[-1].isalpha():
            sides = column == "box" and re.search("[x×]", text)
            return f"{text if sides else repr(self.number(column))} {self.units[column]}"
        grouped = re.fullmatch(r"([1-9]\d{0,2}[.,]\d{3})( ?[^\W\d_]+)?", text)
        if grouped and column in _WITH_UNITS:  # only the table knows its decimal mark
            return f"{replace(self, cells={column: grouped[1]}).number(column)!r}{grouped[2] or ''}"
        return text or None


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    line: int
    header: list[str]
    names: list[str | None]
    records: list[Record]

    def rank(self) -> tuple[bool, int, int, int]:
        """The real header ranks lowest: it is over the first row of numbers, as wide as that, and nearest to it."""
        line, cells = self.records[0] if self.records else (0, [])
        numbers = any(name and re.match(r"[+-]?[.,]?\d", cell) for name, cell in zip(self.names, cells, strict=False))
        return not numbers, line, abs(len(cells) - len(self.header)), -self.line


def read_rows(
    path: Path, required: Collection[str], optional: Collection[str], name_ignored: bool = False
) -> list[Row]:
    """The rows under the line that names every required column."""
    text = decoded(path)
    layouts = [layout for mark in DELIMITERS for layout in _layouts(path, text, mark, required, optional)]
    if not layouts:
        raise NoHeaderError(f"{path} has no header line that names {' and '.join(required)}: add one.")
    layout = min(layouts, key=_Layout.rank)
    _check_header(f"{path}, line {layout.line}", layout, optional)
    ignored = [heading for heading, name in zip(layout.header, layout.names, strict=True) if heading and not name]
    rows = list(_rows(path, layout))
    if not rows:
        raise ReplicateError(f"{path} has a header and no rows: add some.")
    if ignored and name_ignored:
        logger.warning("%s: ignoring the column%s %s.", path, "s" if ignored[1:] else "", ", ".join(map(repr, ignored)))
    return rows


def _layouts(
    path: Path, text: str, delimiter: str, required: Collection[str], optional: Collection[str]
) -> Iterator[_Layout]:
    """Each line that could be the header, if `delimiter` splits the rows."""
    records, units = list(records_of(text, delimiter, path)), dict(ECSV_UNIT.findall(text))
    for index, (line, cells) in enumerate(records):
        headers = [[f"{cell} [{units[cell]}]" if cell in units else cell for cell in cells]]
        if COMMENT.match(cells[0]) and (cells[0] != "#" or delimiter == " "):  # a lone # heads a column
            # numpy.savetxt writes the header as a comment, split however its user typed it.
            bare = re.sub(r"^[#%\s]+(\w+:\s*)?", "", delimiter.join(cells))
            headers = [[cell.strip() for cell in bare.split(delimiter)], re.split(r"[,;|\s]+", bare)]
        for header in map(partial(_before_comment, delimiter), headers):
            names = _names(header, (*required, *optional))
            if set(required) <= set(names):
                rows = (record for record in records[index + 1 :] if not COMMENT.match(record[1][0]))
                below = [(at, _without_comment(row, names, delimiter)) for at, row in rows]
                if len(below) > 1 and (headed := _with_units(header, names, below[0][1])):
                    yield _Layout(delimiter, line, headed, _names(headed, (*required, *optional)), below[1:])
                else:
                    yield _Layout(delimiter, line, header, names, below)


def _without_comment(cells: list[str], names: Sequence[str | None], delimiter: str) -> list[str]:
    """A # may also be part of a label, a note or a file's name."""
    for index, cell in enumerate(cells):
        if (mark := REMARK.search(cell)) is None:
            continue
        if index < len(names) and (delimiter != " " or not cell.startswith("#")):
            is_file = names[index] in _FILES and re.search(r"\.\w+(:.*)?$|^\S+$", cell)
            if names[index] in (None, "label") or is_file:
                continue
        elif index < len(names) and len(cells) == len(names) and names[index] in (None, "label", *_FILES):
            continue
        return [*cells[:index], cell[: mark.start()].strip()] if mark.start() else cells[:index]
    return cells


def _with_units(header: list[str], names: list[str | None], cells: list[str]) -> list[str] | None:
    """The headings with the units that the row under them gives, or None if that is a row like any other."""
    units = [re.sub(r"^[\[(]|[\])]$", "", cell) for cell in cells]
    units = ["" if unit.lower() in BLANK else unit for unit in units] + [""] * len(header)
    given = [(name, unit) for name, unit in zip(names, units, strict=False) if name and unit]
    if not all(unit == "Lc" or (name in _WITH_UNITS and unit[0].isalpha()) for name, unit in given):
        return None
    return [f"{heading} [{unit}]" if unit else heading for heading, unit in zip(header, units, strict=False)]


def _before_comment(delimiter: str, header: list[str]) -> list[str]:
    if delimiter == " " and "#" in header[1:]:
        return header[: header.index("#", 1)]
    last = next((index for index, cell in enumerate(header) if re.search(r"\s#\s", cell)), None)
    return header if last is None else [*header[:last], re.split(r"\s+#\s", header[last])[0]]


def _names(header: list[str], columns: Collection[str]) -> list[str | None]:
    """Of a length that is given both plainly and in Lc, the second is `<name>_over_lc`, if that is wanted."""
    found = [_column(cell, columns) if re.match(r"[^\d.]", cell) else (None, "") for cell in header]
    names = [f"{name}_over_lc" if unit == "Lc" and (name, "") in found else name for name, unit in found]
    return [name if name in columns else None for name in names]


def records_of(text: str, delimiter: str, path: Path) -> Iterator[Record]:
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +(?=\r|$)", "", text.replace("\t", " "))
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise ReplicateError(f"{path}, line {reader.line_num}: {error}: save the file as CSV.") from None


def _plain(heading: str) -> str:
    return re.sub(r"[\s_/#-]", "", unicodedata.normalize("NFKC", heading).lower())


def _column(heading: str, columns: Collection[str]) -> tuple[str | None, str]:
    """The column that a heading names, and the unit that it gives."""

    def named(text: str) -> str | None:
        spelling, is_error = re.subn("(?<=.)err(or)?$", "", _plain(text))
        name = next((name for name in columns if spelling in (_plain(name), *_ALIASES.get(name, ()))), None)
        name = f"{name}_err" if name and is_error else name
        return name if name in columns else None

    if (parts := _HEADING_UNIT.fullmatch(heading)) and (name := named(parts[1])) in _WITH_UNITS:
        return name, parts[2] or parts[3]
    if (parts := _IN_LC.fullmatch(heading)) and (name := named(parts[1])):
        return name, "Lc"
    return named(heading), ""


def _check_header(place: str, layout: _Layout, optional: Collection[str]) -> None:
    absent = [name for name in optional if name not in layout.names and not name.endswith("_over_lc")]
    for heading, name in zip(layout.header, layout.names, strict=True):
        if name and layout.names.count(name) > 1:
            raise ReplicateError(f"{place}: two columns are {name}: remove one.")
        if name or heading.lower() in _NO_TYPOS or _column(heading, list(filter(None, layout.names)))[0]:
            continue
        if (parts := _HEADING_UNIT.fullmatch(heading)) and (meant := _column(parts[1], absent)[0]):
            raise ReplicateError(
                f"{place}: the column {heading!r} has a unit: give {meant} as a pure number, or in Lc."
            )
        if heading.endswith("_pc") and heading.removesuffix("_pc") in layout.names:  # as in a sweep's results
            continue
        if close := get_close_matches(heading.lower(), absent, 1, cutoff=0.8):
            raise ReplicateError(f"{place}: is the column {heading!r} meant to be {close[0]}? Rename it.")


def as_inert(cell: Any) -> Any:
    """An apostrophe goes before text that a spreadsheet would evaluate. `Row.text` takes that off again."""
    is_formula = isinstance(cell, str) and re.match(r"\s*[-=+@]", cell) and not _NUMBERS.fullmatch(cell)
    return f"'{cell}" if is_formula else cell


def decimal_marks(records: list[Record]) -> set[str]:
    """The decimal marks of the numbers that leave no doubt."""
    unit = r"(?: ?[^\W\d_]+(?:/s)?| ?%)?"
    decimal = re.compile(rf"[+-]?(?:0|\d{{4,}}|\d+(?![.,]\d{{3}}{unit}$))([.,])\d+(?:[eE][+-]?\d+)?{unit}")
    grouped = re.compile(rf"[1-9]\d{{0,2}}([.,])\d{{3}}(?:(?:\1\d{{3}})+|(?:\1\d{{3}})*(?!\1)[.,]\d+){unit}")
    cells = [cell for _, cells in records for cell in cells]
    marks = {match[1] for cell in cells if (match := decimal.fullmatch(cell))}
    return marks | {",."[match[1] == ","] for cell in cells if (match := grouped.fullmatch(cell))}


def _rows(path: Path, layout: _Layout) -> Iterator[Row]:
    names, columns = layout.names, list(filter(None, layout.names))
    headed = zip(names, (_column(heading, columns)[1] for heading in layout.header), strict=True)
    units = {name: unit for name, unit in headed if name and unit}
    texts = {index for index, name in enumerate(names) if name in _NO_NUMBERS}
    marks = decimal_marks(
        [(0, [cell for n, cell in enumerate(cells) if n not in texts]) for _, cells in layout.records]
    )
    for line, cells in layout.records:
        if cells == layout.header or all(re.fullmatch(r"[-=:]{3,}|", cell) for cell in cells):
            continue  # the header again, or a rule under it
        row = Row(f"{path}, line {line}", {n: cell for n, cell in zip(names, cells, strict=False) if n}, marks, units)
        if any(cell.lower() in ("total", "sum") for cell in cells):
            logger.warning("%s: ignoring a row of totals.", row.place)
            continue
        if any(cells[len(names) :]):
            raise row.error(f"more cells than the header has: quote any that holds a {layout.delimiter!r}.")
        if layout.delimiter == " " and len(cells) < len(names):
            raise row.error(
                f"{len(cells)} cells under {len(names)} headings is ambiguous, as spaces do not show which are empty: "
                "write - in an empty cell, or split the file by commas."
            )
        yield row
