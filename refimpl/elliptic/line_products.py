"""Products of the brackets [i(y_j − y_l)] between n real points, in about n·log n steps.

Jacobi's product splits the bracket into a sine, which has its zero at y = 0, and a smooth factor:

    [iy]/(i[0]') = sin(fy)/f · exp(a·y² + Σ_{m≥1} c_m·(1 − cos 2mfy)),     c_m = 2Q^m/(m(1 − Q^m)).

It does so in two ways, one for each period. With P = Im τ/η,

    circular:      f = π/P,     a = πη/P,     Q = exp(−2π/(ηP))
    hyperbolic:    f = iπη,     a = 0,        Q = exp(−2πηP).

A degenerate bracket is its sine alone, and [iy] = iy has f = 0. In every case T(y) = tan(fy)/f is real, and

    sin(f(t − s))/f = cos(ft)·cos(fs)·(T(t) − T(s)),

so the sines are a product of differences. The smooth factor needs only the power sums of ζ = exp(2ifs).
If |cos 2mfy| ≤ Z^m for all the differences y, and R = QZ < 1, then for one pair the terms past m = M add up
to at most 4R^(M+1)/((1 − Q)(1 − R)).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, log
from operator import mul

import numpy as np
from flint import acb, acb_poly, arb

from ..balls.differences import products_of_differences
from ..balls.error_terms import error_term
from ..balls.linear import product
from ..balls.magnitude import Indeterminate, largest
from ..balls.power_sums import power_sums
from ..runtime.precision import precision
from .line import Line, PeriodicLine
from .mirror import NO_SYMMETRY, Layout

_MOST_TERMS = 10_000  # tuning


@dataclass(frozen=True)
class _Splitting:
    """The f, a, Q and R above. Points are measured from `origin`, which keeps their tangents finite."""

    f: acb
    origin: arb
    a: arb
    Q: arb
    R: arb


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
    degree = sum(exponents)
    of_all_cosines = product(acb(cosine**e) for cosine, e in zip(cosines, exponents)).real
    products = []
    for j, (difference, logarithm) in enumerate(zip(differences, logarithms)):
        value = difference * cosines[j] ** degree * of_all_cosines * logarithm.exp()
        # The differences omit one or two points, which the other factors do not.
        value /= cosines[j] ** (2 * exponents[j])
        if (partner := partners.get(j)) is not None:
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
    sines = layout.vandermonde(tangents) * product(map(acb, cosines)).real ** (len(y) - 1)
    return sines * sines * _SmoothFactor(splitting).sum_over_pairs(y).exp()


def _splitting(line: Line, points: Sequence[arb]) -> _Splitting:
    """The one whose series converges faster."""
    pi = arb.pi()
    eta = line.eta
    middles = [y.mid() for y in points]
    centre = ((min(middles) + max(middles)) / 2).mid()
    zero = arb(0)
    if not isinstance(line, PeriodicLine):
        return _Splitting(acb(0, pi * eta), centre, a=zero, Q=zero, R=zero)
    P = line.period
    if eta.is_zero():
        return _Splitting(acb(pi / P), _opposite_the_widest_gap(middles, P), a=zero, Q=zero, R=zero)
    span = 2 * largest(y - centre for y in points)
    if eta * (P - span) > 1 / (eta * P):
        Q = (-2 * pi * eta * P).exp()
        # cosh 2πηmy ≤ exp(2πη·span)^m
        return _Splitting(acb(0, pi * eta), centre, a=zero, Q=Q, R=Q * (2 * pi * eta * span).exp())
    Q = (-2 * pi / (eta * P)).exp()
    return _Splitting(acb(pi / P), _opposite_the_widest_gap(middles, P), a=pi * eta / P, Q=Q, R=Q)


def _opposite_the_widest_gap(points: Sequence[arb], period: arb) -> arb:
    """The poles of the tangent are half a period from the origin."""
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
    return ceil(min(_MOST_TERMS, (precision() - 16) * log(2) / decay))


class _SmoothFactor:
    """Its logarithm, h(y) = a·y² + Σ_m c_m·(1 − cos 2mfy)."""

    def __init__(self, splitting: _Splitting) -> None:
        Q, R = splitting.Q, splitting.R
        if not R < 1:
            raise Indeterminate
        self._a = splitting.a
        self._frequency = 2j * splitting.f
        self._is_circular = splitting.f.imag.is_zero()
        self._terms = M = _terms_needed(R)
        self._c = [arb(0), *(2 * Q**m / (m * (1 - Q**m)) for m in range(1, M + 1))]
        self._sum_of_c = sum(self._c, arb(0))
        self._series = acb_poly(self._c)
        # tail ≤ 4R^(M+1)/((1 − Q)(1 − R))
        tail = 4 * R ** (M + 1) / ((1 - Q) * (1 - R))
        self._tail = arb(0, error_term("smooth-factor-of-line-products", tail).abs_upper())

    def _zetas(self, y: Sequence[arb]) -> list[acb]:
        return [(self._frequency * point).exp() for point in y]

    def _power_sums(self, zetas: Sequence[acb], weights: Sequence[arb] | None) -> tuple[list[acb], list[acb]]:
        """Of ζ and of 1/ζ."""
        rising = power_sums(zetas, weights, self._terms)
        if self._is_circular:  # then 1/ζ is the conjugate of ζ
            return rising, [p.conjugate() for p in rising]
        return rising, power_sums([1 / zeta for zeta in zetas], weights, self._terms)

    def of_one_pair(self, y: arb) -> arb:
        (zeta,) = self._zetas([y])
        cosines = (self._series(zeta) + self._series(1 / zeta)).real / 2
        return self._a * y * y + self._sum_of_c - cosines + self._tail

    def sums(self, y: Sequence[arb], exponents: Sequence[int]) -> list[arb]:
        """Σ_l e_l·h(y_j − y_l) for each j."""
        zetas = self._zetas(y)
        # 2·cos(2mf(y_j − y_l)) = ζ_j^m·ζ_l^-m + ζ_j^-m·ζ_l^m
        rising, falling = self._power_sums(zetas, list(map(arb, exponents)))
        in_zeta = acb_poly(list(map(mul, self._c, falling)))
        cosines = [in_zeta(zeta).real for zeta in zetas]
        if not self._is_circular:  # otherwise the second term is the conjugate of the first
            in_reciprocal = acb_poly(list(map(mul, self._c, rising)))
            cosines = [(first + in_reciprocal(1 / zeta).real) / 2 for first, zeta in zip(cosines, zetas)]
        mass = sum(exponents)
        first_moment = sum(map(mul, exponents, y), arb(0))
        second_moment = sum((e * point * point for e, point in zip(exponents, y)), arb(0))
        constant = self._a * second_moment + mass * self._sum_of_c + len(y) * self._tail
        return [
            constant + self._a * point * (mass * point - 2 * first_moment) - cosine
            for point, cosine in zip(y, cosines)
        ]

    def sum_over_pairs(self, y: Sequence[arb]) -> arb:
        """The sum of those over j, with every e_l = 1."""
        n = len(y)
        rising, falling = self._power_sums(self._zetas(y), None)
        cosines = sum((c * (p * q).real for c, p, q in zip(self._c, rising, falling)), arb(0))
        first_moment = sum(y, arb(0))
        squares = 2 * n * sum((point * point for point in y), arb(0)) - 2 * first_moment * first_moment
        return self._a * squares + n * n * (self._sum_of_c + self._tail) - cosines
