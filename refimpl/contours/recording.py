"""Recording a user's integrand.

The integrand is called with symbols, which have no value. So it cannot branch on one, and no error that
depends on one passes through it. foreign_code.py and watch.py cover what libraries do on the way.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import numpy as np

from ..balls.exact import ONE, Number, to_number
from ..errors import InvalidInput, RefimplError
from .expression import Entire, Expression, Step
from .foreign_code import power_of_a_fraction, unlisted_caller
from .watch import Watch

_WHAT_WORKS = (
    "the integrand must be holomorphic: use + - * / **, theta1, bracket, np.polyval, and exp, log, sqrt, "
    "sin, cos, tan, sinh, cosh and tanh as methods or through NumPy, with no comparison, modulus, conjugate, "
    "real part or conversion of its arguments"
)
_UFUNCS = (
    *(np.add, np.subtract, np.multiply, np.divide, np.power, np.negative, np.positive, np.reciprocal),
    *(np.square, np.exp, np.log, np.sqrt, np.sin, np.cos, np.tan, np.sinh, np.cosh, np.tanh),
)
"""On objects, each of these only calls their operators or their method of the same name."""
_UNKNOWN_OPERAND = (TypeError, ValueError, AttributeError, IndexError, NotImplementedError)
"""What a foreign function raises when it is given a symbol."""


class _Recording:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.failure: RefimplError | None = None
        self._thread = threading.get_ident()

    def require_a_known_caller(self) -> None:
        if threading.get_ident() != self._thread:
            self.fail(InvalidInput("the integrand must compute in the thread that calls it"))
        if name := unlisted_caller(sys._getframe()):
            self.fail(InvalidInput(f"`{name}` cannot be recorded; {_WHAT_WORKS}"))

    def add(self, step: Step) -> Symbol:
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
        if isinstance(value, np.ndarray) and value.shape == () and value.dtype == object:
            value = value[()]
        if not isinstance(value, Symbol):
            return self.add(self.number(value))._index
        if value._recording is not self:
            error = InvalidInput(
                "this variable belongs to another integral; write one over several variables"
            )
            value._recording.failure = error
            self.fail(error)
        return value._index


def _binary(name: str, reflected: bool = False) -> Callable[[Symbol, object], Any]:
    def operation(self: Symbol, other: object) -> Any:
        if isinstance(other, np.ndarray) and not reflected:
            return NotImplemented  # NumPy then comes back for each entry
        return self._apply(name, other, self) if reflected else self._apply(name, self, other)

    return operation


def _unary(name: str) -> Callable[[Symbol], Symbol]:
    return lambda self: self._apply(name, self)


class Symbol:
    """What an integrand gets as an argument. `log` and `sqrt` are the principal branches."""

    __slots__ = ("_index", "_recording")

    def __init__(self, recording: _Recording, index: int) -> None:
        self._recording, self._index = recording, index

    def _apply(self, name: str | Entire, *operands: object) -> Symbol:
        self._recording.require_a_known_caller()
        return self._recording.add((name, tuple(map(self._recording.index, operands))))

    __add__, __radd__ = _binary("add"), _binary("add", True)
    __sub__, __rsub__ = _binary("subtract"), _binary("subtract", True)
    __mul__, __rmul__ = _binary("multiply"), _binary("multiply", True)
    __truediv__, __rtruediv__ = _binary("divide"), _binary("divide", True)
    __neg__ = _unary("negate")
    exp, log, sqrt = _unary("exp"), _unary("log"), _unary("sqrt")
    sin, cos, tan, tanh = _unary("sin"), _unary("cos"), _unary("tan"), _unary("tanh")

    def sinh(self) -> Any:
        return (self * 1j).sin() * -1j

    def cosh(self) -> Any:
        return (self * 1j).cos()

    def __pos__(self) -> Symbol:
        return self

    def __pow__(self, exponent: object) -> Any:
        if isinstance(exponent, np.ndarray):
            return NotImplemented
        number = None if isinstance(exponent, Symbol) else self._recording.number(exponent)
        if number is None or not number.is_real or number.real.q != 1:
            return (self.log() * exponent).exp()
        if number.is_zero:
            return self._recording.add(ONE)
        power = base = self if number.real > 0 else 1 / self
        for bit in bin(abs(int(number.real)))[3:]:
            power = power * power * base if bit == "1" else power * power
        return power

    def __rpow__(self, base: object) -> Any:
        if isinstance(base, float) and (power := power_of_a_fraction(sys._getframe())):
            base, exponents = power  # the Fraction turned itself into that float before it asked us
            if not all(isinstance(entry, Symbol) for entry in np.ravel(_as_array_entry(exponents))):
                self._recording.fail(
                    InvalidInput("a Fraction is rounded for the numbers in an array of powers")
                )
        return (self._apply("log", base) * self).exp()

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: object, **options: Any) -> Any:
        is_the_users_own = ufunc.__name__.endswith("(vectorized)")  # from np.frompyfunc
        if not (ufunc in _UFUNCS or is_the_users_own):
            self._recording.fail(InvalidInput(f"`{ufunc.__name__}` cannot be recorded; {_WHAT_WORKS}"))
        if any(isinstance(target, Symbol) for target in options.get("out", ())):
            self._refuse()
        return getattr(ufunc, method)(*map(_as_array_entry, inputs), **options)

    @property
    def __array_struct__(self) -> NoReturn:
        """NumPy asks for this before it puts an object into an array, and so lets the watch see that."""
        raise AttributeError("__array_struct__")

    def _refuse(self, *_: object) -> NoReturn:
        self._recording.fail(InvalidInput(_WHAT_WORKS))

    __abs__ = __bool__ = __complex__ = __float__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __round__ = conjugate = _refuse
    real = imag = _exact_value = property(_refuse)


def _as_array_entry(value: object) -> Any:
    """A symbol inside an array, where NumPy no longer defers to it."""
    if not isinstance(value, Symbol):
        return value
    array = np.empty((), object)
    array[()] = value
    return array


def applied(function: Entire, symbol: Symbol) -> Symbol:
    return symbol._apply(function, symbol)


def _record_once(integrand: Callable[..., Any], variables: int) -> Expression:
    recording = _Recording()
    try:
        value = integrand(*(recording.add(("variable", ())) for _ in range(variables)))
    except RefimplError:
        raise
    except _UNKNOWN_OPERAND as error:
        cause = f"{type(error).__name__}: {str(error)[:200]}"
        raise InvalidInput(f"the integrand could not be recorded ({cause}); {_WHAT_WORKS}") from error
    finally:
        if recording.failure:
            raise recording.failure from None
    result = recording.index(value)
    return Expression(tuple(recording.steps), result)


def record(integrand: Callable[..., Any], variables: int) -> Expression:
    """Twice, which finds an integrand that is random, or that swallowed a Ctrl-C."""
    watch = Watch()
    first = _record_once(partial(watch.call, integrand), variables)
    if objection := watch.objection(first.constants):
        raise InvalidInput(f"{objection}; {_WHAT_WORKS}")
    if _record_once(integrand, variables) != first:
        raise InvalidInput("two calls of the integrand gave different expressions; it must be a function")
    return first
