"""θ1 from its defining series, with no transformation of z or τ.

With x = k + 1/2, the d-th derivative is −i Σ_k (−1)^k (2πix)^d exp(iπτx² + 2πixz). For |Im z| ≤ y and
Im τ ≥ t, the term at ±x is at most T(x) = (2πx)^d exp(−πtx² + 2πxy). The ratio T(x + 1)/T(x) falls as x
grows, so once it is at most 1/2 at the first omitted x, the two tails together are at most 4·T(x).
"""

from math import log, pi

from flint import acb, arb

from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, square
from ..runtime.precision import precision

MAX_TERMS = 20_000


def truncation(height: arb, tau: acb, derivative: int) -> tuple[int, arb]:
    """(K, tail): for |Im z| ≤ height, the terms outside −K ≤ k < K add up to at most `tail`.

    The tail is made smaller than 2^-precision·|exp(iπτ/4)|, the size of θ1 near the real axis.
    """
    t, y = tau.imag.lower(), height.abs_upper()
    if not (t > 0 and y / t < MAX_TERMS):
        raise Indeterminate
    t_float = min(float(t), 1e9)
    y_float = float(y / t) * t_float
    goal = -precision() * log(2) - pi * t_float / 4
    for count in range(1, MAX_TERMS):
        x = count + 0.5
        if derivative * log(2 * pi * x) - pi * x * (t_float * x - 2 * y_float) > goal:
            continue
        ratio = (1 + 1 / arb(x)) ** derivative * (arb.pi() * (2 * y - t * (2 * x + 1))).exp()
        if ratio <= 0.5:
            first = (2 * arb.pi() * x) ** derivative * (arb.pi() * x * (2 * y - t * x)).exp()
            return count, 4 * first
    raise Indeterminate


def theta1_series(z: acb, tau: acb, derivative: int = 0) -> acb:
    """Works on balls of any width. Raises Indeterminate when too many terms are needed."""
    count, tail = truncation(z.imag, tau, derivative)
    value = square(error_term("theta-series-tail", tail))
    for k in range(count):
        odd = 2 * k + 1
        # The terms k and −k−1 together; sin(πw + πd/2) is the d-th derivative of the sine.
        wave = (odd * z + arb(derivative) / 2).sin_pi()
        value += 2 * (tau * (odd * odd) / 4 + k).exp_pi_i() * (arb.pi() * odd) ** derivative * wave
    return value
