"""Another program's results, from JSON or CSV."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from ..balls.exact import to_integer
from ..balls.result import leaves, map_leaves
from ..errors import InvalidInput, unknown_name
from ..text.csv_tables import Table, from_text_cell, is_total, read_table
from ..text.decimal_commas import replace_decimal_commas
from ..text.reading import looks_like_json, parse_json, read_text

_COLUMNS = ("id", "index", "re", "im", "value")
_ALIASES = {"case": "id", "case_id": "id", "real": "re", "imag": "im", "imaginary": "im", "result": "value"}


class _Object(dict[str, Any]):
    """A JSON object that remembers its repeated keys."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__((key.strip().lower(), value) for key, value in pairs)
        self.pairs = pairs


@dataclass
class Result:
    """What a file says about one id: a whole value, or entries by their index."""

    entries: dict[int | None, Any] = field(default_factory=dict)
    repeated: bool = False

    def shaped_like(self, expected: Any) -> Any:
        """Raises InvalidInput if the indices are not those of the expected value."""
        if list(self.entries) == [None]:
            return self.entries[None]
        count = len(list(leaves(expected)))
        if set(self.entries) != set(range(count)):
            raise InvalidInput(f"wrong shape: the rows should have each `index` from 0 to {count - 1}")
        values = (self.entries[index] for index in range(count))
        return map_leaves(lambda _: next(values), expected)


def read_results(name: str | Path) -> dict[str, Result]:
    text = read_text(name)
    if looks_like_json(text):
        rows = _from_json(parse_json(text, name, _Object), name)
    else:
        rows = _from_table(read_table(text, name, "id", _ALIASES))
    results: dict[str, Result] = defaultdict(Result)
    for case_id, index, value in rows:
        result = results[case_id.strip()]
        result.repeated |= index in result.entries
        result.entries[index] = value
    if not results:
        raise InvalidInput(f"{name} has no results")
    return dict(results)


def _from_json(data: Any, name: str | Path) -> Iterator[tuple[str, int | None, Any]]:
    if isinstance(data, _Object):
        yield from ((case_id, None, value) for case_id, value in data.pairs)
        return
    for number, entry in enumerate(data, 1):
        if not (isinstance(entry, _Object) and isinstance(entry.get("id"), str | int) and "value" in entry):
            raise InvalidInput(f'{name}: entry {number} should be {{"id": …, "value": …}}')
        yield str(entry["id"]), None, entry["value"]


def _from_table(table: Table) -> Iterator[tuple[str, int | None, Any]]:
    absent = [column for column in _COLUMNS if column not in table.header]
    for column in table.header:
        if column not in _COLUMNS and get_close_matches(column, absent, cutoff=0.75):
            raise unknown_name(f"column in {table.name}:", column, absent)
    if ("re" in absent) == ("value" in absent):
        raise InvalidInput(f"{table.name} needs either the columns `re` and `im`, or the column `value`")
    replace_decimal_commas(table, ["re", "im", "value"])
    for line in table.rows:
        row, where = line.cells, f"{table.name}, line {line.line}"
        if "id" not in row and is_total(next(iter(row.values()), "")):
            continue
        if line.fault or "id" not in row:
            raise InvalidInput(f"{where}: {line.fault or 'the id is empty'}")
        value: Any = [row.get("re", ""), "0" if "im" in absent else row.get("im", "")]
        if "re" in absent:
            cell = row.get("value", "")
            value = parse_json(cell, where) if cell.startswith("[") else cell
        index = to_integer(row["index"], f"{where}: the index") if "index" in row else None
        yield from_text_cell(row["id"]), index, value
