"""The mean of an even function of period 2π by the trapezoid rule: docs/proofs/quadrature.md, part 1."""

from collections.abc import Callable
from math import ceil, log

from flint import acb, arb, fmpq

from ..balls.error_terms import error_term
from ..balls.linear import total
from ..balls.magnitude import largest, log2_above, power_of_two, square
from ..errors import NotCertified
from ..runtime.precision import ROUGH_BITS, precision, working_precision
from .trapezoid import aliasing

# Tuning.
_LOG2_OF_NARROWEST_STRIP = -9
_SQUARES_ACROSS = 4  # a strip's half-width, in squares


def _bound_on_a_strip(function: Callable[[acb], acb], half_width: arb) -> arb:
    """Infinite unless the function is holomorphic there. By symmetry, 0 ≤ Re k ≤ π is enough."""
    side = half_width / _SQUARES_ACROSS
    columns = range(ceil(float((arb.pi() / side).upper())))
    rows = range(-_SQUARES_ACROSS, _SQUARES_ACROSS)
    return largest(function(acb(x + 0.5, y + 0.5) * side + square(side / 2)) for x in columns for y in rows)


def periodic_mean(function: Callable[[acb], acb]) -> acb:
    """`function` must be holomorphic on every ball on which it is finite."""
    for exponent in range(-1, _LOG2_OF_NARROWEST_STRIP - 1, -1):
        half_width = power_of_two(exponent)
        with working_precision(ROUGH_BITS):
            bound = _bound_on_a_strip(function, half_width)
        if bound.is_finite():
            break
    else:
        raise NotCertified(
            "the integrand is singular too near the real axis for the trapezoid rule; use another method"
        )
    half = _half_the_nodes(bound, half_width)
    inner = total(function(acb.pi() * fmpq(node, half)) for node in range(1, half))
    mean = (inner + (function(acb(0)) + function(acb.pi())) / 2) / half
    # In z = exp(ik) the strip is an annulus, whose two rims have the ratio exp(−half-width).
    rim = ((-half_width).exp(), 2 * half)
    return mean + square(error_term("periodic-mean-aliasing", bound * aliasing([rim, rim])))


def _half_the_nodes(bound: arb, half_width: arb) -> int:
    """Tuning."""
    bits = precision() + max(0, min(log2_above(bound), precision()))
    return ceil(bits * log(2) / float(half_width) / 2)
