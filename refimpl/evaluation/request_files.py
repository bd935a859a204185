"""Files of requests, in JSON or as a table. A request that cannot be read spares the others."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..balls.exact import to_number
from ..balls.result import leaves
from ..catalogue import CATALOGUE
from ..errors import InvalidInput, RefimplError, quoted
from ..runtime.progress import note
from ..text.csv_tables import Row, Table, from_text_cell, is_total, read_table
from ..text.decimal_commas import replace_decimal_commas
from ..text.reading import looks_like_json, parse_json, read_text, unique_keys
from .flags_and_rows import LABELS, request_from_flat
from .remark_columns import is_a_remark
from .request import find_quantity

_JSON_FIELD = re.compile(r'(?i)[^"]"quantity"\s*:')  # inside a cell of CSV, the quotes would be doubled
_STARTS_LIKE_A_NUMBER = re.compile(r"\W*[0-9]")
_DENOMINATORS = {"sites": 1, "digits": 1, "max_seconds": 1, "ground": 1, "omega": 1, "quantum_numbers": 2}
"""These fields take whole numbers (1), or halves too (2)."""
_REMARKS_SHOWN = 20  # tuning


def read_requests(name: str | Path) -> Any:
    """One request or a list of them, from JSON or from a table with a column `quantity`.

    The error of a request that cannot be read stands in its place.
    """
    text = read_text(name)
    if not text.strip():
        raise InvalidInput(f"{name} is empty")
    # JSON under a title should fail as JSON, and not as a table.
    if looks_like_json(text) or _JSON_FIELD.search(text):
        return parse_json(text, name, _object_or_error)
    return _table_of_requests(text, name)


def _object_or_error(pairs: list[tuple[str, Any]]) -> dict[str, Any] | RefimplError:
    """An error inside an object becomes the object's, and so in the end its request's."""
    try:
        fields = unique_keys(pairs)
    except InvalidInput as error:
        return error
    for item in leaves(list(fields.values())):
        if isinstance(item, RefimplError):
            return item
    return fields


def _table_of_requests(text: str, name: str | Path) -> list[dict[str, Any] | RefimplError]:
    table = read_table(text, name, key="quantity", aliases={})
    for row in table.rows:
        if _is_a_row_of_totals(row):
            row.cells = {}
    _drop_remarks(table, name)
    replace_decimal_commas(table, [column for column in table.header if column not in LABELS], _is_readable)
    rows = [row for row in table.rows if row.cells]
    if not rows:
        raise InvalidInput(f"{name} has a header and no requests")
    return [_row_or_error(row, name) for row in rows]


def _drop_remarks(table: Table, name: str | Path) -> None:
    """Takes the user's own columns out of each row, and says which they are."""
    remarks = set()
    for row in table.rows:
        quantity = from_text_cell(row.cells.get("quantity", ""))
        own = {column for column in row.cells if is_a_remark(column, quantity)}
        row.cells = {column: cell for column, cell in row.cells.items() if column not in own}
        remarks |= own
    if remarks:
        in_order = [column for column in table.header if column in remarks]
        shown = ", ".join(map(quoted, in_order[:_REMARKS_SHOWN]))
        note(f"{name}: these columns are ignored in the rows whose quantity has no such field: {shown}")


def _is_a_row_of_totals(row: Row) -> bool:
    first_cell = next(iter(row.cells.values()), "")
    names_a_quantity = row.cells.get("quantity", first_cell).lower() in CATALOGUE
    return is_total(first_cell) and not names_a_quantity


def _is_readable(row: Row, column: str, text: str) -> bool:
    """Whether every number in the text is one that its field can take."""
    try:
        request = request_from_flat({"quantity": row.cells.get("quantity", ""), column: from_text_cell(text)})
        fields = find_quantity(request).fields
        denominators = {field.name: 1 for field in fields if field.kind in ("integer", "integers", "sites")}
        denominators |= _DENOMINATORS
        for name, word in _named_words("", request):
            if _STARTS_LIKE_A_NUMBER.match(word):
                number = to_number(word)
                if name in denominators and (number.real * denominators[name]).q != 1:
                    return False
    except RefimplError:
        return False
    return True


def _named_words(name: str, value: object) -> Iterator[tuple[str, str]]:
    """Each piece of text in a request, after the name of the field that holds it."""
    if isinstance(value, dict):
        for inner_name, item in value.items():
            yield from _named_words(inner_name, item)
    elif isinstance(value, list):
        for item in value:
            yield from _named_words(name, item)
    elif isinstance(value, str):
        yield name, value


def _row_or_error(row: Row, name: str | Path) -> dict[str, Any] | RefimplError:
    try:
        if row.fault:
            raise InvalidInput(row.fault)
        if "quantity" not in row.cells:
            raise InvalidInput("the cell `quantity` is empty")
        return request_from_flat({column: from_text_cell(cell) for column, cell in row.cells.items()})
    except RefimplError as error:
        return type(error)(f"{name}, line {row.line}: {error}")
