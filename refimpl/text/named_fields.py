"""Names as users write them: the fields of an object, and a choice among options."""

from collections.abc import Collection, Mapping
from typing import Any

from ..errors import InvalidInput, quoted, unknown_name
from .numbers import with_plain_minus


def read_fields(
    value: object, what: str, known: Collection[str], required: Collection[str] = ()
) -> dict[str, Any]:
    """The fields under their proper names, whatever their letter case. A null counts as absent."""
    if not isinstance(value, Mapping):
        raise InvalidInput(f"{what} must be an object with fields {', '.join(known)}; got {quoted(value)}")
    proper_names = {name.lower(): name for name in known}
    fields: dict[str, Any] = {}
    for key, item in value.items():
        name = proper_names.get(key.strip().lower()) if isinstance(key, str) else None
        if name is None:
            raise unknown_name(f"field of {what}:", key, known)
        if name in fields:
            raise InvalidInput(f"{what} gives the field {name!r} twice")
        if item is not None:
            fields[name] = item
    missing = [name for name in required if name not in fields]
    if missing:
        raise InvalidInput(f"{what} needs the field {', '.join(map(repr, missing))}")
    return fields


def pick(value: object, what: str, options: Collection[str]) -> str:
    """The option that `value` names, whatever its letter case."""
    if isinstance(value, str):
        wanted = with_plain_minus(str(value)).strip().lower()
        for option in options:
            if option.lower() == wanted:
                return option
    raise unknown_name(what, value, options)
