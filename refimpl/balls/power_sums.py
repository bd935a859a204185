"""Sums of powers, and of Chebyshev's polynomials, over many points, with nearly all the work inside FLINT.

Nothing is left out. The identities are in docs/proofs/tree_code.md, part 4.
"""

from collections.abc import Sequence
from math import isqrt
from operator import mul

from flint import acb, acb_mat, arb, arb_mat

# Tuning, which cannot affect correctness: it bounds the memory.
_POINTS_AT_ONCE = 512


def power_sums(bases: Sequence[acb], weights: Sequence[arb] | None, highest: int) -> list[acb]:
    """Σ_l α_l·z_l^k for k = 0 … highest. With no weights α_l, each is 1."""
    # For k = a·side + b, the sum is Σ_l α_l·z_l^(a·side)·z_l^b: entry (a, b).  (tree_code.md, step 4.2)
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
    """Σ_l α_l·T_k(d_l) for k = 0 … highest, with weights α_l and points −1 < d_l < 1."""
    # G_ab = Σ_l α_l·T_(a·side)(d_l)·T_b(d_l), as T_k(d) = Re (d + i√(1 − d²))^k  (tree_code.md, step 4.3)
    side = isqrt(highest) + 1
    products = arb_mat(side, side)
    for start in range(0, len(points), _POINTS_AT_ONCE):
        block = slice(start, start + _POINTS_AT_ONCE)
        waves = [acb(d, (1 - d * d).sqrt()) for d in points[block]]
        large_steps = _geometric_rows(list(map(acb, weights[block])), [z**side for z in waves], side)
        small_steps = _geometric_rows([acb(1)] * len(waves), waves, side)
        products += acb_mat(large_steps).real * acb_mat(small_steps).real.transpose()
    sums: list[arb] = []
    for k in range(highest + 1):
        a, b = divmod(k, side)
        if a == 0 or b == 0:  # one factor is T_0 = 1
            sums.append(products[a, b])
        else:
            # T_(A+b) = 2·T_A·T_b − T_(A−b), with A = a·side  (tree_code.md, step 4.4)
            sums.append(2 * products[a, b] - sums[a * side - b])
    return sums


def _geometric_rows(first_row: list[acb], ratios: Sequence[acb], count: int) -> list[list[acb]]:
    """Entry (a, l) is first_row[l]·ratios[l]^a, for a < count."""
    rows = [first_row]
    for _ in range(count - 1):
        rows.append(list(map(mul, rows[-1], ratios)))
    return rows
