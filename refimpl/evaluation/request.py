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
from ..catalogue import CATALOGUE
from ..catalogue.declaration import REQUIRED, Quantity
from ..catalogue.state_forms import settled
from ..errors import InvalidInput, LimitExceeded, RefimplError, quoted, unknown_name
from ..runtime import memory
from ..runtime.precision import precision_at_most
from ..text.named_fields import pick, read_fields
from .pricing import Price, price

DEFAULT_DIGITS = 30
GENERAL_FIELDS = ("quantity", "digits", "method", "max_seconds", "timeout")


@dataclass(frozen=True)
class Request:
    described: Quantity
    """The inputs, with eigenstates not yet certified."""
    method: str | None
    max_seconds: int
    given: Mapping[str, Any]
    """The fields as the user wrote them, under their proper names."""

    @property
    def quantity(self) -> type[Quantity]:
        return type(self.described)

    @cached_property
    def inputs(self) -> Quantity:
        certified = {name: settled(state) for name, state in self.described.states.items()}
        return self.quantity(self.digits, self.described.values | certified)

    @property
    def is_exact(self) -> bool:
        return all_exact(tuple(self.inputs.values.values()))

    @property
    def digits(self) -> int:
        return self.described.digits

    @cached_property
    def _prices(self) -> dict[str, Price]:
        return {}

    def price(self, name: str) -> Price:
        """Raises if the method does not apply."""
        if name not in self._prices:
            self._prices[name] = price(self.described, self.quantity.methods[name])
        return self._prices[name]

    def seconds(self, name: str) -> float:
        return self.price(name).seconds

    def _is_in_reach(self, name: str) -> bool:
        return self.seconds(name) <= self.max_seconds and memory.fits(self.price(name).memory)

    def choose_method(self) -> str:
        if self.method and self._is_in_reach(self.method):
            return self.method
        prices, failures = {}, []
        for name in (name for name, method in self.quantity.methods.items() if not method.for_checking):
            try:
                prices[name] = self.seconds(name)
            except RefimplError as error:
                failures.append(error)
        ranked = sorted(prices, key=prices.__getitem__)
        best = next(filter(self._is_in_reach, ranked), None)
        if not self.method:
            if best:
                return best
            if not ranked:
                raise failures[0]
        advice = "ask for a smaller size or fewer digits"
        if best:
            advice = f"use the method `{best}` (about {_duration(prices[best])})"
        raise self._refusal(self.method or ranked[0], advice)

    def _refusal(self, name: str, advice: str) -> LimitExceeded:
        what, cost = f"{self.quantity.name} by `{name}`", self.price(name)
        if cost.seconds <= self.max_seconds:
            return memory.shortage(what, cost.memory, advice)
        return LimitExceeded(
            f"{what} would take about {_duration(cost.seconds)}, past the limit of "
            f"{quoted(self.max_seconds)} seconds; {advice}, or raise `max_seconds`"
        )

    def evaluate(self, method: str | None = None, digits: int | None = None) -> Any:
        """A Ball, or nested tuples of them."""
        quantity, name, digits = self.quantity, method or self.choose_method(), digits or self.digits
        chosen, cost = quantity.methods[name], self.price(name)
        if not memory.fits(cost.memory):
            raise memory.shortage(f"{quantity.name} by `{name}`", cost.memory)
        with precision_at_most(cost.ceiling(self.max_seconds) + 128 * max(0, digits - self.digits)):
            inputs = self.inputs
            return to_digits(
                chosen.plan(inputs).compute,
                digits,
                exact_inputs=self.is_exact,
                scale=inputs.scale,
                extra_bits=inputs.extra_bits(),
                zero_depth=inputs.zero_depth(),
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


def find_quantity(value: object) -> type[Quantity]:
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
    if isinstance(value, Mapping) and "jx" in value and quantity.fields[0].name == "spin_chain":
        raise InvalidInput("`jx`, `jy`, `jz` and `sites` belong inside `spin_chain`")
    given = read_fields(
        value,
        f"a {quantity.name} request",
        (*GENERAL_FIELDS, *(field.name for field in quantity.fields)),
        required=[field.name for field in quantity.fields if field.default is REQUIRED],
    )
    digits = _positive(given.get("digits", DEFAULT_DIGITS), "digits")
    limits.require_within("`digits`", digits, limits.DIGITS)
    method = (
        pick(given["method"], f"method of {quantity.name}:", quantity.methods) if "method" in given else None
    )
    values: dict[str, Any] = {}
    for field in quantity.fields:
        first = values.get(quantity.fields[0].name)
        values[field.name] = field.read(given.get(field.name, field.default), field.name, first)
    inputs = quantity(digits, values)
    inputs.check()
    timeout_of(given)
    max_seconds = _positive(given.get("max_seconds", limits.SECONDS), "max_seconds")
    return Request(inputs, method, max_seconds, given)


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
