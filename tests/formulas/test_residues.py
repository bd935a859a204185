import pytest
from flint import fmpq
from support import (
    KAPPA,
    assert_agree,
    assert_methods_agree,
    assert_near,
    points,
    random_eigenstate,
    random_model,
)

import refimpl
from refimpl.evaluation.request import read_request

BOTH = ("residues", "lattice")


def assert_all_three_agree(model, state, m):
    assert_methods_agree(refimpl.generating_function, BOTH, model, state, m, KAPPA, digits=30)
    assert_methods_agree(refimpl.height_probabilities, BOTH, model, state, m, digits=30)
    assert_methods_agree(refimpl.two_point, BOTH, model, state, (model.sites, m - 1 or 1), digits=30)


@pytest.mark.parametrize("m", [1, 2, 3, 4])
@pytest.mark.parametrize("homogeneous", [False, True])
@pytest.mark.parametrize(
    ("eta", "sites", "n", "twist"),
    [("2/5", 6, 3, 1), ("1/4", 6, 3, KAPPA), ("1/3", 7, 2, 1), ({"r1": 1, "r2": 2, "L": 3}, 5, 1, 1)],
    ids=str,
)
def test_excited_states_against_the_lattice(eta, sites, n, twist, homogeneous, m):
    model = random_model(eta, sites, homogeneous=homogeneous)
    assert_all_three_agree(model, random_eigenstate(model, n, 1, twist), m)


@pytest.mark.parametrize(
    ("eta", "sites", "index", "m"), [("1/3", 10, 0, 4), ("1/4", 10, 3, 3), ("1/2", 8, 1, 4), ("3/5", 4, 3, 4)]
)
def test_ground_states_against_the_lattice(eta, sites, index, m):
    assert_all_three_agree(refimpl.Model(eta, "0.75j", "0.3+0.2j", sites=sites), {"ground": index}, m)


def test_ten_sites_with_partly_and_nearly_equal_inhomogeneities():
    xi = [0, 0, "1e-40", *(x / 16 for x in points(1, 7))]
    roots = refimpl.ground_state(refimpl.Model("1/3", "0.75j", sites=10), 1).to_json()
    assert_all_three_agree(refimpl.Model("1/3", "0.75j", "0.3+0.2j", xi), roots, 4)


@pytest.mark.parametrize("sites", [8, 16, 32, 64])
def test_the_razumov_stroganov_point(sites):
    model = refimpl.Model("1/3", "30j", "45j", sites=sites)
    value = refimpl.two_point(model, {"ground": 1 + sites // 8 % 2}, (1, 2), digits=50, method="residues")
    assert_near(value, fmpq(-1, 2) - fmpq(3, 2 * (sites**2 - 1)), 50)


@pytest.mark.parametrize(
    ("sites", "m", "method"),
    [(4, 2, "lattice"), (16, 2, "residues"), (128, 3, "residues"), (12, 12, "lattice")],
)
def test_the_default_is_the_quickest(sites, m, method):
    model = refimpl.Model("1/3", "1j", "0.3j", sites=sites)
    request = {"quantity": "height_probabilities", "model": model, "state": {"ground": 0}, "m": m}
    assert read_request(request).choose_method() == method


@pytest.mark.parametrize(
    ("eta", "sites", "n"),
    [("2/5", 6, 3), ("1/4", 4, 2), ("1/3", 7, 2), ({"r1": 1, "r2": 2, "L": 3}, 5, 1), ("1/4", 4, 0)],
    ids=str,
)
def test_local_heights_against_the_lattice(eta, sites, n):
    model = random_model(eta, sites)
    bra, ket = (
        random_eigenstate(model, n, k, KAPPA) if n else refimpl.eigenstate(model, [], k) for k in (0, 1)
    )
    assert_methods_agree(refimpl.local_height_probabilities, ("cyclic", "circle", "lattice"), model, bra)
    for other in (ket, bra):
        function = points(1, model.periods.L)
        assert_methods_agree(
            refimpl.height_matrix_element, ("cyclic", "subsets", "lattice"), model, bra, other, function
        )


def test_local_heights_at_128_sites(high_precision):
    """Moving s0 up by one renames the heights."""
    first, second = (
        refimpl.local_height_probabilities(refimpl.Model("1/3", "0.75j", s0, sites=128), {"ground": 0})
        for s0 in ("0.3+0.2j", "1.3+0.2j")
    )
    assert_agree(first[1:] + first[:1], second, 30)
    assert not first[0].overlaps(first[1])
