"""A real ball at a decimal place that the user chooses (docs/proofs/rounding.md, part 8)."""

from typing import NamedTuple

from flint import arb, fmpz

from .. import limits
from ..runtime.precision import AMPLE_BITS, working_precision
from .magnitude import exponent
from .rounding import decade, floor_of_midpoint


class Digits(NamedTuple):
    """The number units·10^place."""

    units: fmpz
    place: int


def at_place(x: arb, place: int) -> Digits:
    """The multiple of 10^place that is nearest to the midpoint. Ties go to even."""
    midpoint = x.mid()
    if midpoint.is_zero():
        return Digits(fmpz(0), place)
    length = max(0, _decade_of(midpoint) + 2 - place)
    limits.require_within("the number of digits to write", length, limits.NUMBER_LENGTH)
    # A tie is computed exactly, and anything else to far less than a unit.  (step 8.1)
    with working_precision(2 * midpoint.bits() + 4 * length + _bits_for(place)):
        raised = _in_units(midpoint, place) + 0.5
        units = floor_of_midpoint(raised)
        is_tie = raised.is_exact() and raised.is_integer()
        if is_tie and units % 2 == 1:
            units -= 1
    return Digits(units, place)


def significant(x: arb, count: int) -> Digits:
    """The midpoint, rounded once to `count` significant digits. Zero has its first digit before the point."""
    if x.mid().is_zero():
        return Digits(fmpz(0), 1 - count)
    digits = at_place(x, _decade_of(x.mid()) + 1 - count)
    while abs(digits.units) >= fmpz(10) ** count:  # the decade may be one too low, and rounding may carry
        digits = at_place(x, digits.place + 1)
    return digits


def is_negligible(size: arb, place: int) -> bool:
    """Whether every point is proved to be well below half a unit of this place, in modulus."""
    with working_precision(_bits_for(place)):
        # |size| < 0.49·10^place, which leaves 0.01 for the rounding in `at_place`.  (step 8.2)
        return bool(100 * abs(_in_units(size, place)) < 49)


def _in_units(x: arb, place: int) -> arb:
    """x/10^place. Only positive powers of ten can be exact."""
    if place < 0:
        return x * arb(10) ** -place
    return x / arb(10) ** place


def _bits_for(place: int) -> int:
    """A precision at which 10^place keeps over a hundred bits."""
    return AMPLE_BITS + 2 * place.bit_length()


def _decade_of(exact: arb) -> int:
    """An e with 10^e ≤ |exact| < 10^(e+2)."""
    with working_precision(exact.bits() + _bits_for(exponent(exact))):
        return int(decade(abs(exact)).power)
