"""θ1 at a fixed τ as a stored polynomial in sin²πz, which is quick and tight on wide balls.

Write θ1(z) = 2·exp(iπτ/4)·T(z). Then T = sin πz·U(sin²πz) and T' = π·cos πz·V(sin²πz). Part 2 of
docs/proofs/theta.md bounds what the polynomials leave out of U and V, on a strip around the real axis.
"""

from math import log, pi, sqrt
from typing import NamedTuple

from flint import acb, acb_poly, arb

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, near_integer, square
from ..runtime.precision import precision
from .modular import quasi_period_factor
from .series import LARGEST_DOUBLE_TAU, theta1_series

# The hypotheses of part 2: Im τ ≥ a ≥ 0.3, and |Im z| ≤ 3a/4.
MIN_IMAGINARY_PART = 0.3
_STRIP_OVER_IMAGINARY_TAU = 0.75

_SPARE_BITS = 24  # Tuning: how far the tail is kept below the rounding errors.


def _terms_needed(imaginary_tau: arb) -> int:
    """Tuning: about the M with exp(−π·Im τ·M²) = 2^-precision. Any positive number gives an enclosure."""
    rough_tau = min(float(imaginary_tau), LARGEST_DOUBLE_TAU)
    return int(sqrt((precision() + _SPARE_BITS) * log(2) / (pi * rough_tau))) + 2


def _partial_sum(tau: acb, terms: int) -> acb_poly:
    """Σ_{k < terms} (−1)^k·exp(iπτk(k + 1))·S_k(X), where S_k(sin²θ) = sin (2k + 1)θ / sin θ."""
    total = acb_poly([])
    # Step 2.1: S_{−1} = −1, S_0 = 1, and S_{k+1} = (2 − 4X)·S_k − S_{k−1}
    previous = acb_poly([-1])
    current = acb_poly([1])
    for k in range(terms):
        total += current * (tau * (k * (k + 1)) + k).exp_pi_i()
        previous, current = current, current * acb_poly([2, -4]) - previous
    return total


class _InStrip(NamedTuple):
    """z = w + mτ, with w in the strip."""

    w: acb
    m: int


class SineSeries:
    """T(z) and T'(z) for any ball z, at the precision of construction."""

    def __init__(self, tau: acb) -> None:
        a = tau.imag.lower()
        if not acceptance_check("sine-series-tau-is-large", a >= MIN_IMAGINARY_PART):
            raise Indeterminate
        self._tau = tau
        self._strip = a * _STRIP_OVER_IMAGINARY_TAU
        self._pi = arb.pi()

        terms = _terms_needed(a)
        for_value = _partial_sum(tau, terms)
        # Step 2.2: V(X) = U(X) + 2X·U'(X)
        for_slope = for_value + 2 * for_value.derivative().left_shift(1)
        # Step 2.4: with M terms kept, either tail is at most 2·(2M + 1)²·exp(−πa·M(M − 1/2)).
        tail = 2 * (2 * terms + 1) ** 2 * (-self._pi * a * terms * (terms - 0.5)).exp()
        self._value_polynomial = for_value + square(error_term("sine-series-tail", tail))
        self._slope_polynomial = for_slope + square(error_term("sine-series-derivative-tail", tail))

    def value(self, z: acb) -> acb:
        """T(z)."""
        if acceptance_check("sine-series-value-in-the-strip", abs(z.imag) < self._strip):
            sine = z.sin_pi()
            return sine * self._value_polynomial(sine * sine)
        reduced = self._into_strip(z)
        if reduced is None:
            return self._by_defining_series(z, derivative=0)
        w, m = reduced
        return self.value(w) * quasi_period_factor(w, m, self._tau)

    def with_derivative(self, z: acb) -> tuple[acb, acb]:
        """T(z) and T'(z)."""
        if acceptance_check("sine-series-slope-in-the-strip", abs(z.imag) < self._strip):
            sine, cosine = z.sin_cos_pi()
            sine_squared = sine * sine
            value = sine * self._value_polynomial(sine_squared)
            slope = self._pi * cosine * self._slope_polynomial(sine_squared)
            return value, slope
        reduced = self._into_strip(z)
        if reduced is None:
            return self.value(z), self._by_defining_series(z, derivative=1)
        w, m = reduced
        value, slope = self.with_derivative(w)
        factor = quasi_period_factor(w, m, self._tau)
        # Step 4.3: T'(w + mτ) = (T'(w) − 2πim·T(w))·factor
        return value * factor, (slope - value * acb(0, 2 * m * self._pi)) * factor

    def _by_defining_series(self, z: acb, derivative: int) -> acb:
        return theta1_series(z, self._tau, derivative) / (2 * (self._tau / 4).exp_pi_i())

    def _into_strip(self, z: acb) -> _InStrip | None:
        """None for a ball that is too wide to fit. Midpoints propose m, and balls check the result."""
        if not z.is_finite():
            raise Indeterminate
        m = near_integer(z.imag.mid() / self._tau.imag.mid()).unique_fmpz()
        if m is None:
            return None
        w = z - m * self._tau
        if abs(w.imag) < self._strip:
            return _InStrip(w, int(m))
        return None
