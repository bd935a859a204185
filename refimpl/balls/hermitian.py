"""Eigenvalues and eigenspaces of a sparse Hermitian matrix, whose entries are of moderate size.

For m columns X and a real diagonal M, there are m eigenvalues of H, each within 2‖HX − XM‖/σ_min(X) of its
own entry of M. With the eigenvectors in doubles this places the eigenvalues. With those of one cluster,
refined, it narrows that cluster. The proof is docs/proofs/eigenvalues.md, parts 2 to 4.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, pairwise

from flint import acb_mat, arb

from ..runtime.precision import precision, working_precision
from . import residuals
from .acceptance import acceptance_check
from .error_terms import error_term
from .hermitian_proposals import PairsInDoubles, proposals, refined
from .linear import adjoint, solve, total
from .magnitude import Indeterminate, power_of_two, square
from .residuals import Pairs
from .sparse import SparseMatrix
from .spectral_floor import floor_of_the_rest

# Tuning.
_ROUGH_BITS = 20  # the doubles are this good without refinement
_MOST_BITS_IN_INTEGERS = 4096
_FEW_VECTORS = 4  # so few are quicker in balls


def _eigenvalue_error(pairs: Pairs) -> arb:
    """An exact ε such that m eigenvalues, in increasing order, are each within ε of their proposed value."""
    are_in_order = all(lower <= higher for lower, higher in pairwise(pairs.values))
    if not acceptance_check("hermitian-values-in-order", are_in_order):
        raise Indeterminate
    # Step 2.5: ε ≥ 2‖HX − XM‖/σ_min(X)
    return (2 * pairs.residual / pairs.least_singular_value).upper()


@dataclass(frozen=True)
class Eigenspace:
    """The span of the eigenvectors of some consecutive eigenvalues, which are apart from all others."""

    indices: range
    eigenvalues: list[arb]
    _pairs: Pairs
    _places: range
    """Of its columns among the pairs."""
    _gap: arb
    """g ≥ 0: no other eigenvalue is nearer to a proposed value. If it is 0, no bound r/g is finite."""

    @cached_property
    def basis(self) -> acb_mat:
        """Balls that hold a basis of it, which is nearly orthonormal, and real if the matrix is."""
        if not self._gap > 0:
            raise Indeterminate
        # Step 4.2: projecting a column on the eigenspace moves it by at most ‖HX − XM‖/g.
        spread = square(error_term("eigenvector-angle", self._pairs.residual / self._gap))
        rows = self._pairs.vectors().tolist()
        return acb_mat([[row[place] + spread for place in self._places] for row in rows])

    def trace_of(self, operator: SparseMatrix, norm: arb, weights: Sequence[arb]) -> arb:
        """Σ_k weights_k·⟨k|O|k⟩ over unit eigenvectors, for a real symmetric O of at most this norm."""
        pairs = self._pairs
        if acceptance_check("eigenspace-has-one-vector", len(pairs.values) == 1) and self._gap > 0:
            # Step 4.5: the mean in the eigenvector is within 2‖O‖·sin θ ≤ 2‖O‖·‖HX − XM‖/(σg) of that in X.
            sine = pairs.residual / (pairs.least_singular_value * self._gap)
            error = arb(0, error_term("mean-in-an-eigenvector", 2 * norm * sine).upper())
            return weights[0] * (pairs.mean(operator) + error)
        within = compressed(self.basis, operator.times(self.basis))
        trace = total(within[k, k] for k in range(len(weights))).real
        # Step 4.4: |Σ_k (w_k − w_0)·⟨k|O|k⟩| ≤ ‖O‖·Σ_k |w_k − w_0|
        first, *others = weights
        differences = sum((abs(weight - first) for weight in others), arb(0))
        return first * trace + arb(0, error_term("weights-within-an-eigenspace", norm * differences).upper())


def compressed(basis: acb_mat, image: acb_mat) -> acb_mat:
    """Step 4.3: from V and OV, the matrix (V*V)^-1·V*OV of O within the span of V."""
    dual = adjoint(basis)
    return acb_mat(solve((dual * basis).tolist(), (dual * image).tolist()))


class Hermitian:
    """The lowest eigenvalues of one matrix. An index counts them from the lowest, with multiplicity."""

    def __init__(self, matrix: SparseMatrix, count: int | None = None) -> None:
        """By default all of them. More than `count` may be `known`, and the rest are strictly higher."""
        self._refined = cache(self._refine_in_balls)
        wanted = min(count or matrix.size, matrix.size)
        for doubles in proposals(matrix, wanted):
            with suppress(Indeterminate), working_precision(128):
                self._place(doubles, wanted)
                return
        raise Indeterminate

    def _place(self, doubles: PairsInDoubles, wanted: int) -> None:
        """Step 3.1: disjoint clusters below the floor of the rest are the lowest eigenvalues."""
        self._doubles = doubles
        self.known = len(doubles.values)
        if not acceptance_check("hermitian-as-many-as-wanted", self.known >= wanted):
            raise Indeterminate
        indices = list(chain.from_iterable(doubles.clusters))
        if not acceptance_check("hermitian-clusters-cover-the-values", indices == list(range(self.known))):
            raise Indeterminate
        self._rough: list[arb] = []
        for _, pairs in residuals.in_integers(doubles, doubles.clusters, _ROUGH_BITS):
            error = _eigenvalue_error(pairs)
            enclosures = [arb(value, error_term("rough-eigenvalue-error", error)) for value in pairs.values]
            below = self._rough[-1] if self._rough else arb.neg_inf()
            if not acceptance_check("hermitian-clusters-are-disjoint", below < enclosures[0]):
                raise Indeterminate
            self._rough += enclosures
        if acceptance_check("hermitian-none-is-left", self.known == doubles.matrix.size):
            self._floor = arb.pos_inf()
        else:
            self._floor = floor_of_the_rest(doubles)
        if not acceptance_check("hermitian-below-the-floor", self._rough[-1] < self._floor):
            raise Indeterminate

    def rough_eigenvalue(self, index: int) -> arb:
        """An enclosure, about as wide as the errors of doubles."""
        return self._rough[index]

    def eigenspace(self, index: int) -> Eigenspace:
        """With every eigenvalue that the working precision does not tell from this one."""
        spaces = self._refined(self._doubles.cluster_around(index), precision())
        return next(space for space in spaces if index in space.indices)

    def eigenvalue(self, index: int) -> arb:
        """An enclosure, about as narrow as the working precision allows."""
        space = self.eigenspace(index)
        return space.eigenvalues[index - space.indices.start]

    def eigenspaces(self, count: int, bits: int) -> Iterator[Eigenspace]:
        """Those of at least the lowest `count` eigenvalues, to about 2^-bits, in no fixed order."""
        clusters = [cluster for cluster in self._doubles.clusters if cluster.start < count]
        # Tuning: the work in integers grows with the square of the number of limbs.
        is_quicker_in_balls = count * (self._doubles.matrix.size + 16) < (bits / 64) ** 2
        if count <= _FEW_VECTORS or bits > _MOST_BITS_IN_INTEGERS or is_quicker_in_balls:
            for cluster in clusters:
                yield from self._refined(cluster, precision())
            return
        for cluster, pairs in residuals.in_integers(self._doubles, clusters, bits):
            if pairs.residual < power_of_two(-bits):
                yield from self._split(cluster, pairs)
            else:
                yield from self._refine_in_balls(cluster, precision())

    def _refine_in_balls(self, cluster: range, _bits: int) -> list[Eigenspace]:
        values, vectors = refined(self._doubles, cluster)
        if self._doubles.matrix.is_real:
            vectors = acb_mat(vectors.real)  # so that `basis` holds a real basis, whatever was proposed
        return self._split(cluster, residuals.in_balls(self._doubles.matrix, values, vectors))

    def _split(self, cluster: range, pairs: Pairs) -> list[Eigenspace]:
        """A cluster's eigenspaces: its runs of overlapping enclosures."""
        error = _eigenvalue_error(pairs)
        enclosures = [arb(value, error_term("refined-eigenvalue-error", error)) for value in pairs.values]
        below = self._rough[cluster.start - 1] if cluster.start else arb.neg_inf()
        above = self._rough[cluster.stop] if cluster.stop < self.known else self._floor
        # Step 3.3: balls that are clear of all other eigenvalues hold the cluster's.
        if not acceptance_check("hermitian-above-the-lower-neighbour", below < enclosures[0]):
            raise Indeterminate
        if not acceptance_check("hermitian-below-the-upper-neighbour", enclosures[-1] < above):
            raise Indeterminate
        # Step 3.3 also needs one pair for each index of the cluster, which `strict` enforces.
        breaks = [
            place
            for place, (lower, higher) in zip(range(1, len(cluster)), pairwise(enclosures), strict=True)
            if acceptance_check("eigenspaces-are-apart", lower < higher)
        ]
        spaces = []
        for start, stop in pairwise([0, *breaks, len(cluster)]):
            lower_neighbour = enclosures[start - 1] if start else below
            upper_neighbour = enclosures[stop] if stop < len(cluster) else above
            gaps = [pairs.values[start] - lower_neighbour, upper_neighbour - pairs.values[stop - 1]]
            least = min([arb(1), *(distance.lower() for distance in gaps if distance.is_finite())])
            gap = max(arb(0), least)  # rounding may take a lower bound below 0
            places = range(start, stop)
            spaces.append(Eigenspace(cluster[start:stop], enclosures[start:stop], pairs, places, gap))
        return spaces
