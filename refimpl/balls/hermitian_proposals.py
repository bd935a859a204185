"""Approximate eigenvectors of a Hermitian matrix. They are proposals, and every constant here is tuning."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, product
from typing import Any, TypeAlias

import numpy as np
from flint import acb_mat, arb
from numpy.typing import NDArray

from ..runtime.precision import precision
from .linear import adjoint, in_doubles
from .magnitude import largest, log2_above, power_of_two
from .sparse import SparseMatrix

Array: TypeAlias = NDArray[Any]

CLUSTER_GAP = 1e-8  # eigenvalues that are no further apart are refined together
_BITS_PER_STEP = 12  # the least that a step of refinement is expected to gain
_NOISE_BITS = 16  # how far above the rounding errors a residual may stay

_SMALL_MATRIX = 400  # up to this size, all its eigenvectors are as quick as a few
_FEW_IN = 16  # more than one eigenvector in so many are not few
_SPARE_VECTORS = (6, 40)  # at the first and the second attempt
_CLEAR_GAP = 4e-3  # the rest of the spectrum can be proved to lie above a gap this wide
_MOST_ITERATIONS = 2000


def _clusters(values: Array) -> list[range]:
    after_a_gap = np.flatnonzero(np.diff(values) > CLUSTER_GAP) + 1
    return [range(*ends) for ends in pairwise([0, *after_a_gap.tolist(), len(values)])]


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
        self.clusters = _clusters(values)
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
        yield from _lowest_of_a_diagonal(matrix, count)
        for spare in _SPARE_VECTORS:
            yield from _lowest(matrix, count, spare)
    yield PairsInDoubles(matrix, *np.linalg.eigh(matrix.in_doubles.toarray()))


def _lowest_of_a_diagonal(matrix: SparseMatrix, count: int) -> Iterator[PairsInDoubles]:
    """Nothing for any other matrix. Its eigenvalues repeat too often for Lanczos's method."""
    if np.any(matrix.rows != matrix.columns):
        return
    diagonal = matrix.in_doubles.diagonal().real
    order = np.argsort(diagonal)
    values = diagonal[order]
    for end in range(count, matrix.size):
        if values[end] - values[end - 1] > _CLEAR_GAP:
            vectors = np.zeros((matrix.size, end))
            vectors[order[:end], np.arange(end)] = 1
            yield PairsInDoubles(matrix, values[:end], vectors, values[end])
            return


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
    within = adjoint(basis) * doubles.matrix.times(basis)
    values, rotation = _diagonalised(within, is_real=doubles.matrix.is_real)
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


def _diagonalised(small: acb_mat, *, is_real: bool) -> tuple[list[arb], acb_mat]:
    """All the eigenvalues and eigenvectors of a dense matrix, at the working precision."""
    size = small.nrows()
    off_the_diagonal = largest(small[i, j].mid() for i in range(size) for j in range(i))
    if log2_above(off_the_diagonal) > 2 * _NOISE_BITS - precision():
        return _magnified(small, is_real=is_real)
    return _in_order([small[i, i].real.mid() for i in range(size)], acb_mat(size, size) + 1)


def _in_order(values: list[arb], vectors: acb_mat) -> tuple[list[arb], acb_mat]:
    order = sorted(range(len(values)), key=values.__getitem__)
    return [values[i] for i in order], acb_mat([[row[i] for i in order] for row in vectors.tolist()])


def _magnified(small: acb_mat, *, is_real: bool) -> tuple[list[arb], acb_mat]:
    """Without its mean, doubles tell its eigenvalues apart. Clusters that remain are magnified in turn."""
    size = small.nrows()
    mean = (small.trace().real / size).mid()
    centred = ((small + adjoint(small)) / 2 - mean).mid()
    unit = power_of_two(int(log2_above(largest(centred.entries()))))
    scaled = in_doubles(centred / unit)
    rough_values, rough_vectors = np.linalg.eigh(scaled.real if is_real else scaled)
    clusters = _clusters(rough_values)
    gaps = rough_values - rough_values[:, None]
    for cluster in clusters:
        gaps[np.ix_(cluster, cluster)] = np.inf
    basis, rotated = _decoupled(centred, acb_mat(rough_vectors.tolist()), gaps, unit)

    values: list[arb] = []
    rotation = acb_mat(size, size)
    for cluster in clusters:
        block = acb_mat([[rotated[i, j] for j in cluster] for i in cluster])
        its_values, its_vectors = _diagonalised(block, is_real=is_real)
        values += [(mean + value).mid() for value in its_values]
        for (i, j), entry in zip(product(cluster, cluster), its_vectors.entries()):
            rotation[i, j] = entry
    return _in_order(values, (basis * rotation).mid())


def _decoupled(matrix: acb_mat, basis: acb_mat, gaps: Array, unit: arb) -> tuple[acb_mat, acb_mat]:
    """An orthonormal basis near the given one, and the matrix in it, with no entries between clusters.

    `gaps` has the differences λ_j − λ_i in this unit, and is infinite within a cluster.
    """
    size = matrix.nrows()
    is_between_clusters = np.isfinite(gaps).ravel().tolist()
    rotated = matrix
    for _ in range(precision() // _BITS_PER_STEP):
        overlap = (adjoint(basis) * basis - 1).mid()
        basis = (basis - basis * overlap / 2).mid()
        rotated = (adjoint(basis) * (matrix * basis).mid()).mid()
        kept = [x if is_kept else 0 for x, is_kept in zip(rotated.entries(), is_between_clusters)]
        coupling = acb_mat(size, size, kept)
        log2_error = log2_above(largest([*coupling.entries(), *overlap.entries()]))
        if log2_error < _NOISE_BITS - precision():
            break
        scale = power_of_two(int(log2_error))  # into the range of doubles
        step = acb_mat((in_doubles(coupling / scale) / gaps).tolist())
        basis = (basis + basis * step * (scale / unit)).mid()
    return basis, rotated
