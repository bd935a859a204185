"""Approximate eigenvectors of a Hermitian matrix. They are proposals, and prove nothing."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import acb_mat, arb

from ..runtime.precision import precision
from .exact import to_number
from .linear import adjoint, in_doubles
from .magnitude import largest, log2_above, power_of_two
from .result import freeze

# All tuning: none can affect correctness.
_CLUSTER_GAP = 1e-6  # eigenvalues that are no further apart are refined together
_BITS_PER_STEP = 16  # the least that a step of refinement is expected to gain
_NOISE_BITS = 16  # how far above the rounding errors a residual may stay


class Pairs(NamedTuple):
    """Exact, with matrix·vectors ≈ vectors·diag(values) and nearly orthonormal columns."""

    values: list[arb]
    """In increasing order."""
    vectors: acb_mat


class SpectrumInDoubles:
    """All the eigenvalues and eigenvectors in double precision, from the lowest."""

    def __init__(self, matrix: acb_mat) -> None:
        self.size = matrix.nrows()
        self._values, self._vectors = np.linalg.eigh(in_doubles(matrix))

    def value(self, index: int) -> float:
        return float(self._values[index])

    def all_pairs(self) -> Pairs:
        return Pairs(list(map(arb, self._values.tolist())), acb_mat(self._vectors.tolist()))

    def cluster_around(self, index: int) -> range:
        """The indices of the eigenvalues that are joined to this one by small gaps."""
        after_a_gap = np.flatnonzero(np.diff(self._values) > _CLUSTER_GAP) + 1
        breaks = [0, *after_a_gap.tolist(), self.size]
        return next(range(start, stop) for start, stop in pairwise(breaks) if start <= index < stop)

    def refined_pairs(self, matrix: acb_mat, cluster: range, bits: int) -> Pairs:
        """Those of one cluster, to about `bits`."""
        basis = self._invariant_subspace(matrix, cluster, bits)
        within = _diagonalised(adjoint(basis) * matrix * basis)
        return Pairs(within.values, (basis * within.vectors).mid())

    def _invariant_subspace(self, matrix: acb_mat, cluster: range, bits: int) -> acb_mat:
        """Nearly orthonormal columns that nearly span the cluster's eigenvectors."""
        inside = list(cluster)
        basis = acb_mat(self._vectors[:, inside].tolist())
        others = np.delete(self._vectors, inside, axis=1)
        gaps = np.delete(self._values, inside)[:, None] - self._values[inside]
        for _ in range(bits // _BITS_PER_STEP):
            # X·(X*X)^(-1/2) is orthonormal. This is its first order.
            overlap = adjoint(basis) * basis - 1
            basis = (basis - basis * overlap / 2).mid()
            image = matrix * basis
            residual = (image - basis * (adjoint(basis) * image)).mid()
            log2_error = log2_above(largest([*residual.entries(), *overlap.mid().entries()]))
            if log2_error < _NOISE_BITS - bits:
                break
            # First-order perturbation theory in doubles, with the residual scaled into their range.
            unit = power_of_two(int(log2_error))
            step = others @ (others.conj().T @ in_doubles(residual / unit) / gaps)
            basis = (basis - acb_mat(step.tolist()) * unit).mid()
        return basis


def _diagonalised(small: acb_mat) -> Pairs:
    """All the pairs of a small matrix, at the working precision."""
    size = small.nrows()
    is_diagonal = all(small[i, j].mid().is_zero() for i in range(size) for j in range(i))
    if not is_diagonal:
        return _by_mpmath(small)
    diagonal = [small[i, i].real.mid() for i in range(size)]
    order = sorted(range(size), key=lambda i: diagonal[i])
    permutation = acb_mat(size, size)
    for place, i in enumerate(order):
        permutation[i, place] = 1
    return Pairs([diagonal[i] for i in order], permutation)


def _by_mpmath(small: acb_mat) -> Pairs:
    import mpmath

    mp = mpmath.MPContext()  # the caller's own is left alone
    mp.prec = precision()
    entries = [[mp.convert(freeze(x.mid(), digits=0).mpc()) for x in row] for row in small.tolist()]
    values, vectors = mp.eighe(mp.matrix(entries))
    exact_values = [to_number(value).ball().real.mid() for value in values]
    exact_vectors = [[to_number(x).ball().mid() for x in row] for row in vectors.tolist()]
    return Pairs(exact_values, acb_mat(exact_vectors))
