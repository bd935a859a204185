"""The other operand of arithmetic with a result: which types may be one, and their enclosures."""

import numbers
from decimal import Decimal
from fractions import Fraction
from types import FrameType
from typing import Any

import numpy as np
from flint import acb, arb, fmpq, fmpz

from ..errors import InvalidInput, LimitExceeded
from .exact import Exact, to_number
from .far_numbers import enclosure_of


def is_operand(value: object) -> bool:
    """Whether it is one number. An array or an integrand's argument is not, and does the operation itself."""
    if isinstance(value, numbers.Complex | Decimal | np.bool_ | Exact | acb | arb | fmpz | fmpq):
        return True
    return hasattr(type(value), "_mpf_")  # mpmath's constants, for which `to_number` has advice


def length_in_bits(value: Any) -> int:
    """How many bits it takes to write the number, or a ball's midpoint. It only guides the precision."""
    if isinstance(value, acb | arb):
        return int(value.bits())
    try:
        return to_number(_without_booleans(value)).height_bits
    except LimitExceeded:
        return 0


def enclosure(value: Any) -> acb:
    """An Arb ball as it is, or an exact number at the working precision (rounding.md, step 7.1)."""
    if isinstance(value, acb | arb):
        if not value.is_finite():
            raise InvalidInput("a ball that is not finite is not a number")
        return acb(value)
    try:
        return to_number(_without_booleans(value)).ball()
    except LimitExceeded:
        return enclosure_of(value)


def _without_booleans(value: object) -> object:
    """In arithmetic, Python counts a boolean as 0 or 1."""
    return int(value) if isinstance(value, bool | np.bool_) else value


def base_as_written(base: object, caller: FrameType | None) -> object:
    """The base of a power. Before Python 3.13, a Fraction rounds itself to a float and then asks again."""
    code = Fraction.__pow__.__code__
    if caller is not None and caller.f_code is code:
        return caller.f_locals[code.co_varnames[0]]
    return base
