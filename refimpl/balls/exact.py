"""Exact complex inputs, from every number type that users bring."""

from __future__ import annotations

import numbers
import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from threading import TIMEOUT_MAX
from typing import Any, NamedTuple, SupportsInt

import numpy as np
from flint import acb, arb, fmpq, fmpz

from .. import limits
from ..errors import InvalidInput, LimitExceeded, quoted
from ..text.numbers import parse_complex, scaled
from .containers import to_list, unwrapped
from .rounding import decimal_text

_ZERO = fmpq()

# Python converts at most 4,300 digits to or from text, and 2^14,000 has 4,215.
_LONGEST_JSON_INTEGER_BITS = 14_000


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

    def __eq__(self, other: object) -> bool:
        """An exact number also equals Python's numbers of the same value, as in `state.kappa == 1`."""
        if isinstance(other, Number):
            return self._parts == other._parts
        if not isinstance(other, int | float | complex | Fraction):
            return NotImplemented
        real, imag = (Fraction(int(part.p), int(part.q)) for part in (self.real, self.imag))
        return self.is_exact and real == other.real and imag == other.imag

    def __hash__(self) -> int:
        """The hash of any equal number of Python's, by Python's rule for a complex."""
        if not self.imag:
            return hash(self.real)
        combined = hash(self.real) + sys.hash_info.imag * hash(self.imag)
        half = 2 ** (sys.hash_info.width - 1)
        return int((combined + half) % (2 * half) - half)

    @property
    def _parts(self) -> tuple[fmpq, ...]:
        return self.real, self.imag, self.real_radius, self.imag_radius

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
        real = self.real * other.real - self.imag * other.imag
        imag = self.real * other.imag + self.imag * other.real
        if self.is_exact and other.is_exact:
            return Number(real, imag)
        # (a + ib)(c + id) = (ac − bd) + i(ad + bc), and the radii of a sum add.
        a = _Interval(self.real, self.real_radius)
        b = _Interval(self.imag, self.imag_radius)
        c = _Interval(other.real, other.real_radius)
        d = _Interval(other.imag, other.imag_radius)
        real_radius = _product_radius(a, c) + _product_radius(b, d)
        imag_radius = _product_radius(a, d) + _product_radius(b, c)
        return Number(real, imag, real_radius, imag_radius)

    def reciprocal(self) -> Number:
        """1/self: exact if this is, and otherwise an enclosure at the working precision."""
        if not self.is_exact:
            return to_number(1 / self.ball())
        squared_modulus = self.real**2 + self.imag**2
        return Number(self.real / squared_modulus, -self.imag / squared_modulus)

    def __str__(self) -> str:
        """Text that reads back as the same number, unless there is a radius."""
        centre = _complex_text(self.real, self.imag)
        if self.is_exact:
            return centre
        radius = arb(self.real_radius).max(arb(self.imag_radius))
        return f"{centre} ± {radius.upper().str(2, radius=False)}"

    def __repr__(self) -> str:
        return repr(str(self))


ZERO = Number()
ONE = Number(fmpq(1))


def _promoted(value: Number | int) -> Number:
    return value if isinstance(value, Number) else Number(fmpq(value))


class _Interval(NamedTuple):
    centre: fmpq
    radius: fmpq


def _product_radius(x: _Interval, y: _Interval) -> fmpq:
    # |(x + δ)(y + ε) − xy| ≤ |x|·|ε| + |y|·|δ| + |δ|·|ε|
    return abs(x.centre) * y.radius + abs(y.centre) * x.radius + x.radius * y.radius


def _complex_text(real: fmpq, imag: fmpq) -> str:
    if imag == 0:
        return _rational_text(real)
    if real == 0:
        return f"{_rational_text(imag)}j"
    sign = "-" if imag < 0 else "+"
    return f"{_rational_text(real)}{sign}{_rational_text(abs(imag))}j"


