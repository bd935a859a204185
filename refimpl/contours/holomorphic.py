"""Arithmetic on regions, with only holomorphic operations, so that a finite value proves holomorphy."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, arb

from ..balls.exact import ZERO, Number
from ..balls.magnitude import Indeterminate, square


class Holomorphic:
    """The values of an expression over a region: an exact offset plus a part with known bounds.

    The part lies in a ball and has low ≤ modulus ≤ high. The modulus is what lets a whole annulus, which
    no ball can separate from its centre, be a denominator.
    """

    __slots__ = ("_ball", "_high", "_low", "_offset")

    def __init__(
        self, ball: acb, low: arb | None = None, high: arb | None = None, offset: Number = ZERO
    ) -> None:
        if not ball.is_finite():
            raise Indeterminate
        self._ball, self._offset = ball, offset
        self._low, self._high = ball.abs_lower(), ball.abs_upper()
        if low is not None and low > self._low:
            self._low = low.lower()
        if high is not None and high < self._high:
            self._high = high.upper()
            if 2 * high < ball.rad():  # products of rectangles grow faster than their moduli
                self._ball = square(high)

    @staticmethod
    def constant(number: Number) -> Holomorphic:
        return Holomorphic(acb(0), offset=number)

    def bound(self) -> arb:
        return self._folded()._high

    def _folded(self) -> Holomorphic:
        return self if self._offset.is_zero else Holomorphic(self._offset.ball())._plus(self)

    def _plus(self, other: Holomorphic, offset: Number = ZERO) -> Holomorphic:
        low = (self._low - other._high).max(other._low - self._high)
        return Holomorphic(self._ball + other._ball, low, self._high + other._high, offset)

    def __add__(self, other: Holomorphic) -> Holomorphic:
        return self._plus(other, self._offset + other._offset)

    def __neg__(self) -> Holomorphic:
        return Holomorphic(-self._ball, self._low, self._high, -self._offset)

    def __sub__(self, other: Holomorphic) -> Holomorphic:
        return self + -other

    def __mul__(self, other: Holomorphic) -> Holomorphic:
        a, b = self._folded(), other._folded()
        return Holomorphic(a._ball * b._ball, a._low * b._low, a._high * b._high)

    def __truediv__(self, other: Holomorphic) -> Holomorphic:
        b = other._folded()
        if not b._low > 0:
            raise Indeterminate
        narrow = b._ball.rad() < b._ball.abs_lower()
        return self * Holomorphic(1 / b._ball if narrow else square(1 / b._low), 1 / b._high, 1 / b._low)

    def exp(self) -> Holomorphic:
        ball = self._folded()._ball
        return Holomorphic(ball.exp(), ball.real.lower().exp(), ball.real.upper().exp())

    def _wave(self, function: Callable[[acb], acb]) -> Holomorphic:
        ball = self._folded()._ball
        return Holomorphic(function(ball), ball.imag.abs_lower().sinh(), ball.imag.abs_upper().cosh())

    def sin(self) -> Holomorphic:
        return self._wave(acb.sin)

    def cos(self) -> Holomorphic:
        return self._wave(acb.cos)

    def apply(self, function: Callable[[acb], acb]) -> Holomorphic:
        """For a function that is not finite on a ball where it is not holomorphic."""
        return Holomorphic(function(self._folded()._ball))
