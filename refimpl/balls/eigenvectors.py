"""Approximate eigenvectors of a complex matrix. They are proposals, and prove nothing."""

from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat

from ..runtime.precision import precision, working_precision
from .linear import approximate_solve
from .magnitude import Indeterminate, largest, log2_above, power_of_two

# All tuning.
_NOISE_BITS = 16  # how far the noise is above the rounding errors
_SPARE_BITS = 32  # what an ill-conditioned basis may cost a step of Newton's method
_SAME_EIGENVALUE = 2.0**-32  # relative to the largest entry


class Eigensystem(NamedTuple):
    """Exact, with matrix·vectors ≈ vectors·diag(values)."""

    values: list[acb]
    vectors: acb_mat

    def residual(self, matrix: acb_mat) -> acb_mat:
        scaled = [[entry * value for entry, value in zip(row, self.values)] for row in self.vectors.tolist()]
        return matrix * self.vectors - acb_mat(scaled)


def proposed_eigensystem(matrix: acb_mat) -> Eigensystem:
    """For a finite matrix whose largest entry is about 1."""
    exact = matrix.mid()
    try:
        return _by_newtons_method(exact)
    except (Indeterminate, np.linalg.LinAlgError):
        return _by_qr_iteration(exact)


def _by_newtons_method(matrix: acb_mat) -> Eigensystem:
    """From doubles. Raises Indeterminate at a Jordan block, or at eigenvalues that doubles take for equal."""
    size = matrix.nrows()
    values, vectors = np.linalg.eig(np.array(list(map(complex, matrix.entries()))).reshape(size, size))
    system = Eigensystem(list(map(acb, values.tolist())), acb_mat(vectors.tolist()))
    are_apart = (np.abs(values[:, None] - values) > _SAME_EIGENVALUE).tolist()
    goal = precision() - _SPARE_BITS
    reached = 40
    previous = 0.0
    while True:
        with working_precision(min(precision(), 2 * reached + 2 * _SPARE_BITS)):
            residual = system.residual(matrix).mid()
        accuracy = -log2_above(largest(residual.entries()))
        if accuracy >= goal:
            return system
        if accuracy < previous + 8:
            raise Indeterminate
        with working_precision(int(min(accuracy, goal - accuracy)) + 2 * _SPARE_BITS):
            change = _newton_step(system, residual, are_apart)
        system = Eigensystem(
            [(value + step).mid() for value, step in zip(system.values, change.values)],
            (system.vectors + change.vectors).mid(),
        )
        previous = accuracy
        reached = 2 * int(accuracy)


def _newton_step(system: Eigensystem, residual: acb_mat, are_apart: list[list[bool]]) -> Eigensystem:
    """First-order perturbation theory. The vectors of a multiple eigenvalue are not mixed."""
    coupling = approximate_solve(system.vectors, residual).tolist()
    values, indices = system.values, range(len(coupling))
    mixing = [
        [coupling[i][j] / (values[j] - values[i]) if are_apart[i][j] else acb(0) for j in indices]
        for i in indices
    ]
    return Eigensystem([coupling[i][i] for i in indices], system.vectors * acb_mat(mixing).mid())


def _by_qr_iteration(matrix: acb_mat) -> Eigensystem:
    """At the working precision, which is several times slower.

    A little noise splits every multiple eigenvalue, even that of a Jordan block. The iteration then converges
    quickly, and the vectors are independent.
    """
    size = matrix.nrows()
    noise = acb_mat(np.random.default_rng(0).random((size, size)).tolist())
    disturbed = matrix + noise * power_of_two(_NOISE_BITS - precision())
    # Until it has resolved the noise, the iteration on a Jordan block gains only a bit or so in a step.
    values, vectors = disturbed.mid().eig(right=True, algorithm="approx", maxiter=8 * (precision() + size))
    columns = vectors.mid().transpose().tolist()
    of_unit_size = [
        [entry / length for entry in column] for column, length in zip(columns, map(largest, columns))
    ]
    return Eigensystem([value.mid() for value in values], acb_mat(of_unit_size).transpose().mid())
