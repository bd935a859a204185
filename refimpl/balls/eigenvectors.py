"""Approximate eigenvectors of a complex matrix. They are proposals, and prove nothing."""

from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat

from ..runtime.precision import precision, working_precision
from .linear import approximate_solve, in_doubles
from .magnitude import Indeterminate, largest, log2_above, power_of_two

# All tuning: none can affect correctness.
_NOISE_BITS = 16  # how far the noise is above the rounding errors
_SPARE_BITS = 32  # what an ill-conditioned basis may cost a step of Newton's method
_SAME_EIGENVALUE = 2.0**-32  # relative to the largest entry
_BITS_OF_DOUBLES = 40  # the accuracy that is expected of NumPy's eigenvectors
_LEAST_GAIN = 8  # a step of Newton's method that gains fewer bits has stalled
_QR_STEPS_PER_BIT = 8  # until it has resolved the noise, a step on a Jordan block gains only a bit or so


class Eigensystem(NamedTuple):
    """Exact, with matrix·vectors ≈ vectors·diag(values)."""

    values: list[acb]
    vectors: acb_mat

    def residual(self, matrix: acb_mat) -> acb_mat:
        """An enclosure of matrix·vectors − vectors·diag(values). The proof in eigenvalues.py relies on it."""
        scaled = [[entry * value for entry, value in zip(row, self.values)] for row in self.vectors.tolist()]
        return matrix * self.vectors - acb_mat(scaled)


def proposed_eigensystem(matrix: acb_mat) -> Eigensystem:
    """All the eigenvalues and eigenvectors, nearly, of a finite matrix whose largest entry is about 1."""
    exact = matrix.mid()
    try:
        return _by_newtons_method(exact)
    except (Indeterminate, np.linalg.LinAlgError):
        return _by_qr_iteration(exact)


def _by_newtons_method(matrix: acb_mat) -> Eigensystem:
    """From doubles. Raises Indeterminate at a Jordan block, or at eigenvalues that doubles take for equal."""
    values, vectors = np.linalg.eig(in_doubles(matrix))
    system = Eigensystem(list(map(acb, values.tolist())), acb_mat(vectors.tolist()))
    are_apart = (np.abs(values[:, None] - values) > _SAME_EIGENVALUE).tolist()
    goal = precision() - _SPARE_BITS
    expected_accuracy = _BITS_OF_DOUBLES
    previous_accuracy = 0.0
    while True:
        with working_precision(min(precision(), 2 * expected_accuracy + 2 * _SPARE_BITS)):
            residual = system.residual(matrix).mid()
        accuracy = -log2_above(largest(residual.entries()))
        if accuracy >= goal:
            return system
        if accuracy < previous_accuracy + _LEAST_GAIN:
            raise Indeterminate
        with working_precision(int(min(accuracy, goal - accuracy)) + 2 * _SPARE_BITS):
            change = _newton_step(system, residual, are_apart)
        system = Eigensystem(
            [(value + step).mid() for value, step in zip(system.values, change.values)],
            (system.vectors + change.vectors).mid(),
        )
        previous_accuracy = accuracy
        expected_accuracy = 2 * int(accuracy)


def _newton_step(system: Eigensystem, residual: acb_mat, are_apart: list[list[bool]]) -> Eigensystem:
    """The changes that first-order perturbation theory gives. Vectors of one eigenvalue are not mixed."""
    coupling = approximate_solve(system.vectors, residual).tolist()
    values = system.values
    indices = range(len(values))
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
    most_steps = _QR_STEPS_PER_BIT * (precision() + size)
    values, vectors = disturbed.mid().eig(right=True, algorithm="approx", maxiter=most_steps)
    return Eigensystem([value.mid() for value in values], _with_unit_columns(vectors.mid()))


def _with_unit_columns(vectors: acb_mat) -> acb_mat:
    """Each column divided by the modulus of its largest entry."""
    columns = []
    for column in vectors.transpose().tolist():
        size = largest(column)
        columns.append([entry / size for entry in column])
    return acb_mat(columns).transpose().mid()
