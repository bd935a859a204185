"""Exact complex inputs, from every number type that users bring."""

from __future__ import annotations

import numbers
import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb, fmpq, fmpz

from .. import limits
from ..errors import InvalidInput, LimitExceeded, quoted
from ..text.numbers import parse_complex, scaled
from .containers import to_list, unwrapped
from .rounding import decimal_text

_ZERO = fmpq()


@dataclass(frozen=True, slots=True)
class Number:
    """A complex rational. With a radius it stands for every point of that rectangle."""

    real: fmpq = _ZERO
    imag: fmpq = _ZERO
    real_radius: fmpq = _ZERO
    imag_radius: fmpq = _ZERO

    @property
    def is_exact(self) -> bool:
        return not (self.real_radius or self.imag_radius)

    @property
    def is_real(self) -> bool:
        return self.is_exact and not self.imag

    @property
    def is_zero(self) -> bool:
        return self.is_real and not self.real

    @property
    def whole_bits(self) -> int:
        """About how many bits it has before the point."""
        return max(0, *(part.p.bit_length() - part.q.bit_length() for part in (self.real, self.imag)))

    @property
    def height_bits(self) -> int:
        """The length of the longest numerator or denominator of its centre."""
        return int(max(self.real.height_bits(), self.imag.height_bits()))

    def ball(self) -> acb:
        """An enclosure at the working precision."""
        if self.is_exact:
            return acb(self.real, self.imag)
        return acb(arb(self.real, self.real_radius), arb(self.imag, self.imag_radius))

    def __complex__(self) -> complex:
        return complex(float(arb(self.real)), float(arb(self.imag)))

    def __neg__(self) -> Number:
        return Number(-self.real, -self.imag, self.real_radius, self.imag_radius)

    def __add__(self, other: Number | int) -> Number:
        other = _promoted(other)
        return Number(
            self.real + other.real,
            self.imag + other.imag,
            self.real_radius + other.real_radius,
            self.imag_radius + other.imag_radius,
        )

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __mul__(self, other: Number | int) -> Number:
        other = _promoted(other)
        a, b, c, d = self.real, self.imag, other.real, other.imag
        if self.is_exact and other.is_exact:
            return Number(a * c - b * d, a * d + b * c)
        real_part, imag_part = (a, self.real_radius), (b, self.imag_radius)
        other_real, other_imag = (c, other.real_radius), (d, other.imag_radius)
        return Number(
            a * c - b * d,
            a * d + b * c,
            _product_radius(*real_part, *other_real) + _product_radius(*imag_part, *other_imag),
            _product_radius(*real_part, *other_imag) + _product_radius(*imag_part, *other_real),
        )

    def reciprocal(self) -> Number:
        if not self.is_exact:
            return to_number(1 / self.ball())
        modulus = self.real**2 + self.imag**2
        return Number(self.real / modulus, -self.imag / modulus)

    def __str__(self) -> str:
        """Text that reads back as the same number, unless there is a radius."""
        real, imag = _rational_text(self.real), _rational_text(abs(self.imag)) + "j"
        sign = "-" if self.imag < 0 else "+" if self.real else ""
        text = real if not self.imag else f"{real if self.real else ''}{sign}{imag}"
        radius = arb(self.real_radius).max(arb(self.imag_radius))
        return text if self.is_exact else f"{text} ± {radius.upper().str(2, radius=False)}"

    def __repr__(self) -> str:
        return repr(str(self))


ZERO, ONE = Number(), Number(fmpq(1))


def _promoted(value: Number | int) -> Number:
    return value if isinstance(value, Number) else Number(fmpq(value))


def _product_radius(x: fmpq, x_radius: fmpq, y: fmpq, y_radius: fmpq) -> fmpq:
    return abs(x) * y_radius + abs(y) * x_radius + x_radius * y_radius


def _rational_text(value: fmpq) -> str:
    """A decimal where one exists, else a fraction."""
    places = value.q.bit_length()
    shifted = value * fmpz(10) ** places
    return decimal_text(shifted.p, fmpz(-places)) if shifted.q == 1 else str(value)


class Exact(NamedTuple):
    """An exact complex number, as `golden_cases(numbers="exact")` gives them. It is accepted as an input."""

    real: Fraction
    imag: Fraction

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))


class Enclosure(ABC):
    """A result, which is accepted as an input."""

    __slots__ = ()

    @abstractmethod
    def acb(self) -> acb: ...


