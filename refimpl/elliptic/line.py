"""The functions g(y) = [c + iy] of a real rapidity y, in which the Bethe equations of real roots are written.

For 0 < η < 1 and imaginary τ, the zeros of g in y form a rectangular lattice with the spacings 1/η and
P = Im τ/η. The other regimes are the limits in which one or both are infinite. docs/proofs/kernels.md has the
facts that are used here.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Literal, NamedTuple

from flint import acb, acb_series, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.magnitude import Indeterminate, largest, near_integer
from .bracket import bracket_for
from .regimes import Elliptic, Hyperbolic, Rational, Regime, Trigonometric

_COEFFICIENTS_BY_THEMSELVES = 5  # part of the proof: the sum over the zeros bounds those from this one on


class Kernel(NamedTuple):
    """The imaginary or real part of log g (order 0), g'/g (order 1) or g''/g (order 2)."""

    c: float | fmpq
    order: Literal[0, 1, 2]
    imaginary: bool

    @staticmethod
    def phase(c: float | fmpq) -> Kernel:
        """φ_c"""
        return Kernel(c, order=0, imaginary=True)

    @staticmethod
    def slope(c: float | fmpq) -> Kernel:
        """φ_c'"""
        return Kernel(c, order=1, imaginary=True)

    @staticmethod
    def log_modulus(c: float | fmpq) -> Kernel:
        """ln|g|"""
        return Kernel(c, order=0, imaginary=False)

    @property
    def is_odd(self) -> bool:
        """g(−y) is the conjugate of g(y). So is g''/g, while g'/g changes its sign as well."""
        if self.order == 1:
            return not self.imaginary
        return self.imaginary

    def part(self, value: acb) -> arb:
        return value.imag if self.imaginary else value.real


PHASE = Kernel.phase(1)
SLOPE = Kernel.slope(1)
MODULUS = Kernel.log_modulus(1)


def line_of(regime: Regime) -> Line:
    """At the working precision."""
    if isinstance(regime, Elliptic):
        eta, tau = regime.balls()
        return PeriodicLine(regime, eta.real, period=tau.imag / eta.real)
    if isinstance(regime, Hyperbolic):
        return PeriodicLine(regime, eta=arb(0), period=1 / regime.rate().imag)
    if isinstance(regime, Trigonometric):
        return EndlessLine(regime, regime.rate().real)
    assert isinstance(regime, Rational)
    return EndlessLine(regime, eta=arb(0))


def periodic_line_of(regime: Regime) -> PeriodicLine:
    """For a regime that is known to have a period P."""
    line = line_of(regime)
    assert isinstance(line, PeriodicLine)
    return line


