"""Matrix elements of low rank, against the paper's dense determinants and against the infinite lattice."""

from fractions import Fraction
from functools import partial

import pytest
from flint import acb
from support import assert_agree, assert_methods_agree

import refimpl
from refimpl.elliptic import expansions, gaudin_type
from refimpl.evaluation.request import read_request
from refimpl.formulas import form_factor, norm, root_products

FIRST, SECOND = {"ground": 0}, {"ground": 1}


def chain(eta, tau, sites, s0="0.375+0.21875j"):
    return refimpl.Model(eta, tau, s0, sites=sites)


@pytest.fixture
def few_are_many(monkeypatch):
    """The fast sums on chains that are short enough for every other method."""
    caches = (form_factor._common_to_all_sites, norm._gaudin_determinant)
    monkeypatch.setattr(root_products, "MANY_ROOTS", 2)
    monkeypatch.setattr(gaudin_type, "Dense", None)
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


@pytest.fixture
def expansions_used(monkeypatch):
    used = []

    def spy(kind, *arguments):
        expansion = kind(*arguments)
        used.append((kind.__name__, len(expansion.corner)))
        return expansion

    for kind in (expansions.Fourier, expansions.Chebyshev):
        monkeypatch.setattr(gaudin_type, kind.__name__, partial(spy, kind))
    return used


@pytest.mark.parametrize(
    ("eta", "tau", "sites", "bra", "ket"),
    [
        ("1/5", "0.125j", 160, 0, 1),
        ("1/5", "0.125j", 162, 1, 7),
        ("3/4", "0.25j", 160, 1, 0),
    ],
)
def test_both_expansions_against_the_printed_determinant(eta, tau, sites, bra, ket, expansions_used):
    states = {"ground": bra}, {"ground": ket}
    methods = ("determinant", "interpolation") + ("rank_one",) * (eta != "3/4")
    value = assert_methods_agree(
        refimpl.transition_weight, methods, chain(eta, tau, sites), *states, "sigma_z", 2, digits=12
    )
    assert not value.zero
    assert {name for name, _ in expansions_used} == {"Fourier", "Chebyshev"}
    assert all(rank < sites // 2 for _, rank in expansions_used)


@pytest.mark.parametrize(("eta", "bra", "ket"), [("1/4", 0, 1), ("1/2", 0, 1), ("2/5", 1, 5), ("2/5", 2, 2)])
def test_shared_roots_and_heights(eta, bra, ket, few_are_many):
    model, states = chain(eta, "0.25j", 32), ({"ground": bra}, {"ground": ket})
    assert_methods_agree(refimpl.form_factor, ("determinant", "circle"), model, *states, "E++", 3, digits=15)
    function = [1, "2j", 0, -3, 0.5][: model.periods.L]
    methods = ("cyclic", "interpolation", "subsets")
    assert_methods_agree(refimpl.height_matrix_element, methods, model, *states, function, digits=10)


def numbers(*doubled):
    return {"quantum_numbers": [Fraction(x, 2) for x in doubled]}


@pytest.mark.parametrize("jz", [1, "1/2", 0, "-1/4", 3])
@pytest.mark.parametrize(
    ("bra", "ket"),
    [
        pytest.param((-2, 0, 2), (-2, 0, 4), id="one particle"),
        pytest.param((-2, 0, 2), (0, 2, 4), id="all moved"),
        pytest.param((-4, -2, 2), (-2, 0, 4), id="two particles"),
    ],
)
def test_spin_rings_against_their_hamiltonian(jz, bra, ket, few_are_many):
    arguments = refimpl.SpinChain(1, 1, jz, 10), numbers(*bra), numbers(*ket)
    value = refimpl.spin_form_factor(*arguments, method="determinant")
    if jz == 0:  # free fermions: 1/N² for one particle-hole pair, and otherwise zero
        assert value.acb() == 0 if len(set(ket) - set(bra)) > 1 else value.contains("1/100")
    else:
        assert_agree(value, refimpl.spin_form_factor(*arguments, method="lattice"), 30)


def test_a_critical_ring_has_a_low_rank(expansions_used):
    ring, excited = refimpl.SpinChain(1, 1, "1/2", 256), {"quantum_numbers": [*range(-63, 63), 64]}
    methods = ("determinant", "rank_one")
    assert_methods_agree(refimpl.spin_form_factor, methods, ring, {"sz": 1}, excited, digits=10)
    assert len(expansions_used) == 4 and all(rank < 100 for _, rank in expansions_used)


def test_a_long_period_has_a_low_rank(expansions_used):
    assert_methods_agree(refimpl.norm, ("gaudin", "jacobian"), chain("1/5", "8j", 256), SECOND, digits=10)
    ((name, rank),) = expansions_used
    assert name == "Chebyshev" and rank < 100


@pytest.mark.parametrize("sites", [1024, 4096])
def test_the_weight_is_the_square_of_the_polarisation(sites, high_precision):
    (case,) = refimpl.golden_cases("transition_weight", tags="long", match=f"*eta2over3*N{sites}/*")
    model = case.request["model"] | {"sites": None}
    polarisation = refimpl.infinite_polarisation(model, {"t": 0, "parity": 0}, digits=60).acb()
    assert_agree(case.value, polarisation**2, 50)
    if sites == 1024:  # `golden verify` recomputes the other
        assert_agree(refimpl.evaluate(case.request), polarisation**2, 50)


def test_the_heights_of_a_long_chain_are_the_mean_over_its_phases(high_precision):
    model, phases = chain("1/3", "0.25j", 512), [{"t": t, "parity": e} for t in (0, 1) for e in (0, 1)]
    rows = [refimpl.infinite_height_probabilities(chain("1/3", "0.25j", None), p, digits=40) for p in phases]
    means = [sum((ball.acb() for ball in column), acb(0)) / 4 for column in zip(*rows)]
    assert_agree(refimpl.local_height_probabilities(model, SECOND), means, 30)


@pytest.mark.parametrize("sites", [8, 80])
def test_one_state_of_a_gapped_ring_under_two_names(sites):
    """Raising every number by two takes the first root a period further."""
    n = sites // 2
    bra, ket = (numbers(*range(1 - n + shift, n + shift, 2)) for shift in (-2, 2))
    weight = refimpl.spin_form_factor(refimpl.SpinChain(1, 1, 3, sites), bra, ket, method="determinant")
    assert weight.to_json()["rad"] == "0" and weight.zero


@pytest.mark.parametrize("tau", ["0.05j", "0.5j", "8j"])
@pytest.mark.parametrize("eta", ["1/5", "9/10"])
@pytest.mark.parametrize("sites", [32, 80, 128, 256, 1024])
def test_the_norm_of_a_long_chain_is_by_default_not_the_dense_jacobian(eta, tau, sites):
    request = {"quantity": "norm", "model": chain(eta, tau, sites), "state": {"ground": 0}, "digits": 50}
    assert read_request(request).choose_method() == "gaudin"
