"""Products, determinants and inverses of balls that keep their accuracy at large sizes.

Each result is an enclosure, unless its function's name says that it is approximate or in doubles. The bounds
are proved in docs/proofs/rounding.md, part 5.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from operator import mul
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import acb, acb_mat, arb, arb_mat
from numpy.typing import NDArray

from ..runtime.precision import precision
from .acceptance import acceptance_check
from .error_terms import error_term
from .magnitude import Indeterminate, exponent, is_nonzero, largest, power_of_two, square

Matrix: TypeAlias = list[list[acb]]

# All tuning: none can affect correctness.
_PIVOT_BLOCK = 16  # rows that are eliminated at once
_WELL_CONDITIONED = 2.0**24  # below this condition number, an inverse in doubles always serves
_FAIRLY_CONDITIONED = 2.0**40  # below this one, it serves at a low precision
_LOW_PRECISION = 128


def product(factors: Iterable[acb]) -> acb:
    """The product, by a balanced tree: a chain of n rectangles would lose up to n/2 bits to wrapping."""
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
    other_pairs = products_omitting_one(list(map(mul, padded[::2], padded[1::2])))
    # Factor i is in pair i // 2, together with factor i ^ 1.
    return [other_pairs[i // 2] * padded[i ^ 1] for i in range(len(factors))]


def total(terms: Iterable[acb]) -> acb:
    return sum(terms, acb(0))


def transposed(rows: Matrix) -> Matrix:
    return [list(column) for column in zip(*rows)]


def adjoint(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def in_doubles(matrix: acb_mat) -> NDArray[np.complex128]:
    """The midpoints, rounded."""
    return np.array(list(map(complex, matrix.entries()))).reshape(matrix.nrows(), matrix.ncols())


def centred_on_reals(matrix: acb_mat) -> acb_mat:
    """If every entry may be real, an enclosure with real midpoints, on which FLINT is much quicker."""
    imag = matrix.imag
    zero = arb_mat(matrix.nrows(), matrix.ncols())
    if not acceptance_check("matrix-may-be-real", imag.contains(zero)):
        return matrix
    # m ± ϱ ⊂ 0 ± 2ϱ, since |m| ≤ ϱ  (rounding.md, step 5.1)
    radii = acb_mat(imag - imag.mid())
    return acb_mat(matrix.real) + error_term("imaginary-parts-moved-to-zero", radii * 2j)


class _Scaled(NamedTuple):
    """Row i of the original is 2^powers[i] times rows[i]."""

    rows: Matrix
    powers: list[int]


def _size_exponent(entries: Sequence[acb]) -> int:
    """An e with Σ |entries| < 2^e."""
    size = sum(map(abs, entries), arb(0)).abs_upper()
    if not size.is_finite():
        raise Indeterminate
    return 0 if size.is_zero() else exponent(size)


def _equilibrated(rows: Matrix) -> _Scaled:
    """Each row scaled by a power of two, so that the sum of its moduli is a little below 1."""
    powers = [_size_exponent(row) for row in rows]
    factors = [power_of_two(-power) for power in powers]
    return _Scaled([[entry * factor for entry in row] for row, factor in zip(rows, factors)], powers)


def det(rows: Matrix) -> acb:
    """The determinant. FLINT's own loses all accuracy on badly scaled rows or columns."""
    if not rows:
        return acb(1)
    if len(rows) == 1:
        return rows[0][0]
    if len(rows) == 2:
        return rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]
    # det A = 2^power·det B, with the columns scaled and then the rows  (rounding.md, step 5.2)
    by_columns = _equilibrated(transposed(rows))
    by_rows = _equilibrated(transposed(by_columns.rows))
    power = sum(by_columns.powers) + sum(by_rows.powers)
    return _det_of_short_rows(centred_on_reals(acb_mat(by_rows.rows))) * power_of_two(power)