def to_number(value: Any) -> Number:
    """The exact value of `value`; a float gives its binary value.

    >>> to_number("0.1"), to_number(0.5 - 2j)
    ('0.1', '0.5-2j')
    """
    if isinstance(value, Number):
        return value
    if isinstance(value, str | Decimal):
        return Number(*parse_complex(str(value)))
    if (value := unwrapped(value)) is np.ma.masked:
        raise InvalidInput("it is masked, so it has no value")
    if hasattr(value, "as_real_imag") and not isinstance(value, type) and value.is_number:  # SymPy's
        return Number(*map(_rational, value.as_real_imag()))
    if isinstance(value, Exact):
        return Number(_rational(value.real), _rational(value.imag))
    if isinstance(value, Enclosure):
        value = value.acb()
    if isinstance(value, acb | arb):
        if not value.is_finite():
            raise InvalidInput("a ball that is not finite is not a number")
        parts = value.real.mid(), value.imag.mid(), value.real.rad(), value.imag.rad()
        return Number(*(_dyadic(*part.man_exp()) for part in parts))
    if hasattr(value, "_mpc_") or (
        isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    ):
        complex_value: Any = value
        return Number(_rational(complex_value.real), _rational(complex_value.imag))
    return Number(_rational(value))


def _rational(value: Any) -> fmpq:
    if isinstance(value, fmpz | fmpq):
        return _within_limit(fmpq(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return _within_limit(fmpq(int(value.numerator), int(value.denominator)))
    mpmath, gmpy2 = sys.modules.get("mpmath"), sys.modules.get("gmpy2")
    if mpmath and isinstance(value, type(mpmath.pi)):
        raise InvalidInput("an mpmath constant has no exact value: pass +constant, or an arb ball around it")
    try:
        if gmpy2 and isinstance(value, gmpy2.mpfr):
            return _dyadic(*value.as_mantissa_exp())
        if hasattr(value, "_mpf_"):
            negative, mantissa, power, _ = value._mpf_
            if not mantissa and value != 0:
                raise ValueError
            return _dyadic(-mantissa if negative else mantissa, power)
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            return fmpq(*map(int, value.as_integer_ratio()))  # type: ignore[attr-defined]
    except AttributeError:  # a real type with no exact ratio, such as an mpmath interval
        pass
    except (ValueError, OverflowError):
        raise InvalidInput(f"{quoted(value)} is not a finite number") from None
    getattr(value, "_exact_value", None)  # an integrand's argument raises an error of its own
    hint = '; write a complex number like "0.1+0.2j"' if isinstance(value, list | tuple | dict) else ""
    raise InvalidInput(f"expected a number or an Arb ball, got {quoted(value)}{hint}")


def _dyadic(mantissa: Any, power: Any) -> fmpq:
    whole = fmpz(int(mantissa))
    if not whole:
        return _ZERO
    limits.require_within("a binary exponent", abs(int(power) + whole.bit_length()), limits.BINARY_EXPONENT)
    return _within_limit(scaled(whole, 2, int(power)))


def _within_limit(value: fmpq) -> fmpq:
    limits.require_within("the size of a number in bits", value.height_bits(), 2 * limits.BINARY_EXPONENT)
    return value


def to_integer(value: object, what: str) -> int:
    """An integer, also when it is written as 3.0 or "3"."""
    if type(value) is int:
        return value
    try:
        number = to_number(value)
    except InvalidInput:
        number = None
    if number is None or not number.is_real or number.real.q != 1:
        raise InvalidInput(f"{what} must be an integer, got {quoted(value)}")
    return int(number.real)


def json_integer(value: int) -> int | str:
    """As text if Python would refuse to print it or to read it back."""
    return value if value.bit_length() < 14_000 else str(fmpz(value))


def to_named_number(value: object, what: str) -> Number:
    """`to_number`, with the field's name in the message."""
    try:
        return to_number(value)
    except (InvalidInput, LimitExceeded) as error:
        raise type(error)(f"{what}: {error}") from None


def to_numbers(value: object, what: str, longest: int = limits.LIST_LENGTH) -> tuple[Number, ...]:
    return tuple(
        to_named_number(item, f"{what}[{i}]") for i, item in enumerate(to_list(value, what, longest))
    )


def all_exact(value: object) -> bool:
    """False if an input, or a tuple of them, holds a ball of non-zero radius."""
    if isinstance(value, tuple):
        return all(all_exact(item) for item in value)
    return bool(getattr(value, "is_exact", True))
