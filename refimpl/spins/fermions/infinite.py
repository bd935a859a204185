"""The infinite XY chain, by integrals over the momentum: part 7 of the proof.

The symbol is m(k) = h − p·cos k + iq·sin k, with p = (a + b)/2 and q = (a − b)/2.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

from flint import acb, arb, fmpq

from ...balls.acceptance import acceptance_check
from ...balls.quadrature import adaptive_integral
from ...contours.periodic import periodic_mean
from ...errors import InvalidInput, LimitExceeded
from ...model.ensemble import Observable
from ...model.spin_chain import X, Y
from . import wick
from .chain import XYChain
from .modes import Covariance


class _Symbol(NamedTuple):
    """m = amplitude·(real + i·imag). For real k each part is real, and the amplitude is not negative."""

    amplitude: acb
    real: acb
    imag: acb

    def length(self) -> acb:
        """Of real + i·imag. It is finite only where it is holomorphic."""
        return (self.real * self.real + self.imag * self.imag).sqrt(analytic=True)


class _Piece(NamedTuple):
    """Of the range from 0 to π. On it, real + i·imag has no zero."""

    start: arb
    end: arb
    symbol: Callable[[acb], _Symbol]


_Integrand: TypeAlias = Callable[[acb, _Symbol], acb]


@dataclass(frozen=True)
class InfiniteChain:
    chain: XYChain
    by_trapezoid: bool = False

    @property
    def _p(self) -> fmpq:
        return (self.chain.a + self.chain.b) / 2

    @property
    def _q(self) -> fmpq:
        return (self.chain.a - self.chain.b) / 2

    @property
    def is_critical(self) -> bool:
        """Whether m has a zero on the real axis."""
        excess = self.chain.orientation.field_squared - self._p**2
        return bool(excess == 0 or (excess < 0 and self._q == 0))

    def require_a_gap(self) -> None:
        if self.is_critical:
            raise LimitExceeded(
                "the trapezoid rule needs a gap, which this chain lacks; use the method `fermions`"
            )

    def _whole(self) -> _Piece:
        h = self.chain.orientation.field()
        p, q = self._p, self._q
        return _Piece(arb(0), arb.pi(), lambda k: _Symbol(acb(1), h - p * k.cos(), q * k.sin()))

    def _pieces(self) -> list[_Piece]:
        """Step 7.1: the zeros of m are taken into the amplitude."""
        if not self.is_critical:
            return [self._whole()]
        h = self.chain.orientation.field()
        p, q = self._p, self._q
        if q == 0:
            return _pieces_of_a_real_symbol(h, p, is_at_an_end=self.chain.orientation.field_squared == p * p)
        if p == 0:
            return [_Piece(arb(0), arb.pi(), lambda k: _Symbol(k.sin(), acb(0), acb(q)))]

        def symbol(k: acb) -> _Symbol:
            sine, cosine = (k / 2).sin_cos()
            if self.chain.orientation.multiple * p > 0:  # h = p
                return _Symbol(2 * sine, p * sine, q * cosine)
            return _Symbol(2 * cosine, -p * cosine, q * sine)

        return [_Piece(arb(0), arb.pi(), symbol)]

    def _mean(self, integrand: _Integrand, pieces: list[_Piece]) -> arb:
        """Over k from 0 to π, of an even function."""
        if self.by_trapezoid:
            symbol = self._whole().symbol
            return periodic_mean(lambda k: integrand(k, symbol(k))).real
        return sum((_integral(integrand, piece) for piece in pieces), arb(0)) / arb.pi()

    def energy(self) -> arb:
        if not (self._p or self._q):
            return -abs(self.chain.orientation.field()) / 2
        return -self._mean(lambda _, m: m.amplitude * m.length(), self._pieces()) / 2

    def _covariance(self) -> Covariance:
        pieces = self._pieces()

        @cache
        def at_offset(offset: int) -> arb:
            def integrand(k: acb, m: _Symbol) -> acb:
                sine, cosine = (k * offset).sin_cos()
                return (m.imag * sine - m.real * cosine) / m.length()

            # With no field, k → π − k changes the sign of the integrand at an even offset.
            is_zero = offset % 2 == 0 and not self.chain.orientation.multiple
            return arb(0) if is_zero else self._mean(integrand, pieces)

        return lambda j, k: at_offset(j - k)

    def correlation(self, axis: int, distance: int) -> arb:
        return wick.correlation(self.chain, self._covariance(), axis, range(distance + 1))

    def require_a_magnetisation(self, axis: int) -> None:
        """An ordered chain's two ground states have opposite spins along the larger coupling's axis."""
        chain = self.chain
        axis_of_order = X if abs(chain.a) > abs(chain.b) else Y
        if chain.is_ordered and axis_of_order in chain.orientation.shares(axis):
            raise InvalidInput(
                "this infinite chain is ordered: its lowest level is degenerate, and the magnetisation along "
                "this axis depends on the state. spin_correlation at a large distance gives its square"
            )

    def magnetisation(self, axis: int) -> arb:
        return wick.magnetisation(self.chain, self._covariance(), axis, 0)

    def thermal(self, beta: fmpq, observable: Observable) -> arb:
        """Per site. The magnetisation is along our z."""
        if observable == "specific_heat" and not (self.is_critical or self.by_trapezoid):
            return self._specific_heat_with_a_gap(beta)

        def integrand(_: acb, m: _Symbol) -> acb:
            return _of_one_mode(observable, beta, m)

        return self._mean(integrand, [self._whole()])

    def _specific_heat_with_a_gap(self, beta: fmpq) -> arb:
        """The same integral, in a form that keeps its relative accuracy however cold the chain is."""
        h = self.chain.orientation.field()
        p, q = self._p, self._q
        curvature = p * p - q * q
        # |m|² = h² + q² − 2hp·c + (p² − q²)·c² at c = cos k. On a wide ball, a complete square is tighter.
        is_least_inside = abs(h * p) < curvature
        vertex = h * p / curvature if is_least_inside else arb(0)

        def length(c: acb) -> acb:
            if is_least_inside:
                return (h * h + q * q - h * p * vertex + curvature * (c - vertex) * (c - vertex)).sqrt()
            return (h * h + q * q + c * (curvature * c - 2 * h * p)).sqrt()

        # Tuning: any factor will do. The quadrature aims at an absolute error, and the value is ~1/factor.
        gap = min(abs(length(acb(c))).mid() for c in (-1, vertex, 1))
        factor = (beta * gap).exp().mid()
        band = _Piece(arb(0), arb.pi(), lambda k: _Symbol(acb(1), length(k.cos()), acb(0)))
        return self._mean(lambda _, m: factor * _of_one_mode("specific_heat", beta, m), [band]) / factor


def _pieces_of_a_real_symbol(h: arb, p: fmpq, *, is_at_an_end: bool) -> list[_Piece]:
    """m = h − p·cos k with |h| ≤ |p| changes its sign at the Fermi momentum."""
    nearer_end = arb(0) if h * p > 0 else arb.pi()
    fermi = nearer_end if is_at_an_end else (h / p).acos()

    def piece(start: arb, end: arb, sign: int) -> _Piece:
        return _Piece(start, end, lambda k: _Symbol(sign * (h - p * k.cos()), acb(sign), acb(0)))

    sign_above = 1 if p > 0 else -1
    return [piece(arb(0), fermi, -sign_above), piece(fermi, arb.pi(), sign_above)]


def _integral(integrand: _Integrand, piece: _Piece) -> arb:
    length = piece.end - piece.start

    def along(share: acb) -> acb:
        k = piece.start + share * length
        return integrand(k, piece.symbol(k))

    return length * adaptive_integral(along, 1).real


def _of_one_mode(observable: Observable, beta: fmpq, m: _Symbol) -> acb:
    """Step 7.3. Each is an even function of x = β|m|/2, so any square root will do."""
    energy = (m.real * m.real + m.imag * m.imag).sqrt()
    x = energy * beta / 2
    if observable == "energy":
        return -energy * x.tanh() / 2
    if observable == "specific_heat":
        root = x * x.sech()
        return root * root
    if observable == "magnetisation":
        tanh_over_x = x.tanh() / x if x.real > 0.5 else (1j * x).sinc() * x.sech()
        return -m.real * tanh_over_x * beta / 4
    # ln(2 cosh x), in two forms that agree where both apply.
    if x.real > 0.5:
        return -(x + (-2 * x).exp().log1p()) / beta
    if acceptance_check("fermion-logarithm-is-principal", abs(x.imag) < 1.5):
        return -(2 * x.cosh()).log(analytic=True) / beta
    return acb("nan")
