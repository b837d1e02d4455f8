"""A table of numbers whose headings are not known in advance."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from replicate.errors import ReplicateError, logger
from replicate.reading.numbers import tidied
from replicate.reading.spreadsheet import BLANK, COMMENT, DELIMITERS, ECSV_UNIT, REMARK, Record, records_of
from replicate.reading.text import decoded

_CONVENTION = re.compile(r"(?i)d(?:\^?3|³) ?k|cycles|compensated|\bHz|k ?/ ?\(?2 ?(?:pi|π)")
_NUMBER = re.compile(r"[-+−]?(?:[.,]?\d[\d.,]*(?<!,)(?:[eEdD][-+−]?\d+| ?[x×*] ?10\S+|[\^/]-?\d+)?|inf)")
_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3})")
_WORD = re.compile(r"(?:\[[^\]]*\]|\([^)]*\)|[^\s,;|])+(?: +[\[(][^\])]*[\])](?![^\s,;|]))?")
_NUMBERED = re.compile(r"^(?:\[\d+\] ?[=:]?|\(\d+\) ?[=:]?|\d+[:.=](?!\d)) ?")  # as in Athena's [1]=k
_UNIT = re.compile(r"(?i)[\[(].*|.*(?:/|-1|⁻¹|hz).*|-?")


class Columns(NamedTuple):
    headings: list[str]  # each with its unit in brackets, if it has one. Empty text where there is no header.
    records: list[Record]
    loose: bool = False  # whether the last heading is all the rest of a line, which may be a sentence


def read_columns(path: Path, names_a_column: Callable[[str], object]) -> Columns:
    """The header is the nearest line above the numbers in which `names_a_column` knows a heading."""
    text = decoded(path)
    tables = {mark: _numeric(list(records_of(text, mark, path))) for mark in DELIMITERS}
    delimiter = max(tables, key=lambda mark: _fit(tables[mark]))
    if not (records := tables[delimiter]):
        raise ReplicateError(f"{path} has no rows of two numbers or more: give a table, with one row to a line.")
    width = Counter(len(cells) for _, cells in records).most_common(1)[0][0]
    lines = re.split(r"\r\n?|\n", text)[: records[0][0] - 1]
    above = [(number, line) for number, line in enumerate(lines, 1) if re.search(r"\w", line)]
    splits = [(number, cells) for number, line in above[::-1] for cells in _splits(line, delimiter, width)]
    known = [(number, cells) for number, cells in splits if any(map(names_a_column, cells))]
    halves = [(number, cells) for number, line in above[::-1] if width == 2 and (cells := _halves(line))]
    loose = [] if known else [(number, cells) for number, cells in halves if names_a_column(cells[0])]
    header_line, headings = next(iter(known + loose + splits), (records[0][0], [""] * width))
    units = [dict(ECSV_UNIT.findall(text)).get(heading, "") for heading in headings]
    for number, line in (pair for pair in above if pair[0] > header_line):
        fitting = [cells for at, cells in splits + halves if at == number and any(map(_UNIT.fullmatch, cells))]
        fitting = [cells for cells in fitting if not _numbers_and_words([cell for cell in cells if cell != "1"])[0]]
        if fitting and not any(units):
            units = [re.sub(r"^[\[(]([^\[(]*)[\])]$|^-$", r"\1", cell) for cell in fitting[0]] + units
        elif not COMMENT.match(line.strip().split(delimiter)[0]):
            raise ReplicateError(f"{path}, line {number}: {line.strip()!r} is no row of numbers: mend or remove it.")
    for number, line in (pair for pair in above if pair[0] != header_line and _CONVENTION.search(pair[1])):
        if not any(unit and unit in line for unit in units):
            logger.warning(
                "%s, line %d says %r, but only the headings decide how it is read.", path, number, line.strip()
            )
    for number, cells in records:
        if any(cells[len(headings) :]) or (delimiter == " " and len(cells) < width):
            raise ReplicateError(f"{path}, line {number} has {len(cells)} cells, and other rows {width}: mend it.")
    units = ["" if f"[{unit}]" in heading else unit for heading, unit in zip(headings, units, strict=False)]
    with_units = [f"{heading} [{unit}]" if unit else heading for heading, unit in zip(headings, units, strict=False)]
    return Columns(with_units, [(number, cells) for number, cells in records if cells != headings], bool(loose))


def _numeric(records: list[Record]) -> list[Record]:
    """The records start at the first row of numbers. A title may hold numbers too, but has more words."""
    rows = [(line, _without_remark(cells)) for line, cells in records if not COMMENT.match(cells[0])]
    counts = [_numbers_and_words(cells) for _, cells in rows]
    if not (usual := Counter(words for numbers, words in counts if numbers > 1).most_common(1)):
        return []
    return rows[next(row for row, (numbers, words) in enumerate(counts) if numbers and words <= usual[0][0]) :]


def _without_remark(cells: list[str]) -> list[str]:
    for index, cell in enumerate(cells):
        if remark := REMARK.search(cell):
            return [*cells[:index], cell[: remark.start()].strip()] if remark.start() else cells[:index]
    return cells


def _numbers_and_words(cells: list[str]) -> tuple[int, int]:
    filled = [cell for cell in cells if cell.lower() not in BLANK]
    numbers = sum(
        bool(_NUMBER.fullmatch(cell if cell.isascii() else _THOUSANDS.sub("", tidied(cell)))) for cell in filled
    )
    return numbers, len(filled) - numbers


def _fit(records: list[Record]) -> tuple[bool, int]:
    return bool(records), sum(numbers - words for numbers, words in (_numbers_and_words(row) for _, row in records))


def _uncommented(line: str) -> str:
    return re.sub(r"^[#%!\s]+(?:[a-zA-Z]+:\s+)?(?![,;])", "", line.rstrip())


def _splits(line: str, delimiter: str, width: int) -> Iterator[list[str]]:
    """Each way to split a line into a cell for every column. numpy.savetxt writes a header however it was typed."""
    bare = _uncommented(line) if line.strip()[0] in "#%!" else line
    ways = [
        next(records_of(bare, mark, Path()), (0, []))[1] for mark in dict.fromkeys(delimiter.strip(" ") + DELIMITERS)
    ]
    for way, cells in enumerate([*ways, re.split(r"\s{2,}", bare.strip()), _WORD.findall(bare)]):
        whole = all(cell.count("[") == cell.count("]") and cell.count("(") == cell.count(")") for cell in cells)
        if whole and (len(cells) == width or (len(cells) > width and not way and delimiter != " ")):
            yield [_NUMBERED.sub("", cell) for cell in cells]


def _halves(line: str) -> list[str]:
    first = _WORD.match(bare := _uncommented(line))
    return [first[0], bare[first.end() :].strip(" \t,;|")] if first else []
