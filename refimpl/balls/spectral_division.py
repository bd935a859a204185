"""A basis in which a matrix is nearly diagonal, Jordan blocks and all. It is a proposal, and proves nothing.

The spectrum is cut along a line by the matrix sign function, and each half is treated in the same way. A
block whose eigenvalues are far smaller than its entries, as in a Jordan block, is first brought to a basis in
which its entries are as small as they are. That ends when the rounding errors are as large as the block.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb

from ..runtime.precision import precision, working_precision
from .linear import Matrix, adjoint, approximate_solve
from .magnitude import Indeterminate, largest, power_of_two

# All tuning: none can affect correctness.
_RESOLVED = 2.0**-8  # a block is divided only while its noise is below this share of its entries
_BALANCED = 2.0**-6  # a block is divided only once its spectral radius is above this share of its entries
_OFFSETS = (0.0931, 0.0117, 0.0013)  # of the lines from the mean eigenvalue, over the spectral radius
_DIRECTIONS = (0.9553 - 0.2955j, 0.2955 + 0.9553j)  # across the lines; they are irregular
_MOST_SIGN_STEPS = 64


class Eigensystem(NamedTuple):
    """Exact, with matrix·vectors ≈ vectors·diag(values)."""

    values: list[acb]
    vectors: acb_mat

    def residual(self, matrix: acb_mat) -> acb_mat:
        """An enclosure of matrix·vectors − vectors·diag(values). The proof in eigenvalues.py relies on it."""
        scaled = [[entry * value for entry, value in zip(row, self.values)] for row in self.vectors.tolist()]
        return matrix * self.vectors - acb_mat(scaled)


Shortcut = Callable[[acb_mat], Eigensystem]
"""Diagonalises an easy block whose largest entry is about 1, and raises Indeterminate for any other."""


def random_matrix(rows: int, columns: int) -> acb_mat:
    """A matrix of random entries of about 1, which is the same on every call."""
    return acb_mat(np.random.default_rng([rows, columns]).standard_normal((rows, columns)).tolist())


def _identity(size: int) -> acb_mat:
    return acb_mat(size, size, 1)


def _size_of(matrix: acb_mat) -> arb:
    return largest(matrix.entries())


def by_spectral_division(block: acb_mat, noise: arb, shortcut: Shortcut) -> Eigensystem:
    """The eigensystem of an exact matrix whose entries have random errors of about `noise`."""
    size = block.nrows()
    mean = (block.trace() / size).mid()
    # Throughout, block − mean = unit·basis·centred·basis^-1.
    centred = (block - mean).mid()
    basis = _identity(size)
    unit = arb(1)
    while size > 1 and noise < _RESOLVED * (scale := _size_of(centred)):
        centred = (centred / scale).mid()
        unit *= scale
        noise /= scale
        radius = _spectral_radius(centred)
        if radius > _BALANCED:
            inner = _divided(centred, radius, noise, shortcut)
            values = [(mean + unit * value).mid() for value in inner.values]
            return Eigensystem(values, (basis * inner.vectors).mid())
        with working_precision(2 * precision()):
            change, inverse = _balancing(centred, radius)
            centred = (inverse * centred * change).mid()
        basis = (basis * change).mid()
        noise *= _size_of(change) * _size_of(inverse)
    return Eigensystem([mean] * size, basis)


def _squarings(size: int) -> int:
    """How many squarings take a matrix to a power well past the length of its Jordan blocks."""
    return size.bit_length() + 1


def _spectral_radius(block: acb_mat) -> arb:
    """An estimate from above of the block's spectral radius: ‖B^M‖^(1/M), for a large power of two M."""
    count = _squarings(block.nrows())
    power = block
    for _ in range(count):
        power = (power * power).mid()
    return (_size_of(power) * block.nrows()).root(2**count).mid()


def _balancing(block: acb_mat, radius: arb) -> tuple[acb_mat, acb_mat]:
    """X and X^-1, such that X^-1·B·X has a norm of about `radius`.

    B/radius lengthens no vector in the metric G = Σ_(j<M) (B^j)*·B^j/radius^(2j), and G = (X^-1)*·X^-1.
    """
    if not radius > 0:
        raise Indeterminate
    metric = _identity(block.nrows())
    power = (block / radius).mid()
    for _ in range(_squarings(block.nrows())):
        metric = (metric + adjoint(power) * metric * power).mid()
        power = (power * power).mid()
    inverse = _cholesky_factor(metric)
    return approximate_solve(inverse, _identity(block.nrows())), inverse


def _cholesky_factor(metric: acb_mat) -> acb_mat:
    """The upper triangular R with R*·R ≈ metric. FLINT's Python interface has none."""
    remaining = metric.tolist()
    factor: Matrix = []
    while remaining:
        top, *others = remaining
        pivot = abs(top[0].mid()).sqrt()
        row = [(entry / pivot).mid() for entry in top]
        factor.append([acb(0)] * len(factor) + row)
        remaining = [
            [(entry - left.conjugate() * right).mid() for entry, right in zip(other[1:], row[1:])]
            for other, left in zip(others, row[1:])
        ]
    return acb_mat(factor)


def _divided(block: acb_mat, radius: arb, noise: arb, shortcut: Shortcut) -> Eigensystem:
    """The eigensystem of a block with no trace, whose spectral radius is not far below its entries."""
    try:
        return shortcut(block)
    except Indeterminate:
        halves = _invariant_subspaces(block, radius)
    size = block.nrows()
    basis = _side_by_side(halves)
    dual = approximate_solve(basis, _identity(size))
    noise_of_halves = noise * _size_of(basis) * _size_of(dual)
    values: list[acb] = []
    vectors = []
    for half in halves:
        its_dual = acb_mat(dual.tolist()[len(values) : len(values) + half.ncols()])
        inner = by_spectral_division((its_dual * block * half).mid(), noise_of_halves, shortcut)
        values += inner.values
        vectors.append((half * inner.vectors).mid())
    return Eigensystem(values, _side_by_side(vectors))


def _side_by_side(matrices: list[acb_mat]) -> acb_mat:
    return acb_mat([column for matrix in matrices for column in matrix.transpose().tolist()]).transpose()


def _invariant_subspaces(block: acb_mat, radius: arb) -> list[acb_mat]:
    """Columns that span the eigenvectors on each side of some line. Neither side is empty."""
    size = block.nrows()
    for offset in _OFFSETS:
        for direction in _DIRECTIONS:
            sign = _sign((block * direction / radius - offset).mid())
            on_the_right = round((size + float(sign.trace().real)) / 2)
            if 0 < on_the_right < size:
                return [
                    ((1 + sign) * random_matrix(size, on_the_right)).mid(),
                    ((1 - sign) * random_matrix(size, size - on_the_right)).mid(),
                ]
    raise Indeterminate


def _sign(block: acb_mat) -> acb_mat:
    """The matrix with the same eigenvectors, and the signs of the real parts for its eigenvalues."""
    identity = _identity(block.nrows())
    # Newton's method squares the error, so a step of half the bits is the last.
    tolerance = power_of_two(-precision() // 2)
    sign = block
    for _ in range(_MOST_SIGN_STEPS):
        step = ((approximate_solve(sign, identity) - sign) / 2).mid()
        sign = (sign + step).mid()
        if _size_of(step) < tolerance * _size_of(sign):
            return sign
    raise Indeterminate