class Line(ABC):
    def __init__(self, regime: Regime, eta: arb, unit: arb) -> None:
        self.bracket = bracket_for(regime)
        self.eta = eta
        """Exactly 0 where the bracket has no real period."""
        self.unit = unit
        """π/P, which is 0 if P is infinite."""

    @abstractmethod
    def phase(self, c: float | fmpq, y: arb) -> arb:
        """φ_c(y)"""

    @abstractmethod
    def distance_from_periods(self, y: arb) -> arb:
        """A lower bound for the distance from y to the multiples of P. It is not negative."""

    @abstractmethod
    def is_within_a_period(self, length: arb) -> bool:
        """Whether balls show that the length is less than P."""

    def strip(self, c: float | fmpq) -> arb:
        """σ_c: how far the zeros of g are from the real axis."""
        if self.eta.is_zero():
            return arb(c)
        return arb(c).min(1 / self.eta - c)

    def value(self, kernel: Kernel, y: arb) -> arb:
        if kernel.order == 0 and kernel.imaginary:
            return self.phase(kernel.c, y)
        u = acb(kernel.c, y)
        if kernel.order == 0:
            return abs(self.bracket(u)).log()
        if kernel.order == 1:
            return kernel.part(self.bracket.log_derivative(u) * 1j)
        g = self.bracket.jet(u, 3, direction=1j)
        return kernel.part(2 * g[2] / g[0])

    def distance(self, c: float | fmpq, y: arb) -> arb:
        """A lower bound for the distance from y to the zeros of g."""
        return acb(self.strip(c), self.distance_from_periods(y)).abs_lower()

    def taylor(self, kernel: Kernel, y: arb, length: int) -> TaylorSeries:
        """Of the kernel at y: part 3 of kernels.md."""
        distance = self.distance(kernel.c, y)
        size = max(length, _COEFFICIENTS_BY_THEMSELVES + 1) + 2  # each derivative loses one coefficient
        g = self.bracket.jet(acb(kernel.c, y), size, direction=1j)
        if not (distance > 0 and abs(g[0]) > 0):
            raise Indeterminate
        slope = g.derivative() / g
        A = self._bound_of_slope(slope, distance)
        series: acb_series
        if kernel.order == 0:
            series = slope.integral()
        elif kernel.order == 1:
            series = slope
        else:
            series = slope.derivative() + slope * slope
        # Another thread may have changed ctx.cap, and a missing coefficient would read as 0.
        if not acceptance_check("kernel-slope-series-is-whole", slope.prec >= _COEFFICIENTS_BY_THEMSELVES):
            raise Indeterminate
        if not acceptance_check("kernel-series-is-whole", series.prec >= length):
            raise Indeterminate
        coefficients = [kernel.part(series[k]) for k in range(length)]
        if kernel.order == 0:
            coefficients[0] = self.value(kernel, y)
        # Step 3.4: B = (A + A²)/D^order
        return TaylorSeries(coefficients, bound=(A + A * A) / distance**kernel.order)

    def _bound_of_slope(self, slope: acb_series, distance: arb) -> arb:
        """An A such that coefficient k of g'/g is at most A/D^(k+1), for all k."""
        # Steps 3.2 and 3.3: from k = 5 on, A = 5ν will do, with ν = (2Dη + 1)·(2D/P + 1).
        crowding = (2 * distance * self.eta + 1) * (2 * distance * self.unit / arb.pi() + 1)
        first_ones = [slope[k] * distance ** (k + 1) for k in range(_COEFFICIENTS_BY_THEMSELVES)]
        return largest([5 * crowding, *first_ones])


class TaylorSeries(NamedTuple):
    coefficients: list[arb]
    bound: arb
    """A B with |coefficient k| ≤ (k + 1)·B/D^k for all k ≥ 1, where D is the `distance`."""


class EndlessLine(Line):
    """P is infinite: the trigonometric and the rational regime."""

    def __init__(self, regime: Regime, eta: arb) -> None:
        super().__init__(regime, eta, unit=arb(0))

    def phase(self, c: float | fmpq, y: arb) -> arb:
        return self.bracket(acb(c, y)).arg()

    def distance_from_periods(self, y: arb) -> arb:
        return abs(y)

    def is_within_a_period(self, length: arb) -> bool:
        return True


class PeriodicLine(Line):
    """The elliptic and the hyperbolic regime."""

    def __init__(self, regime: Regime, eta: arb, period: arb) -> None:
        super().__init__(regime, eta, unit=arb.pi() / period)
        self.period = period

    def _split(self, y: arb) -> tuple[arb, arb]:
        """(rest, turns) with y = rest + turns·P, for an exact integer `turns`."""
        turns = near_integer(y / self.period)
        return y - turns * self.period, turns

    def phase(self, c: float | fmpq, y: arb) -> arb:
        # φ_c is the principal argument for |y| < P, and gains π(1 − 2ηc) on each turn: part 2 of kernels.md.
        rest, turns = self._split(y)
        if not acceptance_check("phase-is-within-a-period", abs(rest) < self.period):
            raise Indeterminate
        principal = self.bracket(acb(c, rest)).arg()
        if turns.is_zero():
            return principal
        return principal + turns * arb.pi() * (1 - 2 * self.eta * c)

    def distance_from_periods(self, y: arb) -> arb:
        rest, _ = self._split(y)
        # The minimum is the distance if |rest| ≤ P. For any other proposal of the turns it is negative.
        return abs(rest).min(self.period - abs(rest)).nonnegative_part()

    def is_within_a_period(self, length: arb) -> bool:
        return bool(length < self.period)
