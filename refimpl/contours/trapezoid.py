"""The mean of a function over a torus by the trapezoid rule, with Cauchy's bound on the error.

Parts 1 and 2 of docs/proofs/quadrature.md prove the bound.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from math import inf, prod
from typing import TypeAlias

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.magnitude import Indeterminate, log2_above
from ..runtime.precision import precision, working_precision
from ..runtime.progress import progress

Function: TypeAlias = Callable[[list[acb]], list[acb]]
"""From a point of the torus to several values, at the working precision."""

# Tuning: the bound holds for any phase. This one keeps the nodes off the axes, where symmetric problems put
# their singularities.
_PHASE = fmpq(5, 16)

# Tuning, for `sufficient_precision`.
_ATTEMPTS = 8
_GUARD_BITS = 32
_LEAST_PROGRESS = 4  # in bits: with less, the radius is taken to come from the inputs
_GREATEST_BLIND_GROWTH = 8  # of the precision, while no value is finite


def circle(radius: arb, count: int, index: int) -> acb:
    """Node number `index` of `count` equally spaced ones on |w| = radius."""
    return radius * acb(2 * (index + _PHASE) / count).exp_pi_i()


def _nodes(radius: arb, count: int) -> Iterator[acb]:
    return (circle(radius, count, index) for index in range(count))


def first_node(radii: Sequence[arb], nodes: Sequence[int]) -> list[acb]:
    """One point of the grid, at which to try out a precision."""
    return [circle(radius, count, 0) for radius, count in zip(radii, nodes)]


def _grid(radii: Sequence[arb], nodes: Sequence[int]) -> Iterator[list[acb]]:
    """Every point of the grid. The first circle alone may have millions of nodes, so it is not stored."""
    other_circles = [list(_nodes(radius, count)) for radius, count in zip(radii[1:], nodes[1:])]
    for first in _nodes(radii[0], nodes[0]):
        for others in product(*other_circles):
            yield [first, *others]


def grid_mean(function: Function, radii: Sequence[arb], nodes: Sequence[int]) -> list[acb]:
    """The mean of each value over the grid with nodes_j points on |w_j| = radii_j. Aliasing is not added."""
    count = prod(nodes)
    sums: list[acb] = []
    for point in progress(_grid(radii, nodes), count, "quadrature nodes"):
        values = function(point)
        sums = [a + b for a, b in zip(sums, values)] if sums else values
    return [value / count for value in sums]


def aliasing(rims: Iterable[tuple[arb, int]]) -> arb:
    """A bound for the error of `grid_mean`, as a multiple of the bound for the function on the rims.

    `rims` has a pair (q, Q) for each rim that counts: the ratio q < 1 between the radii of the rim and its
    circle, and the number of nodes on that circle. The bound is infinite unless each |q^Q| < 1.
    """
    powers = [abs(ratio) ** count for ratio, count in rims]
    if not acceptance_check("aliasing-series-converges", all(power < 1 for power in powers)):
        return arb.pos_inf()
    # Step 1.5: exp(Σ q^Q/(1 − q^Q)) − 1
    geometric_sums = (power / (1 - power) for power in powers)
    return sum(geometric_sums, arb(0)).expm1().abs_upper()


def sufficient_precision(evaluate: Callable[[], list[acb]], goals: Sequence[float], start: int) -> int | None:
    """Heuristic: a precision at which each value's radius is below 2^goal; None if more does not help."""
    first_bits = max(start, precision())
    bits = first_bits
    previous_lack = inf
    for _ in range(_ATTEMPTS):
        with working_precision(bits):
            lack = _bits_lacking(evaluate, goals)
        if lack <= 0:
            return bits
        if lack == inf:
            bits *= 2
            if bits > _GREATEST_BLIND_GROWTH * first_bits:
                return None
        elif lack > previous_lack - _LEAST_PROGRESS:
            return None
        else:
            bits += int(lack) + _GUARD_BITS
        previous_lack = lack
    return None


def _bits_lacking(evaluate: Callable[[], list[acb]], goals: Sequence[float]) -> float:
    """The most bits by which a radius is above 2^goal. Infinite if there is no finite value."""
    try:
        values = evaluate()
    except Indeterminate:
        return inf
    return max(log2_above(value.rad()) - goal for value, goal in zip(values, goals))
