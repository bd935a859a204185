"""All the eigenvalues of a complex matrix of balls, with their multiplicities.

For any invertible X and M = diag(μ), let E = X^-1·(A·X − X·M). Of the discs around μ_i with radius Σ_j
|E_ij|, any k that are apart from the others hold exactly k eigenvalues of A. The proof is
docs/proofs/eigenvalues.md, part 1.

X and M come from eigenvectors.py, and affect only the radii.
"""

from collections.abc import Sequence
from functools import reduce

from flint import acb, acb_mat, arb

from ..runtime.precision import precision, working_precision
from .acceptance import acceptance_check
from .eigenvectors import proposed_eigensystem
from .error_terms import error_term
from .linear import Matrix
from .magnitude import Indeterminate, exponent, largest, power_of_two, square

# Tuning, which cannot affect correctness.
_BITS_OF_A_RADIUS = 128  # the precision that is tried first for E
_BITS_LOST_TO_A_RADIUS = 64  # if that loses more, E is enclosed again at the working precision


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
    # |λ − μ_i| ≤ Σ_j |E_ij|  (eigenvalues.md, step 1.2)
    radii = _row_sums_of_solution(system.vectors, system.residual(matrix))
    discs = [
        value + square(error_term("gershgorin-radius", radius)) for value, radius in zip(system.values, radii)
    ]
    # The hull of a cluster of k discs holds k eigenvalues.  (eigenvalues.md, step 1.4)
    enclosures = []
    for cluster in _clusters(discs):
        hull = unit * reduce(_hull, cluster)
        enclosures += [hull] * len(cluster)
    return by_decreasing_modulus(enclosures)


def _row_sums_of_solution(vectors: acb_mat, residual: acb_mat) -> list[arb]:
    """Σ_j |E_ij| for each i, where X·E is the residual. A finite solution proves that X is invertible."""
    with working_precision(_BITS_OF_A_RADIUS):
        sums = _row_sums(vectors.solve(residual, nonstop=True))
    if not largest(sums) < power_of_two(_BITS_LOST_TO_A_RADIUS - precision()):
        # Near a Jordan block X is nearly singular, and elimination in balls would lose more than it must.
        sums = _row_sums(vectors.solve(residual, nonstop=True, algorithm="precond"))
    if not largest(sums).is_finite():
        raise Indeterminate
    return sums


def _row_sums(matrix: acb_mat) -> list[arb]:
    return [sum(map(abs, row), arb(0)) for row in matrix.tolist()]


def by_decreasing_modulus(values: Sequence[acb]) -> list[acb]:
    """The same balls, from the largest modulus down.

    Where the moduli overlap they may be equal, and the order is that of Re(z·exp(−i)), downwards.
    """
    ties: list[list[acb]] = []
    for value in sorted(values, key=lambda z: -abs(z.mid()).mid()):
        if ties and all(abs(value).overlaps(abs(other)) for other in ties[-1]):
            ties[-1].append(value)
        else:
            ties.append([value])
    turn = acb(0, -1).exp()  # no symmetry of a spectrum is a reflection in this direction
    ordered = []
    for tie in ties:
        ordered += sorted(tie, key=lambda z: -(turn * z.mid()).real.mid())
    return ordered


def _clusters(discs: Sequence[acb]) -> list[list[acb]]:
    """Groups of discs, such that no disc touches one of another group."""
    clusters: list[list[acb]] = []
    for disc in discs:
        joined = [disc]
        apart = []
        for cluster in clusters:
            if acceptance_check("gershgorin-discs-apart", not any(map(disc.overlaps, cluster))):
                apart.append(cluster)
            else:
                joined += cluster
        clusters = [*apart, joined]
    return clusters


def _hull(first: acb, second: acb) -> acb:
    return first.union(second)
