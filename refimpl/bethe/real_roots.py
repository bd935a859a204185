"""Proving and narrowing a real solution of the counting equations, with no matrix of balls.

The Jacobian is J = diag(a_j − Σ_l K_jl) + K, where K_jl = φ_1'(y_j − y_l) and a_j is the slope of the other
terms of F_j. For η ≤ 1/2 the Fourier coefficients of φ_1' are not negative, so K is positive semidefinite.
For η ≥ 1/2 its values are not positive, so J − diag(a) is a graph Laplacian. In both cases the symmetric J
has no eigenvalue below μ = min_j min(a_j, a_j − Σ_l K_jl).

Mode k of φ_c' is at most exp(−|k|·strip)·π/P, so |φ_c''| ≤ 1/(strip − |Im y|)². Within r ≤ strip/4 of the
centre, complex points included, J therefore changes by at most λr, λ = 16(N + 4n + 2)/strip². For λr ≤ μ/2
the map y − J(centre)^-1·F(y) contracts by 1/2 on that box, in the Euclidean norm. If |F| ≤ μr/8 at the
centre, the box holds exactly one zero, which is real and simple, and within 2|F(m)|/μ of any m in the box.
There the norm of J is at most n|φ_1'(0)| plus three times the largest of the slopes a_j and a_j − Σ_l K_jl.
"""

from collections.abc import Callable, Sequence
from math import inf
from operator import sub

import numpy as np
from flint import acb, acb_mat, arb, fmpq

from ..balls.error_terms import error_term
from ..balls.linear import approximate_solve
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.floating import Array
from ..elliptic.line import PHASE, SLOPE, Kernel, Line
from ..elliptic.pair_sums import pair_sums
from ..runtime.precision import precision, working_precision
from .counting import Counting

_STEP_BITS = 46  # what one step with the inverse in doubles can gain
_MAX_STALLS = 4


def _length(vector: Sequence[arb]) -> arb:
    """An upper bound in the Euclidean norm."""
    return (largest(vector) * arb(len(vector)).sqrt()).upper()


