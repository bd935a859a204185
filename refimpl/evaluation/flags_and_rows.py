"""Requests written flat, as command-line flags or the columns of a table."""

import re
from collections.abc import Mapping
from typing import Any

from ..catalogue.declaration import Quantity
from ..errors import InvalidInput, quoted
from ..model.model import MODEL_FIELDS
from ..model.spin_chain import CHAIN_FIELDS
from ..text.reading import looks_like_json, parse_json
from .request import find_quantity

LABELS = ("id", "catches", "tags")
"""What a request may carry to become a golden case."""

INNER_FIELDS = {"model": MODEL_FIELDS, "spin_chain": CHAIN_FIELDS}
"""What may be written as if it were the request's own."""
LIST_KINDS = ("numbers", "integers", "texts")
_OBJECT_KINDS = ("state", "level", "phase", *INNER_FIELDS)
_INNER_LISTS = ("xi", "roots", "parameters", "quantum_numbers")

_PAIR = re.compile(r"\([^()]*\)")
_ITEM = re.compile(rf"{_PAIR.pattern}|[^\s,]+")
_NAME_AND_EQUALS = re.compile(r"(?<![A-Za-z0-9_])([A-Za-z][A-Za-z0-9_]{0,30}) ?=")


def _items(text: str) -> Any:
    """The list of the entries that spaces or commas separate; a pair (re,im) stays whole."""
    if looks_like_json(text):
        return parse_json(text, quoted(text))
    without_pairs = _PAIR.sub("x", text).strip()
    has_a_comma_between_digits = re.search(r"[0-9],[0-9]", without_pairs)
    has_a_space_between_entries = re.search(r"[^,\s]\s+[^,\s]", without_pairs)
    has_a_leading_zero = re.search(r"[0-9],0[0-9]", without_pairs)  # as in 0,05 or 1,024
    if (has_a_comma_between_digits and has_a_space_between_entries) or has_a_leading_zero:
        raise InvalidInput(
            f"the commas in {quoted(text)} are ambiguous: use decimal points, and one separator"
        )
    return _ITEM.findall(text)


def _assignments(text: str) -> Any:
    """`roots=0.1j,0.2 omega=1` as an object."""
    if looks_like_json(text):
        return parse_json(text, quoted(text))
    before, *names_and_values = _NAME_AND_EQUALS.split(text)
    names = [name.lower() for name in names_and_values[0::2]]
    values = [value.strip(" ,;") for value in names_and_values[1::2]]
    if before.strip() or not names or len(set(names)) < len(names):
        raise InvalidInput(
            f"write {quoted(text)} as name=value pairs, like ground=0 or roots=0.1j,0.2 omega=1"
        )
    return {name: _inner_value(name, value) for name, value in zip(names, values)}


def _inner_value(name: str, text: str) -> Any:
    """The value of a field inside a model, a state or the like: a list, an object, or the text itself."""
    if name in _INNER_LISTS:
        return _items(text)
    if name == "eta" and ("=" in text or text.lstrip().startswith("{")):
        return _assignments(text)
    return text


def _outer_value(name: str, kind: str | None, text: str) -> Any:
    """The value of a field of the request itself. `kind` is None if the quantity does not declare it."""
    if kind in _OBJECT_KINDS:
        return _assignments(text)
    if kind in LIST_KINDS or name == "tags":
        return _items(text)
    if kind == "sites" and len(_ITEM.findall(text)) > 1:  # a single site stays a number
        return _items(text)
    return text


def _is_given(request: dict[str, Any], outer: str, inner: str) -> bool:
    """Whether the request has a value for `outer.inner` already, or for `outer` if `inner` is empty."""
    if outer not in request:
        return False
    if inner and isinstance(request[outer], dict):
        return inner in request[outer]
    return True


def has_short_sz(quantity: type[Quantity]) -> bool:
    """Whether `sz` may stand for `state.sz`."""
    return any(field.name == "state" and field.kind == "level" for field in quantity.fields)


def request_from_flat(flat: Mapping[str, str]) -> dict[str, Any]:
    """The nested request that these names and texts stand for.

    A name is a field of the request, else of its model; `model.sites` or `bra.ground` says which.
    For a level of a spin chain, `sz` is short for `state.sz`.
    """
    quantity = find_quantity(flat)
    if "sz" in flat and has_short_sz(quantity):
        if any(name.partition(".")[0] == "state" for name in flat):
            raise InvalidInput("`sz` is short for `state` sz=m, so give only one of `sz` and `state`")
        flat = {"state.sz" if name == "sz" else name: text for name, text in flat.items()}
    kinds = {field.name: field.kind for field in quantity.fields}
    first_field = next(iter(kinds))  # the model or the spin chain, if there is one
    request: dict[str, Any] = {}
    for name, text in flat.items():
        outer, _, inner = name.partition(".")
        if not inner and name not in kinds and name in INNER_FIELDS.get(first_field, ()):
            outer = first_field
            inner = name
        if _is_given(request, outer, inner):
            raise InvalidInput(f"{quoted(name)} is given twice")
        if inner:
            request.setdefault(outer, {})[inner] = _inner_value(inner, text)
        else:
            request[name] = _outer_value(name, kinds.get(outer), text)
    return request
