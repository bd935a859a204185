"""A number type that offers only holomorphic operations, so that a finite value proves holomorphy."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn

from flint import acb, arb

from ..errors import InvalidInput
from .exact import ZERO, Number, to_number
from .magnitude import Indeterminate, square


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

    def _folded(self) -> Holomorphic:
        return self if self._offset.is_zero else Holomorphic(self._offset.ball())._plus(self)

    def _plus(self, other: Holomorphic, offset: Number = ZERO) -> Holomorphic:
        low = (self._low - other._high).max(other._low - self._high)
        return Holomorphic(self._ball + other._ball, low, self._high + other._high, offset)

    def __add__(self, other: object) -> Holomorphic:
        if isinstance(other, Holomorphic):
            return self._plus(other, self._offset + other._offset)
        return Holomorphic(self._ball, self._low, self._high, self._offset + to_number(other))

    def __neg__(self) -> Holomorphic:
        return Holomorphic(-self._ball, self._low, self._high, -self._offset)

    def __sub__(self, other: object) -> Holomorphic:
        return self + (-other if isinstance(other, Holomorphic) else -to_number(other))

    def __rsub__(self, other: object) -> Holomorphic:
        return -self + other

    def __mul__(self, other: object) -> Holomorphic:
        a, b = self._folded(), plain(other)
        return Holomorphic(a._ball * b._ball, a._low * b._low, a._high * b._high)

    def _reciprocal(self) -> Holomorphic:
        a = self._folded()
        if not a._low > 0:
            raise Indeterminate
        narrow = a._ball.rad() < a._ball.abs_lower()
        return Holomorphic(1 / a._ball if narrow else square(1 / a._low), 1 / a._high, 1 / a._low)

    def __truediv__(self, other: object) -> Holomorphic:
        return self * plain(other)._reciprocal()

    def __rtruediv__(self, other: object) -> Holomorphic:
        return self._reciprocal() * other

    def __pow__(self, exponent: object) -> Holomorphic:
        if not isinstance(exponent, int):
            number = None if isinstance(exponent, Holomorphic) else to_number(exponent)
            if number and number.is_real and number.real.q == 1:
                return self ** int(number.real)
            return (self.log() * exponent).exp()
        if exponent < 0:
            return self._reciprocal() ** -exponent
        if exponent <= 1:
            return self if exponent else Holomorphic(acb(1))
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __rpow__(self, base: object) -> Holomorphic:
        return (plain(base).log() * self).exp()

    def __pos__(self) -> Holomorphic:
        return self

    __radd__, __rmul__ = __add__, __mul__

    def _apply(self, function: Callable[[acb], acb]) -> Holomorphic:
        return Holomorphic(function(self._folded()._ball))

    def exp(self) -> Holomorphic:
        real = self._folded()._ball.real
        return Holomorphic(self._folded()._ball.exp(), real.lower().exp(), real.upper().exp())

    def sin(self) -> Holomorphic:
        return self._apply(acb.sin)

    def cos(self) -> Holomorphic:
        return self._apply(acb.cos)

    def log(self) -> Holomorphic:
        """The principal branch. A region that meets the cut is refused."""
        return self._apply(lambda z: z.log(analytic=True))

    def sqrt(self) -> Holomorphic:
        """The principal branch. A region that meets the cut is refused."""
        return self._apply(lambda z: z.sqrt(analytic=True))

    def _refuse(self, *_: object) -> NoReturn:
        raise InvalidInput(
            "the integrand must be holomorphic: use + - * / ** and the methods exp, sin, cos, log and sqrt, "
            "with no comparison, modulus, conjugate, real part or conversion of its arguments"
        )

    __abs__ = __bool__ = __complex__ = __float__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    conjugate = _refuse
    real = imag = property(_refuse)


def plain(value: object) -> Holomorphic:
    """With no offset; a number becomes a constant."""
    return value._folded() if isinstance(value, Holomorphic) else Holomorphic(to_number(value).ball())


def enclosure(value: object) -> tuple[acb, arb]:
    """A ball around the values, and a bound for their modulus."""
    folded = plain(value)
    return folded._ball, folded._high
