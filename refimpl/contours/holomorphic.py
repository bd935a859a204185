"""Arithmetic on regions, with only holomorphic operations, so that a finite value proves holomorphy.

Its rules are those of part 4 of docs/proofs/quadrature.md.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, arb

from ..balls.acceptance import acceptance_check
from ..balls.exact import ZERO, Number
from ..balls.magnitude import Indeterminate, square


class Holomorphic:
    """The values of an expression over a region: an exact offset plus a part with known bounds.

    The part lies in a ball and has low ≤ modulus ≤ high. The modulus is what lets a whole annulus, which
    no ball can separate from its centre, be a denominator. The offset lets z − centre be that annulus again.
    """

    __slots__ = ("_ball", "_high", "_low", "_offset")

    def __init__(
        self, ball: acb, low: arb | None = None, high: arb | None = None, offset: Number = ZERO
    ) -> None:
        """`low` and `high` are used where they say more than the ball. Raises unless the ball is finite."""
        if not acceptance_check("integrand-finite-on-a-region", ball.is_finite()):
            raise Indeterminate
        self._ball = ball
        self._offset = offset
        self._low = ball.abs_lower()
        self._high = ball.abs_upper()
        if low is not None and low > self._low:
            self._low = low.lower()
        if high is not None and high < self._high:
            self._high = high.upper()
            # Tuning: either ball holds the part. Products of rectangles grow faster than their moduli.
            if 2 * high < ball.rad():
                self._ball = square(high)

    @staticmethod
    def constant(number: Number) -> Holomorphic:
        return Holomorphic(acb(0), offset=number)

    def bound(self) -> arb:
        """An upper bound for the modulus of the values, offset included."""
        return self._without_offset()._high

    def _without_offset(self) -> Holomorphic:
        """The same values, with the offset added into the part."""
        if self._offset.is_zero:
            return self
        return Holomorphic(self._offset.ball())._sum_of_parts(self, ZERO)

    def _sum_of_parts(self, other: Holomorphic, offset: Number) -> Holomorphic:
        """The two parts added, around this offset in place of their own."""
        # Step 4.4: max(|a| − |b|, |b| − |a|) ≤ |a + b| ≤ |a| + |b|
        low = (self._low - other._high).max(other._low - self._high)
        high = self._high + other._high
        return Holomorphic(self._ball + other._ball, low, high, offset)

    def __add__(self, other: Holomorphic) -> Holomorphic:
        return self._sum_of_parts(other, self._offset + other._offset)

    def __neg__(self) -> Holomorphic:
        return Holomorphic(-self._ball, self._low, self._high, -self._offset)

    def __sub__(self, other: Holomorphic) -> Holomorphic:
        return self + -other

    def __mul__(self, other: Holomorphic) -> Holomorphic:
        a = self._without_offset()
        b = other._without_offset()
        # Step 4.4: |ab| = |a|·|b|
        return Holomorphic(a._ball * b._ball, a._low * b._low, a._high * b._high)

    def __truediv__(self, other: Holomorphic) -> Holomorphic:
        b = other._without_offset()
        if not b._low > 0:
            raise Indeterminate
        # Step 4.4: 1/high ≤ |1/b| ≤ 1/low
        low = 1 / b._high
        high = 1 / b._low
        # Tuning: either ball holds 1/b, but the reciprocal of a wide one is loose or not finite.
        is_narrow = b._ball.rad() < b._ball.abs_lower()
        reciprocal = 1 / b._ball if is_narrow else square(high)
        return self * Holomorphic(reciprocal, low, high)

    def exp(self) -> Holomorphic:
        ball = self._without_offset()._ball
        # Step 4.4: |exp a| = exp Re a
        return Holomorphic(ball.exp(), ball.real.lower().exp(), ball.real.upper().exp())

    def _sine_or_cosine(self, function: Callable[[acb], acb]) -> Holomorphic:
        ball = self._without_offset()._ball
        # Step 4.4: sinh |Im a| ≤ |sin a|, |cos a| ≤ cosh |Im a|
        return Holomorphic(function(ball), ball.imag.abs_lower().sinh(), ball.imag.abs_upper().cosh())

    def sin(self) -> Holomorphic:
        return self._sine_or_cosine(acb.sin)

    def cos(self) -> Holomorphic:
        return self._sine_or_cosine(acb.cos)

    def apply(self, function: Callable[[acb], acb]) -> Holomorphic:
        """The values of a function of these. It must not be finite on a ball where it is not holomorphic."""
        return Holomorphic(function(self._without_offset()._ball))
