"""An estimate of how many rounding errors a sound double-precision code may show. It is not a bound.

docs/oracle.md gives the definition. It is computed from canonical text, so it is reproducible.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import acb, arb, fmpq

from ..balls.exact import Number, to_number, to_numbers
from ..balls.magnitude import largest
from ..balls.result import leaves
from ..balls.rounding import round_ball, scientific_ball
from ..bethe.eigenstate import Eigenstate
from ..bethe.floating import FloatEquations
from ..errors import RefimplError
from ..runtime.precision import working_precision
from . import canonical
from .normal_form import plain_request
from .request import Request, read_request

_DIGITS = 20
_STEP_BITS = 40
ROUNDINGS = 2.0**-45  # 256 units of roundoff
_HOPELESS_ROOTS = 1e12
_DIRECTIONS = [
    to_number(text) for text in ("1", "-3/5+4/5j", "-5/13-12/13j", "8/17-15/17j", "-1", "7/25+24/25j", "1j")
]


@dataclass(frozen=True)
class Estimate:
    condition: str
    tolerance: str
    """Absolute, for each entry of the value."""


def _nudged(value: Any) -> Any:
    def nudge(number: Number, index: int) -> Number:
        return number + number * _DIRECTIONS[index % len(_DIRECTIONS)] * Number(fmpq(1, 2**_STEP_BITS))

    if isinstance(value, list):
        return [nudge(number, index) for index, number in enumerate(to_numbers(value, "a list"))]
    return nudge(to_number(value), 0)


def _neighbours(request: Request) -> Iterator[tuple[dict[str, Any], int]]:
    """The request with one field changed in its last bits, and how many numbers that field holds."""
    plain = plain_request(request)
    plain.pop("method", None)
    for field in request.quantity.fields:
        name, value = field.name, plain[field.name]
        if field.kind in ("number", "numbers"):
            yield plain | {name: _nudged(value)}, len(value) if field.kind == "numbers" else 1
        elif field.kind in ("model", "state"):
            inner = ["tau", "s0", "xi", "parameters"] + ["eta"] * (
                field.kind == "model" and not request.described.values[name].periods.L
            )
            for key in (key for key in inner if key in value):
                yield (
                    plain | {name: value | {key: _nudged(value[key])}},
                    len(value[key]) if key in ("xi", "parameters") else 1,
                )


def _entries(request: Request, scale: int) -> list[acb]:
    method = read_request(plain_request(request) | {"method": None}).choose_method()
    _, text = canonical.settle(
        lambda digits: request.evaluate(method, digits),
        _DIGITS,
        lambda ball: canonical.decimal(ball, _DIGITS, scale),
    )
    with working_precision(128):
        return [scientific_ball(entry).mid() for entry in leaves(text)]


def _root_condition(state: Eigenstate) -> float:
    """What rounding the roots, or solving for them in doubles, costs."""
    if not state.n:
        return 0
    with working_precision(128), np.errstate(all="ignore"):
        v = np.array([complex(root) for root in state.balls()])
        jacobian = FloatEquations(state.model).at(v).jacobian
        try:
            solving = state.n * np.abs(np.linalg.inv(jacobian)).sum(1).max()
        except np.linalg.LinAlgError:
            solving = np.inf
        total = float(((np.abs(v) + 1) * np.abs(jacobian).max(1)).sum() + solving)
    return total if total < _HOPELESS_ROOTS else _HOPELESS_ROOTS


def estimate(request: Request, scale: int) -> Estimate:
    value, changes = _entries(request, scale), []
    for neighbour, count in _neighbours(request):
        try:
            changes.append((_entries(read_request(neighbour), scale), count))
        except RefimplError:
            continue  # the change made the request undefined, as when it splits two equal twists
    roots = sum(
        _root_condition(state) for state in request.inputs.states.values() if isinstance(state, Eigenstate)
    )
    with working_precision(128):
        natural = arb(10) ** scale
        size = largest(value) if largest(value) > 0 else natural
        condition = arb(1 + roots) * (size.max(natural) / size if request.quantity.cancels else 1)
        for moved, count in changes:
            condition += (
                largest(a - b for a, b in zip(moved, value)) * 2**_STEP_BITS * arb(count).sqrt() / size
            )
        return Estimate(_two_digits(condition), _two_digits(condition * size * ROUNDINGS))


def _two_digits(x: arb) -> str:
    return round_ball(acb(x.mid()), 0).to_json()["re"]
