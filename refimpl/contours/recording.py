"""Recording a user's integrand.

The integrand is called with symbols, which have no value. So it cannot branch on one, and no error that
depends on one passes through it. foreign_code.py and watch.py cover what libraries do on the way.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

import numpy as np

from ..balls.exact import ONE, Number, to_number
from ..errors import InvalidInput, RefimplError
from .expression import Entire, Expression, Operation, Step, Variable
from .foreign_code import LibraryCalls, power_of_a_fraction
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
_QUOTED_CHARACTERS = 200  # of such an error's message


class _Recording:
    """The steps of one call of an integrand so far, and the first reason to refuse it, if any."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.failure: RefimplError | None = None
        self._thread = threading.get_ident()
        self._library_calls = LibraryCalls(lambda value: isinstance(value, Symbol))

    def require_a_known_caller(self) -> None:
        if threading.get_ident() != self._thread:
            self.fail(InvalidInput("the integrand must compute in the thread that calls it"))
        objection = self._library_calls.objection(sys._getframe())
        if objection is not None:
            self.fail(InvalidInput(f"{objection}; {_WHAT_WORKS}"))

    def add(self, step: Step) -> Symbol:
        """Append a step, and give the symbol for its value."""
        self.steps.append(step)
        return Symbol(self, len(self.steps) - 1)

    def fail(self, error: RefimplError) -> NoReturn:
        """Raise the error and remember it, so that it ends the integral even if the integrand catches it."""
        if self.failure is None:
            self.failure = error
        raise error

    def number(self, value: object) -> Number:
        """A constant of the integrand, read exactly."""
        try:
            return to_number(value)
        except RefimplError as error:
            self.fail(error)

    def index(self, value: object) -> int:
        """The position of the step that holds this operand. A constant is appended as a new one."""
        if isinstance(value, np.ndarray) and value.shape == () and value.dtype == object:
            value = value[()]  # the one entry of an array with no axes
        if not isinstance(value, Symbol):
            return self.add(self.number(value))._index
        if value._recording is not self:
            error = InvalidInput(
                "this variable belongs to another integral; write one over several variables"
            )
            value._recording.failure = error
            self.fail(error)
        return value._index


def _binary(name: str) -> Callable[[Symbol, object], Any]:
    """The method that records an operation with the symbol on its left."""

    def operation(self: Symbol, other: object) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented  # NumPy then comes back for each entry
        return self._apply(name, self, other)

    return operation


def _reflected(name: str) -> Callable[[Symbol, object], Symbol]:
    """The method that records an operation with the symbol on its right."""
    return lambda self, other: self._apply(name, other, self)


def _unary(name: str) -> Callable[[Symbol], Symbol]:
    """The method that records a function of the symbol."""
    return lambda self: self._apply(name, self)


class Symbol:
    """What an integrand gets as an argument. `log` and `sqrt` are the principal branches."""

    __slots__ = ("_index", "_recording")

    def __init__(self, recording: _Recording, index: int) -> None:
        self._recording = recording
        self._index = index

    def _apply(self, function: str | Entire, *operands: object) -> Symbol:
        self._recording.require_a_known_caller()
        positions = tuple(map(self._recording.index, operands))
        return self._recording.add(Operation(function, positions))

    __add__ = _binary("add")
    __sub__ = _binary("subtract")
    __mul__ = _binary("multiply")
    __truediv__ = _binary("divide")
    __radd__ = _reflected("add")
    __rsub__ = _reflected("subtract")
    __rmul__ = _reflected("multiply")
    __rtruediv__ = _reflected("divide")
    __neg__ = _unary("negate")
    exp = _unary("exp")
    log = _unary("log")
    sqrt = _unary("sqrt")
    sin = _unary("sin")
    cos = _unary("cos")
    tan = _unary("tan")
    tanh = _unary("tanh")

    def sinh(self) -> Any:
        return (self * 1j).sin() * -1j

    def cosh(self) -> Any:
        return (self * 1j).cos()

    def __pos__(self) -> Symbol:
        return self

    def __pow__(self, exponent: object) -> Any:
        if isinstance(exponent, np.ndarray):
            return NotImplemented
        if not isinstance(exponent, Symbol):
            number = self._recording.number(exponent)
            if number.is_real and number.real.q == 1:
                return self._integer_power(int(number.real))
        return (self.log() * exponent).exp()

    def _integer_power(self, exponent: int) -> Any:
        """The power by repeated squaring, which has no branch cut."""
        if exponent == 0:
            return self._recording.add(ONE)
        base = self if exponent > 0 else 1 / self
        binary_digits = f"{abs(exponent):b}"
        power = base  # for the leading 1
        for digit in binary_digits[1:]:
            power = power * power
            if digit == "1":
                power = power * base
        return power

    def __rpow__(self, base: object) -> Any:
        if isinstance(base, float):
            base = self._before_rounding(base)
        return (self._apply("log", base) * self).exp()

    def _before_rounding(self, base: float) -> float | Fraction:
        """The base as the user wrote it: a Fraction turns itself into a float before it asks for a power."""
        power = power_of_a_fraction(sys._getframe())
        if power is None:
            return base
        exponents = np.ravel(_as_array_entry(power.exponent))
        if not all(isinstance(exponent, Symbol) for exponent in exponents):
            self._recording.fail(InvalidInput("a Fraction is rounded for the numbers in an array of powers"))
        return power.base

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: object, **options: Any) -> Any:
        """NumPy calls this in place of a ufunc that is given a symbol. A listed one then runs on objects."""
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

    # What is not holomorphic, or would need a value.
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
    """The symbol for function(symbol)."""
    return symbol._apply(function, symbol)


def _record_once(integrand: Callable[..., Any], variables: int) -> Expression:
    recording = _Recording()
    symbols = [recording.add(Variable()) for _ in range(variables)]
    try:
        value = integrand(*symbols)
    except RefimplError:
        raise
    except _UNKNOWN_OPERAND as error:
        cause = f"{type(error).__name__}: {str(error)[:_QUOTED_CHARACTERS]}"
        raise InvalidInput(f"the integrand could not be recorded ({cause}); {_WHAT_WORKS}") from error
    finally:
        # A refusal comes first, whatever the integrand made of it.
        if recording.failure is not None:
            raise recording.failure from None
    result = recording.index(value)
    return Expression(tuple(recording.steps), result)


def record(integrand: Callable[..., Any], variables: int) -> Expression:
    """The integrand's expression. Raises InvalidInput if it has none that can be trusted.

    It is called twice, which finds an integrand that is random, or that swallowed a Ctrl-C.
    """
    watch = Watch()
    first = _record_once(partial(watch.call, integrand), variables)
    objection = watch.objection(first.constants)
    if objection is not None:
        raise InvalidInput(f"{objection}; {_WHAT_WORKS}")
    if _record_once(integrand, variables) != first:
        raise InvalidInput("two calls of the integrand gave different expressions; it must be a function")
    return first
