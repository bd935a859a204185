"""Sums over pairs of points through the Fourier modes of g(y) = [c + iy], where the period P is short.

With θ = 2πy/P, x = exp(−2πc/P), x' = exp(−2π(1/η − c)/P) and b_m = 1/(m(1 − (xx')^m)), Jacobi's product gives

    arg g(y)       = π(1 − 2ηc)·y/P + Σ_m b_m·(x^m − x'^m)·sin mθ
    ln|g(y)/g(0)|  = πη·y²/P        + Σ_m b_m·(x^m + x'^m)·(1 − cos mθ)

Both m·b_m·(x^m ± x'^m) are at most 2ρ^m/(1 − xx'), with ρ = max(x, x'), which bounds the tails. A sum over
pairs then needs only the power sums Σ_l exp(imθ_l).
"""

from collections.abc import Sequence
from math import ceil, inf, log, pi
from operator import mul

from flint import acb, acb_poly, arb

from ..balls.error_terms import error_term
from ..balls.magnitude import square
from ..balls.power_sums import power_sums
from ..runtime.precision import precision
from .line import MODULUS, PHASE, SLOPE, Kernel, Line

KERNELS = (PHASE, SLOPE, MODULUS)
"""Those that `ModeSums` knows."""


def needed(line: Line) -> float:
    """How many modes of [1 + iy] matter at the working precision."""
    if line.period is None:
        return inf
    return min(1e9, float(line.period / line.strip(1))) * (precision() - 16) * log(2) / (2 * pi)


class Modes:
    """At the working precision, and for c = 1."""

    def __init__(self, line: Line) -> None:
        assert line.period is not None
        self.line, self.period, self.count = line, line.period, max(1, ceil(needed(line)))
        self.unit = line.unit
        self._x = (-2 * self.unit).exp()
        self._other = arb(0) if line.eta.is_zero() else (2 * self.unit * (1 - 1 / line.eta)).exp()
        self._nome, largest = self._x * self._other, self._x.max(self._other)
        self.tail = (2 * largest ** (self.count + 1) / ((1 - largest) * (1 - self._nome))).abs_upper()
        """It bounds the sum of m·b_m·(x^m ± x'^m) over the modes left out."""

    def coefficients(self, sign: int) -> list[arb]:
        """b_m·(x^m + sign·x'^m), from m = 1."""
        x, other, nome = self._x, self._other, self._nome
        return [(x**m + sign * other**m) / (m * (1 - nome**m)) for m in range(1, self.count + 1)]

    def waves(self, points: Sequence[arb]) -> list[acb]:
        """exp(iθ) at each point."""
        scale = 2 / self.period
        return [acb(scale * y).exp_pi_i() for y in points]

    def power_sums(
        self, points: Sequence[arb], weights: Sequence[arb] | None, highest: int, mirrored: bool
    ) -> list[acb]:
        """Σ_l w_l·exp(imθ_l) for m = 0 … highest.

        `mirrored` promises that reversal changes the signs of the points, and keeps the weights.
        """
        if not mirrored:
            return power_sums(self.waves(points), weights, highest)
        half = len(points) // 2
        weight_at_zero = arb(0)
        if len(points) % 2:
            weight_at_zero = arb(1) if weights is None else weights[half]
        if not half:
            return [acb(weight_at_zero)] * (highest + 1)
        sums = power_sums(self.waves(points[:half]), weights and weights[:half], highest)
        return [acb(2 * value.real + weight_at_zero) for value in sums]


class ModeSums:
    """Σ_l w_l·kernel(y_j − y_l) at the first `wanted` points. `mirrored` is as for `Modes.power_sums`."""

    def __init__(
        self, modes: Modes, points: Sequence[arb], weights: Sequence[arb] | None, wanted: int, mirrored: bool
    ) -> None:
        self._modes = modes
        self._points = points
        self._targets = points[:wanted]
        self._waves = modes.waves(self._targets)
        mass, *self._power_sums = modes.power_sums(points, weights, modes.count, mirrored)
        self._mass = mass.real
        self._weighted = points if weights is None else list(map(mul, weights, points))
        self._moment = sum(self._weighted, arb(0))
        self._total_size = arb(len(points)) if weights is None else sum(map(abs, weights), arb(0))
        self._mean_slope = modes.unit * (1 - 2 * modes.line.eta)

    def of(self, kernel: Kernel) -> list[arb]:
        return {PHASE: self._phases, SLOPE: self._slopes, MODULUS: self._log_moduli}[kernel]()

    def _series(self, coefficients: Sequence[arb], tail_of_one_pair: arb) -> list[acb]:
        """Σ_l w_l Σ_{m≥1} coefficient_m·exp(im(θ_j − θ_l)) at each j."""
        left_out = square(error_term("modes-of-pair-sums", self._total_size * tail_of_one_pair))
        polynomial = acb_poly(
            [left_out, *(c * p.conjugate() for c, p in zip(coefficients, self._power_sums))]
        )
        return list(map(polynomial, self._waves))

    def _phases(self) -> list[arb]:
        periodic = self._series(self._modes.coefficients(-1), self._modes.tail)
        return [
            self._mean_slope * (self._mass * y - self._moment) + z.imag
            for y, z in zip(self._targets, periodic)
        ]

    def _slopes(self) -> list[arb]:
        rate = 2 * self._modes.unit  # dθ/dy
        coefficients = [rate * m * c for m, c in enumerate(self._modes.coefficients(-1), 1)]
        constant = self._mean_slope * self._mass
        return [constant + z.real for z in self._series(coefficients, rate * self._modes.tail)]

    def _log_moduli(self) -> list[arb]:
        line = self._modes.line
        coefficients = self._modes.coefficients(1)
        curvature = line.unit * line.eta
        second_moment = sum(map(mul, self._weighted, self._points), arb(0))
        constant = self._mass * sum(coefficients, line.bracket.one.real.log()) + curvature * second_moment
        # Each term that is left out has the factor 1 − cos mθ ≤ 2.
        periodic = self._series(coefficients, 2 * self._modes.tail)
        return [
            constant + curvature * y * (self._mass * y - 2 * self._moment) - z.real
            for y, z in zip(self._targets, periodic)
        ]
