"""Products, determinants and inverses of balls that keep their accuracy at large sizes."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from operator import mul
from typing import TypeAlias

import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from ..runtime.precision import precision
from .error_terms import error_term
from .magnitude import Indeterminate, exponent, is_nonzero, largest, power_of_two, square

Matrix: TypeAlias = list[list[acb]]

_PIVOT_BLOCK = 16  # tuning


def product(factors: Iterable[acb]) -> acb:
    """Multiply in a balanced tree: a chain of n rectangles would lose up to n/2 bits to wrapping."""
    level = list(factors)
    while len(level) > 1:
        unpaired = level[-1:] if len(level) % 2 else []
        level = [*map(mul, level[::2], level[1::2]), *unpaired]
    return level[0] if level else acb(1)


def products_omitting_one(factors: Sequence[acb]) -> list[acb]:
    """Entry i is the product of all factors but the i-th. No division, so a factor may vanish."""
    if len(factors) <= 1:
        return [acb(1)] * len(factors)
    padded = [*factors, acb(1)] if len(factors) % 2 else factors
    others = products_omitting_one(list(map(mul, padded[::2], padded[1::2])))
    return [others[i // 2] * padded[i ^ 1] for i in range(len(factors))]


def total(terms: Iterable[acb]) -> acb:
    return sum(terms, acb(0))


def transposed(rows: Matrix) -> Matrix:
    return [list(column) for column in zip(*rows)]


def centred_on_reals(matrix: acb_mat) -> acb_mat:
    """If every entry may be real, an enclosure with real midpoints, on which FLINT is much quicker."""
    imag = matrix.imag
    if not imag.contains(arb_mat(matrix.nrows(), matrix.ncols())):
        return matrix
    # Each imaginary part is a ball around m with |m| ≤ its radius, so twice the radius around 0 holds it.
    return acb_mat(matrix.real) + error_term("imaginary-parts-moved-to-zero", acb_mat(imag - imag.mid()) * 2j)


def _size_exponent(entries: Sequence[acb]) -> int:
    size = sum(map(abs, entries), arb(0)).abs_upper()
    if not size.is_finite():
        raise Indeterminate
    return 0 if size.is_zero() else exponent(size)


def _equilibrated(rows: Matrix) -> tuple[Matrix, list[int]]:
    """Rows scaled exactly to about unit size, and the powers of two taken out."""
    powers = [_size_exponent(row) for row in rows]
    factors = [power_of_two(-power) for power in powers]
    return [[entry * factor for entry in row] for row, factor in zip(rows, factors)], powers


def _balanced(rows: Matrix) -> tuple[acb_mat, int]:
    """Columns and then rows equilibrated, and the power of two that this takes out of the determinant."""
    rows, column_powers = _equilibrated(transposed(rows))
    rows, row_powers = _equilibrated(transposed(rows))
    return centred_on_reals(acb_mat(rows)), sum(row_powers) + sum(column_powers)


def det(rows: Matrix) -> acb:
    """The determinant. FLINT's own loses all accuracy on badly scaled rows or columns."""
    if len(rows) <= 2:
        if len(rows) == 2:
            return rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]
        return rows[0][0] if rows else acb(1)
    matrix, power = _balanced(rows)
    value = matrix.det()
    if not is_nonzero(value):
        # Each row now has length below 1, so by Hadamard's inequality |det| ≤ 1. On wide entries that
        # is far better than elimination.
        value = value if value.abs_upper() < 1 else square(error_term("hadamard-bound", arb(1)))
        noise = largest(entry.rad() for entry in matrix.entries())
        if value.abs_upper() > noise * power_of_two(precision() // 2):
            value = min(value, _det_by_complete_pivoting(matrix.tolist()), key=acb.abs_upper)
    return value * power_of_two(power)


def det_of_nearly_diagonal(rows: Matrix) -> acb:
    """The same. It is quicker and tighter where elimination needs no exchange of rows."""
    with suppress(ZeroDivisionError):
        value = _det_by_blocks(centred_on_reals(acb_mat(rows)).tolist())
        if value.rel_accuracy_bits() > precision() // 2:
            return value
    return det(rows)


def _det_by_blocks(rows: Matrix) -> acb:
    """det [[A, B], [C, D]] = det A · det(D − C·A^-1·B), for one leading block A after another."""
    factors = []
    while len(rows) > _PIVOT_BLOCK:
        top, bottom = rows[:_PIVOT_BLOCK], rows[_PIVOT_BLOCK:]
        A, C = (acb_mat([row[:_PIVOT_BLOCK] for row in part]) for part in (top, bottom))
        B, D = (acb_mat([row[_PIVOT_BLOCK:] for row in part]) for part in (top, bottom))
        factors.append(A.det())
        rows = (D - C * (A.inv() * B)).tolist()
    return product([*factors, acb_mat(rows).det()])


def _det_by_complete_pivoting(rows: Matrix) -> acb:
    """FLINT gives up at the first column with no pivot, and its bound then never narrows."""
    value = acb(1)
    while rows:
        size, i, j = max((x.abs_lower(), i, j) for i, row in enumerate(rows) for j, x in enumerate(row))
        if not size > 0:
            # By Hadamard's inequality, what is left is at most the product of the rows' lengths.
            lengths = (sum(map(abs, row), arb(0)) for row in rows)
            return value * product(square(error_term("hadamard-bound-after-pivots", x)) for x in lengths)
        top = rows.pop(i)
        pivot = top.pop(j)
        value *= -pivot if (i + j) % 2 else pivot
        factors = [row.pop(j) / pivot for row in rows]
        rows = [[a - factor * b for a, b in zip(row, top)] for factor, row in zip(factors, rows)]
    return value


def solve(rows: Matrix, right_sides: Matrix) -> Matrix:
    """An enclosure of rows^-1 · right_sides."""
    if not rows:
        return []
    scaled, powers = _equilibrated(rows)
    sides = [[entry * power_of_two(-power) for entry in side] for side, power in zip(right_sides, powers)]
    solution: Matrix = acb_mat(scaled).solve(acb_mat(sides), nonstop=True).tolist()
    if not all(entry.is_finite() for row in solution for entry in row):
        raise Indeterminate
    return solution


def approximate_solve(matrix: acb_mat, right_sides: acb_mat) -> acb_mat:
    """An exact matrix near matrix^-1 · right_sides. It is a proposal and bounds nothing."""
    solution = matrix.mid().solve(right_sides.mid(), nonstop=True, algorithm="approx").mid()
    if not all(entry.is_finite() for entry in solution.entries()):
        raise Indeterminate
    return solution


def approximate_inverse(matrix: acb_mat) -> acb_mat:
    """An exact matrix near the inverse: from doubles where they suffice, else at the working precision."""
    size = matrix.nrows()
    floats = np.array(list(map(complex, matrix.entries()))).reshape(size, size)
    with np.errstate(all="ignore"):
        try:
            inverse = np.linalg.inv(floats)
            condition = np.abs(inverse).sum(axis=1).max() * np.abs(floats).sum(axis=1).max()
        except np.linalg.LinAlgError:
            condition = np.inf
    if condition < 2.0**24 or (condition < 2.0**40 and precision() <= 128):
        return acb_mat(inverse.tolist())
    return approximate_solve(matrix, acb_mat(size, size, 1))
