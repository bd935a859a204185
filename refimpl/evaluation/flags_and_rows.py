"""Requests written flat, as command-line flags or the columns of a table."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from ..balls.exact import to_number
from ..balls.result import leaves
from ..catalogue import CATALOGUE
from ..catalogue.state_forms import STATE_FIELDS
from ..errors import InvalidInput, RefimplError, quoted
from ..model.model import MODEL_FIELDS
from ..model.spin_chain import CHAIN_FIELDS, LEVEL_FIELDS
from ..runtime.progress import note
from ..text.csv_tables import Row, from_text_cell, is_total, read_table
from ..text.decimal_commas import replace_decimal_commas
from ..text.reading import looks_like_json, parse_json, read_text, unique_keys
from .request import GENERAL_FIELDS, find_quantity

LABELS = ("id", "catches", "tags")
"""What a request may carry to become a golden case."""

INNER_FIELDS = {"model": MODEL_FIELDS, "spin_chain": CHAIN_FIELDS}
"""What may be written as if it were the request's own."""
LIST_KINDS = ("numbers", "integers", "texts")
_DENOMINATORS = {"sites": 1, "digits": 1, "max_seconds": 1, "ground": 1, "omega": 1, "quantum_numbers": 2}
"""These fields take whole numbers (1), or halves too (2)."""
_ITEM = re.compile(r"\([^()]*\)|[^\s,]+")


def _items(text: str) -> Any:
    """Entries separated by spaces or commas; a pair (re,im) stays whole."""
    if looks_like_json(text):
        return parse_json(text, quoted(text))
    bare = re.sub(r"\([^()]*\)", "x", text).strip()
    has_two_separators = re.search(r"[0-9],[0-9]", bare) and re.search(r"[^,\s]\s+[^,\s]", bare)
    has_a_leading_zero = re.search(r"[0-9],0[0-9]", bare)  # as in 0,05 or 1,024
    if has_two_separators or has_a_leading_zero:
        raise InvalidInput(
            f"the commas in {quoted(text)} are ambiguous: use decimal points, and one separator"
        )
    return _ITEM.findall(text)


def _assignments(text: str) -> Any:
    """`roots=0.1j,0.2 omega=1` as an object."""
    if looks_like_json(text):
        return parse_json(text, quoted(text))
    before, *parts = re.split(r"(?<![A-Za-z0-9_])([A-Za-z][A-Za-z0-9_]{0,30}) ?=", text)
    names = [name.lower() for name in parts[::2]]
    if before.strip() or not parts or len(set(names)) < len(names):
        raise InvalidInput(
            f"write {quoted(text)} as name=value pairs, like ground=0 or roots=0.1j,0.2 omega=1"
        )
    return {name: _nested_value(name, value.strip(" ,;")) for name, value in zip(names, parts[1::2])}


def _nested_value(name: str, text: str) -> Any:
    if name in ("xi", "roots", "parameters", "quantum_numbers"):
        return _items(text)
    return _assignments(text) if name == "eta" and ("=" in text or text.lstrip().startswith("{")) else text


def request_from_flat(flat: Mapping[str, str]) -> dict[str, Any]:
    """A name is a field of the request, else of its model; `model.sites` or `bra.ground` says which."""
    kinds = {field.name: field.kind for field in find_quantity(flat).fields}
    request: dict[str, Any] = {}
    for name, text in flat.items():
        outer, _, inner = name.partition(".")
        if not inner and name not in kinds and name in INNER_FIELDS.get(first := next(iter(kinds)), ()):
            outer, inner = first, name
        kind = kinds.get(outer)
        if not isinstance(request.get(outer, {}), dict) or (
            outer in request and inner in ("", *request[outer])
        ):
            raise InvalidInput(f"{quoted(name)} is given twice")
        if inner:
            request.setdefault(outer, {})[inner] = _nested_value(inner, text)
        elif kind in ("state", "level", "phase", *INNER_FIELDS):
            request[name] = _assignments(text)
        elif kind in LIST_KINDS or name == "tags" or (kind == "sites" and len(_ITEM.findall(text)) > 1):
            request[name] = _items(text)
        else:
            request[name] = text
    return request


