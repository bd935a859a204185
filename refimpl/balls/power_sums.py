"""Sums of powers, and of Chebyshev's polynomials, over many points, with nearly all the work inside FLINT."""

from collections.abc import Sequence
from math import isqrt
from operator import mul

from flint import acb, acb_mat, arb, arb_mat

_POINTS_AT_ONCE = 512  # tuning: it bounds the memory


def power_sums(bases: Sequence[acb], weights: Sequence[arb] | None, highest: int) -> list[acb]:
    """Σ_l w_l·z_l^m for m = 0 … highest. With no weights, each is 1.

    Write m = a·side + b. The sum is entry (a, b) of the product of the matrices w_l·z_l^(a·side) and z_l^b.
    """
    side = isqrt(highest) + 1
    sums = acb_mat(side, side)
    for start in range(0, len(bases), _POINTS_AT_ONCE):
        block = slice(start, start + _POINTS_AT_ONCE)
        points = bases[block]
        ones = [acb(1)] * len(points)
        first_row = ones if weights is None else list(map(acb, weights[block]))
        large_steps = _geometric_rows(first_row, [z**side for z in points], side)
        small_steps = _geometric_rows(ones, points, side)
        sums += acb_mat(large_steps) * acb_mat(small_steps).transpose()
    return sums.entries()[: highest + 1]


def chebyshev_sums(points: Sequence[arb], weights: Sequence[arb], highest: int) -> list[arb]:
    """Σ_l w_l·T_m(x_l) for m = 0 … highest, and −1 < x_l < 1.

    With x = cos θ, T_m(x) is Re exp(imθ). One product of real matrices gives the sums of T_a·T_b, for a few
    large a and all small b, and T_(a+b) = 2·T_a·T_b − T_|a−b|.
    """
    side = isqrt(highest) + 1
    products = arb_mat(side, side)
    for start in range(0, len(points), _POINTS_AT_ONCE):
        block = slice(start, start + _POINTS_AT_ONCE)
        waves = [acb(x, (1 - x * x).sqrt()) for x in points[block]]
        large_steps = _geometric_rows(list(map(acb, weights[block])), [z**side for z in waves], side)
        small_steps = _geometric_rows([acb(1)] * len(waves), waves, side)
        products += acb_mat(large_steps).real * acb_mat(small_steps).real.transpose()
    sums: list[arb] = []
    for m in range(highest + 1):
        row, b = divmod(m, side)
        if row == 0 or b == 0:  # one factor is T_0 = 1
            sums.append(products[row, b])
        else:
            sums.append(2 * products[row, b] - sums[row * side - b])
    return sums


def _geometric_rows(first_row: list[acb], ratios: Sequence[acb], count: int) -> list[list[acb]]:
    rows = [first_row]
    for _ in range(count - 1):
        rows.append(list(map(mul, rows[-1], ratios)))
    return rows
