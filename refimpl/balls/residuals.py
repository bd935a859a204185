"""The residuals of proposed eigenvectors: in balls for a few, and in exact integers for many.

The steps are those of docs/proofs/eigenvalues.md.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from math import ceil, inf
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb

from ..runtime.precision import precision
from .acceptance import acceptance_check
from .error_terms import error_term
from .fixed_point import LIMB_BITS, Fixed, norm_bound, products_of_rows
from .hermitian_proposals import PairsInDoubles
from .linear import adjoint
from .magnitude import Indeterminate, largest, power_of_two
from .sparse import Rounded, SparseMatrix, from_real_form, to_real_form, with_multiples_of_i

# Part of the proof, which needs ‖X*X − 1‖ < 1.
_DEFECT_LIMIT = 0.5

# Tuning.
_ENTRIES_AT_ONCE = 2**17  # of the vectors that are refined together
_LEAST_COLUMNS = 48
_LEAST_GAIN = 10  # bits in a step; a cluster that gains less is left as it is
_SPARE_BITS = 14  # for the step from the largest entry to the norm


class Pairs(NamedTuple):
    """Exact columns X and exact numbers M, with HX ≈ XM."""

    values: list[arb]
    """The diagonal of M, increasing."""
    vectors: Callable[[], acb_mat]
    residual: arb
    """A bound for the Frobenius norm of HX − XM."""
    least_singular_value: arb
    """A lower bound for that of X, and at most 1."""
    mean: Callable[[SparseMatrix], arb]
    """x*Ox/x*x for the first column x, and a real symmetric O."""


def _frobenius(entry: arb, count: int) -> arb:
    """Step 2.6: a bound for the norm of so many entries, from a bound for each."""
    return entry * arb(count).sqrt()


def _singular_value(defect: arb) -> arb:
    """Step 2.6: σ² ≥ 1 − ‖X*X − 1‖"""
    if not acceptance_check("eigenvectors-are-independent", defect < _DEFECT_LIMIT):
        raise Indeterminate
    return (1 - defect).sqrt()


def in_balls(matrix: SparseMatrix, values: list[arb], X: acb_mat) -> Pairs:
    count = len(values)
    M = acb_mat(count, count)
    for index, value in enumerate(values):
        M[index, index] = value
    residual = _frobenius(largest((matrix.times(X) - X * M).entries()), matrix.size * count)
    defect = _frobenius(largest((adjoint(X) * X - 1).entries()), count * count)

    def mean(operator: SparseMatrix) -> arb:
        return ((adjoint(X) * operator.times(X))[0, 0] / (adjoint(X) * X)[0, 0]).real

    return Pairs(values, lambda: X, residual, _singular_value(defect), mean)


class _Batch(NamedTuple):
    """Columns of whole clusters, in real form. Every field is exact, and image = H̃·vectors."""

    indices: list[int]
    vectors: Fixed
    values: Fixed
    image: Fixed

    def part(self, places: list[int]) -> _Batch:
        indices = [self.indices[place] for place in places]
        return _Batch(indices, self.vectors[:, places], self.values[places], self.image[:, places])

    def residual(self) -> Fixed:
        return self.image + self.vectors * -self.values


def in_integers(
    doubles: PairsInDoubles, clusters: Sequence[range], bits: int
) -> Iterator[tuple[range, Pairs]]:
    """Each cluster's pairs, refined to about `bits`. Those of a cluster that is split stay less accurate."""
    rounded = doubles.matrix.rounded(places=ceil((bits + 2 * _SPARE_BITS) / LIMB_BITS))
    columns = max(_LEAST_COLUMNS, _ENTRIES_AT_ONCE // doubles.matrix.size)
    indices: list[int] = []
    for cluster in clusters:
        indices += cluster
        if len(indices) >= columns or cluster == clusters[-1]:
            for batch, residual in _refined(doubles, rounded, indices, bits):
                yield from _by_cluster(doubles, rounded, batch, residual)
            indices = []


def _refined(
    doubles: PairsInDoubles, rounded: Rounded, indices: list[int], bits: int
) -> Iterator[tuple[_Batch, Fixed]]:
    """These columns in parts, each with its residual. Doubles propose the steps, and any step is allowed."""
    is_real = doubles.matrix.is_real
    vectors = Fixed.near_doubles(to_real_form(doubles.vectors[:, indices], is_real=is_real))
    batch = _Batch(indices, vectors, Fixed.near_doubles(doubles.values[indices]), rounded.times(vectors))
    log2_before = inf
    while True:
        residual = batch.residual()
        place = residual.top
        scaled = residual.in_doubles(place)
        with np.errstate(divide="ignore"):
            log2_sizes = np.log2(np.abs(scaled).max(axis=0)) + LIMB_BITS * place
        is_good = log2_sizes < -bits - _SPARE_BITS
        has_stalled = log2_sizes > log2_before - _LEAST_GAIN
        if is_good.all():
            yield batch, residual
            return
        if has_stalled.any():
            left = {
                i for at in np.flatnonzero(has_stalled) for i in doubles.cluster_around(batch.indices[at])
            }
            stalled = [at for at, index in enumerate(batch.indices) if index in left]
            yield batch.part(stalled), residual[:, stalled]
            if len(stalled) == len(batch.indices):
                return
            batch = batch.part([at for at, index in enumerate(batch.indices) if index not in left])
            continue
        log2_before = log2_sizes.max()
        residuals = from_real_form(scaled, is_real=is_real)
        correction = to_real_form(doubles.correction(batch.indices, residuals), is_real=is_real)
        shifts = np.einsum("ij,ij->j", doubles.vectors[:, batch.indices].conj(), residuals).real
        step = Fixed.near_doubles(-correction, place)
        values = batch.values + Fixed.near_doubles(shifts, place)
        batch = _Batch(batch.indices, batch.vectors + step, values, batch.image + rounded.times(step))


def _singular_value_of(vectors: Fixed, *, is_real: bool) -> arb:
    """Step 6.3: from Y, which is 2^24·X without its limbs below the first past the point."""
    kept = {place: limb for place, limb in vectors.limbs.items() if place >= -1}
    leading = Fixed(kept or {-1: np.zeros_like(vectors.limbs[vectors.top])})
    Y = with_multiples_of_i(leading.in_doubles(-1), is_real=is_real)
    identity = np.eye(Y.shape[1], dtype=np.int64) << (2 * LIMB_BITS)
    defect = norm_bound(products_of_rows(Y.T) - identity) * power_of_two(-2 * LIMB_BITS)
    # σ(X) ≥ σ(Y)/2^24 − ‖X − Y/2^24‖, and each entry of that difference is below 2^-24.
    return _singular_value(defect) - _frobenius(power_of_two(-LIMB_BITS), Y.size)


def _by_cluster(
    doubles: PairsInDoubles, rounded: Rounded, batch: _Batch, residual: Fixed
) -> Iterator[tuple[range, Pairs]]:
    matrix = doubles.matrix
    # Some of the columns have no smaller a singular value than all of them.
    singular_value = _singular_value_of(batch.vectors, is_real=matrix.is_real)
    values = batch.values.balls()
    bounds = residual.column_bounds()
    means = cache(partial(_means, batch.vectors, is_real=matrix.is_real))
    start = 0
    while start < len(batch.indices):
        cluster = doubles.cluster_around(batch.indices[start])
        places = sorted(range(start, start + len(cluster)), key=values.__getitem__)
        start += len(cluster)
        # Step 6.4: ‖HX − XM‖ ≤ ‖H̃X − XM‖ + ‖H − H̃‖·‖X‖, and each column is shorter than 2.
        of_rounded = _frobenius(
            largest(bounds[place] for place in places), matrix.real_form.size * len(places)
        )
        of_rounding = rounded.error * _frobenius(arb(2), len(places))
        vectors = partial(_as_balls, matrix, batch.vectors, places)
        in_order = [values[place] for place in places]
        mean = partial(_entry, means, places[0])
        yield cluster, Pairs(in_order, vectors, of_rounded + of_rounding, singular_value, mean)


def _means(vectors: Fixed, operator: SparseMatrix, *, is_real: bool) -> list[arb]:
    """x*Ox/x*x for each column x. In real form, both are inner products of real vectors."""
    rounded = replace(operator, is_real=is_real).rounded(places=precision() // LIMB_BITS)
    numerators = vectors.inner_products(rounded.times(vectors)).balls()
    denominators = vectors.inner_products(vectors).balls()
    of_rounding = arb(0, error_term("rounding-of-an-operator", rounded.error).upper())
    return [numerator / denominator + of_rounding for numerator, denominator in zip(numerators, denominators)]


def _entry(means: Callable[[SparseMatrix], list[arb]], place: int, operator: SparseMatrix) -> arb:
    return means(operator)[place]


def _as_balls(matrix: SparseMatrix, vectors: Fixed, places: list[int]) -> acb_mat:
    parts = vectors[:, places].balls()
    if matrix.is_real:
        return acb_mat(matrix.size, len(places), parts)
    half = len(parts) // 2
    return acb_mat(matrix.size, len(places), list(map(acb, parts[:half], parts[half:])))
