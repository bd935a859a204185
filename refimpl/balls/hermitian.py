"""Eigenvalues and eigenvectors of a Hermitian matrix of balls, whose entries are of moderate size.

Kahan's theorem: for m columns X and a real diagonal Λ, there are m eigenvalues of H, counted with
multiplicity, each within 2‖HX − XΛ‖/σ_min(X) of its own entry of Λ. With all the eigenvectors in doubles this
places every eigenvalue. With one cluster's, refined, it narrows those; they are the cluster's if they keep
clear of the others. A unit vector with residual ρ at a distance g from all other eigenvalues makes an angle
with the eigenvector whose sine is at most ρ/g.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb

from ..runtime.precision import precision, working_precision
from .error_terms import error_term
from .exact import to_number
from .magnitude import Indeterminate, largest, log2_above, power_of_two, square
from .result import freeze

_CLUSTER_GAP = 1e-6  # tuning
_BITS_PER_STEP = 16  # tuning: the least that a step of refinement is expected to gain


def adjoint(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def _norm(matrix: acb_mat) -> arb:
    """At least the spectral norm."""
    return largest(matrix.entries()) * arb(matrix.nrows() * matrix.ncols()).sqrt()


def _floats(matrix: acb_mat) -> Any:
    return np.array(list(map(complex, matrix.entries()))).reshape(matrix.nrows(), matrix.ncols())


def _kahan(matrix: acb_mat, vectors: acb_mat, values: Sequence[arb]) -> arb:
    """How far the i-th of m eigenvalues is from values[i], at most. The pairing in order is the closest."""
    if not all(lower <= higher for lower, higher in pairwise(values)):
        raise Indeterminate
    diagonal = acb_mat(len(values), len(values))
    for index, value in enumerate(values):
        diagonal[index, index] = value
    defect = _norm(adjoint(vectors) * vectors - 1)
    if not defect < 0.5:
        raise Indeterminate
    return (2 * _norm(matrix * vectors - vectors * diagonal) / (1 - defect).sqrt()).upper()


def _diagonalised(small: acb_mat) -> tuple[list[arb], acb_mat]:
    """Approximately, in increasing order."""
    size = small.nrows()
    if all(small[i, j].mid().is_zero() for i in range(size) for j in range(i)):
        order = sorted(range(size), key=lambda i: small[i, i].real.mid())
        return [small[i, i].real.mid() for i in order], acb_mat(
            [[int(i == j) for j in order] for i in range(size)]
        )
    import mpmath

    mp = mpmath.MPContext()  # the caller's own is left alone
    mp.prec = precision()
    values, vectors = mp.eighe(
        mp.matrix([[mp.convert(freeze(x.mid(), 0).mpc()) for x in row] for row in small.tolist()])
    )
    rows = [[to_number(x).ball().mid() for x in row] for row in vectors.tolist()]
    return [to_number(value).ball().real.mid() for value in values], acb_mat(rows)


class Hermitian:
    def __init__(self, build: Callable[[], acb_mat]) -> None:
        """`build` gives the matrix at the working precision."""
        self._build, self._cluster = build, cache(self._refined)
        with working_precision(64):
            matrix = build()
            self._rough, self._vectors = np.linalg.eigh(_floats(matrix))
            values = list(map(arb, self._rough.tolist()))
            self._rough_error = _kahan(matrix, acb_mat(self._vectors.tolist()), values)

    def rough_eigenvalue(self, index: int) -> arb:
        """Counted from the lowest. It is an enclosure, about as wide as the errors of doubles."""
        return arb(float(self._rough[index]), error_term("rough-eigenvalue-error", self._rough_error))

    def _around(self, index: int) -> range:
        breaks = [0, *(np.flatnonzero(np.diff(self._rough) > _CLUSTER_GAP) + 1).tolist(), len(self._rough)]
        return next(range(a, b) for a, b in pairwise(breaks) if a <= index < b)

    def _refined(self, cluster: range, bits: int) -> tuple[list[arb], acb_mat, arb]:
        matrix, inside = self._build(), list(cluster)
        x, others = acb_mat(self._vectors[:, inside].tolist()), np.delete(self._vectors, inside, 1)
        gaps = np.delete(self._rough, inside)[:, None] - self._rough[inside]
        for _ in range(bits // _BITS_PER_STEP):
            overlap = adjoint(x) * x - 1
            x = (x - x * overlap / 2).mid()
            image = matrix * x
            residual = (image - x * (adjoint(x) * image)).mid()
            size = log2_above(largest([*residual.entries(), *overlap.mid().entries()]))
            if size < 16 - bits:
                break
            unit = power_of_two(int(size))
            step = others @ (others.conj().T @ _floats(residual / unit) / gaps)
            x = (x - acb_mat(step.tolist()) * unit).mid()
        values, rotation = _diagonalised(adjoint(x) * matrix * x)
        x = (x * rotation).mid()
        error = _kahan(matrix, x, values)
        enclosures = [arb(value, error_term("refined-eigenvalue-error", error)) for value in values]
        if not all(self._clearance(cluster, value) > 0 for value in enclosures):
            raise Indeterminate
        return enclosures, x, error

    def _clearance(self, cluster: range, value: arb) -> arb:
        """A lower bound for the distance to the eigenvalues outside the cluster."""
        gaps = [arb(1)]
        if cluster.start > 0:
            gaps.append(value - self.rough_eigenvalue(cluster.start - 1))
        if cluster.stop < len(self._rough):
            gaps.append(self.rough_eigenvalue(cluster.stop) - value)
        return min(gap.lower() for gap in gaps)

    def eigenvalue(self, index: int) -> arb:
        cluster = self._around(index)
        values, _, _ = self._cluster(cluster, precision())
        return values[index - cluster.start]

    def eigenvector(self, index: int) -> acb_mat:
        """A column that holds one of unit length. Raises Indeterminate unless the eigenvalue is simple."""
        cluster = self._around(index)
        values, x, error = self._cluster(cluster, precision())
        place = index - cluster.start
        centre = values[place].mid()  # the residual of the column is taken with this number
        gaps = [abs(value - centre).lower() for k, value in enumerate(values) if k != place]
        gap = min([self._clearance(cluster, centre), *gaps])
        if not gap > 0:
            raise Indeterminate
        column = acb_mat(x.nrows(), 1, [row[place] for row in x.tolist()])
        length = abs((adjoint(column) * column)[0, 0]).sqrt()
        # Two unit vectors at an angle θ ≤ π/2 are within 2 sin θ, and sin θ ≤ error/gap.
        spread: acb = square(error_term("eigenvector-angle", 2 * error / gap))
        return acb_mat(x.nrows(), 1, [entry / length + spread for entry in column.entries()])
