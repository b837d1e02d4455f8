"""Reading a CSV file as spreadsheets and editors really save it."""

import codecs
import csv
import io
import logging
import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from replicate.errors import ReplicateError

_log = logging.getLogger(__name__)

_ALIASES = {
    "rg": ("rgoverlc", "rglc"),
    "eta": ("η",),
    "gamma": ("γ",),
    "particles": ("nparticles",),
    "lambda_par": ("λ∥", "λpar", "lambdaparallel"),
    "lambda_perp": ("λ⊥", "λperp", "lambdaperpendicular"),
    "label": ("source",),
}
_BLANK = ("", "-", "–", "—", "na", "n/a", "null", "none")
_COMMENT = re.compile(r"#(?![\w/]+[!?]$|N/A$|NV$|#+$)")  # but not a spreadsheet's error, such as #DIV/0!
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass(frozen=True)
class Row:
    place: str  # the file and line, for errors
    cells: dict[str, str]
    decimal_marks: set[str]  # those that the file's unambiguous numbers use

    def error(self, message: str) -> ReplicateError:
        return ReplicateError(f"{self.place}: {message}")

    def text(self, column: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", self.cells.get(column, "")).split())

    def number(self, column: str) -> float | None:
        """None for an empty cell. Reads 0,5 and 50% and 5/3."""
        text = re.sub(r"[\s']", "", self.text(column)).replace("−", "-")
        if text.lower() in _BLANK:
            return None
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) and self.decimal_marks != {","}:
            raise self.error(f"{column} is {text!r}, which could be a decimal or thousands: leave out the comma.")
        if both_marks := re.fullmatch(r"\d{1,3}([.,])\d{3}(\1\d{3})*(?!\1)[.,]\d+", text):
            text = text.replace(both_marks[1], "")
        top, slash, bottom = text.removesuffix("%").replace(",", ".").partition("/")
        try:
            return float(top) / (float(bottom) if slash else 1) / (100 if text.endswith("%") else 1)
        except (ValueError, ZeroDivisionError):
            raise self.error(f"{column} is {self.text(column)!r}: give a number.") from None

    def count(self, column: str) -> float | None:
        """Like `number`, for a whole number: 1,024 and 1.024 are then thousands."""
        text = self.text(column)
        if grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*", text):
            if re.fullmatch(r"\d{2,3}[.,]000", text) and self.decimal_marks != {".", ","} - {grouped[1]}:
                raise self.error(f"{column} is {text!r}, which could be a decimal or thousands: use digits only.")
            return float(text.replace(grouped[1], ""))
        return self.number(column)


def read_rows(path: Path, required: Collection[str], optional: Collection[str]) -> list[Row]:
    """The rows under the first line that names every required column. Other columns are ignored."""
    text = _decoded(path)
    for delimiter in ",;\t| ":
        records = _records(text, delimiter, path)
        for line, header in records:
            names = [_column_name(cell, (*required, *optional)) for cell in header]
            if set(required) <= set(names):
                _check_header(f"{path}, line {line}", header, names, optional)
                return _rows(path, names, list(records), required, delimiter)
    raise ReplicateError(f"{path} has no header line that names {' and '.join(required)}: add one.")


def _decoded(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ReplicateError(f"Cannot read {path} ({error.strerror}): check the path.") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ReplicateError(f"{path} is a workbook: save it as CSV.")
    encoding = next((name for mark, name in _BOMS.items() if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
        _log.warning("%s is not UTF-8, and was read as Windows-1252. If labels look wrong, save it as UTF-8.", path)
    return re.sub("[\ufeff\u200b\x00\x1a]", "", text)


def _records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise ReplicateError(f"{path}, line {reader.line_num}: {error}: save the file as CSV.") from None


def _plain(heading: str) -> str:
    heading = re.sub(r"[(\[]\s*l_?c\s*[)\]]$", "", unicodedata.normalize("NFKC", heading).lower())
    return re.sub(r"[\s_/#-]", "", heading)


def _column_name(heading: str, columns: Collection[str]) -> str | None:
    return next((name for name in columns if _plain(heading) in (_plain(name), *_ALIASES.get(name, ()))), None)


def _check_header(place: str, header: list[str], names: list[str | None], optional: Collection[str]) -> None:
    absent = [name for name in optional if name not in names]
    for heading, name in zip(header, names, strict=True):
        if name and names.count(name) > 1:
            raise ReplicateError(f"{place}: two columns are {name}: remove one.")
        if not name and (close := get_close_matches(heading.lower(), absent, 1, cutoff=0.8)):
            raise ReplicateError(f"{place}: is the column {heading!r} meant to be {close[0]}? Rename it.")


def _rows(
    path: Path,
    names: list[str | None],
    records: list[tuple[int, list[str]]],
    required: Collection[str],
    delimiter: str,
) -> list[Row]:
    every_cell = [cell for _, cells in records for cell in cells]
    plain_decimal = re.compile(r"(?:0|\d+(?![.,]\d{3}$))([.,])\d+(?:[eE][+-]?\d+)?")
    decimal_marks = {match[1] for cell in every_cell if (match := plain_decimal.fullmatch(cell))}
    rows = []
    for line, cells in records:
        if _COMMENT.match(cells[0]) or [_column_name(cell, list(filter(None, names))) for cell in cells] == names:
            continue  # a comment, or the header again
        named = {name: cell for name, cell in zip(names, cells, strict=False) if name}
        row = Row(f"{path}, line {line}", named, decimal_marks)
        if any(cells[len(names) :]):
            raise row.error(f"more cells than the header has: quote any that holds a {delimiter!r}.")
        for column in required:
            if row.number(column) is None:
                raise row.error(f"{column} is empty: give a number, or remove the row.")
        rows.append(row)
    if not rows:
        raise ReplicateError(f"{path} has a header and no rows: add some.")
    return rows
