"""A sparse matrix with few distinct entries: in balls, in doubles, and in exact dyadic numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import matmul
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_mat, arb
from numpy.typing import NDArray

from ..runtime.precision import working_precision
from .error_terms import error_term
from .fixed_point import LIMB_BITS, Fixed, Integers, product
from .magnitude import largest


def as_objects(entries: Sequence[acb]) -> NDArray[np.object_]:
    return np.fromiter(entries, dtype=object, count=len(entries))


def _compressed(size: int, rows: Integers, columns: Integers, entries: NDArray[Any]) -> Any:
    from scipy.sparse import csr_array  # SciPy is slow to import, and most requests do without it

    matrix = csr_array((entries, (rows, columns)), shape=(size, size))
    matrix.eliminate_zeros()
    return matrix


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """Term t adds values()[kinds[t]] to the entry at rows[t], columns[t]. Terms may share a place."""

    size: int
    rows: Integers
    columns: Integers
    kinds: Integers
    values: Callable[[], list[acb]]
    """Enclosures at the working precision."""
    is_real: bool

    def times(self, vectors: acb_mat) -> acb_mat:
        """The product, in balls."""
        entries = as_objects(self.values())[self.kinds]
        images = []
        for vector in vectors.transpose().tolist():
            image = np.full(self.size, acb(0), dtype=object)
            np.add.at(image, self.rows, entries * as_objects(vector)[self.columns])
            images.append(image.tolist())
        return acb_mat(images).transpose()

    @cached_property
    def in_doubles(self) -> Any:
        """As a sparse array of SciPy."""
        with working_precision(64):
            values = np.array(list(map(complex, self.values())))
        entries = values.real if self.is_real else values
        return _compressed(self.size, self.rows, self.columns, entries[self.kinds])

    @cached_property
    def real_form(self) -> SparseMatrix:
        """A + iB as [[A, −B], [B, A]], which acts on the real parts of a vector above its imaginary parts."""
        if self.is_real:
            return self
        n = self.size

        def parts() -> list[acb]:
            return [acb(part) for value in self.values() for part in (value.real, value.imag, -value.imag)]

        rows = np.concatenate([self.rows, self.rows + n, self.rows + n, self.rows])
        columns = np.concatenate([self.columns, self.columns + n, self.columns, self.columns + n])
        kinds = np.concatenate([3 * self.kinds + part for part in (0, 0, 1, 2)])
        return SparseMatrix(2 * n, rows, columns, kinds, parts, is_real=True)

    def rounded(self, places: int) -> Rounded:
        """The real form, with each term cut off after so many limbs past the point."""
        matrix = self.real_form
        terms = int(max(np.bincount(matrix.rows).max(), np.bincount(matrix.columns).max()))
        with working_precision(LIMB_BITS * (places + 2)):
            values = [value.real for value in matrix.values()]
            fixed = Fixed.near_balls(values, places)
            # ‖H − H̃‖ ≤ (the most terms in a row or a column)·(the largest error of a term)
            error = terms * largest(value - cut for value, cut in zip(values, fixed.balls()))
        limbs = {
            place: _compressed(matrix.size, matrix.rows, matrix.columns, limb[matrix.kinds])
            for place, limb in fixed.limbs.items()
        }
        return Rounded(limbs, terms, error_term("rounding-of-a-sparse-matrix", error))


class Rounded(NamedTuple):
    """A real matrix H̃ = Σ limbs[place]·2^(24·place)."""

    limbs: dict[int, Any]
    terms: int
    """The most in one row."""
    error: arb
    """A bound for its distance from the true matrix, in the spectral norm."""

    def times(self, vectors: Fixed) -> Fixed:
        """The product, exactly."""
        return product(self.limbs, vectors, matmul, self.terms)


def to_real_form(vectors: NDArray[Any], *, is_real: bool) -> NDArray[np.float64]:
    """Columns as a matrix's real form takes them."""
    return vectors.real if is_real else np.concatenate([vectors.real, vectors.imag])


def from_real_form(vectors: NDArray[np.float64], *, is_real: bool) -> NDArray[Any]:
    if is_real:
        return vectors
    real, imag = np.split(vectors, 2)
    return np.asarray(real + 1j * imag)


def with_multiples_of_i(vectors: NDArray[np.float64], *, is_real: bool) -> NDArray[np.float64]:
    """Columns in real form whose real span is the span of the given ones."""
    if is_real:
        return vectors
    real, imag = np.split(vectors, 2)
    return np.hstack([vectors, np.concatenate([-imag, real])])
