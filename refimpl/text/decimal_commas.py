"""What a comma between digits means in a table that has another delimiter.

It is a decimal comma, or it separates the entries of a list. A cell that can be read both ways follows the
rest of its table, and is refused if that shows both habits or neither.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ..errors import quoted
from .csv_tables import Row, Table
from .numbers import with_plain_minus

_BETWEEN_DIGITS = re.compile(r"(?<=[0-9]),(?=[0-9])")
_JSON = re.compile(r"([\[{](?:.*[\]}]|.*))", re.DOTALL)  # taking an unclosed one whole keeps it linear
_PAIR_OR_DECIMAL = re.compile(r"\([^().,;ij]*+,[^().;ij]*+\)", re.IGNORECASE)  # (1,5): 1 + 5i, or 1.5?
_WHOLE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},000")  # 8,000
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,234 or 1.234

IsReadable: TypeAlias = Callable[[Row, str, str], bool]
"""Whether, in this row, this column could hold this text if its commas are not decimal ones."""


@dataclass(frozen=True, eq=False)
class _Cell:
    row: Row
    column: str
    text: str

    @property
    def outside_json(self) -> str:
        """The text without its part in brackets or braces, where commas and points are JSON's."""
        return _JSON.sub(" ", self.text)

    @property
    def with_points(self) -> str:
        """The text with its decimal commas as points, and so with (re;im) as (re,im)."""
        if "." in self.outside_json:
            return self.text
        parts = _JSON.split(self.text)
        for index in range(0, len(parts), 2):  # the parts between these are the JSON
            parts[index] = _BETWEEN_DIGITS.sub(".", parts[index]).replace(";", ",")
        return "".join(parts)


def replace_decimal_commas(
    table: Table, columns: Sequence[str], is_readable: IsReadable | None = None
) -> None:
    """Rewrite the decimal commas of these columns as points. A row that stays ambiguous gets a fault.

    Without `is_readable`, no cell is taken for a list.
    """
    if table.delimiter == ",":
        return
    cells = [_Cell(row, key, row.cells[key]) for row in table.rows for key in columns if key in row.cells]

    # How can each cell be read? A pair has a comma under either habit, so it is no evidence.
    evidence = [cell for cell in cells if not cell.text.startswith("(")]
    with_commas = [cell for cell in evidence if _BETWEEN_DIGITS.search(cell.outside_json)]
    if is_readable is None:
        as_lists = set()
        as_decimals = set(with_commas)
    else:
        as_lists = {cell for cell in with_commas if is_readable(cell.row, cell.column, cell.text)}
        as_decimals = {
            cell
            for cell in with_commas
            if cell.with_points != cell.text and is_readable(cell.row, cell.column, cell.with_points)
        }
    only_as_lists = as_lists - as_decimals
    only_as_decimals = as_decimals - as_lists
    either_way = as_lists & as_decimals
    neither_way = set(with_commas) - as_lists - as_decimals

    # Which habits does the table show? Alone, 8,000 is as likely to be eight thousand.
    has_decimal_commas = any(not _WHOLE_THOUSANDS.fullmatch(cell.text) for cell in only_as_decimals)
    has_points = any("." in cell.outside_json for cell in evidence)
    has_other_habits = has_points or bool(only_as_lists)
    shows_one_habit = has_decimal_commas != has_other_habits

    for cell in cells:
        if cell in only_as_lists:
            continue
        if cell in neither_way:
            continue  # its error should quote it as it was written
        if cell in either_way and not shows_one_habit:
            cell.row.fault = (
                f"a comma in {quoted(cell.text)} is ambiguous: separate the entries of a list by spaces, "
                "or write a decimal point"
            )
        elif has_decimal_commas:
            _convert(cell, has_points)


def _convert(cell: _Cell, table_has_points: bool) -> None:
    """Give the cell decimal points, or its row a fault if the commas could still mean something else."""
    may_be_a_pair = _PAIR_OR_DECIMAL.search(cell.outside_json)
    may_have_thousands = table_has_points and _GROUPED.fullmatch(with_plain_minus(cell.text))
    if may_be_a_pair or may_have_thousands:
        cell.row.fault = (
            f"{quoted(cell.text)} is ambiguous in a file with decimal commas; "
            "use one decimal sign throughout, no thousands separators, and (re;im) for pairs"
        )
    else:
        cell.row.cells[cell.column] = cell.with_points
