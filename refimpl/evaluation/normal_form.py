"""A request as plain JSON in the one spelling that golden files use, whatever it was written in."""

from collections.abc import Mapping
from typing import Any

from ..balls.exact import Number, json_integer, to_integer, to_number, to_numbers
from ..catalogue.state_forms import STATE_FIELDS
from ..infinite.heights import Phase
from ..model.model import Model
from ..model.spin_chain import Level, SpinChain
from ..model.state import State
from ..text.named_fields import read_fields
from .request import Request


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if isinstance(value, Model | State | SpinChain | Level | Phase):
        return value.to_json()
    return str(value) if isinstance(value, Number) else json_integer(value) if type(value) is int else value


def _described_state(description: Mapping[str, Any], state: State) -> dict[str, Any]:
    """Keeps `ground`, and the user's guess for the roots."""
    fields = read_fields(description, "a state", STATE_FIELDS)
    if "ground" in fields:
        return {"ground": to_integer(fields["ground"], "ground")}
    if "roots" not in fields:
        return state.to_json()
    optional: dict[str, Any] = {
        name: str(to_number(fields[name])) for name in ("kappa", "within") if name in fields
    }
    return {"roots": _plain(to_numbers(fields["roots"], "roots")), **state.omega.to_json(), **optional}


def plain_request(request: Request) -> dict[str, Any]:
    plain: dict[str, Any] = {"quantity": request.quantity.name, "digits": request.digits}
    for field in request.quantity.fields:
        given, value = request.given.get(field.name), request.described.values[field.name]
        if field.added_later and value == field.default:
            continue
        described = field.kind == "state" and isinstance(given, Mapping)
        plain[field.name] = _described_state(request.given[field.name], value) if described else _plain(value)
    return plain | {
        name: _plain(getattr(request, name)) for name in ("method", "max_seconds") if name in request.given
    }
