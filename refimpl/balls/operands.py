"""The other operand of arithmetic with a result: which types may be one, and their enclosures."""

import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from types import FrameType
from typing import Any

import numpy as np
from flint import acb, arb, fmpq, fmpz

from ..errors import InvalidInput, LimitExceeded
from .exact import Exact, to_number
from .far_numbers import enclosure_of

FRACTIONS_ROUND_BEFORE_A_POWER = Fraction(1).__pow__(arb(1)) is not NotImplemented  # type: ignore[operator]
"""Whether `Fraction ** x` goes through a float for an x that it does not know, as in Python 3.11."""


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


def _fraction_being_raised(caller: FrameType | None) -> Fraction | None:
    """The base, if the frame is that of `Fraction.__pow__`."""
    code = Fraction.__pow__.__code__
    if caller is None or caller.f_code is not code:
        return None
    base: Fraction = caller.f_locals[code.co_varnames[0]]
    return base


def base_as_written(base: object, caller: FrameType | None) -> object:
    """The base of a power. Before Python 3.13, a Fraction may round itself to a float and then ask again."""
    fraction = _fraction_being_raised(caller)
    return base if fraction is None else fraction


class BaseTooLarge(LimitExceeded, OverflowError):
    """Python would round a Fraction to a float that cannot hold it."""


def require_a_base_in_range(asker: FrameType | None) -> None:
    """Raises a named error if `Fraction.__pow__` called this frame, and is about to overflow."""
    fraction = _fraction_being_raised(asker and asker.f_back)
    if fraction is not None and abs(fraction) > sys.float_info.max:
        raise BaseTooLarge(
            "this version of Python rounds a Fraction to a float before it takes a power, and the base is "
            "past the range of floats; write it as an int or a gmpy2.mpq"
        )
