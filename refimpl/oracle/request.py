"""A request: read, checked, priced, and evaluated."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from threading import TIMEOUT_MAX
from typing import Any

from flint import fmpq

from .. import limits
from ..balls.exact import all_exact, to_integer, to_named_number
from ..balls.loop import to_digits
from ..errors import InvalidInput, LimitExceeded, RefimplError, quoted, unknown_name
from ..fields import read_fields
from ..lattice.state import State
from .catalogue import CATALOGUE, costs
from .catalogue.declaration import REQUIRED, Inputs, Quantity
from .catalogue.fields import pick
from .states import settled

DEFAULT_DIGITS = 30
GENERAL_FIELDS = ("quantity", "digits", "method", "max_seconds", "timeout")


@dataclass(frozen=True)
class Request:
    quantity: Quantity
    described: Inputs
    """The inputs, with eigenstates not yet certified."""
    method: str | None
    max_seconds: int
    given: Mapping[str, Any]
    """The fields as the user wrote them, under their proper names."""

    @cached_property
    def inputs(self) -> Inputs:
        fields = vars(self.described)
        return Inputs(**{k: settled(v) if isinstance(v, State) else v for k, v in fields.items()})

    @property
    def is_exact(self) -> bool:
        return all_exact(tuple(vars(self.inputs).values()))

    @property
    def digits(self) -> int:
        return int(self.described.digits)

    def seconds(self, name: str) -> float:
        """The estimated cost of a method. Raises if it does not apply."""
        method = self.quantity.methods[name]
        return costs.seconds(method.operations(self.described), self.digits) + method.fixed_seconds(
            self.described
        )

    def choose_method(self) -> str:
        methods = self.quantity.methods
        if self.method and (cost := self.seconds(self.method)) <= self.max_seconds:
            return self.method
        prices, failures = {}, []
        for name in (name for name, method in methods.items() if not method.for_checking):
            try:
                prices[name] = self.seconds(name)
            except RefimplError as error:
                failures.append(error)
        best = min(prices, key=prices.__getitem__, default=None)
        in_reach = best is not None and prices[best] <= self.max_seconds
        if not self.method:
            if best is None:
                raise failures[0]
            if in_reach:
                return best
            cost = prices[best]
        advice = "ask for a smaller size or fewer digits"
        if best and in_reach:
            advice = f"use the method `{best}` (about {_duration(prices[best])})"
        raise LimitExceeded(
            f"{self.quantity.name} by `{self.method or best}` would take about {_duration(cost)}, past the "
            f"limit of {self.max_seconds} seconds; {advice}, or raise `max_seconds`"
        )

    def evaluate(self, method: str | None = None, digits: int | None = None) -> Any:
        """A Ball, or nested tuples of them."""
        quantity = self.quantity
        chosen, scale = quantity.methods[method or self.choose_method()], quantity.scale
        inputs = self.inputs
        return to_digits(
            lambda: chosen.compute(inputs),
            digits or self.digits,
            exact_inputs=self.is_exact,
            scale=(lambda: scale(inputs)) if scale else None,
            extra_bits=quantity.extra_bits(inputs),
            singular=chosen.singular,
        )


def _duration(seconds: float) -> str:
    for unit, length in (("years", 3.15e7), ("days", 86400.0), ("hours", 3600.0), ("minutes", 60.0)):
        if seconds >= 2 * length:
            return (
                f"{seconds / length:.2g} {unit}"
                if seconds >= 1e3 * length
                else f"{seconds / length:.0f} {unit}"
            )
    return f"{seconds:.0f} seconds" if seconds >= 2 else "a second"


def find_quantity(value: object) -> Quantity:
    if not isinstance(value, Mapping):
        raise InvalidInput(f"a request must be an object with a `quantity`, got {quoted(value)}")
    name = value.get("quantity")
    if isinstance(name, str) and name in CATALOGUE:
        return CATALOGUE[name]
    for key, name in value.items():
        if isinstance(key, str) and key.strip().lower() == "quantity":
            return CATALOGUE[pick(name, "quantity", CATALOGUE)]
    every_field = {*GENERAL_FIELDS, *(field.name for q in CATALOGUE.values() for field in q.fields)}
    for key in value:
        if key not in every_field:
            raise unknown_name("field of a request:", key, sorted(every_field))
    raise InvalidInput(f"a request needs the field 'quantity': one of {', '.join(CATALOGUE)}")


def read_request(value: object) -> Request:
    quantity = find_quantity(value)
    if isinstance(value, Mapping) and "eta" in value and quantity.fields[0].name == "model":
        raise InvalidInput("`eta` and the model's other fields belong inside `model`")
    given = read_fields(
        value,
        f"a {quantity.name} request",
        (*GENERAL_FIELDS, *(field.name for field in quantity.fields)),
        required=[field.name for field in quantity.fields if field.default is REQUIRED],
    )
    inputs = Inputs(digits=_positive(given.get("digits", DEFAULT_DIGITS), "digits"))
    limits.require_within("`digits`", inputs.digits, limits.DIGITS)
    method = (
        pick(given["method"], f"method of {quantity.name}:", quantity.methods) if "method" in given else None
    )
    for field in quantity.fields:
        setattr(inputs, field.name, field.read(given.get(field.name, field.default), inputs))
    quantity.check(inputs)
    timeout_of(given)
    max_seconds = _positive(given.get("max_seconds", limits.SECONDS), "max_seconds")
    return Request(quantity, inputs, method, max_seconds, given)


def _positive(value: object, name: str) -> int:
    whole = to_integer(value, name)
    if whole < 1:
        raise InvalidInput(f"`{name}` must be at least 1")
    return whole


def timeout_of(fields: object) -> float | None:
    """In seconds. It is read before the rest, which may itself take time."""
    for name, value in fields.items() if isinstance(fields, Mapping) else ():
        if isinstance(name, str) and name.strip().lower() == "timeout" and value is not None:
            seconds = to_named_number(value, "timeout")
            if not (seconds.is_real and seconds.real > 0):
                raise InvalidInput(f"`timeout` must be a positive number of seconds, got {quoted(value)}")
            return float(min(seconds.real, fmpq(int(TIMEOUT_MAX))))
    return None
