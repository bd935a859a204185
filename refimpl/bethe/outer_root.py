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

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.linear import total
from ..balls.magnitude import Indeterminate, largest
from ..elliptic.line import PeriodicLine, periodic_line_of
from ..elliptic.mirror import MIRROR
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
    """A solution whose c is between the two ends, from any three points. They should be near the curve y(c).

    Raises Indeterminate if that is not proved.
    """
    lower, middle, upper = map(_exact_and_symmetric, (lower, middle, upper))
    line = periodic_line_of(equations.regime)
    interval = _interval_of_c(line, lower.c, middle.c, upper.c)

    # Step 2.4: for every c of the interval, the other roots have one solution y(c) near the middle.
    counting = equations.counting(interval)
    residual = equations.residual(Point(interval, middle.y))
    near = Neighbourhood.around(middle.y, CountingOnBalls(counting), Smoothness.of(counting, line))
    if not acceptance_check("outer-root-curve-exists", near.holds_a_zero(residual)):
        raise Indeterminate

    def on_the_curve(point: Point, its_residual: Sequence[arb]) -> Point:
        error = arb(0, error_term("outer-root-others", near.distance_to_zero(point.y, its_residual)))
        return Point(point.c, [y + error for y in point.y])

    # Step 2.5: G(c, y(c)) is continuous, and changes its sign.
    at_lower, at_upper = (
        equations.outer(on_the_curve(end, equations.residual(end))) for end in (lower, upper)
    )
    if not acceptance_check("outer-root-sign-changes", at_lower * at_upper < 0):
        raise Indeterminate
    solution = on_the_curve(Point(interval, middle.y), residual)
    _require_distinct(line, solution)
    return solution


def _exact_and_symmetric(point: Point) -> Point:
    """A point near the proposed one, whose y are exact mirror images."""
    return Point(point.c.mid(), MIRROR.imposed([y.mid() for y in point.y]))


def _interval_of_c(line: PeriodicLine, lower: arb, middle: arb, upper: arb) -> arb:
    """A ball around the middle that holds both ends. Raises Indeterminate unless it is allowed for c."""
    interval = middle + arb(0, error_term("outer-root-interval", largest([lower - middle, upper - middle])))
    # Step 2.1: the weight of the outer pair needs |Im x| < 3/4.
    if not acceptance_check("outer-root-within-the-strip", interval < (3 * line.unit / 2).cosh()):
        raise Indeterminate
    # Step 2.6: at c = 1 the roots Y and −Y would be the same.
    if not acceptance_check("outer-root-differs-from-its-image", not interval.contains(1)):
        raise Indeterminate
    return interval


def _require_distinct(line: PeriodicLine, solution: Point) -> None:
    """Step 2.6: 0 < y_1 < … < y_(n−1) < P/2, and −cos 2gy_(n−1) < c. That shows −1 < c as well."""
    last = solution.y[-1]
    if not acceptance_check("outer-root-others-increase", all(a < b for a, b in pairwise(solution.y))):
        raise Indeterminate
    if not acceptance_check("outer-root-others-within-a-period", last < line.period / 2):
        raise Indeterminate
    if not acceptance_check("outer-root-is-outermost", -(2 * line.unit * last).cos() < solution.c):
        raise Indeterminate
