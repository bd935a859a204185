"""Sizes of balls, and balls of a given size."""

from collections.abc import Iterable, Sequence
from functools import reduce
from math import inf

from flint import acb, arb

from ..runtime.precision import precision


class Indeterminate(ArithmeticError):
    """A denominator could not be separated from zero at this precision. Never reaches the user."""


class MayBeSingular(Indeterminate):
    """One whose cause may be exact, so that no precision helps. The user gets its message if it persists."""


def power_of_two(exponent: int) -> arb:
    """2^exponent, exactly."""
    return arb((1, exponent))


def square(radius: arb) -> acb:
    """The ball around zero that holds every z with |z| ≤ radius."""
    part = arb(0, radius.abs_upper())
    return acb(part, part)


def exponent(x: arb) -> int:
    """The e with 2^(e-1) ≤ |mid x| < 2^e, for a finite midpoint other than zero."""
    mantissa, shift = x.mid().man_exp()
    return int(shift) + mantissa.bit_length()


def near_integer(x: arb) -> arb:
    """An exact integer next to the midpoint, unless that is not finite."""
    return (x + 0.5).mid().floor().mid()


def log2_above(x: arb | acb) -> float:
    """An integer e with |x| < 2^e, or ±inf. It can be too large for a float."""
    if not x.is_finite():
        return inf
    if x.is_zero():
        return -inf
    return exponent(x.abs_upper())


def largest(values: Iterable[arb | acb]) -> arb:
    """An exact upper bound for all the moduli; infinite if one is not finite."""
    bound = arb(0)
    for value in values:
        if not value.is_finite():
            return arb.pos_inf()
        size = value.abs_upper()
        if size > bound:
            bound = size
    return bound


def accuracy(enclosure: Iterable[acb]) -> float:
    """Bits of absolute accuracy: an integer b with every radius below 2^-b, or ±inf."""
    return -log2_above(largest(x.rad() for x in enclosure))


def is_nonzero(x: acb | arb) -> bool:
    """True only when that is proved. A ball that is not finite contains zero."""
    return x.is_finite() and not x.contains(0)


def in_order(balls: Sequence[arb]) -> list[arb]:
    """Entry k encloses the k-th smallest of any numbers in these balls."""
    # The k-th smallest does not decrease when some of the numbers increase.
    lower_ends = sorted(ball.lower() for ball in balls)
    upper_ends = sorted(ball.upper() for ball in balls)
    return [lower.union(upper) for lower, upper in zip(lower_ends, upper_ends)]


def common_value(balls: Sequence[arb]) -> arb:
    """Their hull. Raises Indeterminate if that is wide, since then no precision may narrow it."""
    hull = reduce(arb.union, balls)
    # Tuning: half the bits are spare.
    if len(balls) > 1 and not hull.rad() < power_of_two(-precision() // 2):
        raise Indeterminate
    return hull