def own_terms(counting: Counting, line: Line, order: int, y: Sequence[arb]) -> list[arb]:
    """Of F_j or of its slope, those that involve no other free root. Symmetric numbers need a symmetric y."""
    outer, inner = Kernel(0.5, order, True), Kernel(1, order, True)

    def term(point: arb) -> arb:
        value = counting.sites * line.value(outer, point)
        if counting.pinned and line.period is not None:
            value -= (
                line.value(inner, point - line.period / 2) + line.value(inner, point + line.period / 2)
            ) / 2
        return value

    if not counting.is_symmetric:
        return list(map(term, y))
    half = list(map(term, y[: (len(y) + 1) // 2]))
    return outer.reflected(half, len(y))


def phases(counting: Counting, y: Sequence[arb]) -> list[arb]:
    """F_j + π·I_j."""
    line, mirrored = Line(counting.periods), counting.is_symmetric
    return list(map(sub, own_terms(counting, line, 0, y), pair_sums(line, PHASE, y, mirrored=mirrored)))


class RealRoots:
    """Raises Indeterminate if the proof fails. `centre` and `enclosure` are those of the free roots."""

    def __init__(
        self, counting: Counting, start: Array, inverse: Callable[[Array], Array], scale: fmpq
    ) -> None:
        self.counting, self._inverse, self._scale = counting, inverse, scale
        n, N = len(start), counting.sites
        with working_precision(128 + 2 * counting.periods.lost_bits()):
            line = Line(counting.periods)
            strip = line.strip(1).min(arb(0.5))
            small = min(strip.lower(), line.period.lower() if line.period is not None else arb(1))
            self._guard = 12 + 2 * N.bit_length() - 2 * int(log2_above(small))
            self._guard += (
                int(max(0, -log2_above(line.eta))) if counting.periods.balls()[1] is not None else 0
            )
            stiffness = 16 * (N + 4 * n + 2) / strip**2
        self._point, self._good_to = self._balanced(list(map(arb, start.tolist()))), 30.0
        self._reached, self._stalls = -inf, 0
        for attempt in range(6):
            # The box shrinks with the stiffness, and the slopes are wanted at its centre.
            while self._good_to < log2_above(stiffness / arb(scale)) + N.bit_length() + 12 + 40 * attempt:
                self._step()
            if self._prove(stiffness, strip):
                return
        raise Indeterminate

    def _balanced(self, y: list[arb]) -> list[arb]:
        if not self.counting.is_symmetric:
            return y
        half = y[: len(y) // 2]
        return [*half, *[arb(0)] * (len(y) % 2), *(x.neg(exact=True) for x in reversed(half))]

    def _prove(self, stiffness: arb, strip: arb) -> bool:
        self.centre = centre = self._point
        with working_precision(self._guard + 24):
            line = Line(self.counting.periods)
            own, pairs = own_terms(self.counting, line, 1, centre), self._kernel_sums(line, centre)
            slopes = [*own, *(a - k for a, k in zip(own, pairs))]
            if not all(slope > 0 for slope in slopes):
                raise Indeterminate
            self.least_slope = min(slope.lower() for slope in slopes)
            self.radius = self._radius_of_contraction(stiffness, strip)
            norm = 3 * largest(slopes) + len(centre) * abs(line.value(SLOPE, arb(0)))
            self.half_width = (self.radius / 2).min(1 / (norm * arb(len(centre)).sqrt())).lower()
            """In squares this small no F_j changes by π, so they hold no solution of another branch."""
        self.enclosure: list[arb] = []
        self._error = arb.pos_inf()
        self._step(enough=2**40)
        return bool(self._error <= self.half_width / 4)

    def _radius_of_contraction(self, stiffness: arb, strip: arb) -> arb:
        """The largest power of two r with r ≤ strip/4 and λr ≤ μ/2."""
        if not (stiffness.is_finite() and strip > 0 and self.least_slope > 0):
            raise Indeterminate
        radius = power_of_two(int(log2_above(strip)))
        while True:
            drift = error_term("real-roots-drift-of-the-jacobian", stiffness * radius)
            if radius <= strip / 4 and drift <= self.least_slope / 2:
                return radius
            radius /= 2

    def _float_solve(self, right_side: Sequence[arb]) -> list[arb]:
        size = largest(x.mid() for x in right_side)
        if not size.is_finite():
            raise Indeterminate
        unit = power_of_two(int(max(log2_above(size), -(2**22))))
        over_unit, factor = 1 / unit, unit / self._scale
        solution = self._inverse(np.array([float(x * over_unit) for x in right_side]))
        return [factor * x for x in solution.tolist()]

    def _newton_solve(self, right_side: Sequence[arb]) -> list[arb]:
        """With the Jacobian in balls, which doubles the digits."""
        y, n = self._point, len(self._point)
        with working_precision(int(self._good_to) + self._guard):
            line = Line(self.counting.periods)
            lower = [[line.value(SLOPE, y[j] - y[k]) for k in range(j)] for j in range(n)]
            rows = [[*row, arb(0), *(lower[k][j] for k in range(j + 1, n))] for j, row in enumerate(lower)]
            for j, own in enumerate(own_terms(self.counting, line, 1, y)):
                rows[j][j] = own - sum(rows[j], arb(0))
            return [
                x.real
                for x in approximate_solve(acb_mat(rows), acb_mat(n, 1, list(map(acb, right_side)))).entries()
            ]

    def _step(self, goal: float = inf, enough: int | None = None) -> None:
        """Improve the point. With `enough`, first enclose the zero around it, and stop at 2^-enough."""
        known = self._good_to
        quadratic = goal < inf and goal - known > _STEP_BITS * (4 + len(self._point) // 16)
        hoped = max(known, min(goal, 2 * known if quadratic else known + _STEP_BITS))
        with working_precision(int(hoped) + self._guard):
            pi, numbers = arb.pi(), self.counting.numbers
            residual = [
                x - pi * i.numerator / i.denominator
                for x, i in zip(phases(self.counting, self._point), numbers)
            ]
            if enough is not None and largest(map(sub, self._point, self.centre)) <= self.radius:
                if (error := (2 * _length(residual) / self.least_slope).upper()) < self._error:
                    self._error = error  # 2|F(m)|/μ
                    self.enclosure = [arb(y, error_term("real-roots-error", error)) for y in self._point]
                if self._error <= power_of_two(-enough):
                    return
            steps = (self._newton_solve if quadratic else self._float_solve)(residual)
            self._point = self._balanced([(y - step).mid() for y, step in zip(self._point, steps)])
            reached = min(hoped, -log2_above(largest(step.mid() for step in steps)))
        self._good_to = min(hoped, reached + (reached if quadratic else _STEP_BITS))
        self._stalls = self._stalls + 1 if reached < self._reached + 2 else 0
        self._reached = max(reached, self._reached)
        if self._stalls > _MAX_STALLS:
            raise Indeterminate

    def narrowed(self, bits: int) -> list[arb]:
        """The free roots to 2^-bits."""
        goal = bits + 2 * self.counting.sites.bit_length() + 4
        while not self._error <= power_of_two(-bits):
            goal += 16 * (self._reached >= goal)
            self._step(goal, enough=bits)
        return self.enclosure

    def _kernel_sums(self, line: Line, y: Sequence[arb]) -> list[arb]:
        return pair_sums(line, SLOPE, y, mirrored=self.counting.is_symmetric)

    def diagonal(self, line: Line, y: Sequence[arb]) -> list[arb]:
        """J − K."""
        return list(map(sub, own_terms(self.counting, line, 1, y), self._kernel_sums(line, y)))

    def solve(self, right_side: Sequence[arb]) -> list[arb]:
        """J^-1·right_side at the zero, where no eigenvalue of J is below μ/2."""
        bits, line = precision(), Line(self.counting.periods)
        y = self.narrowed(bits)
        diagonal = self.diagonal(line, y)
        x, residual, error = [arb(0)] * len(y), list(right_side), arb.pos_inf()
        while (size := _length(residual)) < error / 16:
            error, best = size, x
            steps = [step.mid() for step in self._float_solve(residual)]
            x = [a + b for a, b in zip(x, steps)]
            # Later steps are so small that their products with the kernel need few bits.
            with working_precision(int(max(self._guard + 32, bits - log2_above(_length(right_side) / size)))):
                products = pair_sums(Line(self.counting.periods), SLOPE, y, steps)
            residual = [r - d * step - k for r, d, step, k in zip(residual, diagonal, steps, products)]
            if size.is_zero():
                break
        if not error.is_finite():
            raise Indeterminate
        # |x − J^-1·b| ≤ 2|b − J·x|/μ
        left_out = arb(0, error_term("real-roots-linear-residual", 2 * error / self.least_slope).upper())
        return [value + left_out for value in best]