def _object_or_error(pairs: list[tuple[str, Any]]) -> dict[str, Any] | RefimplError:
    """An error inside an object becomes the object's, and so in the end its request's."""
    try:
        fields = unique_keys(pairs)
    except InvalidInput as error:
        return error
    return next((item for item in leaves(list(fields.values())) if isinstance(item, RefimplError)), fields)


def _remark_columns(header: list[str]) -> list[str]:
    """Those that are no field and look like none: a misspelt field must not be dropped in silence."""
    known = {
        *LABELS,
        *GENERAL_FIELDS,
        *MODEL_FIELDS,
        *CHAIN_FIELDS,
        *STATE_FIELDS,
        *LEVEL_FIELDS,
        "precision",
        "l",
        "r",
        "r1",
        "r2",
    }
    known |= {field.name for quantity in CATALOGUE.values() for field in quantity.fields}
    return [c for c in header if c and "." not in c and not get_close_matches(c[:50], known, 1, 0.75)]


def _named_words(name: str, value: Any) -> Iterator[tuple[str, str]]:
    """Each piece of text in a request, with the name of the field that holds it."""
    if isinstance(value, dict):
        for inner_name, item in value.items():
            yield from _named_words(inner_name, item)
    elif isinstance(value, list):
        for item in value:
            yield from _named_words(name, item)
    elif isinstance(value, str):
        yield name, value


def _is_readable(row: Row, column: str, text: str) -> bool:
    """Whether every number in the text is one that its field can take."""
    try:
        request = request_from_flat({"quantity": row.cells.get("quantity", ""), column: from_text_cell(text)})
        fields = find_quantity(request).fields
        denominators = {field.name: 1 for field in fields if field.kind in ("integer", "integers", "sites")}
        denominators |= _DENOMINATORS
        for name, word in _named_words("", request):
            if re.match(r"\W*[0-9]", word):
                number = to_number(word)
                if name in denominators and (number.real * denominators[name]).q != 1:
                    return False
    except RefimplError:
        return False
    return True


def _row_or_error(row: Row, name: str | Path) -> dict[str, Any] | RefimplError:
    try:
        if row.fault:
            raise InvalidInput(row.fault)
        if "quantity" not in row.cells:
            raise InvalidInput("the cell `quantity` is empty")
        return request_from_flat({column: from_text_cell(cell) for column, cell in row.cells.items()})
    except RefimplError as error:
        return type(error)(f"{name}, line {row.line}: {error}")


def read_requests(name: str | Path) -> Any:
    """One request or a list of them, from JSON or from a table with a column `quantity`.

    The error of a request that cannot be read stands in its place, and spares the others.
    """
    text = read_text(name)
    if not text.strip():
        raise InvalidInput(f"{name} is empty")
    if looks_like_json(text) or re.search(
        r'(?i)[^"]"quantity"\s*:', text
    ):  # JSON under a title fails as JSON
        return parse_json(text, name, _object_or_error)
    table = read_table(text, name, "quantity", {})
    if remarks := _remark_columns(table.header):
        note(f"{name}: these columns are not fields, and are ignored: {', '.join(map(quoted, remarks[:20]))}")
    for row in table.rows:
        label = next(iter(row.cells.values()), "")
        if is_total(label) and row.cells.get("quantity", label).lower() not in CATALOGUE:
            row.cells = {}
        row.cells = {column: cell for column, cell in row.cells.items() if column not in remarks}
    replace_decimal_commas(table, [column for column in table.header if column not in LABELS], _is_readable)
    if not (rows := [row for row in table.rows if row.cells]):
        raise InvalidInput(f"{name} has a header and no requests")
    return [_row_or_error(row, name) for row in rows]
