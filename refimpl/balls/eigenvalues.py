"""All the eigenvalues of a complex matrix of balls, with their multiplicities.

For any invertible X and diagonal Λ, the matrix Λ + E with E = X^-1·(A·X − X·Λ) has the eigenvalues of A. By
Gershgorin's theorem they lie in the discs around Λ_ii of radius Σ_j |E_ij|, and any k discs that are apart
from the others hold exactly k of them, counted with their algebraic multiplicities. So each of those k lies
in the hull of the k discs.

That needs neither distinct eigenvalues nor a basis of eigenvectors. The choice of X and Λ affects only the
radii.
"""

from collections.abc import Sequence
from functools import reduce

from flint import acb, acb_mat, arb

from ..runtime.precision import precision, working_precision
from .eigenvectors import proposed_eigensystem
from .error_terms import error_term
from .linear import Matrix
from .magnitude import Indeterminate, exponent, largest, power_of_two, square

_BITS_OF_A_RADIUS = 128  # tuning


def eigenvalues(rows: Matrix) -> list[acb]:
    """Balls that can be paired one to one with the eigenvalues, so that each holds its own."""
    size = largest(entry for row in rows for entry in row)
    if not size.is_finite():
        raise Indeterminate
    if size.is_zero():
        return [acb(0)] * len(rows)
    unit = power_of_two(exponent(size))
    matrix = acb_mat(rows) / unit
    system = proposed_eigensystem(matrix)
    radii = _row_sums_of_solution(system.vectors, system.residual(matrix))
    discs = [
        value + square(error_term("gershgorin-radius", radius)) for value, radius in zip(system.values, radii)
    ]
    enclosures = []
    for cluster in _clusters(discs):
        enclosures += [unit * reduce(_hull, cluster)] * len(cluster)
    return by_decreasing_modulus(enclosures)


def _row_sums_of_solution(vectors: acb_mat, residual: acb_mat) -> list[arb]:
    """Σ_j |E_ij|. A finite solution proves that the vectors are independent."""
    for bits in (_BITS_OF_A_RADIUS, precision()):
        with working_precision(bits):
            solution = vectors.solve(residual, nonstop=True).tolist()
            sums = [sum(map(abs, row), arb(0)) for row in solution]
        if largest(sums).is_finite():
            return sums
    raise Indeterminate


def by_decreasing_modulus(values: Sequence[acb]) -> list[acb]:
    """Where the moduli overlap they may be equal, and the order is that of Re(z·exp(−i)), downwards."""
    ties: list[list[acb]] = []
    for value in sorted(values, key=lambda z: -abs(z.mid()).mid()):
        if ties and all(abs(value).overlaps(abs(other)) for other in ties[-1]):
            ties[-1].append(value)
        else:
            ties.append([value])
    turn = acb(0, -1).exp()  # no symmetry of a spectrum is a reflection in this direction
    return [value for tie in ties for value in sorted(tie, key=lambda z: -(turn * z.mid()).real.mid())]


def _clusters(discs: Sequence[acb]) -> list[list[acb]]:
    """Groups of discs, such that no disc touches one of another group."""
    clusters: list[list[acb]] = []
    for disc in discs:
        joined = [disc]
        apart = []
        for cluster in clusters:
            if any(map(disc.overlaps, cluster)):
                joined += cluster
            else:
                apart.append(cluster)
        clusters = [*apart, joined]
    return clusters


def _hull(first: acb, second: acb) -> acb:
    return first.union(second)
