"""The mean of a function over a torus by the trapezoid rule, with Cauchy's bound on the error.

Let h = Σ c_a w^a be holomorphic on a product of annuli that contains the torus |w_j| = ρ_j, with |h| ≤ M.
Its mean is c_0. The mean over K_j equally spaced nodes on each circle is the sum of the terms whose every
a_j is a multiple of K_j. Cauchy's estimate on the outer or inner rims gives |c_a|ρ^a ≤ M·Π x_j^|a_j|,
where x_j < 1 is the ratio of ρ_j to that rim. Summing the geometric series, the error is at most
M·(Π(1 + e_j) − 1) ≤ M·(exp Σe_j − 1), where e_j adds x^K/(1 − x^K) over the rims of circle j.

If h·Π w_j^(p_j) is holomorphic on the whole polydisc and K_j > p_j, no negative a_j occurs: the inner rim
drops out, and M is needed on the outer torus only.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from math import inf, prod
from typing import TypeAlias

from flint import acb, arb, fmpq

from ..balls.magnitude import Indeterminate, log2_above
from ..runtime.precision import precision, working_precision
from ..runtime.progress import progress

Function: TypeAlias = Callable[[list[acb]], list[acb]]
"""From a point of the torus to several values, at the working precision."""

_PHASE = fmpq(5, 16)  # keeps the nodes off the axes, where symmetric problems put their singularities


def circle(radius: arb, count: int, index: int) -> acb:
    """One of `count` nodes."""
    return radius * acb(2 * (index + _PHASE) / count).exp_pi_i()


def _nodes(radius: arb, count: int) -> Iterator[acb]:
    return (circle(radius, count, index) for index in range(count))


def first_node(radii: Sequence[arb], nodes: Sequence[int]) -> list[acb]:
    return [circle(radius, count, 0) for radius, count in zip(radii, nodes)]


def grid_mean(function: Function, radii: Sequence[arb], nodes: Sequence[int]) -> list[acb]:
    count = prod(nodes)
    sums: list[acb] = []
    outer, *inner = map(_nodes, radii, nodes)
    stored = list(map(list, inner))  # but not the first circle, which alone may have millions of nodes
    for point in progress(
        ([w, *rest] for w in outer for rest in product(*stored)), count, "quadrature nodes"
    ):
        values = function(point)
        sums = [a + b for a, b in zip(sums, values)] if sums else values
    return [value / count for value in sums]


def aliasing(rims: Iterable[tuple[arb, int]]) -> arb:
    """The error of `grid_mean` as a multiple of M. `rims` holds (x, K) for each rim that counts."""
    return sum((x**count / (1 - x**count) for x, count in rims), arb(0)).expm1().abs_upper()


def sufficient_precision(evaluate: Callable[[], list[acb]], goals: Sequence[float], start: int) -> int | None:
    """A precision at which each value's radius is below 2^goal; None if more precision does not help."""
    bits, previous = max(start, precision()), inf
    for _ in range(8):
        with working_precision(bits):
            try:
                lack = max(log2_above(v.rad()) - goal for v, goal in zip(evaluate(), goals))
            except Indeterminate:
                lack = inf
        if lack <= 0:
            return bits
        if lack < inf and lack > previous - 4:
            return None
        previous = lack
        bits = 2 * bits if lack == inf else bits + int(lack) + 32
        if bits > 8 * max(start, precision()) and lack == inf:
            return None
    return None
