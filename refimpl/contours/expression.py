"""A user's integrand, recorded as a list of holomorphic operations.

The integrand is called with symbols, which have no value. So it cannot branch on one, and no error that
depends on one passes through it: bounds and nodes are computed from the list, with the user's code gone.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias, TypeVar

from flint import acb

from ..balls.exact import ONE, Number, all_exact, to_number
from ..balls.magnitude import Indeterminate
from ..errors import InvalidInput, RefimplError

T = TypeVar("T")
Entire: TypeAlias = Callable[[acb], acb]
"""An entire function on balls. It must be hashable, and say `is_exact`."""
_Step: TypeAlias = tuple[str | Entire, tuple[int, ...]] | Number
"""An operation on earlier steps, or a constant. The variables come first, as steps with no operands."""

_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negate": operator.neg,
}
_FUNCTIONS: dict[str, Entire] = {
    "log": lambda z: z.log(analytic=True),  # not finite on a ball that meets the cut
    "sqrt": lambda z: z.sqrt(analytic=True),
}


def _operation(name: str | Entire) -> Callable[..., Any]:
    if isinstance(name, str) and name not in _FUNCTIONS:
        return _ARITHMETIC.get(name) or operator.methodcaller(name)
    function = _FUNCTIONS[name] if isinstance(name, str) else name
    return lambda x: function(x) if isinstance(x, acb) else x.apply(function)


_NOT_HOLOMORPHIC = (
    "the integrand must be holomorphic: use + - * / **, the methods exp, sin, cos, log and sqrt, and theta1 "
    "or bracket, with no comparison, modulus, conjugate, real part or conversion of its arguments"
)


@dataclass(frozen=True)
class Expression:
    steps: tuple[_Step, ...]
    result: int

    @property
    def is_exact(self) -> bool:
        return all_exact(self.steps)

    @property
    def constants(self) -> list[Number]:
        return [step for step in self.steps if isinstance(step, Number)]

    @property
    def function_calls(self) -> int:
        return sum(not isinstance(s, Number) and len(s[1]) == 1 and s[0] != "negate" for s in self.steps)

    def function(self, constant: Callable[[Number], T]) -> Callable[[Sequence[T]], T]:
        """The expression on balls, or on a type that has the arithmetic, `exp`, `sin`, `cos` and `apply`."""
        start: list[Any] = [constant(step) if isinstance(step, Number) else None for step in self.steps]
        program = [
            (index, _operation(step[0]), step[1])
            for index, step in enumerate(self.steps)
            if not isinstance(step, Number) and step[1]
        ]

        def evaluate(variables: Sequence[T]) -> T:
            values = [*variables, *start[len(variables) :]]
            for index, operation, operands in program:
                values[index] = value = operation(*[values[k] for k in operands])
                if isinstance(value, acb) and not value.is_finite():
                    raise Indeterminate  # or a later step, such as a sine, could make it finite again
            return values[self.result]

        return evaluate


class _Recording:
    def __init__(self) -> None:
        self.steps: list[_Step] = []
        self.failure: RefimplError | None = None

    def add(self, step: _Step) -> Symbol:
        self.steps.append(step)
        return Symbol(self, len(self.steps) - 1)

    def fail(self, error: RefimplError) -> NoReturn:
        """Remembered, so that it ends the integral even if the integrand catches it."""
        self.failure = self.failure or error
        raise error

    def number(self, value: object) -> Number:
        try:
            return to_number(value)
        except RefimplError as error:
            self.fail(error)

    def index(self, value: object) -> int:
        if not isinstance(value, Symbol):
            return self.add(self.number(value))._index
        if value._recording is not self:
            error = InvalidInput(
                "this variable belongs to another integral; write one over several variables"
            )
            value._recording.failure = error
            self.fail(error)
        return value._index


def _binary(name: str, reflected: bool = False) -> Callable[[Symbol, object], Symbol]:
    return lambda self, other: self._apply(name, *((other, self) if reflected else (self, other)))


def _unary(name: str) -> Callable[[Symbol], Symbol]:
    return lambda self: self._apply(name, self)


class Symbol:
    """What an integrand gets as an argument. `log` and `sqrt` are the principal branches."""

    __slots__ = ("_index", "_recording")

    def __init__(self, recording: _Recording, index: int) -> None:
        self._recording, self._index = recording, index

    def _apply(self, name: str | Entire, *operands: object) -> Symbol:
        return self._recording.add((name, tuple(map(self._recording.index, operands))))

    __add__, __radd__ = _binary("add"), _binary("add", True)
    __sub__, __rsub__ = _binary("subtract"), _binary("subtract", True)
    __mul__, __rmul__ = _binary("multiply"), _binary("multiply", True)
    __truediv__, __rtruediv__ = _binary("divide"), _binary("divide", True)
    __neg__ = _unary("negate")
    exp, sin, cos, log, sqrt = _unary("exp"), _unary("sin"), _unary("cos"), _unary("log"), _unary("sqrt")

    def __pos__(self) -> Symbol:
        return self

    def __pow__(self, exponent: object) -> Symbol:
        number = None if isinstance(exponent, Symbol) else self._recording.number(exponent)
        if number is None or not number.is_real or number.real.q != 1:
            return (self.log() * exponent).exp()
        if number.is_zero:
            return self._recording.add(ONE)
        power = base = self if number.real > 0 else 1 / self
        for bit in bin(abs(int(number.real)))[3:]:
            power = power * power * base if bit == "1" else power * power
        return power

    def __rpow__(self, base: object) -> Symbol:
        return (self._apply("log", base) * self).exp()

    def _refuse(self, *_: object) -> NoReturn:
        self._recording.fail(InvalidInput(_NOT_HOLOMORPHIC))

    __abs__ = __bool__ = __complex__ = __float__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    conjugate = _refuse
    real = imag = _exact_value = property(_refuse)


def applied(function: Entire, symbol: Symbol) -> Symbol:
    return symbol._apply(function, symbol)


def _record_once(integrand: Callable[..., Any], variables: int) -> Expression:
    recording = _Recording()
    try:
        value = integrand(*(recording.add(("variable", ())) for _ in range(variables)))
    finally:
        if recording.failure:
            raise recording.failure from None
    result = recording.index(value)
    return Expression(tuple(recording.steps), result)


def record(integrand: Callable[..., Any], variables: int) -> Expression:
    """Twice, which finds an integrand that is random, or that swallowed a Ctrl-C."""
    first, second = (_record_once(integrand, variables) for _ in range(2))
    if first != second:
        raise InvalidInput("two calls of the integrand gave different expressions; it must be a function")
    return first
