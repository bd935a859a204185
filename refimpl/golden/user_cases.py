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
from .record import DIGITS, NOT_STATED, Case, choose_routes
from .record_types import RequestFields

_LABEL_LENGTH = 500
_INTEGER_LABEL_BITS = 2000  # a longer integer is too long a label anyway, and Python may refuse to print it
_DIGEST_LENGTH = 12


def user_cases(requests: Any, allow_single_route: bool) -> list[Case]:
    """The cases of one request or of a list of them. All are checked before anything is computed."""
    if isinstance(requests, Mapping | RefimplError):
        requests = [requests]
    cases: dict[str, Case] = {}
    for number, entry in enumerate(requests, 1):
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


def split_labels(entry: object) -> tuple[dict[str, Any], Any]:
    """Those of `id`, `catches` and `tags` that the entry has, and its request.

    The request's fields are beside the labels, or under `request` as in an export.
    """
    if not isinstance(entry, Mapping):
        return {}, entry
    labels = {}
    fields = {}
    for key, value in entry.items():
        name = _normalised(key)
        if name not in LABELS:
            fields[key] = value
        elif value is not None:
            labels[name] = value
    names_a_quantity = any(_normalised(key) == "quantity" for key in fields)
    if "request" in fields and not names_a_quantity:
        return labels, fields["request"]
    return labels, fields


def _normalised(key: Any) -> Any:
    return key.strip().lower() if isinstance(key, str) else key


def _case(entry: object, allow_single_route: bool) -> Case:
    labels, fields = split_labels(entry)
    deadline, fields = with_deadline(fields)
    request, methods = deadline.run(_plain_request_and_routes, fields, allow_single_route)
    digest = hashlib.sha256(json.dumps(request).encode()).hexdigest()[:_DIGEST_LENGTH]
    default_id = f"{request['quantity']}/{digest}"
    return Case(
        id=_label(labels.get("id", default_id), "an id"),
        request=request,
        catches=_label(labels.get("catches") or NOT_STATED, "`catches`"),
        tags=tuple(_label(tag, "a tag") for tag in to_list(labels.get("tags", ()), "`tags`")),
        methods=methods,
        timeout=timeout_of(fields),
    )


@one_turn
def _plain_request_and_routes(
    fields: object, allow_single_route: bool
) -> tuple[RequestFields, tuple[str, ...]]:
    """Raises for a request that cannot be a golden case."""
    request = read_request(fields)
    if "digits" not in request.given:
        request = read_request({**request.given, "digits": DIGITS})
    methods = choose_routes(request)
    plain = plain_request(request)
    if len(methods) < 2 and not allow_single_route:
        raise InvalidInput(
            f"only the method `{methods[0]}` is in reach, so no second route can confirm this case; "
            "allow a single route (--allow-single-route) to store it all the same"
        )
    if "±" in json.dumps(plain, ensure_ascii=False):  # as a number with a radius is written
        raise InvalidInput("a golden case needs exact inputs, not balls")
    return plain, methods


def _label(value: object, what: str) -> str:
    """A text or an integer as one printable line. Raises for anything else."""
    is_short_integer = isinstance(value, int) and value.bit_length() < _INTEGER_LABEL_BITS
    if isinstance(value, str) or is_short_integer:
        text = str(value).strip()
        if 0 < len(text) <= _LABEL_LENGTH and text.isprintable():
            return text
    raise InvalidInput(f"{what} must be one line of up to {_LABEL_LENGTH} characters, got {quoted(value)}")
