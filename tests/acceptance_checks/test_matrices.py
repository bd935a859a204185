"""Wrong eigenpairs and factors, and integers that would overflow. Diagonal matrices show the true values."""

from operator import matmul

import numpy as np
import pytest
from flint import acb, acb_mat, arb
from support import assert_encloses

from refimpl.balls import hermitian, hermitian_proposals, linear, residuals
from refimpl.balls.fixed_point import Fixed, norm_bound, product, products_of_rows
from refimpl.balls.hermitian import Hermitian
from refimpl.balls.hermitian_proposals import PairsInDoubles
from refimpl.balls.magnitude import Indeterminate
from refimpl.balls.sparse import SparseMatrix
from refimpl.balls.spectral_floor import floor_of_the_rest

pytestmark = pytest.mark.usefixtures("high_precision")


def diagonal(*entries):
    places = np.arange(len(entries))
    return SparseMatrix(len(entries), places, places, places, lambda: list(map(acb, entries)), is_real=True)


def pairs_of(entries, places, next_value=np.inf):
    """The true eigenpairs in these places of a diagonal matrix, proposed as its lowest."""
    values = np.array(entries, dtype=float)[places]
    return PairsInDoubles(diagonal(*entries), values, np.eye(len(entries))[:, places], next_value)


@pytest.fixture
def placed(monkeypatch):
    """The spectrum from one proposal, with no other to fall back on."""

    def place(doubles, count=None):
        monkeypatch.setattr(hermitian, "proposals", lambda *_: [doubles])
        return Hermitian(doubles.matrix, count)

    return place


@pytest.fixture
def refined_to(monkeypatch):
    """The lowest eigenvalue of a cluster, when refinement proposes the true eigenpairs in these places."""

    def eigenvalue(entries, index, places):
        values = [arb(entries[place]) for place in places]
        vectors = acb_mat(np.eye(len(entries))[:, places].tolist())
        monkeypatch.setattr(hermitian, "refined", lambda *_: (values, vectors))
        return Hermitian(diagonal(*entries)).eigenvalue(index)

    return eigenvalue


@pytest.mark.acceptance_check("hermitian-as-many-as-wanted")
def test_fewer_eigenvalues_than_were_asked_for(placed):
    lowest = pairs_of([0, 1, 2], [0], next_value=1)
    assert placed(lowest, count=1).known == 1
    with pytest.raises(Indeterminate):
        placed(lowest, count=2)


@pytest.mark.acceptance_check("hermitian-clusters-cover-the-values")
def test_clusters_that_leave_out_the_lowest_values(placed):
    doubles = pairs_of([0, 1, 2], [2, 0, 1])
    doubles.clusters = [range(1)]
    with pytest.raises(Indeterminate):
        placed(doubles)


@pytest.mark.acceptance_check("hermitian-clusters-are-disjoint")
def test_one_eigenvalue_that_is_proposed_in_two_clusters(placed, monkeypatch):
    """Each column is a batch of its own, so no test of independence sees both copies."""
    monkeypatch.setattr(hermitian_proposals, "CLUSTER_GAP", -1)
    monkeypatch.setattr(residuals, "_ENTRIES_AT_ONCE", 1)
    monkeypatch.setattr(residuals, "_LEAST_COLUMNS", 1)
    assert placed(pairs_of([0, 1, 2], [0, 1, 2])).rough_eigenvalue(1).contains(1)
    with pytest.raises(Indeterminate):
        placed(pairs_of([0, 1, 2], [0, 0, 2]))


@pytest.mark.acceptance_check("hermitian-none-is-left")
def test_a_search_that_misses_the_lowest_eigenvalue(placed):
    with pytest.raises(Indeterminate):
        placed(pairs_of([0, 1, 2], [1], next_value=2), count=1)


@pytest.mark.acceptance_check("hermitian-below-the-floor")
def test_a_missed_eigenvalue_that_the_factor_hides(placed, monkeypatch):
    monkeypatch.setattr("scipy.linalg.cholesky", lambda matrix, **_: np.sqrt(abs(matrix)))
    assert placed(pairs_of([0, 1, 2], [0], next_value=1), count=1).rough_eigenvalue(0).contains(0)
    with pytest.raises(Indeterminate):
        placed(pairs_of([0, 1, 2], [1], next_value=2), count=1)


@pytest.mark.acceptance_check("hermitian-values-in-order")
def test_a_cluster_that_is_refined_in_the_wrong_order(refined_to):
    entries = [0, 2.0**-30, 1]
    assert refined_to(entries, 0, [0, 1]).is_zero()
    with pytest.raises(Indeterminate):
        refined_to(entries, 0, [1, 0])


@pytest.mark.acceptance_check("hermitian-above-the-lower-neighbour")
def test_refinement_that_slides_to_the_eigenvalue_below(refined_to):
    assert refined_to([0, 1, 2], 1, [1]) == 1
    with pytest.raises(Indeterminate):
        refined_to([0, 1, 2], 1, [0])


