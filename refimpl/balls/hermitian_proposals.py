"""Approximate eigenvectors of a Hermitian matrix. They are proposals, and every constant here is tuning."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from flint import acb_mat, arb
from numpy.typing import NDArray

from ..runtime.precision import precision
from .exact import to_number
from .linear import adjoint, in_doubles
from .magnitude import largest, log2_above, power_of_two
from .result import freeze
from .sparse import SparseMatrix

Array: TypeAlias = NDArray[Any]

_CLUSTER_GAP = 1e-8  # eigenvalues that are no further apart are refined together
_BITS_PER_STEP = 12  # the least that a step of refinement is expected to gain
_NOISE_BITS = 16  # how far above the rounding errors a residual may stay

_SMALL_MATRIX = 400  # up to this size, all its eigenvectors are as quick as a few
_FEW_IN = 16  # more than one eigenvector in so many are not few
_SPARE_VECTORS = (6, 40)  # at the first and the second attempt
_CLEAR_GAP = 4e-3  # the rest of the spectrum can be proved to lie above a gap this wide
_MOST_ITERATIONS = 2000


class PairsInDoubles:
    """The lowest eigenvalues, increasing, with their eigenvectors as columns."""

    def __init__(
        self, matrix: SparseMatrix, values: Array, vectors: Array, next_value: float = np.inf
    ) -> None:
        self.matrix = matrix
        self.values = values
        self.vectors = vectors
        self.next_value = next_value
        self._adjoint = vectors.conj().T
        after_a_gap = np.flatnonzero(np.diff(values) > _CLUSTER_GAP) + 1
        self.clusters = [range(*ends) for ends in pairwise([0, *after_a_gap.tolist(), len(values)])]
        """The indices of the eigenvalues that are joined by small gaps."""
        self._cluster_of = np.repeat(np.arange(len(self.clusters)), list(map(len, self.clusters)))

    @property
    def is_complete(self) -> bool:
        return len(self.values) == self.matrix.size

    def cluster_around(self, index: int) -> range:
        return self.clusters[int(self._cluster_of[index])]

    def correction(self, indices: list[int], residuals: Array) -> Array:
        """What to subtract from these eigenvectors, to first order and outside their clusters."""
        overlaps = self._adjoint @ residuals
        gaps = self.values[:, None] - self.values[indices]
        gaps[self._cluster_of[:, None] == self._cluster_of[indices]] = np.inf
        correction = self.vectors @ (overlaps / gaps)
        if not self.is_complete:
            outside = residuals - self.vectors @ overlaps
            for place, index in enumerate(indices):
                correction[:, place] += self._solve_outside(self.values[index], outside[:, place])
        return np.asarray(correction)

    def _solve_outside(self, value: float, right_side: Array) -> Array:
        """(H − value)^-1·right_side, orthogonally to the known vectors, where H − value is positive."""
        from scipy.sparse.linalg import LinearOperator, cg

        def shifted(x: Array) -> Array:
            return np.asarray(
                self.matrix.in_doubles @ x - value * x + self.lift * (self.vectors @ (self._adjoint @ x))
            )

        operator = LinearOperator(self.matrix.in_doubles.shape, shifted, dtype=self.vectors.dtype)
        solution, _ = cg(operator, right_side, rtol=1e-14, maxiter=_MOST_ITERATIONS)
        return np.asarray(solution)

    @property
    def lift(self) -> float:
        """Adding so much to the known eigenvalues takes them above the next one."""
        return float(self.next_value - self.values[0] + 1)


def proposals(matrix: SparseMatrix, count: int) -> Iterator[PairsInDoubles]:
    """Of at least the lowest `count` pairs, the cheapest first. The last has them all."""
    if matrix.size > _SMALL_MATRIX and _FEW_IN * count <= matrix.size:
        for spare in _SPARE_VECTORS:
            yield from _lowest(matrix, count, spare)
    yield PairsInDoubles(matrix, *np.linalg.eigh(matrix.in_doubles.toarray()))


def _lowest(matrix: SparseMatrix, count: int, spare: int) -> Iterator[PairsInDoubles]:
    """By Lanczos's method, up to a clear gap. It can miss a copy of a multiple eigenvalue."""
    from scipy.sparse.linalg import ArpackError, eigsh

    start = np.random.default_rng(spare).standard_normal(matrix.size)
    with suppress(ArpackError):
        _, found = eigsh(matrix.in_doubles, count + spare, which="SA", v0=start, maxiter=_MOST_ITERATIONS)
        # Those of a complex matrix are neither in order nor orthogonal.
        basis, _ = np.linalg.qr(found)
        values, rotation = np.linalg.eigh(basis.conj().T @ (matrix.in_doubles @ basis))
        for end in range(count, count + spare):
            if values[end] - values[end - 1] > _CLEAR_GAP:
                yield PairsInDoubles(matrix, values[:end], basis @ rotation[:, :end], values[end])
                return


def refined(doubles: PairsInDoubles, cluster: range) -> tuple[list[arb], acb_mat]:
    """One cluster's values, increasing, and nearly orthonormal vectors, to about the working precision."""
    basis = _invariant_subspace(doubles, cluster)
    values, rotation = _diagonalised(adjoint(basis) * doubles.matrix.times(basis))
    return values, (basis * rotation).mid()


def _invariant_subspace(doubles: PairsInDoubles, cluster: range) -> acb_mat:
    inside = list(cluster)
    basis = acb_mat(doubles.vectors[:, inside].tolist())
    for _ in range(precision() // _BITS_PER_STEP):
        # X·(X*X)^(-1/2) is orthonormal. This is its first order.
        overlap = adjoint(basis) * basis - 1
        basis = (basis - basis * overlap / 2).mid()
        image = doubles.matrix.times(basis)
        residual = (image - basis * (adjoint(basis) * image)).mid()
        log2_error = log2_above(largest([*residual.entries(), *overlap.mid().entries()]))
        if log2_error < _NOISE_BITS - precision():
            break
        unit = power_of_two(int(log2_error))  # it scales the residual into the range of doubles
        scaled = in_doubles(residual / unit)
        step = doubles.correction(inside, scaled.real if doubles.matrix.is_real else scaled)
        basis = (basis - acb_mat(step.tolist()) * unit).mid()
    return basis


def _diagonalised(small: acb_mat) -> tuple[list[arb], acb_mat]:
    """All the eigenvalues and eigenvectors of a small matrix, at the working precision."""
    size = small.nrows()
    off_the_diagonal = largest(small[i, j].mid() for i in range(size) for j in range(i))
    if log2_above(off_the_diagonal) > 2 * _NOISE_BITS - precision():
        return _by_mpmath(small)
    diagonal = [small[i, i].real.mid() for i in range(size)]
    order = sorted(range(size), key=lambda i: diagonal[i])
    permutation = acb_mat(size, size)
    for place, i in enumerate(order):
        permutation[i, place] = 1
    return [diagonal[i] for i in order], permutation


def _by_mpmath(small: acb_mat) -> tuple[list[arb], acb_mat]:
    import mpmath

    mp = mpmath.MPContext()  # the caller's own is left alone
    mp.prec = precision()
    entries = [[mp.convert(freeze(x.mid(), digits=0).mpc()) for x in row] for row in small.tolist()]
    values, vectors = mp.eighe(mp.matrix(entries))
    exact_values = [to_number(value).ball().real.mid() for value in values]
    exact_vectors = [[to_number(x).ball().mid() for x in row] for row in vectors.tolist()]
    return exact_values, acb_mat(exact_vectors)
