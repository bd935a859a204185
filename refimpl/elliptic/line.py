"""The functions g(y) = [c + iy] of real y, in which the Bethe equations of real roots are written.

For 0 < η < 1 and imaginary τ, and in the three degenerate limits, the zeros of g in y form a rectangular
lattice with the spacings 1/η and P = Im τ/η, either of which may be infinite.
"""

from typing import NamedTuple

from flint import acb, acb_series, arb, fmpq

from ..balls.magnitude import Indeterminate, largest, near_integer
from .bracket import bracket_for
from .periods import Periods


class Kernel(NamedTuple):
    """The imaginary or real part of log g (order 0), g'/g (order 1) or g''/g (order 2)."""

    c: float | fmpq
    order: int
    imaginary: bool

    @property
    def is_odd(self) -> bool:
        """As g(−y) is the conjugate of g(y)."""
        return self.imaginary != (self.order == 1)

    def part(self, value: acb) -> arb:
        return value.imag if self.imaginary else value.real

    def reflected(self, first_half: list[arb], count: int) -> list[arb]:
        """The values of a function with this parity at `count` symmetric points, from those up to the
        middle."""
        second_half = first_half[: count // 2][::-1]
        return first_half + ([-x for x in second_half] if self.is_odd else second_half)


PHASE, SLOPE = Kernel(1, 0, True), Kernel(1, 1, True)
"""φ_1 and its derivative."""
MODULUS = Kernel(1, 0, False)
"""ln|[1 + iy]|"""


class Line:
    """At the working precision."""

    def __init__(self, periods: Periods) -> None:
        self.bracket = bracket_for(periods)
        eta, tau = periods.balls()
        self.eta = arb(0) if eta is None else eta.real
        self.period: arb | None = None
        if eta is not None and (tau is not None or not eta.imag.is_zero()):
            self.period = 1 / eta.imag if tau is None else tau.imag / eta.real
        self.unit = arb(0) if self.period is None else arb.pi() / self.period
        """π/P"""

    def strip(self, c: float | fmpq) -> arb:
        """How far the zeros of g are from the real axis."""
        return arb(c) if self.eta.is_zero() else arb(c).min(1 / self.eta - c)

    def _reduced(self, y: arb) -> tuple[arb, arb]:
        if self.period is None:
            return y, arb(0)
        turns = near_integer(y / self.period)
        return y - turns * self.period, turns

    def value(self, kernel: Kernel, y: arb) -> arb:
        """The phase is the continuous odd one, which is the principal one for |y| < P (docs/certified.md)."""
        if kernel.order == 2:
            jet = self.bracket.jet(acb(kernel.c, y), 3)
            return kernel.part(-2 * jet[2] / jet[0])
        if kernel.order == 1:
            return kernel.part(self.bracket.log_derivative(acb(kernel.c, y)) * 1j)
        if not kernel.imaginary:
            return abs(self.bracket(acb(kernel.c, y))).log()
        y, turns = self._reduced(y)
        if self.period is not None and not abs(y) < self.period:
            raise Indeterminate
        phase = self.bracket(acb(kernel.c, y)).arg()
        return phase if turns.is_zero() else phase + turns * arb.pi() * (1 - 2 * self.eta * kernel.c)

    def distance(self, c: float | fmpq, y: arb) -> arb:
        """A lower bound for the distance from y to the zeros of g."""
        along = abs(self._reduced(y)[0])
        if self.period is not None:
            along = along.min(self.period - along)
        return acb(self.strip(c), along).abs_lower()

    def taylor(self, kernel: Kernel, y: arb, length: int) -> tuple[list[arb], arb]:
        """The coefficients at y, and a B with |coefficient k| ≤ (k + 1)·B/d^k for all k ≥ 1, d = `distance`.

        By Hadamard's product, coefficient k ≥ 5 of g'/g is a sum of w^-(k+1) over the zeros w. Within
        (j + 1)d there are at most (j + 1)²·C of those, C = (2dη + 1)(2d/P + 1), and Σ (j + 1)²/j^6 < 5. So
        A/d^(k+1) bounds coefficient k of g'/g for all k, once A ≥ 5C also covers the first five. Integrating
        gives A/d^k for log g, and g''/g = (g'/g)' + (g'/g)² has (k + 1)(A + A²)/d^(k+2).
        """
        d, size = self.distance(kernel.c, y), max(length, 6) + 2
        jet = self.bracket.jet(acb(kernel.c, y), size, direction=1j)
        if not (d > 0 and abs(jet[0]) > 0):
            raise Indeterminate
        slope = jet.derivative() / jet
        crowding = 5 * (2 * d * self.eta + 1) * (1 if self.period is None else 2 * d / self.period + 1)
        bound = largest([arb(crowding), *(slope[k] * d ** (k + 1) for k in range(5))])
        series: acb_series = (slope.integral(), slope, slope.derivative() + slope * slope)[kernel.order]
        if slope.prec < size - 1 or series.prec < length:  # another thread changed ctx.cap
            raise Indeterminate
        coefficients = [kernel.part(series[k]) for k in range(length)]
        if kernel.order == 0:
            coefficients[0] = self.value(kernel, y)
        return coefficients, (bound + bound * bound) / d**kernel.order