@pytest.mark.acceptance_check("hermitian-below-the-upper-neighbour")
def test_refinement_that_slides_to_the_eigenvalue_above(refined_to):
    with pytest.raises(Indeterminate):
        refined_to([0, 1, 2], 1, [2])


def test_refinement_that_loses_a_pair(refined_to):
    with pytest.raises(ValueError, match="shorter"):
        refined_to([0, 2.0**-30, 1], 0, [1])


@pytest.mark.acceptance_check("eigenspaces-are-apart")
def test_a_double_eigenvalue_has_one_eigenspace():
    assert Hermitian(diagonal(0, 0, 1)).eigenspace(0).indices == range(2)
    assert Hermitian(diagonal(0, 2.0**-30, 1)).eigenspace(0).indices == range(1)


@pytest.mark.acceptance_check("eigenspace-has-one-vector")
def test_a_trace_over_two_vectors():
    space = Hermitian(diagonal(0, 0, 1)).eigenspace(0)
    assert_encloses(space.trace_of(diagonal(1, 2, 4), arb(4), [arb(1), arb(1)]), 3, 1e-50)


def in_balls(vectors):
    return residuals.in_balls(diagonal(0, 1), [arb(0), arb(0)], acb_mat(vectors))


def in_integers(vectors):
    doubles = PairsInDoubles(diagonal(0, 1), np.zeros(2), np.array(vectors, dtype=float))
    return list(residuals.in_integers(doubles, doubles.clusters, bits=20))


@pytest.mark.acceptance_check("eigenvectors-are-independent")
@pytest.mark.parametrize("route", [in_balls, in_integers])
@pytest.mark.parametrize("vectors", [[[1, 1], [0, 0]], [[0, 0], [0, 0]]], ids=["repeated", "zero"])
def test_columns_with_no_residual_that_make_a_simple_eigenvalue_double(route, vectors):
    with pytest.raises(Indeterminate):
        route(vectors)


def test_columns_that_are_far_too_long():
    with pytest.raises(Indeterminate):
        in_integers([[2.0**40, 1], [0, 0]])


@pytest.mark.acceptance_check("floor-entries-fit-64-bits")
def test_an_entry_that_wraps_around():
    """In units of 2^-48 and modulo 2^64, the second matrix is the first. Its second eigenvalue is 0."""
    assert 2 < floor_of_the_rest(pairs_of([0, 3, 3], [0], next_value=3)) < 3
    with pytest.raises(Indeterminate):
        floor_of_the_rest(pairs_of([0, 3 - 2**16, 3], [0], next_value=3))


@pytest.mark.acceptance_check("floor-one-column-a-value")
def test_a_spare_column_that_hides_the_second_eigenvalue():
    doubles = PairsInDoubles(diagonal(0, 1, 2), np.zeros(1), np.eye(3)[:, :2], next_value=2)
    with pytest.raises(Indeterminate):
        floor_of_the_rest(doubles)


@pytest.mark.parametrize(
    ("values", "next_value"), [([0, 1], np.nan), ([0, 1], np.inf), ([50, 51], 52), ([0, 2**15], 2**15 + 1)]
)
def test_values_that_give_no_floor(values, next_value):
    doubles = PairsInDoubles(diagonal(0, 1, 2), np.array(values, dtype=float), np.zeros((3, 2)), next_value)
    with np.errstate(invalid="ignore"), pytest.raises(Indeterminate):
        floor_of_the_rest(doubles)


@pytest.mark.acceptance_check("limbs-products-fit-64-bits")
def test_a_sum_of_too_many_products():
    def squared_length(terms):
        column = np.full((terms, 1), -(2**23))
        return product({0: column.T}, Fixed({0: column}), matmul, terms).balls()

    assert squared_length(2**16) == [2**62]
    with pytest.raises(Indeterminate):
        squared_length(2**17)  # 2^63 wraps to −2^63


@pytest.mark.acceptance_check("doubles-products-are-exact")
def test_a_square_that_doubles_round():
    assert products_of_rows(np.array([[2.0**26 - 1]])).item() == (2**26 - 1) ** 2
    assert int((2.0**27 + 1) ** 2) != (2**27 + 1) ** 2
    with pytest.raises(Indeterminate):
        products_of_rows(np.array([[2.0**27 + 1]]))


def test_whole_numbers_in_single_precision():
    assert products_of_rows(np.array([[4097]], dtype=np.float32)).item() == 4097**2


@pytest.mark.acceptance_check("norm-sums-fit-64-bits")
def test_a_norm_that_wraps_around():
    assert norm_bound(np.full((2, 2), 2**61)) == 2**62
    with pytest.raises(Indeterminate):
        norm_bound(np.full((2, 2), 2**62))


@pytest.mark.acceptance_check("matrix-may-be-real")
def test_a_determinant_that_is_not_real():
    rows = [[acb(1, 1) if i == j else acb(0) for j in range(3)] for i in range(3)]
    assert_encloses(linear.det(rows), -2 + 2j, 1e-50)
