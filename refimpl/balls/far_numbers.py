"""Numbers whose exponents are past the limit of exact inputs, as the norm of a long chain is."""

import numbers
from decimal import Decimal
from typing import Any

from flint import acb, arb, fmpq, fmpz

from .. import limits
from ..text.numbers import parse_as_ball
from .exact import Enclosure
from .magnitude import exponent


def is_far_from_one(ball: acb) -> bool:
    """Whether an exact number near this ball, or near one of its parts, may be past the limits."""
    if ball.is_zero():
        return False
    return abs(exponent(ball.abs_upper())) > limits.BINARY_EXPONENT // 2


def enclosure_of(value: Any) -> acb:
    """A ball, at the working precision, around a value that `to_number` refuses only for its size."""
    if isinstance(value, str | Decimal):
        return parse_as_ball(str(value))
    if isinstance(value, Enclosure):
        return value.acb()
    if isinstance(value, acb | arb | fmpz | fmpq):
        return acb(value)
    if hasattr(value, "as_real_imag"):  # SymPy's
        return acb(*map(_real_enclosure, value.as_real_imag()))
    return acb(_real_enclosure(value.real), _real_enclosure(value.imag))


def _real_enclosure(value: Any) -> arb:
    if isinstance(value, numbers.Rational):
        return arb(int(value.numerator)) / int(value.denominator)
    negative, mantissa, power, _ = value._mpf_  # mpmath, gmpy2 and SymPy all have it
    signed_mantissa = -int(mantissa) if negative else int(mantissa)
    return arb((signed_mantissa, int(power)))
