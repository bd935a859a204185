"""The bracket [u] on balls: what every formula is written in. There is one class for each regime."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, TypeAlias

from flint import acb, acb_series

from ..balls.acceptance import acceptance_check
from ..balls.linear import Matrix, product
from ..balls.magnitude import Indeterminate
from ..runtime.precision import precision, working_precision
from .modular import to_fundamental_domain
from .periods import Periods
from .regimes import Elliptic, Rational, Regime, Sine
from .sine_series import SineSeries
from .theta_tables import theta_table

Argument: TypeAlias = Any
"""A ball, an integer, or (while a bound is being taken) a point that moves on a torus.

It is no union, since the stubs of `acb` do not let another type handle `ball + point`.
"""

# Tuning. Each choice gives an enclosure.
_LEAST_PLAIN_TAU = 0.375  # a smaller Im τ is transformed first; the stored series checks its own limit
_TABLE_ENTRIES = 200  # smaller tables are quicker entry by entry
_LEAST_TAU_OF_A_TABLE = 0.1  # the terms of the untransformed series cancel by exp(π/(4 Im τ))


class Bracket(ABC):
    """At the working precision of its construction."""

    def __init__(self, regime: Regime) -> None:
        self.regime = regime
        _, self.slope = self.with_derivative(acb(0))
        """[0]'"""
        self.one = self(1)

    @abstractmethod
    def __call__(self, u: Argument) -> acb: ...

    @abstractmethod
    def with_derivative(self, u: Argument) -> tuple[acb, acb]:
        """[u] and [u]'."""

    @abstractmethod
    def of_series(self, u: acb_series) -> acb_series:
        """The bracket of a power series."""

    @property
    def periods(self) -> Periods:
        """The regime, for a formula of the height model."""
        if not isinstance(self.regime, Periods):
            raise TypeError("a spin chain's bracket has no exact η and τ")
        return self.regime

    def jet(self, u: acb, length: int, direction: complex = 1) -> acb_series:
        """The Taylor series in t of [u + direction·t]. Arithmetic on it needs that `series_length`."""
        with working_precision(precision(), series_length=length):
            jet = self.of_series(acb_series([u, direction], prec=length))
        # Another thread may have changed ctx.cap, and a missing coefficient would read as 0.
        if not acceptance_check("bracket-series-is-whole", jet.prec >= length):
            raise Indeterminate
        return jet

    def log_derivative(self, u: Argument) -> acb:
        """ζ(u)"""
        value, slope = self.with_derivative(u)
        return slope / value

    def product(self, arguments: Sequence[Argument]) -> acb:
        return product(map(self, arguments))

    def inverse(self, u: Argument) -> acb:
        """1/[u], for a denominator whose zero is only an apparent pole of the formula around it."""
        return _reciprocal(self(u))

    def table(self, x: Sequence[Argument], y: Sequence[Argument], shift: Argument = 0) -> Matrix:
        """[x_i − y_j + shift]."""
        shifted = [a + shift for a in x]
        return [[self(a - b) for b in y] for a in shifted]

    def derivative_table(self, x: Sequence[acb], y: Sequence[acb], shift: Argument = 0) -> Matrix:
        """[x_i − y_j + shift]'."""
        shifted = [a + shift for a in x]
        return [[self.derivative(a - b) for b in y] for a in shifted]

    def derivative(self, u: Argument) -> acb:
        """[u]'"""
        _, slope = self.with_derivative(u)
        return slope

    def inverse_table(self, x: Sequence[Argument], y: Sequence[Argument]) -> Matrix:
        """`inverse` of each x_i − y_j."""
        return [list(map(_reciprocal, row)) for row in self.table(x, y)]

    def vandermonde(self, x: Sequence[Argument]) -> acb:
        """The product of [x_j − x_k] over j < k."""
        return self.product([a - b for a, b in combinations(x, 2)])

    def inverse_vandermonde(self, x: Sequence[Argument]) -> acb:
        """The product of `inverse`(x_j − x_k) over j < k."""
        return _reciprocal(self.vandermonde(x))

    def are_nonzero(self, arguments: Iterable[Argument]) -> bool:
        """True only if no [u] is zero. It is for the true poles that a formula does not divide by."""
        return all((1 / self(u)).is_finite() for u in arguments)

    def disc(self, u: Argument) -> acb:
        """A ball around every value of the argument."""
        return acb(u)

    def related(self, regime: Regime) -> Bracket:
        """The bracket of another regime, for the same kind of argument."""
        return bracket_for(regime)


