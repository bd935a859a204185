"""A request as plain JSON in the one spelling that golden files use, whatever it was written in."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ..balls.exact import Number, json_integer, to_integer, to_number, to_numbers
from ..catalogue.state_forms import STATE_FIELDS
from ..infinite.heights import Phase
from ..model.model import Model
from ..model.spin_chain import Level, SpinChain
from ..model.state import State
from ..text.named_fields import read_fields
from .request import Request


def _plain(value: object) -> Any:
    """The value of a field as JSON."""
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if isinstance(value, Model | State | SpinChain | Level | Phase):
        return value.to_json()
    if isinstance(value, Number | Fraction):
        return str(value)
    if type(value) is int:  # and not a bool
        return json_integer(value)
    return value


def _described_state(description: Mapping[str, Any], state: State) -> dict[str, Any]:
    """The state as JSON, in the form that the user chose: by `ground`, or by a guess for the roots."""
    fields = read_fields(description, "a state", STATE_FIELDS)
    if "ground" in fields:
        return {"ground": to_integer(fields["ground"], "ground")}
    if "roots" not in fields:
        return state.to_json()
    plain = {"roots": _plain(to_numbers(fields["roots"], "roots")), **state.exact_omega.to_json()}
    for name in ("kappa", "within"):
        if name in fields:
            plain[name] = str(to_number(fields[name]))
    return plain


def plain_request(request: Request) -> dict[str, Any]:
    """The request as JSON, with its defaults written out. It has no `timeout`."""
    plain: dict[str, Any] = {"quantity": request.quantity.name, "digits": request.digits}
    for field in request.quantity.fields:
        value = request.described.values[field.name]
        if field.added_later and value == field.default:
            continue
        given = request.given.get(field.name)
        if field.kind == "state" and isinstance(given, Mapping):
            plain[field.name] = _described_state(given, value)
        else:
            plain[field.name] = _plain(value)
    if "method" in request.given:
        plain["method"] = request.method
    if "max_seconds" in request.given:
        plain["max_seconds"] = _plain(request.max_seconds)
    return plain
