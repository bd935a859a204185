"""Means over the roots of an infinite chain, whose density is 1/(2 cosh πy), wound round the period.

The rule is the trapezoid rule on the real line. Part 7 of docs/proofs/quadrature.md bounds its error.
"""

from collections.abc import Callable
from math import ceil, log, pi
from typing import NamedTuple

from flint import arb

from ..balls.error_terms import error_term
from ..runtime.precision import precision
from ..runtime.progress import progress


class Grid(NamedTuple):
    """The nodes y = j·step, for |j| ≤ each_side."""

    step: float
    each_side: int


def nodes_for(strip: float) -> Grid:
    """Tuning: a grid that brings both errors to about 2^-precision. Any grid gives an enclosure."""
    exponent = precision() * log(2)
    step = 2 * pi * strip / exponent
    return Grid(step, ceil(exponent / pi / step))


def mean_over_roots(even: Callable[[arb], arb], strip: float, bound: arb) -> arb:
    """∫ f(y) dy/(2 cosh πy) over the real line, for the function f that `even` encloses.

    f must be even and real on that line, and holomorphic with |f| ≤ bound on |Im y| ≤ strip < 1/2.
    """
    step, each_side = nodes_for(strip)
    # Step 7.5: h·(f(0)/2 + Σ_{j > 0} f(jh)/cosh πjh), with h = step
    weighted_sum = even(arb(0)) / 2
    for j in progress(range(1, each_side + 1), each_side, "quadrature nodes"):
        y = j * arb(step)
        weighted_sum += even(y) / (arb.pi() * y).cosh()
    value = step * weighted_sum

    # Step 7.3: the rule on all nodes errs by at most M/(cos πa·(exp(2πa/h) − 1)), with M = bound, a = strip.
    aliasing = bound / arb(strip).cos_pi() / (2 * arb.pi() * strip / step).expm1()
    value += arb(0, error_term("root-density-aliasing", aliasing).upper())
    # Step 7.4: the nodes past Y = each_side·h add at most 2M·exp(−πY)/π.
    tail = 2 * bound * (-arb.pi() * each_side * step).exp() / arb.pi()
    return value + arb(0, error_term("root-density-tail", tail).upper())
