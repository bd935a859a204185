"""Means over the roots of an infinite chain, whose density is 1/(2 cosh πy), wound round the period.

If f is holomorphic with |f| ≤ M on |Im y| ≤ s < 1/2, then |f/(2 cosh πy)| has an integral of at most
A = M/(2 cos πs) along every line of that strip, and the trapezoid rule with step h errs by at most
2A/(exp(2πs/h) − 1). The nodes past Y add at most 2M·exp(−πY)/π.
"""

from collections.abc import Callable
from math import ceil, log, pi

from flint import arb

from ..balls.error_terms import error_term
from ..runtime.precision import precision
from ..runtime.progress import progress


def nodes_for(strip: float) -> tuple[float, int]:
    """The step, and the number of nodes on each side."""
    exponent = precision() * log(2)
    step = 2 * pi * strip / exponent
    return step, ceil(exponent / pi / step)


def mean_over_roots(even: Callable[[arb], arb], strip: float, bound: arb) -> arb:
    """∫ f(y) dy/(2 cosh πy) for an even f, real on the real line and at most `bound` on the strip."""
    step, count = nodes_for(strip)
    nodes = (j * arb(step) for j in progress(range(1, count + 1), count, "quadrature nodes"))
    value = step * sum((even(y) / (arb.pi() * y).cosh() for y in nodes), even(arb(0)) / 2)
    aliasing = bound / arb(strip).cos_pi() / (2 * arb.pi() * strip / step).expm1()
    tail = 2 * bound * (-arb.pi() * count * step).exp() / arb.pi()
    value += arb(0, error_term("root-density-aliasing", aliasing).upper())
    return value + arb(0, error_term("root-density-tail", tail).upper())
