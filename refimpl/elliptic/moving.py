"""Bounding a formula over a whole torus |w_j| = R_j in one evaluation.

Every argument of a bracket is affine in w. A bracket in a numerator is enclosed over the polydisc. One in a
denominator may vanish inside the polydisc and yet not on the torus, so its inverse is enclosed on the torus
only. Part 6 of docs/proofs/quadrature.md proves both enclosures.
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

    def __init__(self, regime: Regime, radii: Sequence[arb]) -> None:
        self._plain = bracket_for(regime)
        self._radii = radii
        self.regime = regime
        self.slope = self._plain.slope
        self.one = self._plain.one

    def _reaches(self, u: Moving) -> list[arb]:
        """How far each variable moves u: |slope_j|·R_j."""
        return [abs(slope) * radius for slope, radius in zip(u.slopes, self._radii)]

    def disc(self, u: Argument) -> acb:
        """A ball around every value of u on the polydisc."""
        if not isinstance(u, Moving):
            return acb(u)
        # Step 6.1: |u − centre| ≤ Σ_j |slope_j|·R_j
        reach = sum(self._reaches(u), arb(0))
        return u.centre + square(error_term("reach-of-a-moving-argument", reach))

    def __call__(self, u: Argument) -> acb:
        return self._plain(self.disc(u))

    def with_derivative(self, u: Argument) -> tuple[acb, acb]:
        return self._plain.with_derivative(self.disc(u))

    def inverse(self, u: Argument) -> acb:
        """A ball around 1/[u] on the torus. Raises Indeterminate unless [u] is proved not to vanish there."""
        value = self(u)
        least_modulus = value.abs_lower()
        if value.rad() < least_modulus:  # Tuning: the reciprocal of a wider ball is loose.
            return 1 / value
        if isinstance(u, Moving):
            by_slope = self._least_modulus_by_slope(u)
            if by_slope > least_modulus:
                least_modulus = by_slope.lower()
        if not least_modulus > 0:
            raise Indeterminate
        return square(1 / least_modulus)

    def _least_modulus_by_slope(self, u: Moving) -> arb:
        """A lower bound for |[u]| on the torus, which can be positive with a zero near the centre."""
        reaches = self._reaches(u)
        # Step 6.2: |u − centre| ≥ 2·max_j reach_j − Σ_j reach_j
        distance = 2 * max(reach.lower() for reach in reaches) - sum(reaches, arb(0))
        # Step 6.4: |[u]| ≥ |u − centre|·(the least modulus in a rectangle around [·]') − |[centre]|
        _, slopes = self.with_derivative(u)
        return distance * slopes.abs_lower() - self._plain(u.centre).abs_upper()

    def inverse_table(self, x: Sequence[Argument], y: Sequence[Argument]) -> Matrix:
        return [[self.inverse(a - b) for b in y] for a in x]

    def inverse_vandermonde(self, x: Sequence[Argument]) -> acb:
        return product(self.inverse(a - b) for j, a in enumerate(x) for b in x[j + 1 :])

    def of_series(self, u: acb_series) -> acb_series:
        return self._plain.of_series(u)

    def related(self, regime: Regime) -> Bracket:
        return TorusBracket(regime, self._radii)
