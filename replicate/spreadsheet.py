"""Reading a CSV file as spreadsheets and editors really save it."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from replicate.errors import ReplicateError

_ALIASES = {
    "rg": ("rgoverlc", "rglc"),
    "eta": ("η",),
    "gamma": ("γ",),
    "particles": ("nparticles",),
    "lambda_par": ("λ∥", "λpar", "lambdaparallel"),
    "lambda_perp": ("λ⊥", "λperp", "lambdaperpendicular"),
    "label": ("source",),
}
_BLANK = ("", "-", "–", "—", "na", "n/a", "#n/a", "null", "none")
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
    decimal_comma: bool  # whether the file shows, elsewhere, that a comma is its decimal mark

    def error(self, message: str) -> ReplicateError:
        return ReplicateError(f"{self.place}: {message}")

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> float | None:
        """None for an empty cell. Reads 0,5 and 50% and 5/3."""
        text = re.sub(r"[\s']", "", self.text(column)).replace("−", "-")
        if text.lower() in _BLANK:
            return None
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) and not self.decimal_comma:
            raise self.error(f"{column} is {text!r}, which could be a decimal or thousands: leave out the comma.")
        top, slash, bottom = text.removesuffix("%").replace(",", ".").partition("/")
        try:
            return float(top) / (float(bottom) if slash else 1) / (100 if text.endswith("%") else 1)
        except (ValueError, ZeroDivisionError):
            raise self.error(f"{column} is {self.text(column)!r}: give a number.") from None

    def count(self, column: str) -> float | None:
        """Like `number`, for a whole number: 1,024 and 1.024 are then thousands."""
        text = self.text(column)
        if grouped := re.fullmatch(r"([1-9]\d{0,2}(?:([.,])\d{3})+)(?:(?!\2)[.,]0+)?", text):
            if re.fullmatch(r"\d{2,3}[.,]000", text):
                raise self.error(f"{column} is {text!r}, which could be a decimal or thousands: use digits only.")
            return float(re.sub("[.,]", "", grouped[1]))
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
    raise ReplicateError(f"{path} has no header line naming the columns {' and '.join(required)}: add one.")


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
        text = data.decode("cp1252", errors="replace")  # only labels can hold such characters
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
    decimal_comma = any(re.fullmatch(r"0,\d+|\d+,(\d{1,2}|\d{4,}|\d+[eE].+)", cell) for cell in every_cell)
    rows = []
    for line, cells in records:
        if cells[0].startswith("#") or [_column_name(cell, list(filter(None, names))) for cell in cells] == names:
            continue  # a comment, or the header again
        named = {name: cell for name, cell in zip(names, cells, strict=False) if name}
        row = Row(f"{path}, line {line}", named, decimal_comma)
        if any(cells[len(names) :]):
            raise row.error(f"more cells than the header has: quote any that holds a {delimiter!r}.")
        for column in required:
            if row.number(column) is None:
                raise row.error(f"{column} is empty: give a number, or remove the row.")
        rows.append(row)
    if not rows:
        raise ReplicateError(f"{path} has a header and no rows: add some.")
    return rows
