"""Sums over pairs of points through the Fourier modes of g(y) = [c + iy], where the period P is short.

With θ = 2πy/P, x = exp(−2πc/P), x' = exp(−2π(1/η − c)/P) and b_m = 1/(m(1 − (xx')^m)), Jacobi's product gives

    arg g(y)       = π(1 − 2ηc)·y/P + Σ_m b_m·(x^m − x'^m)·sin mθ
    ln|g(y)/g(0)|  = πη·y²/P        + Σ_m b_m·(x^m + x'^m)·(1 − cos mθ)

Both m·b_m·(x^m ± x'^m) are at most 2ρ^m/(1 − xx'), with ρ = max(x, x'), which bounds the tails. A sum over
pairs then needs only the power sums Σ_l exp(imθ_l). At c = 0 the terms x^m/m add up to ln|2 sin(θ/2)|.
"""

from collections.abc import Sequence
from math import ceil, inf, isqrt, log, pi

from flint import acb, acb_mat, acb_poly, arb, arb_poly

from ..balls.error_terms import error_term
from ..runtime.precision import precision
from .line import Kernel, Line

_BLOCK = 512


def needed(line: Line) -> float:
    """How many modes of [1 + iy] matter at the working precision."""
    if line.period is None:
        return inf
    return min(1e9, float(line.period / line.strip(1))) * (precision() - 16) * log(2) / (2 * pi)