class EllipticBracket(Bracket):
    """[u] = amplitude·exp(iπ·gaussian·u²)·T(scale·u), with T the stored series at a large enough Im τ."""

    def __init__(self, regime: Elliptic) -> None:
        self._eta, self._tau = regime.balls()
        self._own_gaussian = regime.gaussian()
        self._gaussian = self._own_gaussian
        if self._tau.imag > _LEAST_PLAIN_TAU:
            self._scale = self._eta
            self._series = SineSeries(self._tau)
            self._amplitude = 2 * (self._tau / 4).exp_pi_i()
        else:
            self._transform(*to_fundamental_domain(regime.rough_tau()))
        self._has_gaussian = not self._gaussian.is_zero()
        super().__init__(regime)

    def _transform(self, a: int, b: int, c: int, d: int) -> None:
        """θ1(z; τ) is a constant times exp(−iπcz²/(cτ + d))·θ1(z/(cτ + d); (aτ + b)/(cτ + d))."""
        stretch = c * self._tau + d
        self._scale = self._eta / stretch
        self._series = SineSeries((a * self._tau + b) / stretch)
        self._gaussian -= c * self._eta * self._scale
        # The constant follows from θ1'(0; τ) = 2π·(Dedekind's eta function)³.
        true_slope = 2 * acb.pi() * self._tau.modular_eta() ** 3
        _, slope_of_series = self._series.with_derivative(acb(0))
        self._amplitude = true_slope * stretch / slope_of_series

    def __call__(self, u: Argument) -> acb:
        value = self._amplitude * self._series.value(self._scale * u)
        if self._has_gaussian:
            value *= (self._gaussian * u * u).exp_pi_i()
        return value

    def with_derivative(self, u: Argument) -> tuple[acb, acb]:
        value, slope = self._series.with_derivative(self._scale * u)
        slope *= self._scale
        factor = self._amplitude
        if self._has_gaussian:
            factor *= (self._gaussian * u * u).exp_pi_i()
            slope += value * self._gaussian * u * acb.pi() * 2j
        return factor * value, factor * slope

    def of_series(self, u: acb_series) -> acb_series:
        series, *_ = (self._eta * u).modular_theta(self._tau)
        if self._own_gaussian.is_zero():
            return series
        return series * (u * u * (self._own_gaussian * acb.pi() * 1j)).exp()

    def table(self, x: Sequence[Argument], y: Sequence[Argument], shift: Argument = 0) -> Matrix:
        return self._as_matrix_product(x, y, shift, derivative=0) or super().table(x, y, shift)

    def derivative_table(self, x: Sequence[acb], y: Sequence[acb], shift: Argument = 0) -> Matrix:
        return self._as_matrix_product(x, y, shift, derivative=1) or super().derivative_table(x, y, shift)

    def vandermonde(self, x: Sequence[Argument]) -> acb:
        rows = self._as_matrix_product(x, x, shift=0, derivative=0)
        if not rows:
            return super().vandermonde(x)
        return product(product(row[j + 1 :]) for j, row in enumerate(rows))

    def _as_matrix_product(
        self, x: Sequence[acb], y: Sequence[acb], shift: Argument, derivative: int
    ) -> Matrix | None:
        """A table, or None where that way does not apply or is no quicker."""
        shortest_side = 6 + precision() // 128  # tuning
        is_large = len(x) * len(y) >= _TABLE_ENTRIES and min(len(x), len(y)) >= shortest_side
        if not (is_large and self._own_gaussian.is_zero() and self._tau.imag > _LEAST_TAU_OF_A_TABLE):
            return None
        eta = self._eta
        rows = [eta * (a + shift) for a in x]
        columns = [eta * b for b in y]
        return theta_table(rows, columns, self._tau, derivative, eta**derivative)


class SineBracket(Bracket):
    """[u] = sin(πbu)/(πb), for the trigonometric and the hyperbolic regime."""

    def __init__(self, regime: Sine) -> None:
        self._rate = regime.rate()
        self._amplitude = 1 / (acb.pi() * self._rate)
        super().__init__(regime)

    def __call__(self, u: Argument) -> acb:
        return self._amplitude * acb.sin_pi(self._rate * u)

    def with_derivative(self, u: Argument) -> tuple[acb, acb]:
        sine, cosine = acb.sin_cos_pi(self._rate * u)
        return self._amplitude * sine, cosine

    def of_series(self, u: acb_series) -> acb_series:
        return (self._rate * u).sin_pi() * self._amplitude


class RationalBracket(Bracket):
    """[u] = u"""

    def __call__(self, u: Argument) -> acb:
        return acb(u)

    def with_derivative(self, u: Argument) -> tuple[acb, acb]:
        return acb(u), acb(1)

    def of_series(self, u: acb_series) -> acb_series:
        return u


def _reciprocal(value: acb) -> acb:
    inverse = 1 / value
    if not inverse.is_finite():
        raise Indeterminate
    return inverse


def bracket_for(regime: Regime) -> Bracket:
    """The bracket at the working precision."""
    return _cached_bracket(regime, precision())


@lru_cache(maxsize=64)
def _cached_bracket(regime: Regime, _bits: int) -> Bracket:
    if isinstance(regime, Elliptic):
        return EllipticBracket(regime)
    if isinstance(regime, Sine):
        return SineBracket(regime)
    assert isinstance(regime, Rational)
    return RationalBracket(regime)
