"""Inputs that are slightly wrong, as those of a floating-point code are, for estimating a condition."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from typing import Any, NamedTuple

from flint import acb, fmpq

from ..balls.exact import Number, to_number, to_numbers
from ..balls.magnitude import power_of_two
from ..bethe.eigenstate import Eigenstate
from .normal_form import plain_request
from .request import Request
from .root_costs import Cause

# Tuning: these enter the stored condition estimates, and no certified value.
STEP_BITS = 40
"""An input is changed by 2^-STEP_BITS of itself."""
_DIRECTIONS = [
    to_number(text) for text in ("1", "-3/5+4/5j", "-5/13-12/13j", "8/17-15/17j", "-1", "7/25+24/25j", "1j")
]
"""Exact, and of modulus 1. The entries of a list take them in turn, so that they do not move together."""

_CONTINUOUS_PARTS = ("tau", "s0", "xi", "parameters")
"""The fields of a model or a state that can be changed by a little."""


class Neighbour(NamedTuple):
    """A request with one field changed in its last bits."""

    fields: dict[str, Any]
    numbers_changed: int


def _nudged_number(number: Number, direction: Number) -> Number:
    return number + number * direction * Number(fmpq(1, 2**STEP_BITS))


def _nudged(value: object) -> Number | list[Number]:
    if isinstance(value, list):
        numbers = to_numbers(value, "a list")
        return [_nudged_number(number, direction) for number, direction in zip(numbers, cycle(_DIRECTIONS))]
    return _nudged_number(to_number(value), _DIRECTIONS[0])


def _count(value: object) -> int:
    return len(value) if isinstance(value, list) else 1


def neighbours(request: Request) -> Iterator[Neighbour]:
    """One for each number or list of numbers in the request, its model and its states."""
    plain = plain_request(request)
    plain.pop("method", None)
    for field in request.quantity.fields:
        value = plain.get(field.name, {})
        if field.kind in ("number", "numbers"):
            yield Neighbour(plain | {field.name: _nudged(value)}, _count(value))
        elif field.kind in ("model", "state"):
            parts = list(_CONTINUOUS_PARTS)
            if field.kind == "model" and not request.described.values[field.name].periods.L:
                parts.append("eta")  # in a cyclic model it is r/L, which has no last bits
            for part in parts:
                if part in value:
                    changed = value | {part: _nudged(value[part])}
                    yield Neighbour(plain | {field.name: changed}, _count(value[part]))


@dataclass(frozen=True, repr=False)
class _Rounded(Eigenstate):
    """Its roots are a little off shell: each v_j has moved by (|v_j| + 1)·2^-step_bits."""

    step_bits: int = 0

    def balls(self) -> list[acb]:
        moved = []
        for root, centre, direction in zip(super().balls(), self.centre, cycle(_DIRECTIONS)):
            step = direction.ball() * power_of_two(-self.step_bits)
            moved.append(root + (abs(centre.ball()) + 1) * step)
        return moved

    def __hash__(self) -> int:  # or `dataclass` would replace the inherited one
        return super().__hash__()


def disturbed(state: Eigenstate, cause: Cause, bits: int) -> Eigenstate:
    """The state with an error of this cause, of size 2^-bits."""
    if cause is Cause.SOLVING:
        # An error in solving the equations is a change of their twist, which keeps the state on shell.
        kappa = state.kappa + state.kappa * Number(fmpq(1, 2**bits))
        return Eigenstate(state.exact_omega, kappa, state.centre, state.depth)
    return _Rounded(state.exact_omega, state.kappa, state.centre, state.depth, step_bits=bits)
