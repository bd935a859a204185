"""Eigenvalues and eigenvectors of a Hermitian matrix of balls, whose entries are of moderate size.

For m columns X and a real diagonal M, there are m eigenvalues of H, each within 2‖HX − XM‖/σ_min(X) of its
own entry of M. With all the eigenvectors in doubles this places every eigenvalue. With those of one cluster,
refined, it narrows that cluster. The proof is docs/proofs/eigenvalues.md, parts 2 to 4.

X and M come from hermitian_proposals.py, which proves nothing.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from flint import acb, acb_mat, arb

from ..runtime.precision import precision, working_precision
from .error_terms import error_term
from .hermitian_proposals import Pairs, SpectrumInDoubles
from .linear import adjoint
from .magnitude import Indeterminate, largest, square

__all__ = ["Hermitian", "adjoint"]

# Part of the proof, which needs ‖X*X − 1‖ < 1.
_DEFECT_LIMIT = 0.5
# Tuning, which cannot affect correctness: the precision at which the doubles are judged.
_ROUGH_BITS = 64


class _Cluster(NamedTuple):
    """Consecutive eigenvalues, proved at one precision."""

    pairs: Pairs
    error: arb
    """ε of eigenvalues.md, part 2."""
    enclosures: list[arb]
    """Of the eigenvalues, from the lowest."""


def _norm(matrix: acb_mat) -> arb:
    """A ball that holds an upper bound for the spectral norm."""
    # ‖A‖ ≤ √(rows·columns)·max |A_ij|  (eigenvalues.md, step 2.6)
    return largest(matrix.entries()) * arb(matrix.nrows() * matrix.ncols()).sqrt()


def _diagonal(values: Sequence[arb]) -> acb_mat:
    matrix = acb_mat(len(values), len(values))
    for index, value in enumerate(values):
        matrix[index, index] = value
    return matrix


def _eigenvalue_error(matrix: acb_mat, pairs: Pairs) -> arb:
    """An exact ε such that m eigenvalues, in increasing order, are each within ε of their proposed value."""
    if not all(lower <= higher for lower, higher in pairwise(pairs.values)):
        raise Indeterminate
    X = pairs.vectors
    # σ_min(X)² ≥ 1 − ‖X*X − 1‖  (eigenvalues.md, step 2.6)
    defect = _norm(adjoint(X) * X - 1)
    if not defect < _DEFECT_LIMIT:
        raise Indeterminate
    least_singular_value = (1 - defect).sqrt()
    # ε ≥ 2‖HX − XM‖/σ_min(X)  (eigenvalues.md, step 2.5)
    residual = _norm(matrix * X - X * _diagonal(pairs.values))
    return (2 * residual / least_singular_value).upper()


class Hermitian:
    """The spectrum of one matrix. An index counts the eigenvalues from the lowest, with multiplicity."""

    def __init__(self, build: Callable[[], acb_mat]) -> None:
        """`build` gives an enclosure of the matrix at the working precision."""
        self._build = build
        self._cluster = cache(self._proved_cluster)
        with working_precision(_ROUGH_BITS):
            matrix = build()
            self._doubles = SpectrumInDoubles(matrix)
            self._rough_error = _eigenvalue_error(matrix, self._doubles.all_pairs())

    def rough_eigenvalue(self, index: int) -> arb:
        """An enclosure, about as wide as the errors of doubles."""
        # With all n columns, eigenvalue i is within ε of value i.  (eigenvalues.md, step 3.1)
        return arb(self._doubles.value(index), error_term("rough-eigenvalue-error", self._rough_error))

    def eigenvalue(self, index: int) -> arb:
        """An enclosure, about as narrow as the working precision allows."""
        indices = self._doubles.cluster_around(index)
        return self._cluster(indices, precision()).enclosures[index - indices.start]

    def eigenvector(self, index: int) -> acb_mat:
        """A column of balls that holds an eigenvector of unit length.

        At a multiple eigenvalue it never narrows, if Indeterminate is not raised.
        """
        indices = self._doubles.cluster_around(index)
        cluster = self._cluster(indices, precision())
        place = index - indices.start
        value = cluster.pairs.values[place]
        # g ≤ |λ − value| for every other eigenvalue λ  (eigenvalues.md, part 4)
        gaps_inside = [abs(other - value).lower() for k, other in enumerate(cluster.enclosures) if k != place]
        gap = min([self._clearance(indices, value), *gaps_inside])
        if not gap > 0:
            raise Indeterminate
        entries = [row[place] for row in cluster.pairs.vectors.tolist()]
        x = acb_mat(len(entries), 1, entries)
        length = abs((adjoint(x) * x)[0, 0]).sqrt()
        # ‖x/‖x‖ − eigenvector‖ ≤ 2·sin θ ≤ 2ε/g  (eigenvalues.md, step 4.3)
        spread: acb = square(error_term("eigenvector-angle", 2 * cluster.error / gap))
        return acb_mat(len(entries), 1, [entry / length + spread for entry in entries])

    def _proved_cluster(self, indices: range, bits: int) -> _Cluster:
        """The eigenvalues of these indices. `bits` is the working precision, and keys the cache."""
        matrix = self._build()
        pairs = self._doubles.refined_pairs(matrix, indices, bits)
        error = _eigenvalue_error(matrix, pairs)
        enclosures = [arb(value, error_term("refined-eigenvalue-error", error)) for value in pairs.values]
        # Balls that are clear of all other eigenvalues hold the cluster's.  (eigenvalues.md, step 3.3)
        if not all(self._clearance(indices, enclosure) > 0 for enclosure in enclosures):
            raise Indeterminate
        return _Cluster(pairs, error, enclosures)

    def _clearance(self, indices: range, value: arb) -> arb:
        """If positive: `value` is at least so far above all lower eigenvalues, and below all higher ones."""
        gaps = [arb(1)]  # any positive number serves where the cluster is the whole spectrum
        if indices.start > 0:
            gaps.append(value - self.rough_eigenvalue(indices.start - 1))
        if indices.stop < self._doubles.size:
            gaps.append(self.rough_eigenvalue(indices.stop) - value)
        return min(gap.lower() for gap in gaps)
