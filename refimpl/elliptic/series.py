"""θ1 from its defining series, with no transformation of z or τ.

With ν = k + 1/2, the derivative of order p is −i·Σ_k (−1)^k·(2πiν)^p·exp(iπτν² + 2πiνz).
Part 1 of docs/proofs/theta.md bounds the tail.
"""

from collections.abc import Iterator
from math import log, pi
from typing import NamedTuple

from flint import acb, arb

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, square
from ..runtime.precision import precision

MAX_TERMS = 20_000
"""Tuning: the most pairs of terms that are summed. It limits the time, and cannot affect correctness."""

LARGEST_DOUBLE_TAU = 1e9
"""Tuning: where doubles choose a number of terms, a larger Im τ is taken as this, lest they overflow."""


class Truncation(NamedTuple):
    pairs: int
    """M: the terms with −M ≤ k < M are kept."""
    tail: arb
    """A bound for the sum of the moduli of all the others."""


def truncation(imaginary_z: arb, tau: acb, derivative: int) -> Truncation:
    """Where to cut the series, with a tail that holds for every z whose imaginary part is in that ball.

    Raises Indeterminate when too many terms are needed.
    """
    a = tau.imag.lower()  # Im τ ≥ a
    b = imaginary_z.abs_upper()  # |Im z| ≤ b
    # The terms grow until ν = b/a.
    if not (a > 0 and b / a < MAX_TERMS):
        raise Indeterminate
    for pairs in _proposed_pairs(a, b, derivative):
        nu = pairs + 0.5  # the first that is left out; a double holds it exactly
        # Step 1.2: G(ν + 1)/G(ν) = (1 + 1/ν)^p·exp(π(2b − a(2ν + 1)))
        ratio = (1 + 1 / arb(nu)) ** derivative * (arb.pi() * (2 * b - a * (2 * nu + 1))).exp()
        if acceptance_check("theta-series-terms-halve", ratio <= 0.5):
            # Step 1.3: tail ≤ 4·G(ν), where G(ν) = (2πν)^p·exp(πν(2b − aν))
            first_left_out = (2 * arb.pi() * nu) ** derivative * (arb.pi() * nu * (2 * b - a * nu)).exp()
            return Truncation(pairs, 4 * first_left_out)
    raise Indeterminate


def _proposed_pairs(a: arb, b: arb, derivative: int) -> Iterator[int]:
    """Heuristic: each M at which doubles find G(M + 1/2) small enough. It cannot affect correctness.

    The aim is 2^-precision·|exp(iπτ/4)|, since that exponential is the size of θ1 near the real axis.
    """
    rough_a = min(float(a), LARGEST_DOUBLE_TAU)
    rough_b = float(b / a) * rough_a
    log_goal = -precision() * log(2) - pi * rough_a / 4
    for pairs in range(1, MAX_TERMS):
        nu = pairs + 0.5
        log_term = derivative * log(2 * pi * nu) - pi * nu * (rough_a * nu - 2 * rough_b)
        if log_term <= log_goal:
            yield pairs


def theta1_series(z: acb, tau: acb, derivative: int = 0) -> acb:
    """That derivative of θ1, on balls of any width. Raises Indeterminate when too many terms are needed."""
    pairs, tail = truncation(z.imag, tau, derivative)
    value = square(error_term("theta-series-tail", tail))
    for k in range(pairs):
        odd = 2 * k + 1
        # Step 1.4: the terms k and −k − 1 add up to 2·(−1)^k·exp(iπτν²)·(2πν)^p·sin π(2νz + p/2).
        wave = (odd * z + arb(derivative) / 2).sin_pi()
        value += 2 * (tau * (odd * odd) / 4 + k).exp_pi_i() * (arb.pi() * odd) ** derivative * wave
    return value
