"""A table θ1(z_i − w_j) as one matrix product.

Each term of the defining series is a function of z_i times a function of w_j. The tail bound of
series.py, taken for the largest |Im(z_i − w_j)|, is one more such product: the tail times 1.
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

MAX_TERMS = 48  # beyond this a sum for each entry is quicker


def theta_table(z: Sequence[acb], w: Sequence[acb], tau: acb, derivative: int, factor: acb) -> Matrix | None:
    """factor·θ1^(derivative)(z_i − w_j), or None where this method does not pay."""
    try:
        heights = _hull(w)
        height = _hull(z) - heights
        count, tail = truncation(height, tau, derivative)
    except Indeterminate:
        return None
    if count > MAX_TERMS:
        return None
    # With the origin among the points, the factors are of moderate size; with theirs as its real part,
    # the factors of points on a vertical line are real.
    origin = acb(w[0].real.mid(), heights.mid())
    powers = [_Powers([x - origin for x in z]), _Powers([origin - y for y in w])]
    left_out = factor * square(error_term("theta-table-tail", tail))
    left, right, bits = [[left_out] * len(z)], [[acb(1)] * len(w)], precision()
    for k in range(count):
        odd = 2 * k + 1
        # A small term needs few bits, and short numbers make FLINT's product much quicker.
        size = 2 * odd * height.abs_upper() - (odd * odd - 1) * tau.imag
        spare = max(0.0, -float(size) * pi / (4 * log(2)) - derivative * log2(odd) - 8)
        with working_precision(int(max(32, bits - spare))):
            weight = (
                factor * (tau * (odd * odd) / 4 + k - 0.5).exp_pi_i() * acb(0, arb.pi() * odd) ** derivative
            )
            for c, row, other in zip(
                (weight, weight * (-1) ** (derivative + 1)), *(p.advance() for p in powers)
            ):
                left.append([c * entry for entry in row])
                right.append(other)
    rows: Matrix = (acb_mat(left).transpose() * acb_mat(right)).tolist()
    return rows


def _hull(points: Sequence[acb]) -> arb:
    """An interval around every imaginary part."""
    if not all(x.is_finite() for x in points):
        raise Indeterminate
    return min(x.imag.lower() for x in points).union(max(x.imag.upper() for x in points))


class _Powers:
    """exp(+iπ·odd·x) and exp(−iπ·odd·x) at all the points, for odd = 1, 3, 5, … in turn."""

    def __init__(self, points: Sequence[acb]) -> None:
        up = [x.exp_pi_i() for x in points]
        down = [1 / entry for entry in up]
        self._rows, self._steps = [down, up], [list(map(mul, row, row)) for row in (up, down)]

    def advance(self) -> list[list[acb]]:
        self._rows = [list(map(mul, row, step)) for row, step in zip(self._rows, self._steps)]
        return self._rows
