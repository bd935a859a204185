"""θ1 at a fixed τ as a stored polynomial in sin²πz, which is quick and tight on wide balls.

Write θ1(z) = 2·exp(iπτ/4)·T(z), T(z) = Σ_{k≥0} (−1)^k q^{k(k+1)} sin (2k+1)πz, q = exp(iπτ). Then
T = sin πz·P(sin²πz) and T' = π cos πz·Q(sin²πz). The ratios sin (2k+1)x / sin x and cos (2k+1)x / cos x
are sums of 2k + 1 exponentials, each at most exp(2k|Im x|). So on the strip |Im z| ≤ 3t/4, t = Im τ, term k
of P and of Q is at most (2k+1)²·exp(−πt·k(k − 1/2)). For t ≥ 0.3 and k ≥ 1 each such bound is under half
the one before, so the tail is under twice its first bound. That radius goes into the constant coefficients.
"""

from math import log, pi, sqrt

from flint import acb, acb_poly, arb

from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, near_integer, square
from ..runtime.precision import precision
from .modular import quasi_period_factor
from .series import theta1_series

MIN_IMAGINARY_PART = 0.3


def _terms_needed(imaginary_tau: arb) -> int:
    """Tuning: any positive number gives an enclosure."""
    return int(sqrt((precision() + 24) * log(2) / (pi * min(float(imaginary_tau), 1e9)))) + 2


class SineSeries:
    """T(z) and T'(z) for any ball z, at the precision of construction."""

    def __init__(self, tau: acb) -> None:
        t = tau.imag.lower()
        if not t >= MIN_IMAGINARY_PART:
            raise Indeterminate
        self._tau, self._strip, self._pi = tau, t * 0.75, arb.pi()
        count = _terms_needed(t)
        polynomial, previous, ratio = acb_poly([]), acb_poly([-1]), acb_poly([1])
        for k in range(count):
            polynomial += ratio * (tau * (k * (k + 1)) + k).exp_pi_i()
            previous, ratio = ratio, ratio * acb_poly([2, -4]) - previous
        # tail ≤ 2·(2K + 1)²·exp(−πt·K(K − 1/2)), for K terms kept
        tail = 2 * (2 * count + 1) ** 2 * (-self._pi * t * count * (count - 0.5)).exp()
        self._p = polynomial + square(error_term("sine-series-tail", tail))
        slope = polynomial + 2 * polynomial.derivative().left_shift(1)
        self._q = slope + square(error_term("sine-series-derivative-tail", tail))

    def value(self, z: acb) -> acb:
        if abs(z.imag) < self._strip:
            sine = z.sin_pi()
            return sine * self._p(sine * sine)
        if reduced := self._into_strip(z):
            w, m = reduced
            return self.value(w) * quasi_period_factor(w, m, self._tau)
        return theta1_series(z, self._tau) / (2 * (self._tau / 4).exp_pi_i())

    def with_derivative(self, z: acb) -> tuple[acb, acb]:
        if abs(z.imag) < self._strip:
            sine, cosine = z.sin_cos_pi()
            y = sine * sine
            return sine * self._p(y), self._pi * cosine * self._q(y)
        if reduced := self._into_strip(z):
            w, m = reduced
            value, slope = self.with_derivative(w)
            factor = quasi_period_factor(w, m, self._tau)
            return value * factor, (slope - value * acb(0, 2 * m * self._pi)) * factor
        return self.value(z), theta1_series(z, self._tau, 1) / (2 * (self._tau / 4).exp_pi_i())

    def _into_strip(self, z: acb) -> tuple[acb, int] | None:
        """(z − mτ, m) inside the strip; None for a ball too wide for that."""
        if not z.is_finite():
            raise Indeterminate
        m = near_integer(z.imag.mid() / self._tau.imag.mid()).unique_fmpz()
        if m is None:
            return None
        w = z - m * self._tau
        return (w, int(m)) if abs(w.imag) < self._strip else None
