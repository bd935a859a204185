"""An estimate of how many rounding errors a sound double-precision code may show. It is not a bound.

docs/oracle.md gives the definition. It is computed from canonical text, so it is reproducible.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle
from operator import sub
from typing import Any

import numpy as np
from flint import acb, arb, fmpq

from ..balls.exact import Number, to_number, to_numbers
from ..balls.magnitude import largest, power_of_two
from ..balls.result import leaves
from ..balls.rounding import round_ball, scientific_ball
from ..bethe.counting import CountingOnBalls
from ..bethe.eigenstate import Eigenstate, log2_sensitivity
from ..bethe.floating import FloatEquations
from ..bethe.real_states import RealState
from ..errors import RefimplError
from ..runtime.precision import working_precision
from . import canonical
from .normal_form import plain_request
from .request import Request, read_request

_DIGITS = 20
_STEP_BITS = 40
ROUNDINGS = 2.0**-45  # 256 units of roundoff
_LARGEST_MATRIX = 1024
_HOPELESS_ROOTS = 1e12
_WORTH_MEASURING = {"rounding": 1e6, "solving": 1e3}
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
        name, value = field.name, plain.get(field.name, {})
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


def _entries(request: Request, scale: int, digits: int = _DIGITS, method: str | None = None) -> list[acb]:
    method = method or replace(request, method=None).choose_method()
    _, text = canonical.settle(
        partial(request.evaluate, method), digits, lambda ball: canonical.decimal(ball, digits, scale)
    )
    with working_precision(4 * digits + 48):
        return [scientific_ball(entry).mid() for entry in leaves(text)]


def _root_bounds(state: Eigenstate) -> dict[str, float]:
    """At most what rounding the roots, and solving for them in doubles, cost."""
    if not state.n:
        return {"rounding": 0, "solving": 0}
    with working_precision(128), np.errstate(all="ignore"):
        v = np.array([complex(root) for root in state.balls()])
        if isinstance(state, RealState) and state.n > _LARGEST_MATRIX:
            roots = state.real_roots
            diagonal = np.array(list(map(float, CountingOnBalls(state.counting).diagonal(roots.enclosure))))
            rounding = 2 * (np.abs(v[: len(diagonal)]) + 1) @ diagonal
            return {
                "rounding": float(rounding),
                "solving": state.n / float(2 * roots.neighbourhood.least_slope),
            }
        jacobian = FloatEquations(state.model).at(v).jacobian
        try:
            solving = state.n * np.abs(np.linalg.inv(jacobian)).sum(1).max()
        except np.linalg.LinAlgError:
            solving = np.inf
        return {
            "rounding": float(((np.abs(v) + 1) * np.abs(jacobian).max(1)).sum()),
            "solving": float(solving),
        }


@dataclass(frozen=True, repr=False)
class _Rounded(Eigenstate):
    """Its roots are a little off shell, as those of a floating-point code are."""

    step_bits: int = 0

    def balls(self) -> list[acb]:
        moves = (direction.ball() * power_of_two(-self.step_bits) for direction in cycle(_DIRECTIONS))
        return [
            root + (abs(c.ball()) + 1) * move for root, c, move in zip(super().balls(), self.centre, moves)
        ]

    def __hash__(self) -> int:
        return super().__hash__()


def _disturbed(state: Eigenstate, cause: str, bits: int) -> Eigenstate:
    """An error in solving the equations is a change of their twist, which keeps the state on shell."""
    if cause == "solving":
        return Eigenstate(
            state.omega, state.kappa + state.kappa * Number(fmpq(1, 2**bits)), state.centre, state.depth
        )
    return _Rounded(state.omega, state.kappa, state.centre, state.depth, step_bits=bits)


def _inherited(request: Request, states: dict[str, Eigenstate], cause: str, scale: int) -> arb:
    """How much the value changes for a unit error of this cause, in each of n roots."""
    bits = _STEP_BITS + max(state.depth + log2_sensitivity(state) for state in states.values())
    values = request.inputs.values | {name: _disturbed(state, cause, bits) for name, state in states.items()}
    try:
        disturbed = replace(request, described=request.quantity(request.digits, values))
        before, after = (_entries(each, scale, _DIGITS + bits // 3) for each in (request, disturbed))
    except RefimplError:
        return arb.pos_inf()
    return largest(map(sub, before, after)) * power_of_two(bits) * max(state.n for state in states.values())


def estimate(request: Request, scale: int, *, measured: bool = True, method: str | None = None) -> Estimate:
    """Without `measured`, the roots are charged their bounds, as in sets that were stored that way."""
    value, changes = _entries(request, scale, method=method), []
    for neighbour, count in _neighbours(request):
        try:
            changes.append((_entries(read_request(neighbour), scale, method=method), count))
        except RefimplError:
            continue  # the change made the request undefined, as when it splits two equal twists
    states = {name: state for name, state in request.inputs.states.items() if isinstance(state, Eigenstate)}
    bounds = list(map(_root_bounds, states.values()))
    with working_precision(128):
        natural, quantity = arb(10) ** scale, request.quantity
        size = largest(value) if largest(value) > 0 else natural
        factor = (
            1 / size if quantity.is_logarithm else size.max(natural) / size if quantity.cancels else arb(1)
        )
        roots = sum(min(_HOPELESS_ROOTS, sum(bound.values())) for bound in bounds)
        condition = (1 + roots + request.inputs.own_condition()) * factor + quantity.is_logarithm
        causes = [
            cause for cause, most in _WORTH_MEASURING.items() if not all(b[cause] <= most for b in bounds)
        ]
        measured &= all(state.n <= _LARGEST_MATRIX for state in states.values())
        if measured and causes and quantity.has_no_determinant:
            inherited = sum(_inherited(request, states, cause, scale) for cause in causes) / size
            floor = sum(min(most, b[cause]) for cause, most in _WORTH_MEASURING.items() for b in bounds)
            condition = min(condition, 1 + floor + inherited)
        for moved, count in changes:
            condition += largest(map(sub, moved, value)) * 2**_STEP_BITS * arb(count).sqrt() / size
        return Estimate(_two_digits(condition), _two_digits(condition * size * ROUNDINGS))


def _two_digits(x: arb) -> str:
    return round_ball(acb(x.mid()), 0).to_json()["re"]
