"""Integrals (2πi)^-d ∮ f(w) dw_1 … dw_d over a torus around 0, given a proved bound on f.

The integral is the mean of h = f·Π w_j, and trapezoid.py bounds the error of a mean over nodes. The two
constructors choose radii and nodes from the bound; annuli.py finds such a bound for any integrand.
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
from .trapezoid import aliasing, first_node, grid_mean, sufficient_precision


def excess_bits(bound: arb, goal: int) -> int:
    """By how many bits aliasing must be below `bound` for an error near 2^goal."""
    return int(max(1, log2_above(bound) - goal))


@dataclass(frozen=True)
class Rule:
    """A trapezoid rule with its proved error."""

    radii: Sequence[arb]
    nodes: Sequence[int]
    error: arb
    goal: int
    """Rounding errors are kept below 2^goal where that is possible."""

    @staticmethod
    def on_annuli(bound: arb, radii: Sequence[arb], ratio: arb, nodes: int, goal: int) -> Rule:
        """For h holomorphic, with |h| ≤ bound, wherever radii_j/ratio ≤ |w_j| ≤ radii_j·ratio."""
        rims = [(1 / ratio, nodes)] * (2 * len(radii))
        error = error_term("aliasing-on-annuli", bound * aliasing(rims))
        return Rule(radii, [nodes] * len(radii), error, goal)

    @staticmethod
    def around_poles(
        bound: arb, outer: Sequence[arb], orders: Sequence[int], goal: int, spare: int = 1
    ) -> Rule:
        """For f·Π w_j^orders_j holomorphic on the polydisc `outer`, with |f| ≤ bound on its torus.

        The circles shrink until a few nodes suffice, which trades working precision for nodes.
        """
        nodes = [order + spare for order in orders]
        for radius in outer:
            bound *= radius
        ratio = power_of_two(-ceil(excess_bits(bound, goal) / min(nodes)))
        error = error_term("aliasing-around-poles", bound * aliasing((ratio, count) for count in nodes))
        return Rule([ratio * r for r in outer], nodes, error, goal)

    def enclosure(self, mean: acb) -> acb:
        """Of the integral, given the mean over this rule's nodes."""
        return mean + square(error_term("trapezoid-rule-error", self.error))

    def integrate(self, integrand: Callable[[list[acb]], acb]) -> acb:
        """`integrand` must build its balls anew on each call, since the precision is raised for it."""

        def weighted(w: list[acb]) -> list[acb]:
            return [integrand(w) * product(w)]

        depth = int(max(0, -min(map(log2_above, self.radii))))
        start = precision() + 2 * depth + 16
        bits = sufficient_precision(lambda: weighted(first_node(self.radii, self.nodes)), [self.goal], start)
        with working_precision(bits or start):
            (mean,) = grid_mean(weighted, self.radii, self.nodes)
        return self.enclosure(mean)
