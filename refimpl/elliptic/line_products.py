"""Products of the brackets [i(y_j − y_l)] between n real points, in about n·log n steps.

With T(y) = tan(fy)/f, the bracket splits into cosines, a difference and a smooth factor:

    [i(y_j − y_l)]/(i[0]') = cos(f·y_j)·cos(f·y_l)·(T(y_j) − T(y_l))·exp h(y_j − y_l),

    h(y) = a·y² + Σ_{m≥1} c_m·(1 − cos 2mfy),     c_m = 2Q^m/(m(1 − Q^m)).

A tree code multiplies the differences, and the sums of h need only power sums. docs/proofs/line_products.md
has f, a and Q for each regime, and the proofs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, log
from operator import mul
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, arb

from ..balls.acceptance import acceptance_check
from ..balls.differences import products_of_differences
from ..balls.error_terms import error_term
from ..balls.linear import product
from ..balls.magnitude import Indeterminate, largest
from ..balls.power_sums import power_sums
from ..runtime.precision import precision
from .line import Line, PeriodicLine
from .mirror import NO_SYMMETRY, Layout

# Tuning, which cannot affect correctness.
_MOST_TERMS = 10_000
_SPARE_BITS = 16  # of the working precision, which the series need not reach


@dataclass(frozen=True)
class _Splitting:
    """One row of the table in part 1."""

    f: acb
    """Real or imaginary."""
    origin: arb
    """Points are measured from it, which keeps their tangents finite. Any value gives an enclosure."""
    a: arb
    Q: arb
    R: arb
    """Q·Z, for a Z with |cos 2mfy| ≤ Z^m at all the differences y."""


def line_products(
    line: Line, points: Sequence[arb], exponents: Sequence[int], partners: Mapping[int, int]
) -> list[arb]:
    """Entry j is the product of ([i(y_j − y_l)]/(i[0]'))^e_l over all l but j itself and partners[j].

    Each exponent e_l is 1 or −1.
    """
    splitting = _splitting(line, points)
    y = [point - splitting.origin for point in points]
    cosines, tangents = _cosines_and_tangents(splitting.f, y)
    differences = products_of_differences(tangents, exponents, partners)
    smooth = _SmoothFactor(splitting)
    logarithms = smooth.sums(y, exponents)
    # Step 3.1: the product is differences_j·cos(f·y_j)^(Σ e_l)·Π_l cos(f·y_l)^e_l·exp Σ_l e_l·h(y_j − y_l).
    degree = sum(exponents)
    of_all_cosines = product(acb(cosine**e) for cosine, e in zip(cosines, exponents)).real
    products = []
    for j, (difference, logarithm) in enumerate(zip(differences, logarithms)):
        value = difference * cosines[j] ** degree * of_all_cosines * logarithm.exp()
        # The differences omit one or two points, which the other factors do not.
        value /= cosines[j] ** (2 * exponents[j])
        if j in partners:
            partner = partners[j]
            of_partner = cosines[j] * cosines[partner] * smooth.of_one_pair(y[j] - y[partner]).exp()
            value /= of_partner ** exponents[partner]
        products.append(value)
    return products


def product_over_pairs(line: Line, points: Sequence[arb], layout: Layout) -> arb:
    """The product of |[i(y_j − y_l)]/[0]'| over all j ≠ l.

    Points with a symmetry lie within half a period of 0.
    """
    splitting = _splitting(line, points)
    # Another origin would spoil the symmetry.
    origin = splitting.origin if layout is NO_SYMMETRY else 0
    y = [point - origin for point in points]
    cosines, tangents = _cosines_and_tangents(splitting.f, y)
    # Step 3.2: the product is (Π_{j<l} (T(y_j) − T(y_l))·Π_j cos(f·y_j)^(n − 1))²·exp Σ_{j,l} h(y_j − y_l).
    sines = layout.vandermonde(tangents) * product(map(acb, cosines)).real ** (len(y) - 1)
    return sines * sines * _SmoothFactor(splitting).sum_over_pairs(y).exp()


def _splitting(line: Line, points: Sequence[arb]) -> _Splitting:
    """The one whose series converges faster."""
    pi = arb.pi()
    eta = line.eta
    middles = [y.mid() for y in points]
    centre = ((min(middles) + max(middles)) / 2).mid()
    zero = arb(0)
    if not isinstance(line, PeriodicLine):  # trigonometric or rational
        return _Splitting(acb(0, pi * eta), centre, a=zero, Q=zero, R=zero)
    P = line.period
    if eta.is_zero():  # hyperbolic
        return _Splitting(acb(pi / P), _opposite_the_widest_gap(middles, P), a=zero, Q=zero, R=zero)
    span = 2 * largest(y - centre for y in points)
    # Each side is −log R/(2π) for one of the two splittings. Both hold, so the choice affects only the cost.
    if eta * (P - span) > 1 / (eta * P):
        Q = (-2 * pi * eta * P).exp()
        # Step 2.1: cosh 2πηmy ≤ Z^m, with Z = exp(2πη·span).
        return _Splitting(acb(0, pi * eta), centre, a=zero, Q=Q, R=Q * (2 * pi * eta * span).exp())
    # Step 2.1: f is real, so Z = 1.
    Q = (-2 * pi / (eta * P)).exp()
    return _Splitting(acb(pi / P), _opposite_the_widest_gap(middles, P), a=pi * eta / P, Q=Q, R=Q)


def _opposite_the_widest_gap(points: Sequence[arb], period: arb) -> arb:
    """Proposes an origin. The poles of the tangent, half a period from it, fall in the widest gap."""
    turns = np.sort(np.array([float((y - points[0]) / period) for y in points]) % 1)
    gaps = np.diff(turns, append=turns[0] + 1)
    widest = int(gaps.argmax())
    pole = float(turns[widest] + gaps[widest] / 2)
    return (points[0] + (pole - 0.5) * period).mid()


def _cosines_and_tangents(f: acb, points: Sequence[arb]) -> tuple[list[arb], list[arb]]:
    """cos(fy) and T(y)."""
    if f.is_zero():
        return [arb(1)] * len(points), list(points)
    if f.imag.is_zero():
        rate = f.real
        pairs = [(rate * y).sin_cos() for y in points]
    else:
        rate = f.imag
        pairs = [(rate * y).sinh_cosh() for y in points]
    return [cosine for _, cosine in pairs], [sine / (rate * cosine) for sine, cosine in pairs]


def _terms_needed(R: arb) -> int:
    """Tuning: M."""
    if R.is_zero():
        return 0
    decay = float(-R.mid().log())
    return ceil(min(_MOST_TERMS, (precision() - _SPARE_BITS) * log(2) / decay))


class _PowerSums(NamedTuple):
    """Entry m, up to M, is a weighted sum over the points, of z^m or of z^-m for z = exp(2ify)."""

    rising: list[acb]
    falling: list[acb]


class _SmoothFactor:
    """Its logarithm h, with the terms past m = M replaced by their bound."""

    def __init__(self, splitting: _Splitting) -> None:
        Q = splitting.Q
        R = splitting.R
        if not acceptance_check("smooth-factor-converges", R < 1):
            raise Indeterminate
        M = _terms_needed(R)
        self._terms = M
        self._a = splitting.a
        self._frequency = 2j * splitting.f
        self._is_circular = splitting.f.imag.is_zero()
        self._c = [arb(0), *(2 * Q**m / (m * (1 - Q**m)) for m in range(1, M + 1))]
        self._sum_of_c = sum(self._c, arb(0))
        self._series = acb_poly(self._c)
        # Step 2.2: for one pair, tail ≤ 4R^(M+1)/((1 − Q)(1 − R)).
        tail = 4 * R ** (M + 1) / ((1 - Q) * (1 - R))
        self._tail = arb(0, error_term("smooth-factor-of-line-products", tail).abs_upper())

    def _exponentials(self, y: Sequence[arb]) -> list[acb]:
        """z = exp(2ify) at each point."""
        return [(self._frequency * point).exp() for point in y]

    def _power_sums(self, exponentials: Sequence[acb], weights: Sequence[arb] | None) -> _PowerSums:
        rising = power_sums(exponentials, weights, self._terms)
        if self._is_circular:  # then 1/z is the conjugate of z
            return _PowerSums(rising, falling=[value.conjugate() for value in rising])
        return _PowerSums(rising, falling=power_sums([1 / z for z in exponentials], weights, self._terms))

    def of_one_pair(self, y: arb) -> arb:
        """h(y)"""
        (z,) = self._exponentials([y])
        cosines = (self._series(z) + self._series(1 / z)).real / 2
        return self._a * y * y + self._sum_of_c - cosines + self._tail

    def sums(self, y: Sequence[arb], exponents: Sequence[int]) -> list[arb]:
        """Σ_l e_l·h(y_j − y_l) for each j, by step 2.3."""
        exponentials = self._exponentials(y)
        sums = self._power_sums(exponentials, list(map(arb, exponents)))
        # cosines_j = Σ_m c_m·(z_j^m·falling_m + z_j^-m·rising_m)/2
        in_z = acb_poly(list(map(mul, self._c, sums.falling)))
        cosines = [in_z(z).real for z in exponentials]
        if not self._is_circular:  # otherwise the second term is the conjugate of the first
            in_reciprocal = acb_poly(list(map(mul, self._c, sums.rising)))
            cosines = [(first + in_reciprocal(1 / z).real) / 2 for first, z in zip(cosines, exponentials)]
        # Σ_l e_l·(y_j − y_l)² = second_moment + y_j·(mass·y_j − 2·first_moment)
        mass = sum(exponents)
        first_moment = sum(map(mul, exponents, y), arb(0))
        second_moment = sum((e * point * point for e, point in zip(exponents, y)), arb(0))
        constant = self._a * second_moment + mass * self._sum_of_c + len(y) * self._tail
        return [
            constant + self._a * point * (mass * point - 2 * first_moment) - cosine
            for point, cosine in zip(y, cosines)
        ]

    def sum_over_pairs(self, y: Sequence[arb]) -> arb:
        """Σ_{j,l} h(y_j − y_l), by step 2.4."""
        n = len(y)
        sums = self._power_sums(self._exponentials(y), None)
        parts = zip(self._c, sums.rising, sums.falling)
        cosines = sum((c * (rising * falling).real for c, rising, falling in parts), arb(0))
        # Σ_{j,l} (y_j − y_l)² = 2n·Σy² − 2·(Σy)²
        first_moment = sum(y, arb(0))
        squares = 2 * n * sum((point * point for point in y), arb(0)) - 2 * first_moment * first_moment
        return self._a * squares + n * n * (self._sum_of_c + self._tail) - cosines
