"""CSV as people and spreadsheets save it."""

import csv
import io
import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from ..errors import InvalidInput, unknown_name

_DELIMITERS = (",", ";", "\t", "|", " ")
_TITLE_ROWS = 50
_COMMENT = re.compile(r"#+(\s|$)")
_TOTAL = re.compile(r"(?i)(grand |sub-?)?(totals?|sum)\b.{0,30}")
_FORMULA_STARTS = ("=", "+", "-", "@", "'")
_field_limit_lock = threading.Lock()  # the csv module's limit on a cell is process-wide


@dataclass
class Row:
    line: int
    cells: dict[str, str]
    """By column, without the empty ones."""
    fault: str = ""
    """Why it cannot be used."""


@dataclass(frozen=True)
class Table:
    name: str
    header: list[str]
    """In lower case."""
    rows: list[Row]
    delimiter: str


def _rows(text: str, delimiter: str, name: str | Path) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        text = re.sub(r"\([^()\n]*\)", lambda pair: pair[0].replace(" ", ""), text)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                yield reader.line_num, [cell.strip() for cell in row]
    except csv.Error as error:
        raise InvalidInput(f"{name}, line {reader.line_num}: {error}") from None


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """Fortran prints (re,im) without quotes, and the delimiter cuts it in two."""
    joined: list[str] = []
    for cell in cells:
        if joined and joined[-1].startswith("(") and ")" not in joined[-1] and cell.endswith(")"):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined


def _column_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", cell.lstrip("#").strip().lower())


def read_table(text: str, name: str | Path, key: str, aliases: dict[str, str]) -> Table:
    """The table under the first row that has a column `key`. Titles above it and blank rows are skipped."""
    with _field_limit_lock:
        callers = csv.field_size_limit()
        try:
            csv.field_size_limit(max(callers, len(text)))
            return _first_table(text, name, key, aliases)
        finally:
            csv.field_size_limit(callers)


def _first_table(text: str, name: str | Path, key: str, aliases: dict[str, str]) -> Table:
    seen: list[str] = []
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter, name)
        for _, (line, cells) in zip(range(_TITLE_ROWS), rows):
            cells = cells[cells[0] == "#" :] if delimiter == " " else cells  # as numpy.savetxt writes it
            header = [aliases.get(column, column) for column in map(_column_name, cells)]
            seen += header[:100]
            if key in header and len(header) > 1:
                named = [column for column in header if column]
                if len(set(named)) < len(named):
                    raise InvalidInput(f"{name}, line {line}: two columns have the same name")
                return Table(str(name), header, list(_body(rows, header, cells, delimiter)), delimiter)
    for column in get_close_matches(key, [column for column in seen if len(column) < 30], n=1):
        raise unknown_name(f"column in {name}:", column, [key])
    raise InvalidInput(f"{name} is neither JSON nor a table with a header row that has the column {key!r}")


def _body(
    rows: Iterator[tuple[int, list[str]]], header: list[str], titles: list[str], delimiter: str
) -> Iterator[Row]:
    for line, cells in rows:
        if cells == titles or _COMMENT.match(cells[0]):  # files that were joined repeat the header
            continue
        cells = _rejoined(cells, delimiter)
        row = Row(line, {column: cell for column, cell in zip(header, cells) if cell and column})
        if any(cells[len(header) :]):
            row.fault = (
                f"{len(cells)} cells under {len(header)} columns. If the numbers have decimal commas, "
                "separate the cells with semicolons."
            )
        yield row


def as_text_cell(text: str) -> str:
    """Keeps a spreadsheet from reading a user's text as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def from_text_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].lstrip().startswith(_FORMULA_STARTS) else cell


def is_total(label: str) -> bool:
    """Whether it names the row that a spreadsheet's user adds under a table."""
    return bool(_TOTAL.fullmatch(label))
