"""The open chain with Δ > 1 and S^z = 0, whose outermost root Y may be bound to the ends.

That root is named by c = −cos 2gY, with g = π/P. It is real for c < 1. The others solve the counting
equations with c in their own term, and what is left is one equation G(c) = 0. This file has G, and proves a
zero of it by a change of sign: docs/proofs/open_chains.md, part 2. outer_iteration.py proposes the points.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb

from ..balls.error_terms import error_term
from ..balls.linear import total
from ..balls.magnitude import Indeterminate
from ..elliptic.line import periodic_line_of
from ..elliptic.regimes import Hyperbolic
from .contraction import Neighbourhood, Smoothness
from .counting import Counting, CountingOnBalls
from .open_chain import open_counting
from .own_terms import OuterPair


class Point(NamedTuple):
    """Exact, or else an enclosure of the solution."""

    c: arb
    y: list[arb]
    """The other roots and their mirror images, increasing."""

    @property
    def positive_half(self) -> list[arb]:
        return self.y[len(self.y) // 2 :]


@dataclass(frozen=True)
class OuterEquations:
    regime: Hyperbolic
    sites: int
    """Even, and at least 4."""

    def counting(self, c: arb) -> Counting:
        """Of the other roots."""
        inner = open_counting(self.regime, self.sites, self.sites // 2 - 1)
        return replace(inner, ends=(*inner.ends, OuterPair(c)))

    def residual(self, point: Point) -> list[arb]:
        return CountingOnBalls(self.counting(point.c)).residual(point.y)

    def outer(self, point: Point) -> arb:
        """G, for an exact c other than 1."""
        g = periodic_line_of(self.regime).unit
        t = (g / 2).tanh()
        # T = tan gx is imaginary for c > 1. The angle is 2gx.
        T = acb((1 - point.c) / (1 + point.c)).sqrt()
        angle = 2 * T.atan()
        outward = (-2 * g + 1j * angle).exp()
        # exp(−2g − 2igx) − exp(−2g + 2igx), in a form that does not cancel next to c = 1
        difference = -2j * angle.sin() * (-2 * g).exp()

        def of_pair(y: arb) -> acb:
            """Step 2.2: χ_1(x − y) + χ_1(x + y)"""
            wave = acb(0, 2 * g * y).exp()
            # In this form the error of y shrinks with the angle, by which G is divided.
            changes = (difference / (1 / w + outward) for w in (wave, 1 / wave))
            return angle + total(change.log1p() for change in changes) / 2j

        theta = self.sites * (t * T).atan() - total(map(of_pair, point.positive_half)) / 2
        if point.c < 1:
            return (t * (theta - (T / t).atan()) / angle).real
        return ((t * theta.tan() - T) / angle).real


def enclose(equations: OuterEquations, lower: Point, middle: Point, upper: Point) -> Point:
    """A solution whose c is between the two ends, from three points near the curve y(c).

    Raises Indeterminate if that is not proved.
    """
    line = periodic_line_of(equations.regime)
    g = line.unit
    interval = middle.c + arb(
        0, error_term("outer-root-interval", (upper.c - middle.c).max(middle.c - lower.c)).upper()
    )
    if not (lower.c < upper.c and interval > -1 and interval < (3 * g / 2).cosh()):
        raise Indeterminate
    # Step 2.6: at c = 1 the roots Y and −Y would be the same.
    if interval.contains(1):
        raise Indeterminate

    # Step 2.4: for every c of the interval, the other roots have one solution y(c) near the middle.
    counting = equations.counting(interval)
    near = Neighbourhood.around(middle.y, CountingOnBalls(counting), Smoothness.of(counting, line))
    residual = equations.residual(Point(interval, middle.y))
    if not near.holds_a_zero(residual):
        raise Indeterminate

    def on_the_curve(point: Point, its_residual: Sequence[arb]) -> Point:
        error = arb(0, error_term("outer-root-others", near.distance_to_zero(point.y, its_residual)))
        return Point(point.c, [y + error for y in point.y])

    # Step 2.5: G(c, y(c)) is continuous, and changes its sign.
    at_lower, at_upper = (
        equations.outer(on_the_curve(end, equations.residual(end))) for end in (lower, upper)
    )
    solution = on_the_curve(Point(interval, middle.y), residual)
    # Step 2.6: the roots differ, since 0 < y_1 < … < y_(n−1) < P/2 and −cos 2gy_(n−1) < c.
    are_increasing = all(a < b for a, b in pairwise([*solution.y, line.period / 2]))
    if not (at_lower * at_upper < 0 and are_increasing and -(2 * g * solution.y[-1]).cos() < interval):
        raise Indeterminate
    return solution
