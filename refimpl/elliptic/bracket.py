"""The bracket [u] on balls: what every formula is written in."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, TypeAlias

from flint import acb, acb_series

from ..balls.linear import Matrix, product
from ..balls.magnitude import Indeterminate
from ..runtime.precision import precision, working_precision
from .degenerate import Linear, Sine
from .modular import to_fundamental_domain
from .periods import Periods
from .sine_series import SineSeries
from .theta_tables import theta_table

Argument: TypeAlias = Any
"""A ball, an integer, or (while a bound is being taken) a point that moves on a torus."""

_TABLE_ENTRIES = 200  # smaller tables are quicker entry by entry


class Bracket:
    """[u] = A·exp(iπ g u²)·T(λu), with T the stored series at a τ of large enough imaginary part.

    The modular transformation fixes λ and g, and A follows from [0]' = 2πη·(Dedekind's η(τ))³.
    The degenerate brackets sin(πηu)/(πη) and u have another T.
    """

    def __init__(self, periods: Periods) -> None:
        self.periods = periods
        eta, self._tau = periods.balls()
        self._eta, gaussian = acb(1) if eta is None else eta, periods.gaussian()
        self._series: SineSeries | Sine | Linear
        if self._tau is None:
            self._scale, self._series = self._eta, Linear() if eta is None else Sine()
            self._amplitude = 1 / (acb.pi() * self._eta)
        elif self._tau.imag > 0.375:
            self._scale, self._series = self._eta, SineSeries(self._tau)
            self._amplitude = 2 * (self._tau / 4).exp_pi_i()
        else:
            a, b, c, d = to_fundamental_domain(periods.tau)
            stretch = c * self._tau + d
            self._scale, self._series = self._eta / stretch, SineSeries((a * self._tau + b) / stretch)
            gaussian -= c * self._eta * self._scale
            slope = 2 * acb.pi() * self._tau.modular_eta() ** 3
            self._amplitude = slope * stretch / self._series.with_derivative(acb(0))[1]
        self._gaussian = None if gaussian.is_zero() else gaussian
        self.slope = self.with_derivative(acb(0))[1]
        """[0]'"""
        self.one = self(1)

    def __call__(self, u: Argument) -> acb:
        value = self._amplitude * self._series.value(self._scale * u)
        return value if self._gaussian is None else value * (self._gaussian * u * u).exp_pi_i()

    def with_derivative(self, u: Argument) -> tuple[acb, acb]:
        """[u] and [u]'."""
        value, slope = self._series.with_derivative(self._scale * u)
        factor, slope = self._amplitude, slope * self._scale
        if self._gaussian is not None:
            factor *= (self._gaussian * u * u).exp_pi_i()
            slope += value * self._gaussian * u * acb.pi() * 2j
        return factor * value, factor * slope

    def jet(self, u: acb, length: int, direction: complex = 1) -> acb_series:
        """The Taylor series in t of [u + direction·t]. Arithmetic on it needs that `series_length`."""
        with working_precision(precision(), series_length=length):
            x = acb_series([u, direction], prec=length)
            if self._tau is None:
                jet = x if isinstance(self._series, Linear) else (self._eta * x).sin_pi() * self._amplitude
            else:
                jet = (self._eta * x).modular_theta(self._tau)[0]
                if self.periods.r2:
                    jet *= (x * x * (self.periods.gaussian() * acb.pi() * 1j)).exp()
        if jet.prec < length:  # another thread changed ctx.cap, and a missing coefficient would read as 0
            raise Indeterminate
        return jet

    def log_derivative(self, u: Argument) -> acb:
        value, slope = self.with_derivative(u)
        return slope / value

    def product(self, arguments: Sequence[Argument]) -> acb:
        return product(map(self, arguments))

    def inverse(self, u: Argument) -> acb:
        """1/[u], for a denominator whose zero is only an apparent pole of the formula around it."""
        return _reciprocal(self(u))

    def table(self, x: Sequence[Argument], y: Sequence[Argument], shift: Argument = 0) -> Matrix:
        """[x_i − y_j + shift]."""
        x = [a + shift for a in x]
        return self._quick_table(x, y, 0) or [[self(a - b) for b in y] for a in x]

    def derivative_table(self, x: Sequence[acb], y: Sequence[acb], shift: Argument = 0) -> Matrix:
        """[x_i − y_j + shift]'."""
        x = [a + shift for a in x]
        return self._quick_table(x, y, 1) or [[self.with_derivative(a - b)[1] for b in y] for a in x]

    def inverse_table(self, x: Sequence[Argument], y: Sequence[Argument]) -> Matrix:
        """`inverse` of each x_i − y_j."""
        return [list(map(_reciprocal, row)) for row in self.table(x, y)]

    def vandermonde(self, x: Sequence[Argument]) -> acb:
        """The product of [x_j − x_k] over j < k."""
        if rows := self._quick_table(x, x, 0):
            return product(product(row[j + 1 :]) for j, row in enumerate(rows))
        return self.product([a - b for a, b in combinations(x, 2)])

    def inverse_vandermonde(self, x: Sequence[Argument]) -> acb:
        """The product of `inverse`(x_j − x_k) over j < k."""
        return _reciprocal(self.vandermonde(x))

    def require_nonzero(self, arguments: Iterable[Argument]) -> None:
        """Check true poles that the formula at hand does not divide by."""
        for u in arguments:
            _reciprocal(self(u))

    def disc(self, u: Argument) -> acb:
        """A ball around every value of the argument."""
        return acb(u)

    def related(self, periods: Periods) -> Bracket:
        """The bracket of other periods, for the same kind of argument."""
        return bracket_for(periods)

    def _quick_table(self, x: Sequence[acb], y: Sequence[acb], derivative: int) -> Matrix | None:
        # At small Im τ the terms of the untransformed series cancel by exp(π/(4 Im τ)).
        if len(x) * len(y) < _TABLE_ENTRIES or min(len(x), len(y)) < 6 + precision() // 128:
            return None
        if self.periods.r2 or self._tau is None or not self._tau.imag > 0.1:
            return None
        eta = self._eta
        return theta_table([eta * a for a in x], [eta * b for b in y], self._tau, derivative, eta**derivative)


def _reciprocal(value: acb) -> acb:
    inverse = 1 / value
    if not inverse.is_finite():
        raise Indeterminate
    return inverse


def bracket_for(periods: Periods) -> Bracket:
    """The bracket at the working precision."""
    return _cached_bracket(periods, precision())


@lru_cache(maxsize=64)
def _cached_bracket(periods: Periods, _bits: int) -> Bracket:
    return Bracket(periods)
