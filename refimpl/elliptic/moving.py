"""Bounding a formula over a whole torus |w_j| = R_j in one evaluation.

Every argument of a bracket is affine in w. A bracket in a numerator is enclosed over the polydisc. One in a
denominator may vanish inside the polydisc and yet not on the torus: for x = c + Σ d_j w_j the mean value
theorem gives |[x]| ≥ |x − c|·min|[·]'| − |[c]|, the minimum over a rectangle around the disc that x covers,
and on the torus |x − c| ≥ 2·max|d_j|R_j − Σ|d_j|R_j.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from operator import add, sub

from flint import acb, acb_series, arb

from ..balls.error_terms import error_term
from ..balls.linear import Matrix, product
from ..balls.magnitude import Indeterminate, square
from .bracket import Argument, Bracket, bracket_for
from .regimes import Regime


@dataclass(slots=True)
class Moving:
    """centre + Σ slopes_j·w_j. Only a bracket can turn it into a ball, so the dependence is never lost."""

    centre: acb
    slopes: tuple[int, ...]

    def __add__(self, other: Argument) -> Moving:
        if isinstance(other, Moving):
            return Moving(self.centre + other.centre, tuple(map(add, self.slopes, other.slopes)))
        return Moving(self.centre + other, self.slopes)

    def __sub__(self, other: Argument) -> Moving:
        if isinstance(other, Moving):
            return Moving(self.centre - other.centre, tuple(map(sub, self.slopes, other.slopes)))
        return Moving(self.centre - other, self.slopes)

    def __mul__(self, factor: int) -> Moving:
        return Moving(self.centre * factor, tuple(factor * slope for slope in self.slopes))

    def __neg__(self) -> Moving:
        return self * -1

    def __rsub__(self, other: Argument) -> Moving:
        return (-self).__add__(other)

    __radd__ = __add__
    __rmul__ = __mul__


class TorusBracket(Bracket):
    """A bracket of `Moving` arguments. Calls enclose the polydisc; the inverses enclose only the torus."""

    def __init__(self, periods: Regime, radii: Sequence[arb]) -> None:
        self._plain = bracket_for(periods)
        self._radii = radii
        self.regime, self.slope, self.one = periods, self._plain.slope, self._plain.one

    def _reaches(self, u: Moving) -> list[arb]:
        return [abs(slope) * radius for slope, radius in zip(u.slopes, self._radii)]

    def disc(self, u: Argument) -> acb:
        if not isinstance(u, Moving):
            return acb(u)
        return u.centre + square(error_term("reach-of-a-moving-argument", sum(self._reaches(u), arb(0))))

    def __call__(self, u: Argument) -> acb:
        return self._plain(self.disc(u))

    def with_derivative(self, u: Argument) -> tuple[acb, acb]:
        return self._plain.with_derivative(self.disc(u))

    def inverse(self, u: Argument) -> acb:
        value = self(u)
        if value.rad() < value.abs_lower():
            return 1 / value
        floor = value.abs_lower()
        if isinstance(u, Moving):
            reaches = self._reaches(u)
            distance = 2 * max(reach.lower() for reach in reaches) - sum(reaches, arb(0))
            rise = distance * self.with_derivative(u)[1].abs_lower() - self._plain(u.centre).abs_upper()
            if rise > floor:
                floor = rise.lower()
        if not floor > 0:
            raise Indeterminate
        return square(1 / floor)

    def inverse_table(self, x: Sequence[Argument], y: Sequence[Argument]) -> Matrix:
        return [[self.inverse(a - b) for b in y] for a in x]

    def inverse_vandermonde(self, x: Sequence[Argument]) -> acb:
        return product(self.inverse(a - b) for j, a in enumerate(x) for b in x[j + 1 :])

    def of_series(self, u: acb_series) -> acb_series:
        return self._plain.of_series(u)

    def related(self, periods: Regime) -> Bracket:
        return TorusBracket(periods, self._radii)
