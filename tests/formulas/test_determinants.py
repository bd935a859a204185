"""Each determinant formula against the lattice, to 50 digits, over seeded random models."""

import pytest
from support import KAPPA, assert_agree, assert_methods_agree, points, random_eigenstate, random_model

import refimpl

MODELS = {
    "L3": ("1/3", 4, 2, False),
    "L3 aleph 1": ("1/3", 7, 2, False),
    "L3 r2 aleph 1": ("2/3", 5, 1, False),
    "L3 aleph 2": ("1/3", 8, 1, False),
    "L4": ("1/4", 6, 3, False),
    "L4 r3 aleph 1": ("3/4", 8, 2, False),
    "L5 r2": ("2/5", 6, 3, False),
    "L5 r7": ("7/5", 4, 2, False),
    "L5 negative r": ("-1/5", 7, 1, False),
    "L2": ("1/2", 2, 1, False),
    "L7 homogeneous": ("3/7", 6, 3, True),
    "L3 homogeneous aleph 1": ("1/3", 7, 2, True),
    "r1 r2": ({"r1": 1, "r2": 2, "L": 5}, 4, 2, False),
    "r1 r2 aleph 1": ({"r1": 2, "r2": -1, "L": 3}, 5, 1, False),
    "r1 r2 even": ({"r1": 2, "r2": 2, "L": 3}, 5, 1, False),
}


@pytest.fixture(params=[(name, kappa) for name in MODELS for kappa in (1, KAPPA)], ids=str)
def pair(request):
    name, kappa = request.param
    eta, sites, n, homogeneous = MODELS[name]
    model = random_model(eta, sites, homogeneous=homogeneous)
    return model, random_eigenstate(model, n, 0, kappa), random_eigenstate(model, n, 1, kappa, seed=1)


def test_eigenvalue(pair):
    model, state, _ = pair
    assert_methods_agree(
        refimpl.eigenvalue, ("formula", "lattice", "interpolation"), model, state, "0.3+0.1j"
    )


def test_norm(pair):
    model, _, state = pair
    value = assert_methods_agree(refimpl.norm, ("gaudin", "jacobian", "lattice"), model, state)
    assert_agree(value, refimpl.scalar_product(model, state, state, digits=50, method="determinant"))


def test_scalar_product(pair):
    model, bra, _ = pair
    ket = refimpl.bethe_state(model, points(7, bra.n), 2)
    assert not assert_methods_agree(refimpl.scalar_product, ("determinant", "lattice"), model, bra, ket).zero


@pytest.mark.parametrize("operator", ["sigma_z", "E++", "E--"])
def test_form_factors_at_every_site(pair, operator):
    model, bra, ket = pair
    for other in (ket, bra):
        assert_methods_agree(
            refimpl.form_factor, ("determinant", "lattice"), model, bra, other, operator, "all"
        )


@pytest.mark.parametrize("operator", ["sigma_z", "E++", "E--"])
@pytest.mark.parametrize(("eta", "sites", "n"), [("2/5", 6, 3), ("1/3", 7, 2)])
def test_the_printed_rank_one_form(eta, sites, n, operator):
    model = random_model(eta, sites)
    bra, ket = random_eigenstate(model, n, 0, KAPPA), random_eigenstate(model, n, 1, KAPPA, seed=1)
    assert not assert_methods_agree(
        refimpl.form_factor, ("rank_one", "lattice"), model, bra, ket, operator, 3
    ).zero


@pytest.mark.slow
def test_negative_aleph():
    model = random_model("1/3", 5)
    bra, ket = random_eigenstate(model, 4, 0, KAPPA), random_eigenstate(model, 4, 1, KAPPA)
    assert_methods_agree(refimpl.norm, ("gaudin", "jacobian", "lattice"), model, bra)
    assert_methods_agree(refimpl.form_factor, ("determinant", "lattice"), model, bra, ket, "sigma_z", 2)


def test_the_sector_without_roots_and_different_sectors():
    model = random_model("1/4", 4)
    empty, other, half = (
        refimpl.eigenstate(model, [], 1),
        refimpl.eigenstate(model, [], 2),
        random_eigenstate(model, 2, 0),
    )
    assert_agree(assert_methods_agree(refimpl.norm, ("gaudin", "jacobian", "lattice"), model, empty), 1)
    assert_methods_agree(refimpl.eigenvalue, ("formula", "lattice"), model, empty, "0.3")
    for ket, zero in ((empty, False), (other, True), (half, True)):
        methods = "determinant", "lattice"
        assert (
            assert_methods_agree(refimpl.form_factor, methods, model, empty, ket, "sigma_z", 2).zero == zero
        )


def test_the_default_falls_to_the_lattice_only_where_no_formula_applies():
    model = random_model("1/3", 4)
    free, state = refimpl.bethe_state(model, points(1, 2), 0), random_eigenstate(model, 2, 0)
    assert_agree(
        refimpl.scalar_product(model, free, state),
        refimpl.scalar_product(model, free, state, method="lattice"),
        30,
    )
    with pytest.raises(refimpl.InvalidInput, match="lattice"):
        refimpl.scalar_product(model, free, state, method="determinant")
