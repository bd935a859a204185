"""A request: read, checked, priced, and evaluated."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .. import limits
from ..balls.exact import all_exact, to_integer, to_timeout
from ..balls.loop import to_digits
from ..catalogue import CATALOGUE
from ..catalogue.declaration import REQUIRED, Quantity
from ..catalogue.state_forms import settled
from ..errors import ForOtherChains, InvalidInput, LimitExceeded, RefimplError, quoted, unknown_name
from ..model.spin_chain import CHAIN_FIELDS
from ..runtime import memory
from ..runtime.precision import precision_at_most
from ..text.named_fields import pick, read_fields
from .pricing import Price, price

GENERAL_FIELDS = ("quantity", "digits", "method", "max_seconds", "timeout")
_CEILING_BITS_PER_DIGIT = 128  # Tuning: how far each digit past the priced ones raises the ceiling.
_SECONDS_IN = {"years": 3.15e7, "days": 86400.0, "hours": 3600.0, "minutes": 60.0}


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
        """The inputs with their eigenstates certified, which may take long."""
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
        """What the method of this name is expected to take. Raises if it does not apply."""
        if name not in self._prices:
            self._prices[name] = price(self.described, self.quantity.methods[name])
        return self._prices[name]

    def seconds(self, name: str) -> float:
        return self.price(name).seconds

    def _is_in_reach(self, name: str) -> bool:
        return self.seconds(name) <= self.max_seconds and memory.fits(self.price(name).memory)

    def choose_method(self) -> str:
        """The method that was asked for, or else the fastest. Raises LimitExceeded if it is out of reach."""
        if self.method and self._is_in_reach(self.method):
            return self.method

        applicable = []
        failures = []
        for name, method in self.quantity.methods.items():
            if method.for_checking:
                continue
            try:
                self.price(name)
            except RefimplError as error:
                failures.append(error)
            else:
                applicable.append(name)
        fastest_first = sorted(applicable, key=self.seconds)
        best = next((name for name in fastest_first if self._is_in_reach(name)), None)

        advice = "ask for a smaller size or fewer digits"
        if self.method:
            if best:
                advice = f"use the method `{best}` (about {_duration(self.seconds(best))})"
            raise self._refusal(self.method, advice)
        if best:
            return best
        too_dear = [self._refusal(name, advice) for name in fastest_first[:1]]
        # The kind of error is that of the best method; the message starts with what concerns the request.
        first = [*too_dear, *failures][0]
        error_class = LimitExceeded if isinstance(first, ForOtherChains) else type(first)
        raise error_class(self._why_out_of_reach([*failures, *too_dear]))

    def _why_out_of_reach(self, refusals: list[RefimplError]) -> str:
        """One message from the refusals of the methods, without those that are for other chains."""
        reasons = [str(refusal) for refusal in refusals if not isinstance(refusal, ForOtherChains)]
        message = ". Also, ".join(dict.fromkeys(reasons))
        message = message or f"no method gives {self.quantity.name} for this kind of chain"
        return f"{message}. In reach: {self.quantity.reach}" if self.quantity.reach else message

    def _refusal(self, name: str, advice: str) -> LimitExceeded:
        """The error for a method that is out of reach, in time or else in memory."""
        what = f"{self.quantity.name} by `{name}`"
        cost = self.price(name)
        if cost.seconds <= self.max_seconds:
            return memory.shortage(what, cost.memory, advice)
        estimate = _duration(cost.seconds)
        # Rounding may bring the estimate down to the limit that it is said to pass. The sizes are compared
        # first, since `_duration` overflows on a limit past the range of floats.
        is_near = cost.seconds < 2 * self.max_seconds and estimate == _duration(self.max_seconds)
        excess = "just past" if is_near else "past"
        unit = "second" if self.max_seconds == 1 else "seconds"
        return LimitExceeded(
            f"{what} would take about {estimate}, {excess} the limit of "
            f"{quoted(self.max_seconds)} {unit}; {advice}, or raise `max_seconds`"
        )

    def evaluate(self, method: str | None = None, digits: int | None = None) -> Any:
        """The value, as a Ball or nested tuples of them. The arguments replace the request's own."""
        name = method or self.choose_method()
        digits = digits or self.digits
        chosen = self.quantity.methods[name]
        cost = self.price(name)
        if not memory.fits(cost.memory):
            raise memory.shortage(f"{self.quantity.name} by `{name}`", cost.memory)
        unpriced_digits = max(0, digits - self.digits)
        with precision_at_most(cost.ceiling(self.max_seconds) + _CEILING_BITS_PER_DIGIT * unpriced_digits):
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
    """A time in words, in the largest unit of which it has at least two."""
    for unit, length in _SECONDS_IN.items():
        if seconds >= 1e3 * length:
            return f"{seconds / length:.2g} {unit}"
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{seconds:.0f} seconds" if seconds >= 2 else "a second"


