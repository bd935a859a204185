"""CSV as people and spreadsheets save it."""

import csv
import io
import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..errors import InvalidInput, unknown_name

_DELIMITERS = (",", ";", "\t", "|", " ")
_TITLE_ROWS = 50  # Tuning: the header must be among this many rows.
# Tuning: which cells are searched for a misspelt key. They affect only the hint in an error.
_HINT_COLUMNS = 100
_HINT_LENGTH = 30

_PAIR = re.compile(r"\([^()\n]*\)")
_COMMENT = re.compile(r"#+(\s|$)")
_TOTAL = re.compile(r"(?i)(grand |sub-?)?(totals?|sum)\b.{0,30}")
_FORMULA_STARTS = ("=", "+", "-", "@", "'")
_field_limit_lock = threading.Lock()  # the csv module's limit on a cell is process-wide


@dataclass
class Row:
    line: int
    cells: dict[str, str]
    """By column, without the empty ones."""
    fault: str | None = None
    """Why it cannot be used, if it cannot."""


@dataclass(frozen=True)
class Table:
    name: str
    header: list[str]
    """In lower case."""
    rows: list[Row]
    delimiter: str


class _Line(NamedTuple):
    number: int
    cells: list[str]


def _lines(text: str, delimiter: str, name: str | Path) -> Iterator[_Line]:
    """The rows that are not blank, cut at this delimiter."""
    if delimiter == " ":  # the spaces in (re, im) separate no cells
        text = _PAIR.sub(lambda pair: pair.group().replace(" ", ""), text)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield _Line(reader.line_num, cells)
    except csv.Error as error:
        raise InvalidInput(f"{name}, line {reader.line_num}: {error}") from None


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """The cells with each pair whole. Fortran prints (re,im) without quotes, so the delimiter cuts it."""
    joined: list[str] = []
    for cell in cells:
        follows_an_open_pair = bool(joined) and joined[-1].startswith("(") and ")" not in joined[-1]
        if follows_an_open_pair and cell.endswith(")"):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined


def _column_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", cell.lstrip("#").strip().lower())


def read_table(text: str, name: str | Path, key: str, aliases: dict[str, str]) -> Table:
    """The table under the first row that has a column `key`. Titles above it and blank rows are skipped."""
    with _field_limit_lock:
        callers_limit = csv.field_size_limit()
        try:
            csv.field_size_limit(max(callers_limit, len(text)))
            return _first_table(text, name, key, aliases)
        finally:
            csv.field_size_limit(callers_limit)


def _first_table(text: str, name: str | Path, key: str, aliases: dict[str, str]) -> Table:
    """The table that the first delimiter to give a header finds."""
    seen: list[str] = []
    for delimiter in _DELIMITERS:
        lines = _lines(text, delimiter, name)
        for line in islice(lines, _TITLE_ROWS):
            titles = line.cells
            if delimiter == " " and titles[0] == "#":  # numpy.savetxt writes its header as a comment
                titles = titles[1:]
            header = [aliases.get(column, column) for column in map(_column_name, titles)]
            seen += header[:_HINT_COLUMNS]
            if key in header and len(header) > 1:
                named = [column for column in header if column]
                if len(set(named)) < len(named):
                    raise InvalidInput(f"{name}, line {line.number}: two columns have the same name")
                return Table(str(name), header, list(_body(lines, header, titles, delimiter)), delimiter)
    nearest = get_close_matches(key, [column for column in seen if len(column) < _HINT_LENGTH], n=1)
    if nearest:
        raise unknown_name(f"column in {name}:", nearest[0], [key])
    raise InvalidInput(f"{name} is neither JSON nor a table with a header row that has the column {key!r}")


def _body(lines: Iterator[_Line], header: list[str], titles: list[str], delimiter: str) -> Iterator[Row]:
    """The rows under the header. `titles` is the header as the file spells it."""
    for line in lines:
        if line.cells == titles or _COMMENT.match(line.cells[0]):  # files that were joined repeat the header
            continue
        cells = _rejoined(line.cells, delimiter)
        row = Row(line.number, {column: cell for column, cell in zip(header, cells) if cell and column})
        if any(cells[len(header) :]):
            row.fault = (
                f"{len(cells)} cells under {len(header)} columns. If the numbers have decimal commas, "
                "separate the cells with semicolons."
            )
        yield row


def _looks_like_a_formula(text: str) -> bool:
    return text.lstrip().startswith(_FORMULA_STARTS)


def as_text_cell(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would read it as a formula."""
    return f"'{text}" if _looks_like_a_formula(text) else text


def from_text_cell(cell: str) -> str:
    """The text that `as_text_cell` made this cell from."""
    if cell.startswith("'") and _looks_like_a_formula(cell[1:]):
        return cell[1:]
    return cell


def is_total(label: str) -> bool:
    """Whether it names the row that a spreadsheet's user adds under a table."""
    return bool(_TOTAL.fullmatch(label))
