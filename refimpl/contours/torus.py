"""Integrals (2πi)^-d ∮ f(w) dw_1 … dw_d over a torus around 0, given a proved bound on f.

The integral is the mean of h = f·Π w_j. The two constructors of a rule are parts 1 and 2 of
docs/proofs/quadrature.md; annuli.py makes one for any integrand, by finding a bound.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil

from flint import acb, arb

from ..balls.error_terms import error_term
from ..balls.linear import product
from ..balls.magnitude import log2_above, power_of_two, square
from ..runtime.precision import precision, working_precision
from .trapezoid import Function, aliasing, first_node, grid_mean, sufficient_precision

_GUARD_BITS = 16  # Tuning: of the first precision that is tried.


def excess_bits(bound: arb, goal: int) -> int:
    """By how many bits aliasing must be below `bound` for an error near 2^goal."""
    return int(max(1, log2_above(bound) - goal))


@dataclass(frozen=True)
class Rule:
    """A trapezoid rule with its proved error."""

    radii: Sequence[arb]
    nodes: Sequence[int]
    """How many are on each circle."""
    error: arb
    """A bound for the distance from the mean over the nodes to the integral."""
    goal: int
    """Rounding errors are kept below 2^goal where that is possible."""

    @staticmethod
    def on_annuli(bound: arb, radii: Sequence[arb], ratio: arb, nodes: int, goal: int) -> Rule:
        """The rule for an h that is holomorphic, with |h| ≤ bound, on 1/ratio ≤ |w_j|/radii_j ≤ ratio."""
        # Step 1.5: error ≤ bound·(exp Σ q^Q/(1 − q^Q) − 1), over two rims a circle, each with q = 1/ratio.
        rims = [(1 / ratio, nodes)] * (2 * len(radii))
        error = error_term("aliasing-on-annuli", bound * aliasing(rims))
        return Rule(radii, [nodes] * len(radii), error, goal)

    @staticmethod
    def around_poles(
        bound: arb, outer: Sequence[arb], orders: Sequence[int], goal: int, spare: int = 1
    ) -> Rule:
        """The rule for an f whose only poles in the polydisc |w_j| ≤ outer_j are at w_j = 0.

        f·Π w_j^orders_j must be holomorphic there, and |f| ≤ bound where every |w_j| = outer_j. The circles
        shrink until `spare` nodes more than the orders suffice, which trades precision for nodes.
        """
        # Step 2.2: with at least as many nodes as the order of the pole, the inner rim drops out.
        nodes = [order + max(spare, 0) for order in orders]
        # Step 2.3: |h| ≤ bound·Π outer_j on the outer torus.
        bound_on_h = bound
        for radius in outer:
            bound_on_h *= radius
        # Tuning: any ratio below 1 gives an enclosure.
        ratio = power_of_two(-ceil(excess_bits(bound_on_h, goal) / min(nodes)))
        # Step 2.3: error ≤ bound_on_h·(exp Σ q^Q/(1 − q^Q) − 1), over one rim a circle, with q = ratio.
        outer_rims = [(ratio, count) for count in nodes]
        error = error_term("aliasing-around-poles", bound_on_h * aliasing(outer_rims))
        return Rule([ratio * radius for radius in outer], nodes, error, goal)

    def enclosure(self, mean: acb) -> acb:
        """A ball around the integral, given the mean of h over this rule's nodes."""
        return mean + square(error_term("trapezoid-rule-error", self.error))

    def integrate(self, integrand: Callable[[list[acb]], acb]) -> acb:
        """A ball around the integral. `integrand` must build its balls anew, as the precision is raised."""

        def weighted(w: list[acb]) -> list[acb]:
            return [integrand(w) * product(w)]

        with working_precision(self._precision_for(weighted)):
            (mean,) = grid_mean(weighted, self.radii, self.nodes)
        return self.enclosure(mean)

    def _precision_for(self, weighted: Function) -> int:
        """Heuristic: a precision at which the first node meets the goal, or else the first that was tried."""
        # On a circle of radius 2^-depth, differences from its centre lose `depth` bits.
        depth = int(max(0, -min(map(log2_above, self.radii))))
        start = precision() + 2 * depth + _GUARD_BITS
        bits = sufficient_precision(lambda: weighted(first_node(self.radii, self.nodes)), [self.goal], start)
        return start if bits is None else bits