def find_quantity(value: object) -> type[Quantity]:
    """The quantity that a request names, whatever the letter case."""
    if not isinstance(value, Mapping):
        raise InvalidInput(f"a request must be an object with a `quantity`, got {quoted(value)}")
    name = value.get("quantity")
    if isinstance(name, str) and name in CATALOGUE:
        return CATALOGUE[name]
    for key, name in value.items():
        if isinstance(key, str) and key.strip().lower() == "quantity":
            return CATALOGUE[pick(name, "quantity", CATALOGUE)]
    # It names none. If it has an unknown field, that may be `quantity` misspelt.
    every_field = set(GENERAL_FIELDS)
    for quantity in CATALOGUE.values():
        every_field.update(field.name for field in quantity.fields)
    for key in value:
        if key not in every_field:
            raise unknown_name("field of a request:", key, sorted(every_field))
    raise InvalidInput(f"a request needs the field 'quantity': one of {', '.join(CATALOGUE)}")


def read_request(value: object) -> Request:
    """The user's mapping as a Request, with every field read and checked. No state is certified yet."""
    quantity = find_quantity(value)
    first_field = quantity.fields[0].name  # the model or the spin chain, if there is one
    if isinstance(value, Mapping) and "eta" in value and first_field == "model":
        raise InvalidInput("`eta` and the model's other fields belong inside `model`")
    if (
        isinstance(value, Mapping)
        and first_field == "spin_chain"
        and any(name in value for name in CHAIN_FIELDS)
    ):
        raise InvalidInput(f"{', '.join(f'`{name}`' for name in CHAIN_FIELDS)} belong inside `spin_chain`")
    given = read_fields(
        value,
        f"a {quantity.name} request",
        (*GENERAL_FIELDS, *(field.name for field in quantity.fields)),
        required=[field.name for field in quantity.fields if field.default is REQUIRED],
    )
    digits = _positive(given.get("digits", limits.DEFAULT_DIGITS), "digits")
    limits.require_within("`digits`", digits, limits.DIGITS)
    method = None
    if "method" in given:
        method = pick(given["method"], f"method of {quantity.name}:", quantity.methods)
    values: dict[str, Any] = {}
    for field in quantity.fields:
        written = given.get(field.name, field.default)
        values[field.name] = field.read(written, field.name, values.get(first_field))
    inputs = quantity(digits, values)
    inputs.check()
    timeout_of(given)  # only to check it: the deadline is kept by whoever runs the request
    max_seconds = _positive(given.get("max_seconds", limits.SECONDS), "max_seconds")
    return Request(inputs, method, max_seconds, given)


def _positive(value: object, name: str) -> int:
    whole = to_integer(value, name)
    if whole < 1:
        raise InvalidInput(f"`{name}` must be at least 1")
    return whole


def timeout_of(fields: object) -> float | None:
    """The request's `timeout` in seconds, if it has one. It is read before the rest, which may take time."""
    if not isinstance(fields, Mapping):
        return None
    for name, value in fields.items():
        if isinstance(name, str) and name.strip().lower() == "timeout" and value is not None:
            return to_timeout(value)
    return None


def with_limits(request: Any, max_seconds: object, timeout: object) -> Any:
    """The request, with those of the two limits that are not None in place of its own."""
    if not isinstance(request, Mapping):
        return request  # it is refused when it is read
    pairs = (("max_seconds", max_seconds), ("timeout", timeout))
    given = {name: value for name, value in pairs if value is not None}
    return {key: value for key, value in request.items() if str(key).strip().lower() not in given} | given
