"""The operations on results, as functions of balls at the working precision.

Each gives an enclosure over all points of its operands, or a named error (docs/proofs/rounding.md, part 7).
"""

from collections.abc import Callable

from flint import acb, arb

from ..errors import NotCertified, Pole
from .acceptance import acceptance_check

_MORE_DIGITS = "ask for more `digits`, or give narrower inputs"
_LIKE_A_ROUNDING = 1e-9  # tuning, for a message: an imaginary part over the real part


class DivisionByZero(Pole, ZeroDivisionError):
    """A result was divided by exactly zero."""


class Undecided(NotCertified, ValueError):
    """A ball is too wide to answer a question about its value."""


def product(left: acb, right: acb) -> acb:
    """left·right, which stays at or above zero if both do, as a tolerance times a modulus must (step 7.2)."""
    ball = left * right
    if all(factor.imag.is_zero() and factor.real >= 0 for factor in (left, right)):
        return acb(ball.real.nonnegative_part())
    return ball


def quotient(numerator: acb, denominator: acb) -> acb:
    """numerator/denominator. Raises if the denominator holds zero (step 7.2)."""
    if denominator.is_zero():
        raise DivisionByZero("division by exactly zero")
    if denominator.contains(0):
        raise NotCertified(f"the divisor is a ball that holds zero; if it is not zero, {_MORE_DIGITS}")
    return numerator / denominator


def power(base: acb, exponent: acb) -> acb:
    """The principal value of base^exponent, with 0^0 = 1 as in Python (step 7.3)."""
    if exponent.is_exact() and exponent.imag.is_zero() and exponent.real.is_integer():
        if exponent.real < 0:
            return quotient(acb(1), base) ** -exponent
        return base**exponent
    if base.is_zero():
        if acceptance_check("power-of-zero-is-positive", exponent.real > 0):
            return base
        if exponent.real < 0:
            raise DivisionByZero("exactly zero has no negative power")
        raise NotCertified("a power of zero needs an exponent whose real part is proved to be positive")
    _require_one_branch(base, "a power that is not an exact integer")
    return base**exponent


def logarithm(ball: acb) -> acb:
    """The principal value (step 7.3)."""
    if ball.is_zero():
        raise Pole("exactly zero has no logarithm")
    _require_one_branch(ball, "the logarithm")
    return ball.log()


def square_root(ball: acb) -> acb:
    """The principal value (step 7.3)."""
    if not ball.is_zero():
        _require_one_branch(ball, "the square root")
    return ball.sqrt()


def modulus(ball: acb) -> acb:
    """|ball|, with an imaginary part that is exactly zero."""
    return acb(abs(ball).nonnegative_part())


def _require_one_branch(ball: acb, function: str) -> None:
    """Raises unless the principal logarithm is continuous on the ball. It is so along the cut itself."""
    if ball.contains(0):
        raise NotCertified(f"{function} has a branch point at zero, which this ball holds; {_MORE_DIGITS}")
    may_be_on_either_side = ball.imag.contains(0) and not ball.imag.is_zero()
    if may_be_on_either_side and not ball.real > 0:
        raise NotCertified(
            f"{function} jumps at its branch cut, the negative real axis, and this ball lies across it; if "
            "you know that the value is real, take `.real` first"
        )


def real_value(ball: acb) -> arb:
    """The real part. Raises TypeError if the value is proved not to be real (step 7.5)."""
    if acceptance_check("value-may-be-real", ball.imag.contains(0)):
        return ball.real
    message = f"this Ball is not real: its imaginary part is about {ball.imag.mid().str(3, radius=False)}"
    if abs(ball.imag) < abs(ball.real) * _LIKE_A_ROUNDING:
        raise TypeError(
            f"{message}. The likely cause is an input that was a float, such as `s0` or `tau`: a float is "
            "taken at its binary value, which misses the point where the value is real. Give the input as "
            'an exact string like "0.25+1.125j", or use `.real`'
        )
    raise TypeError(f"{message}; use complex(), abs() or `.real`")


def proved_order(
    left: acb, right: acb, holds: Callable[[arb, arb], bool], fails: Callable[[arb, arb], bool]
) -> bool:
    """Whether a relation holds between two real values. `fails` is its negation for points (step 7.6)."""
    x = real_value(left)
    y = real_value(right)
    if acceptance_check("order-holds", holds(x, y)):
        return True
    if acceptance_check("order-fails", fails(x, y)):
        return False
    raise Undecided(
        f"the two values overlap, so their order is not proved and they may be equal; {_MORE_DIGITS}. To "
        "order the midpoints, use float, as in sorted(values, key=float)"
    )


def proved_integer(ball: acb, rounding: Callable[[arb], arb]) -> int:
    """The integer to which `rounding` takes every point of a real value (step 7.6)."""
    integer = rounding(real_value(ball)).unique_fmpz()
    if integer is None:
        raise Undecided("the ball holds an integer, and points beside it; round() gives the nearest one")
    return int(integer)


def towards_zero(x: arb) -> arb:
    """The integer part of each point."""
    if abs(x) < 1:
        return arb(0)
    return x.floor() if x.mid() > 0 else x.ceil()