def _rational_text(value: fmpq) -> str:
    """A decimal where one exists, else a fraction."""
    # A denominator 2^a·5^b divides 10^max(a, b), and has more bits than a or b.
    places = value.q.bit_length()
    shifted = value * fmpz(10) ** places
    return decimal_text(shifted.p, fmpz(-places)) if shifted.q == 1 else str(value)


class Exact(NamedTuple):
    """An exact complex number, as `golden_cases(numbers="exact")` gives them. It is accepted as an input."""

    real: Fraction
    """The real part."""
    imag: Fraction
    """The imaginary part."""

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
    value = unwrapped(value)
    if value is np.ma.masked:
        raise InvalidInput("it is masked, so it has no value")
    if hasattr(value, "as_real_imag") and not isinstance(value, type) and value.is_number:  # SymPy's
        return Number(*map(_rational, value.as_real_imag()))
    if isinstance(value, Exact):
        return Number(_rational(value.real), _rational(value.imag))
    if isinstance(value, Enclosure):
        value = value.acb()
    if isinstance(value, acb | arb):
        return _from_ball(value)
    is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    if is_complex or hasattr(value, "_mpc_"):
        return Number(_rational(value.real), _rational(value.imag))
    return Number(_rational(value))


def _from_ball(ball: acb | arb) -> Number:
    """The same rectangle, exactly."""
    if not ball.is_finite():
        raise InvalidInput("a ball that is not finite is not a number")
    return Number(
        real=_dyadic(*ball.real.mid().man_exp()),
        imag=_dyadic(*ball.imag.mid().man_exp()),
        real_radius=_dyadic(*ball.real.rad().man_exp()),
        imag_radius=_dyadic(*ball.imag.rad().man_exp()),
    )


def _rational(value: Any) -> fmpq:
    """The exact value of a real number. A library that is not loaded cannot have made it."""
    if isinstance(value, fmpz | fmpq):
        return _within_limit(fmpq(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return _within_limit(fmpq(int(value.numerator), int(value.denominator)))
    mpmath = sys.modules.get("mpmath")
    gmpy2 = sys.modules.get("gmpy2")
    if mpmath and isinstance(value, type(mpmath.pi)):
        raise InvalidInput("an mpmath constant has no exact value: pass +constant, or an arb ball around it")
    try:
        if gmpy2 and isinstance(value, gmpy2.mpfr):
            return _dyadic(*value.as_mantissa_exp())
        if hasattr(value, "_mpf_"):
            negative, mantissa, power, _ = value._mpf_
            if not mantissa and value != 0:  # an infinity or a nan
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


def _dyadic(mantissa: SupportsInt, power: SupportsInt) -> fmpq:
    """mantissa·2^power, from integers of any library. Its size is checked before it is expanded."""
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
    """The integer, or its text if Python would refuse to print it or to read it back."""
    return value if value.bit_length() < _LONGEST_JSON_INTEGER_BITS else str(fmpz(value))


def to_named_number(value: object, what: str) -> Number:
    """`to_number`, with the field's name in the message."""
    try:
        return to_number(value)
    except (InvalidInput, LimitExceeded) as error:
        raise type(error)(f"{what}: {error}") from None


def to_numbers(value: object, what: str, longest: int = limits.LIST_LENGTH) -> tuple[Number, ...]:
    """The exact entries of a list or a vector. `what` names it in messages."""
    return tuple(
        to_named_number(item, f"{what}[{i}]") for i, item in enumerate(to_list(value, what, longest))
    )


def to_timeout(value: object) -> float | None:
    """The user's `timeout` in seconds; None for none."""
    if value is None:
        return None
    seconds = to_named_number(value, "timeout")
    if not (seconds.is_real and seconds.real > 0):
        raise InvalidInput(f"`timeout` must be a positive number of seconds, got {quoted(value)}")
    return float(min(seconds.real, fmpq(int(TIMEOUT_MAX))))


def all_exact(value: object) -> bool:
    """False if an input, or a tuple of them, holds a ball of non-zero radius."""
    if isinstance(value, tuple):
        return all(all_exact(item) for item in value)
    return bool(getattr(value, "is_exact", True))
