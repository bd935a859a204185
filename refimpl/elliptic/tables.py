"""A table θ1(z_i − w_j) as one matrix product.

Each term of the defining series is a function of z_i times a function of w_j. The tail bound of
series.py, taken for the largest |Im(z_i − w_j)|, is one more such product: the tail times 1.
"""

from collections.abc import Sequence

from flint import acb, acb_mat, arb

from ..balls.linear import Matrix
from ..balls.magnitude import Indeterminate
from .series import truncation

MAX_TERMS = 48  # beyond this a sum for each entry is quicker


def theta_table(z: Sequence[acb], w: Sequence[acb], tau: acb, derivative: int, factor: acb) -> Matrix | None:
    """factor·θ1^(derivative)(z_i − w_j), or None where this method does not pay."""
    try:
        count, tail = truncation(_hull(z) - _hull(w), tau, derivative)
    except Indeterminate:
        return None
    if count > MAX_TERMS:
        return None
    odds = range(1 - 2 * count, 2 * count, 2)
    weights = [
        factor * (tau * (odd * odd) / 4 + arb(odd - 2) / 2).exp_pi_i() * acb(0, arb.pi() * odd) ** derivative
        for odd in odds
    ]
    # Moving the origin into the cloud of points keeps the two factors of moderate size.
    origin = w[0].mid()
    left = [[*(c * e for c, e in zip(weights, _odd_powers(x - origin, count))), factor * tail] for x in z]
    right = [[*_odd_powers(origin - y, count), acb(1)] for y in w]
    rows: Matrix = (acb_mat(left) * acb_mat(right).transpose()).tolist()
    return rows


def _hull(points: Sequence[acb]) -> arb:
    """An interval around every imaginary part."""
    if not all(x.is_finite() for x in points):
        raise Indeterminate
    return min(x.imag.lower() for x in points).union(max(x.imag.upper() for x in points))


def _odd_powers(x: acb, count: int) -> list[acb]:
    """exp(iπ·odd·x) for odd = 1 − 2·count, 3 − 2·count, …, 2·count − 1."""
    up, down = [x.exp_pi_i()], [(-x).exp_pi_i()]
    up_step, down_step = up[0] * up[0], down[0] * down[0]
    for _ in range(count - 1):
        up.append(up[-1] * up_step)
        down.append(down[-1] * down_step)
    return down[::-1] + up