def _det_of_short_rows(matrix: acb_mat) -> acb:
    """The determinant of any matrix in these balls whose rows have length at most 1."""
    value = matrix.det()
    if is_nonzero(value):
        return value
    # |det B| ≤ 1, which on wide entries is far better than elimination  (rounding.md, step 5.3)
    if not value.abs_upper() < 1:
        value = square(error_term("hadamard-bound", arb(1)))
    # Tuning: a ball that is far wider than the entries explain is worth a second, slower try.
    noise = largest(entry.rad() for entry in matrix.entries())
    if value.abs_upper() > noise * power_of_two(precision() // 2):
        return min(value, _det_by_complete_pivoting(matrix.tolist()), key=acb.abs_upper)
    return value


def det_of_nearly_diagonal(rows: Matrix) -> acb:
    """The determinant, quicker and tighter than by `det` where elimination needs no exchange of rows."""
    with suppress(ZeroDivisionError):
        value = _det_by_blocks(centred_on_reals(acb_mat(rows)).tolist())
        if value.rel_accuracy_bits() > precision() // 2:  # tuning: either way gives an enclosure
            return value
    return det(rows)


def _det_by_blocks(rows: Matrix) -> acb:
    """The determinant. Raises ZeroDivisionError unless each leading block is proved to be invertible."""
    factors = []
    while len(rows) > _PIVOT_BLOCK:
        top = rows[:_PIVOT_BLOCK]
        bottom = rows[_PIVOT_BLOCK:]
        A = acb_mat([row[:_PIVOT_BLOCK] for row in top])
        B = acb_mat([row[_PIVOT_BLOCK:] for row in top])
        C = acb_mat([row[:_PIVOT_BLOCK] for row in bottom])
        D = acb_mat([row[_PIVOT_BLOCK:] for row in bottom])
        # det [[A, B], [C, D]] = det A·det(D − C·A^-1·B)  (rounding.md, step 5.4)
        factors.append(A.det())
        rows = (D - C * (A.inv() * B)).tolist()
    return product([*factors, acb_mat(rows).det()])


def _det_by_complete_pivoting(rows: Matrix) -> acb:
    """The determinant, which narrows with the entries even if it is zero. It uses up `rows`.

    FLINT gives up at the first column with no pivot, and its bound then never narrows.
    """
    value = acb(1)
    while rows:
        size, i, j = max((x.abs_lower(), i, j) for i, row in enumerate(rows) for j, x in enumerate(row))
        if not size > 0:
            # |det of what is left| ≤ Π_i Σ_j |entry_ij|  (rounding.md, step 5.3)
            lengths = (sum(map(abs, row), arb(0)) for row in rows)
            return value * product(square(error_term("hadamard-bound-after-pivots", x)) for x in lengths)
        # det = (−1)^(i+j)·pivot·det(what elimination leaves)  (rounding.md, step 5.5)
        top = rows.pop(i)
        pivot = top.pop(j)
        value *= pivot if (i + j) % 2 == 0 else -pivot
        factors = [row.pop(j) / pivot for row in rows]
        rows = [[a - factor * b for a, b in zip(row, top)] for factor, row in zip(factors, rows)]
    return value


def solve(rows: Matrix, right_sides: Matrix) -> Matrix:
    """An enclosure of rows^-1 · right_sides. Raises Indeterminate unless `rows` is proved invertible."""
    if not rows:
        return []
    scaled = _equilibrated(rows)
    sides = [
        [entry * power_of_two(-power) for entry in side] for side, power in zip(right_sides, scaled.powers)
    ]
    solution: Matrix = acb_mat(scaled.rows).solve(acb_mat(sides), nonstop=True).tolist()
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
    floats = in_doubles(matrix)
    condition_limit = _FAIRLY_CONDITIONED if precision() <= _LOW_PRECISION else _WELL_CONDITIONED
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        inverse = np.linalg.inv(floats)
        condition = np.abs(inverse).sum(axis=1).max() * np.abs(floats).sum(axis=1).max()
        if condition < condition_limit:
            return acb_mat(inverse.tolist())
    identity = acb_mat(matrix.nrows(), matrix.nrows(), 1)
    return approximate_solve(matrix, identity)
