"""From a request as the user gave it to its result, within its `timeout`."""

import logging
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import limits
from ..balls.containers import to_list
from ..balls.exact import to_number
from ..balls.result import Ball, map_leaves
from ..errors import InvalidInput, RefimplError, as_named
from ..model.model import Model
from ..model.spin_chain import SpinChain
from ..model.state import Omega, OmegaLabel, State
from ..runtime.deadline import Deadline
from ..runtime.precision import one_turn, working_precision
from .request import read_request, timeout_of

_EXTRAS_BITS = 64  # Tuning: the working precision for what an answer holds besides its value.


def _portable(value: object, depth: int = 0) -> Any:
    """The same request in types that pickle, which Arb balls do not."""
    limits.require_within("the nesting of the request", depth, limits.NESTING)
    if value is None or type(value) in (bool, int, float):  # a subclass of these might not pickle
        return value
    if isinstance(value, Model | State | Omega | OmegaLabel | SpinChain):
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, Mapping):
        return {str(key): _portable(item, depth + 1) for key, item in value.items()}
    try:
        return to_number(value)
    except InvalidInput:
        return [_portable(item, depth + 1) for item in to_list(value, "a field")]


def with_deadline(fields: object) -> tuple[Deadline, Any]:
    """The request's deadline, and the request in a form that can be given to it."""
    if isinstance(fields, RefimplError):  # stands for a request that could not be read from its file
        raise fields
    deadline = Deadline(timeout_of(fields))
    if not deadline.needs_a_helper:
        return deadline, fields
    try:
        return deadline, _portable(fields)
    except RefimplError:
        one_turn(read_request)(fields)  # this fails too, and its message names the field
        raise


@one_turn
def _result(fields: object) -> tuple[Any, str | None]:
    request = read_request(fields)
    value = request.evaluate()
    return request.inputs.result(value), request.inputs.state_meant


def result(fields: object) -> Any:
    """The request's value as Python callers get it: a Ball, nested tuples of them, or a Spectrum."""
    deadline, fields = with_deadline(fields)
    value, state_meant = deadline.run(_result, fields)
    if state_meant:
        # Not `warnings`, which many test suites turn into errors.
        logging.getLogger("refimpl").warning("refimpl: the level is degenerate; this is %s", state_meant)
    return value


@one_turn
def _answer(fields: object) -> dict[str, Any]:
    request = read_request(fields)
    method = request.choose_method()
    value = map_leaves(Ball.to_json, request.evaluate(method))
    with working_precision(_EXTRAS_BITS):
        return {"value": value, "method": method, **request.inputs.extras()}


def failure(error: Exception) -> dict[str, Any]:
    """The JSON answer that reports this error."""
    named = as_named(error)
    return {"error": {"kind": named.kind, "message": str(named)}}


def answer(fields: object) -> dict[str, Any]:
    """The JSON answer to one request; a failure of any kind is an answer too."""
    try:
        deadline, fields = with_deadline(fields)
        return deadline.run(_answer, fields)
    except Exception as error:
        return failure(error)