class Modes:
    """At the working precision."""

    def __init__(self, line: Line) -> None:
        assert line.period is not None
        self.line, self.period, self.count = line, line.period, max(1, ceil(needed(line)))
        self.unit = arb.pi() / line.period
        self._x = (-2 * self.unit).exp()
        self._other = arb(0) if line.eta.is_zero() else (2 * self.unit * (1 - 1 / line.eta)).exp()
        self._nome, largest = self._x * self._other, self._x.max(self._other)
        self.tail = (2 * largest ** (self.count + 1) / ((1 - largest) * (1 - self._nome))).abs_upper()
        """For c = 1, it bounds the sum of m·b_m·(x^m ± x'^m) over the modes left out."""

    def slope_coefficients(self) -> list[arb]:
        """s_0, s_1, … with φ_1'(y) = Σ s_|m|·exp(imθ) over all integers m."""
        x, other, modes = self._x, self._other, range(1, self.count + 1)
        rest = ((x**m - other**m) / (1 - self._nome**m) for m in modes)
        return [self.unit * s for s in (1 - 2 * self.line.eta, *rest)]

    def power_sums(self, points: Sequence[arb], weights: Sequence[arb] | None, highest: int) -> list[acb]:
        """Σ_l w_l·exp(imθ_l) for m = 0 … highest, by one matrix product for each block of points."""
        side, scale = isqrt(highest) + 1, 2 / self.period
        sums = acb_mat(side, side)
        for start in range(0, len(points), _BLOCK):
            angles = [acb(scale * y) for y in points[start : start + _BLOCK]]
            small = [[acb(1)] * len(angles)]
            large = [list(map(acb, weights[start : start + _BLOCK])) if weights else small[0]]
            for rows, step in ((small, 1), (large, side)):
                factors = [(step * angle).exp_pi_i() for angle in angles]
                for _ in range(side - 1):
                    rows.append([a * b for a, b in zip(rows[-1], factors)])
            sums += acb_mat(large) * acb_mat(small).transpose()
        return sums.entries()[: highest + 1]

    def mirrored_sums(self, points: Sequence[arb], weights: Sequence[arb] | None, highest: int) -> list[acb]:
        """The same, for points that are odd and weights that are even under reversal."""
        half, middle = len(points) // 2, len(points) % 2 * (weights[len(points) // 2] if weights else 1)
        sums = self.power_sums(points[:half], weights and weights[:half], highest)
        return [acb(2 * value.real + middle) for value in sums]

    def pair_sums(
        self, kernel: Kernel, points: Sequence[arb], weights: Sequence[arb] | None, mirrored: bool
    ) -> list[arb]:
        """Of φ_1 or of its derivative."""
        n, (constant, *rest) = len(points), self.slope_coefficients()
        mass, *sums = (self.mirrored_sums if mirrored else self.power_sums)(points, weights, self.count)
        factors = [2 * s if kernel.order else s / (m * self.unit) for m, s in enumerate(rest, 1)]
        series, scale = acb_poly([0, *(f * p.conjugate() for f, p in zip(factors, sums))]), 2 / self.period
        size = sum(map(abs, weights), arb(0)) if weights else n
        # For one pair the modes left out add up to at most `tail` in φ_1, and to 2π/P times that in φ_1'.
        of_one_pair = 2 * self.unit * self.tail if kernel.order else self.tail
        error = arb(0, error_term("modes-of-pair-sums", size * of_one_pair).abs_upper())
        own = points[: (n + 1) // 2] if mirrored else points
        values = [series(acb(scale * y).exp_pi_i()) for y in own]
        if kernel.order:
            offset = constant * mass.real + error
            half = [value.real + offset for value in values]
        else:
            moment = sum((w * y for w, y in zip(weights, points)) if weights else points, arb(0))
            rate, offset = constant * mass.real, error - constant * moment
            half = [value.imag + rate * y + offset for value, y in zip(values, own)]
        return half + [x if kernel.order else -x for x in reversed(half[: n - len(half)])]

    def pair_products(self, points: Sequence[arb], mirrored: bool) -> arb:
        """Π_{j,k} [1 + i(y_j − y_k)] over Π_{j≠k} |[i(y_j − y_k)]|, for increasing points within one period.

        The terms in y² cancel. The modes of the denominator are smaller than those of the numerator.
        """
        n, bracket, x, other, nome = len(points), self.line.bracket, self._x, self._other, self._nome
        sums = (self.mirrored_sums if mirrored else self.power_sums)(points, None, self.count)
        # Each of the n² pairs has two series, whose terms carry a factor 1 − cos mθ ≤ 2.
        exponent = arb(0, error_term("modes-of-pair-products", 4 * n * n * self.tail).abs_upper())
        for m, p in enumerate(sums[1:], 1):
            coefficient = (x**m + other**m - 2 * nome**m) / (m * (1 - nome**m))
            exponent += coefficient * (n * n - (p * p.conjugate()).real)
        centre = 0 if mirrored else (points[0] + points[-1]).mid() / 2
        pairs = [((y - centre) * self.unit).sin_cos() for y in points]
        tangents, sines = [sine / cosine for sine, cosine in pairs], arb(1)
        for _, cosine in pairs:
            sines *= cosine
        sines = sines ** (n - 1) * (_mirrored_vandermonde if mirrored else _vandermonde)(tangents)
        constants = bracket.one.real ** (n * n) * (self.unit / bracket.slope.real) ** (n * n - n)
        return constants * exponent.exp() / sines**2


def _vandermonde(t: Sequence[arb]) -> arb:
    """Π_{j<k} (t_k − t_j) for increasing t. From the end of a block, its polynomial has no negative term."""
    value, size = arb(1), 128 if len(t) > 128 else 12 if len(t) > 12 else 1
    for start in range(0, len(t), size):
        block = t[start : start + size]
        polynomial = arb_poly.from_roots([x - block[-1] for x in block])
        for x in t[start + size :]:
            value *= polynomial(x - block[-1])
        value *= _vandermonde(block) if size > 1 else 1
    return value


def _mirrored_vandermonde(t: Sequence[arb]) -> arb:
    positive = t[(len(t) + 1) // 2 :]
    value = _vandermonde([x * x for x in positive]) ** 2
    for x in positive:
        value *= 2 * x ** (1 + 2 * (len(t) % 2))
    return value
