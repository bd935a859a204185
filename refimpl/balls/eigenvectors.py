"""Approximate eigenvectors of a complex matrix. They are proposals, and prove nothing."""

from contextlib import suppress

import numpy as np
from flint import acb, acb_mat

from ..runtime.precision import precision, working_precision
from .linear import approximate_solve, in_doubles
from .magnitude import Indeterminate, largest, log2_above, power_of_two
from .spectral_division import Eigensystem, by_spectral_division, random_matrix

# All tuning: none can affect correctness.
_NOISE_BITS = 16  # how far the noise is above the rounding errors
_QR_STEPS_PER_DOUBLING = 6  # of the precision
_SPARE_BITS = 32  # what an ill-conditioned basis may cost a step of Newton's method
_SAME_EIGENVALUE = 2.0**-32  # relative to the largest entry
_BITS_OF_DOUBLES = 40  # the accuracy that is expected of NumPy's eigenvectors
_LEAST_GAIN = 8  # a step of Newton's method that gains fewer bits has stalled
_MOST_CONDITION = 2.0**40  # of NumPy's eigenvectors; past it, they are those of a Jordan block


def proposed_eigensystem(matrix: acb_mat) -> Eigensystem:
    """All the eigenvalues and eigenvectors, nearly, of a finite matrix whose largest entry is about 1.

    Each of the three methods is slower than the one before, and copes with more.
    """
    exact = matrix.mid()
    with suppress(Indeterminate):
        return _by_newtons_method(exact)
    # A little noise splits every multiple eigenvalue, even that of a Jordan block.
    noise = power_of_two(_NOISE_BITS - precision())
    disturbed = (exact + random_matrix(exact.nrows(), exact.ncols()) * noise).mid()
    with suppress(Indeterminate):
        return _by_qr_iteration(disturbed)
    return by_spectral_division(disturbed, noise, shortcut=_by_newtons_method)


def _by_newtons_method(matrix: acb_mat) -> Eigensystem:
    """From doubles. Raises Indeterminate at a Jordan block, or at eigenvalues that doubles take for equal."""
    try:
        values, vectors = np.linalg.eig(in_doubles(matrix))
    except np.linalg.LinAlgError:
        raise Indeterminate from None
    if not np.linalg.cond(vectors) < _MOST_CONDITION:
        raise Indeterminate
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
    """At the working precision. Raises Indeterminate near a Jordan block, where a step gains a bit or so."""
    most_steps = _QR_STEPS_PER_DOUBLING * precision().bit_length()  # for one eigenvalue
    values, vectors = matrix.eig(right=True, algorithm="approx", maxiter=most_steps)
    system = Eigensystem([value.mid() for value in values], _with_unit_columns(vectors.mid()))
    # The radii will be about this large.
    errors = approximate_solve(system.vectors, system.residual(matrix))
    if not largest(errors.entries()) < power_of_two(-precision() // 2):
        raise Indeterminate
    return system


def _with_unit_columns(vectors: acb_mat) -> acb_mat:
    """Each column divided by the modulus of its largest entry."""
    columns = []
    for column in vectors.transpose().tolist():
        size = largest(column)
        columns.append([entry / size for entry in column])
    return acb_mat(columns).transpose().mid()
