"""Another program's results, from JSON or CSV. Numbers stay as they were written; entries.py reads them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

from ..balls.exact import to_integer
from ..balls.result import leaves, map_leaves
from ..errors import InvalidInput, unknown_name
from ..text.csv_tables import Table, from_text_cell, is_total, read_table
from ..text.decimal_commas import replace_decimal_commas
from ..text.reading import looks_like_json, parse_json, read_text
from .entries import CertifiedValue

_COLUMNS = ("id", "index", "re", "im", "value")
_ALIASES = {"case": "id", "case_id": "id", "real": "re", "imag": "im", "imaginary": "im", "result": "value"}
_MISSPELT = 0.75  # Tuning: a column this similar to an absent one is an error, and any other is ignored.


@dataclass
class Result:
    """What a file says about one id."""

    entries: dict[int | None, object] = field(default_factory=dict)
    """By their index in reading order. What came without an index is the whole value, under None."""
    repeated: bool = False
    """Whether the file gave the value, or one of its entries, twice."""

    def shaped_like(self, expected: CertifiedValue) -> object:
        """The value, with indexed entries nested as those of `expected`. Raises if the indices differ."""
        if list(self.entries) == [None]:
            return self.entries[None]
        count = len(list(leaves(expected)))
        if set(self.entries) != set(range(count)):
            raise InvalidInput(f"wrong shape: the rows should have each `index` from 0 to {count - 1}")
        in_reading_order = (self.entries[index] for index in range(count))
        return map_leaves(lambda _: next(in_reading_order), expected)


class _Row(NamedTuple):
    case_id: str
    entry_index: int | None
    value: object


class _Object(dict[str, object]):
    """A JSON object with its keys in lower case. `pairs` has them as written, repeated ones included."""

    def __init__(self, pairs: list[tuple[str, object]]) -> None:
        super().__init__((key.strip().lower(), value) for key, value in pairs)
        self.pairs = pairs


def read_results(name: str | Path) -> dict[str, Result]:
    """The results in a file, by id. Raises if there are none."""
    text = read_text(name)
    if looks_like_json(text):
        rows = _from_json(parse_json(text, name, _Object), name)
    else:
        rows = _from_table(read_table(text, name, "id", _ALIASES))
    results: dict[str, Result] = defaultdict(Result)
    for row in rows:
        result = results[row.case_id.strip()]
        if row.entry_index in result.entries:
            result.repeated = True
        result.entries[row.entry_index] = row.value
    if not results:
        raise InvalidInput(f"{name} has no results")
    return dict(results)


def _from_json(data: Any, name: str | Path) -> Iterator[_Row]:
    """The rows of {id: value, …} or of [{"id": …, "value": …}, …]."""
    if isinstance(data, _Object):
        for case_id, value in data.pairs:
            yield _Row(case_id, None, value)
        return
    for number, entry in enumerate(data, 1):
        if not (isinstance(entry, _Object) and isinstance(entry.get("id"), str | int) and "value" in entry):
            raise InvalidInput(f'{name}: entry {number} should be {{"id": …, "value": …}}')
        yield _Row(str(entry["id"]), None, entry["value"])


def _from_table(table: Table) -> Iterator[_Row]:
    _require_usable_columns(table)
    replace_decimal_commas(table, ["re", "im", "value"])
    for row in table.rows:
        cells = row.cells
        where = f"{table.name}, line {row.line}"
        first_cell = next(iter(cells.values()), "")
        if "id" not in cells and is_total(first_cell):
            continue
        if row.fault:
            raise InvalidInput(f"{where}: {row.fault}")
        if "id" not in cells:
            raise InvalidInput(f"{where}: the id is empty")
        value = _value_in(cells, table, where)
        index = to_integer(cells["index"], f"{where}: the index") if "index" in cells else None
        yield _Row(from_text_cell(cells["id"]), index, value)


def _require_usable_columns(table: Table) -> None:
    absent = [column for column in _COLUMNS if column not in table.header]
    for column in table.header:
        if column not in _COLUMNS and get_close_matches(column, absent, cutoff=_MISSPELT):
            raise unknown_name(f"column in {table.name}:", column, absent)
    has_parts = "re" in table.header
    has_value = "value" in table.header
    if has_parts == has_value:
        raise InvalidInput(f"{table.name} needs either the columns `re` and `im`, or the column `value`")


def _value_in(cells: dict[str, str], table: Table, where: str) -> object:
    """[re, im], or what the cell `value` holds. An empty cell stays empty, and later fails its case."""
    if "re" in table.header:
        imag = cells.get("im", "") if "im" in table.header else "0"
        return [cells.get("re", ""), imag]
    cell = cells.get("value", "")
    return parse_json(cell, where) if cell.startswith("[") else cell
