"""Eigenvalues and eigenvectors of sparse matrices, and the spin chains' use of them, cut short."""

import numpy as np
import pytest
from flint import acb, arb, fmpq
from support import assert_encloses

from refimpl import SpinChain, spin_thermal
from refimpl.balls import hermitian, hermitian_proposals, residuals
from refimpl.balls.fixed_point import Fixed
from refimpl.balls.hermitian import Hermitian
from refimpl.balls.hermitian_proposals import PairsInDoubles
from refimpl.balls.sparse import SparseMatrix
from refimpl.balls.spectral_floor import floor_of_the_rest
from refimpl.lattice.spins import observables, thermal
from refimpl.lattice.spins.hamiltonian import Hamiltonian
from refimpl.lattice.spins.levels import Level
from refimpl.runtime.precision import working_precision

pytestmark = pytest.mark.usefixtures("high_precision")


def sparse(rows):
    """From a square list of exact numbers."""
    size = len(rows)
    places = np.arange(size * size)
    values = [entry for row in rows for entry in row]
    return SparseMatrix(
        size, places // size, places % size, places, lambda: list(map(acb, values)), is_real=True
    )


def diagonal(*entries):
    return sparse([[entry if i == j else 0 for j in range(len(entries))] for i, entry in enumerate(entries)])


def path_graph():
    """Eigenvalue k, from 0, is −2 cos((k + 1)π/6)."""
    return Hermitian(sparse([[-1 if abs(i - j) == 1 else 0 for j in range(5)] for i in range(5)]))


@pytest.fixture
def no_refinement(monkeypatch):
    monkeypatch.setattr(hermitian_proposals, "_BITS_PER_STEP", 10**6)


@pytest.mark.error_term("rough-eigenvalue-error")
def test_an_eigenvalue_from_doubles():
    assert_encloses(path_graph().rough_eigenvalue(0), -arb(3).sqrt(), 1e-12)


@pytest.mark.error_term("refined-eigenvalue-error")
def test_an_eigenvalue_that_is_not_refined(no_refinement):
    assert_encloses(path_graph().eigenvalue(0), -arb(3).sqrt(), 1e-12)


@pytest.mark.error_term("eigenvector-angle")
def test_an_eigenvector_that_is_not_refined(no_refinement):
    first, *others = path_graph().eigenspace(0).basis.entries()
    assert_encloses(
        [entry / first for entry in others], [2 * arb(fmpq(site, 6)).sin_pi() for site in range(2, 6)], 1e-12
    )


@pytest.mark.error_term("mean-in-an-eigenvector")
def test_a_mean_in_an_eigenvector_that_is_not_refined(no_refinement):
    mean = path_graph().eigenspace(0).trace_of(diagonal(1, 0, 0, 0, 0), arb(1), [arb(1)])
    assert_encloses(mean, fmpq(1, 12), 1e-12)


@pytest.mark.error_term("weights-within-an-eigenspace")
def test_weights_that_differ_within_an_eigenspace():
    space = Hermitian(diagonal(0, 0, 1)).eigenspace(0)
    assert_encloses(space.trace_of(diagonal(1, -1, 0), arb(1), [arb(1), arb(1.25)]), 0.25, 1)


@pytest.mark.error_term("rounding-of-a-sparse-matrix")
def test_a_matrix_that_is_rounded():
    """Its rounded form is diagonal, so the integers find no residual."""
    matrix = diagonal(fmpq(1, 3), 1)
    doubles = PairsInDoubles(matrix, np.array([(2**48 // 3) / 2**48, 1]), np.eye(2))
    (_, pairs), _ = residuals.in_integers(doubles, doubles.clusters, bits=20)
    assert_encloses(arb(pairs.values[0], hermitian._eigenvalue_error(pairs)), fmpq(1, 3), 1e-12)


@pytest.mark.error_term("rounding-of-an-operator")
def test_an_operator_that_is_rounded():
    """The division has 47 bits, and the operator keeps 24."""
    with working_precision(47):
        mean, _ = residuals._means(Fixed.near_doubles(np.eye(2)), diagonal(fmpq(1, 3), 1), is_real=True)
    assert_encloses(mean, fmpq(1, 3), 1e-6)


@pytest.mark.error_term("residual-of-the-cholesky-factor")
def test_a_factor_that_is_wrong(monkeypatch):
    """The doubles claim that the second eigenvalue is 3, and their factor hides that it is not."""
    monkeypatch.setattr("scipy.linalg.cholesky", lambda matrix, **_: np.sqrt(abs(matrix)))
    doubles = PairsInDoubles(diagonal(0, 2, 3), np.zeros(1), np.eye(3)[:, :1], next_value=3)
    assert 1 < floor_of_the_rest(doubles) <= 2


@pytest.mark.error_term("mixing-within-a-level")
def test_a_level_whose_states_an_operator_mixes(monkeypatch):
    """The two lowest states of three spins have S^z = ±1/2, and their sum has ⟨S^x⟩ = 1/3 at an end."""
    monkeypatch.setattr(observables, "common_value", lambda discs: discs[0].union(discs[1]))
    H = Hamiltonian(SpinChain(1, 1, 1, 3, boundary="open"))
    hull = observables.expectation(Level.of_rank(H, H.sectors(), 0), [observables.Spin(0, 1)])
    assert_encloses(hull, fmpq(1, 3), 0.34)


@pytest.mark.error_term("spin-of-the-light-states")
def test_states_that_are_too_light_for_their_vectors(monkeypatch):
    chain = SpinChain(1, 0.5, 0.25, 3, boundary="open", hx=0.25, hz=0.125)
    true = spin_thermal(chain, 12, "magnetisation")
    monkeypatch.setattr(thermal, "precision", lambda: 5)
    monkeypatch.setattr(thermal, "SPARE_BITS", -200)
    assert_encloses(thermal.thermal(Hamiltonian(chain), fmpq(12), "magnetisation"), true, 1e-2)
