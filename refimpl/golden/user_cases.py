"""Golden cases from a user's requests."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from ..balls.containers import to_list
from ..errors import InvalidInput, RefimplError, quoted
from ..evaluation.answers import with_deadline
from ..evaluation.flags_and_rows import LABELS
from ..evaluation.normal_form import plain_request
from ..evaluation.request import read_request, timeout_of
from ..runtime.precision import one_turn
from .record import DIGITS, Case, choose_routes

_LABEL_LENGTH = 500


def split_labels(entry: object) -> tuple[dict[str, Any], Any]:
    """(id, catches and tags; the request). The request is beside them, or under `request` as in an export."""
    if not isinstance(entry, Mapping):
        return {}, entry
    names = {key: key.strip().lower() if isinstance(key, str) else key for key in entry}
    labels = {name: entry[key] for key, name in names.items() if name in LABELS and entry[key] is not None}
    rest = {key: entry[key] for key, name in names.items() if name not in LABELS}
    return labels, entry["request"] if "request" in entry and "quantity" not in names.values() else rest


def _label(value: object, what: str) -> str:
    text = (
        str(value).strip()
        if isinstance(value, str) or (isinstance(value, int) and value.bit_length() < 2000)
        else ""
    )
    if not 0 < len(text) <= _LABEL_LENGTH or not text.isprintable():
        raise InvalidInput(
            f"{what} must be one line of up to {_LABEL_LENGTH} characters, got {quoted(value)}"
        )
    return text


@one_turn
def _checked(fields: object, allow_single_route: bool) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The plain request and its routes."""
    request = read_request(fields)
    if "digits" not in request.given:
        request = read_request({**request.given, "digits": DIGITS})
    methods, plain = choose_routes(request), plain_request(request)
    if len(methods) < 2 and not allow_single_route:
        raise InvalidInput(
            f"only the method `{methods[0]}` is in reach, so no second route can confirm this case; "
            "allow a single route (--allow-single-route) to store it all the same"
        )
    if "±" in json.dumps(plain, ensure_ascii=False):
        raise InvalidInput("a golden case needs exact inputs, not balls")
    return plain, methods


def _case(entry: object, allow_single_route: bool) -> Case:
    labels, fields = split_labels(entry)
    deadline, fields = with_deadline(fields)
    plain, methods = deadline.run(_checked, fields, allow_single_route)
    digest = hashlib.sha256(json.dumps(plain).encode()).hexdigest()[:12]
    return Case(
        _label(labels.get("id", f"{plain['quantity']}/{digest}"), "an id"),
        plain,
        _label(labels.get("catches") or "not stated", "`catches`"),
        tuple(_label(tag, "a tag") for tag in to_list(labels.get("tags", ()), "`tags`")),
        methods,
        timeout_of(fields),
    )


def user_cases(requests: Any, allow_single_route: bool) -> list[Case]:
    """Checks them all before anything is computed."""
    cases: dict[str, Case] = {}
    for number, entry in enumerate(
        [requests] if isinstance(requests, Mapping | RefimplError) else requests, 1
    ):
        try:
            case = _case(entry, allow_single_route)
            if case.id in cases:
                raise InvalidInput(f"the id {quoted(case.id)} is used twice, or the request is repeated")
        except RefimplError as error:
            raise type(error)(f"request {number}: {error}") from None
        cases[case.id] = case
    if not cases:
        raise InvalidInput("there are no requests, so there is no set to write")
    return list(cases.values())
