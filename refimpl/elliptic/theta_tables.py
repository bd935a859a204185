"""A table θ1(z_i − w_j) as one matrix product.

Each term of the defining series is a function of z_i times a function of w_j, and so is the bound for its
tail. Part 3 of docs/proofs/theta.md has the factors.
"""

from collections.abc import Sequence
from math import log, log2, pi
from operator import mul

from flint import acb, acb_mat, arb

from ..balls.error_terms import error_term
from ..balls.linear import Matrix
from ..balls.magnitude import Indeterminate, square
from ..runtime.precision import precision, working_precision
from .series import truncation

# Tuning: none of these can affect correctness.
MAX_TERMS = 48  # beyond so many pairs of terms, a sum for each entry is quicker
_LEAST_BITS = 32  # the precision of the smallest terms
_GUARD_BITS = 8  # what a small term gets beyond its share


def theta_table(z: Sequence[acb], w: Sequence[acb], tau: acb, derivative: int, factor: acb) -> Matrix | None:
    """factor·θ1^(derivative)(z_i − w_j), or None where this method does not pay."""
    try:
        imaginary_w = _hull(w)
        imaginary_differences = _hull(z) - imaginary_w
        pairs, tail = truncation(imaginary_differences, tau, derivative)
    except Indeterminate:
        return None
    if pairs > MAX_TERMS:
        return None

    # Tuning: any origin gives the same table. With one among the points, the factors are of moderate size;
    # with theirs as its real part, the factors of points on a vertical line are real.
    origin = acb(w[0].real.mid(), imaginary_w.mid())
    of_z = _OddPowers([point - origin for point in z])
    of_w = _OddPowers([origin - point for point in w])

    # The table is leftᵀ·right. Step 3.2: their first rows add the tail to every entry.
    left_out = factor * square(error_term("theta-table-tail", tail))
    left = [[left_out] * len(z)]
    right = [[acb(1)] * len(w)]
    for k in range(pairs):
        odd = 2 * k + 1
        with working_precision(_bits_for_term(odd, imaginary_differences, tau, derivative)):
            of_z.advance()
            of_w.advance()
            # Step 3.1: term k has the weight −i·(−1)^k·exp(iπτν²)·(2πiν)^p, where 2ν = odd.
            weight = (
                factor * (tau * (odd * odd) / 4 + k - 0.5).exp_pi_i() * acb(0, arb.pi() * odd) ** derivative
            )
            left.append([weight * power for power in of_z.positive])
            right.append(of_w.positive)
            # Term −k − 1 has (−1)^(p + 1) times that weight.
            mirrored_weight = weight * (-1) ** (derivative + 1)
            left.append([mirrored_weight * power for power in of_z.negative])
            right.append(of_w.negative)
    rows: Matrix = (acb_mat(left).transpose() * acb_mat(right)).tolist()
    return rows


def _bits_for_term(odd: int, imaginary_differences: arb, tau: acb, derivative: int) -> int:
    """Heuristic: a small term needs few bits, and short numbers make FLINT's product much quicker."""
    # Over |exp(iπτ/4)|, the term is about odd^derivative·exp(π·exponent/4).
    exponent = 2 * odd * imaginary_differences.abs_upper() - (odd * odd - 1) * tau.imag
    bits_below_the_sum = -float(exponent) * pi / (4 * log(2)) - derivative * log2(odd)
    spare = max(0.0, bits_below_the_sum - _GUARD_BITS)
    return int(max(_LEAST_BITS, precision() - spare))


def _hull(points: Sequence[acb]) -> arb:
    """An interval around every imaginary part."""
    if not all(point.is_finite() for point in points):
        raise Indeterminate
    lowest = min(point.imag.lower() for point in points)
    highest = max(point.imag.upper() for point in points)
    return lowest.union(highest)


class _OddPowers:
    """`positive` is exp(+iπ·odd·z) at each of the points z, and `negative` is exp(−iπ·odd·z).

    At first odd = −1, so that each call of `advance` gives the next of 1, 3, 5, …
    """

    def __init__(self, points: Sequence[acb]) -> None:
        exponentials = [point.exp_pi_i() for point in points]
        reciprocals = [1 / entry for entry in exponentials]
        self.positive = reciprocals
        self.negative = exponentials
        self._positive_step = _entrywise_product(exponentials, exponentials)
        self._negative_step = _entrywise_product(reciprocals, reciprocals)

    def advance(self) -> None:
        self.positive = _entrywise_product(self.positive, self._positive_step)
        self.negative = _entrywise_product(self.negative, self._negative_step)


def _entrywise_product(first: list[acb], second: list[acb]) -> list[acb]:
    return list(map(mul, first, second))
