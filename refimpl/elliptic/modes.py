"""Sums over pairs of points through the Fourier modes of g(y) = [1 + iy], where the period P is short.

With θ = 2πy/P, p = exp(−2π/P), p' = exp(−2π(1/η − 1)/P) and b_m = 1/(m(1 − (pp')^m)),

    arg g(y)       = π(1 − 2η)·y/P + Σ_m b_m·(p^m − p'^m)·sin mθ
    ln|g(y)/g(0)|  = πη·y²/P       + Σ_m b_m·(p^m + p'^m)·(1 − cos mθ)

So a sum over pairs needs only the power sums Σ_l w_l·exp(imθ_l). docs/proofs/kernels.md derives the series in
part 1, and docs/proofs/pair_sums.md their tails.
"""

from collections.abc import Sequence
from math import ceil, inf, log, pi
from operator import mul

from flint import acb, acb_poly, arb

from ..balls.error_terms import error_term
from ..balls.magnitude import square
from ..balls.power_sums import power_sums
from ..runtime.precision import precision
from .line import MODULUS, PHASE, SLOPE, Kernel, Line, PeriodicLine
from .mirror import Layout

KERNELS = (PHASE, SLOPE, MODULUS)
"""Those that `ModeSums` knows."""

# Tuning. Any number of modes gives an enclosure.
_SPARE_BITS = 16
_LONGEST_PERIOD = 1e9  # in strips


def modes_needed(line: Line) -> float:
    """How many matter at the working precision. Each gains a factor exp(−2πσ_1/P)."""
    if not isinstance(line, PeriodicLine):
        return inf
    strips_in_a_period = min(_LONGEST_PERIOD, float(line.period / line.strip(1)))
    return strips_in_a_period * (precision() - _SPARE_BITS) * log(2) / (2 * pi)


class Modes:
    """The modes m = 1 … `count`, at the working precision."""

    def __init__(self, line: PeriodicLine) -> None:
        self.line = line
        self.count = max(1, ceil(modes_needed(line)))
        self._p = (-2 * line.unit).exp()
        self._p_prime = arb(0) if line.eta.is_zero() else (2 * line.unit * (1 - 1 / line.eta)).exp()

    def tail(self) -> arb:
        """A bound for the sum of m·b_m·(p^m + p'^m) over the modes that are left out."""
        # Step 1 of "By Fourier modes": tail ≤ 2R^(M+1)/((1 − R)(1 − pp')), with R = max(p, p')
        R = self._p.max(self._p_prime)
        return (2 * R ** (self.count + 1) / ((1 - R) * (1 - self._p * self._p_prime))).abs_upper()

    def of_phase(self) -> list[arb]:
        """b_m·(p^m − p'^m), from m = 1."""
        return self._coefficients(sign=-1)

    def of_log_modulus(self) -> list[arb]:
        """b_m·(p^m + p'^m), from m = 1."""
        return self._coefficients(sign=1)

    def _coefficients(self, sign: int) -> list[arb]:
        both = self._p * self._p_prime
        orders = range(1, self.count + 1)
        return [(self._p**m + sign * self._p_prime**m) / (m * (1 - both**m)) for m in orders]

    def waves(self, points: Sequence[arb]) -> list[acb]:
        """exp(iθ) at each point."""
        scale = 2 / self.line.period
        return [acb(scale * y).exp_pi_i() for y in points]

    def power_sums(
        self, points: Sequence[arb], weights: Sequence[arb] | None, highest: int, layout: Layout
    ) -> list[acb]:
        """Σ_l w_l·exp(imθ_l) for m = 0 … highest. With no weights, each is 1."""

        def summed(some_points: Sequence[arb], their_weights: Sequence[arb] | None) -> list[acb]:
            return power_sums(self.waves(some_points), their_weights, highest)

        return layout.sums(summed, points, weights)


class ModeSums:
    """Σ_l w_l·kernel(y_j − y_l) at the independent points of the layout."""

    def __init__(
        self, modes: Modes, points: Sequence[arb], weights: Sequence[arb] | None, layout: Layout
    ) -> None:
        self._modes = modes
        self._line = modes.line
        self._points = points
        self._targets = points[: layout.independent(len(points))]
        self._waves = modes.waves(self._targets)
        mass, *self._power_sums = modes.power_sums(points, weights, modes.count, layout)
        self._mass = mass.real
        """Σ w_l"""
        if weights is None:
            self._weighted_points = points
            self._total_size = arb(len(points))
        else:
            self._weighted_points = list(map(mul, weights, points))
            self._total_size = sum(map(abs, weights), arb(0))
        self._moment = sum(self._weighted_points, arb(0))
        """Σ w_l·y_l"""
        self._mean_slope = self._line.unit * (1 - 2 * self._line.eta)

    def of(self, kernel: Kernel) -> list[arb]:
        sums_by_kernel = {PHASE: self._phases, SLOPE: self._slopes, MODULUS: self._log_moduli}
        return sums_by_kernel[kernel]()

    def _series(self, coefficients: Sequence[arb], tail_of_one_pair: arb) -> list[acb]:
        """Σ_l w_l Σ_{m≥1} coefficient_m·exp(im(θ_j − θ_l)) at each j."""
        # Step 2: left out ≤ Σ|w_l| · (the tail of one pair)
        left_out = square(error_term("modes-of-pair-sums", self._total_size * tail_of_one_pair))
        # Step 3: Σ_l w_l·exp(im(θ_j − θ_l)) is exp(imθ_j) times the conjugate of power sum m.
        terms = [c * power_sum.conjugate() for c, power_sum in zip(coefficients, self._power_sums)]
        in_the_wave = acb_poly([left_out, *terms])
        return list(map(in_the_wave, self._waves))

    def _phases(self) -> list[arb]:
        series = self._series(self._modes.of_phase(), self._modes.tail())
        linear_parts = (self._mean_slope * (self._mass * y - self._moment) for y in self._targets)
        return [linear + periodic.imag for linear, periodic in zip(linear_parts, series)]

    def _slopes(self) -> list[arb]:
        rate = 2 * self._line.unit  # dθ/dy
        coefficients = [rate * m * c for m, c in enumerate(self._modes.of_phase(), 1)]
        constant = self._mean_slope * self._mass
        return [
            constant + periodic.real for periodic in self._series(coefficients, rate * self._modes.tail())
        ]

    def _log_moduli(self) -> list[arb]:
        coefficients = self._modes.of_log_modulus()
        # Each term that is left out has the factor 1 − cos mθ ≤ 2.
        series = self._series(coefficients, 2 * self._modes.tail())
        constant = self._mass * sum(coefficients, self._line.bracket.one.real.log())
        # Σ_l w_l·(y − y_l)² = y·(mass·y − 2·moment) + Σ_l w_l·y_l²
        curvature = self._line.unit * self._line.eta
        constant += curvature * sum(map(mul, self._weighted_points, self._points), arb(0))
        quadratic_parts = (curvature * y * (self._mass * y - 2 * self._moment) for y in self._targets)
        return [constant + quadratic - periodic.real for quadratic, periodic in zip(quadratic_parts, series)]
