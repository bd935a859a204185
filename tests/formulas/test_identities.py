import pytest
from flint import acb
from support import KAPPA, assert_agree, assert_near, points, random_eigenstate, random_model

import refimpl
from refimpl.balls.linear import product
from refimpl.catalogue import CATALOGUE
from refimpl.elliptic.bracket import bracket_for
from refimpl.formulas.identities import null_vector
from refimpl.formulas.omega import OmegaColumns

MODIFIED = [
    {"r1": 2, "r2": 1, "L": 5},
    {"r1": -3, "r2": 6, "L": 7},
    {"r1": 0, "r2": -2, "L": 3},
    {"r1": 1, "r2": 1, "L": 4},
]
X, Y, U, V = points(1, 4)


def assert_sides_agree(quantity, **fields):
    request = {"quantity": quantity, "digits": 50, **fields}
    first, *others = (
        refimpl.evaluate(request | {"method": method}) for method in CATALOGUE[quantity].methods
    )
    for other in others:
        assert_agree(first, other)


@pytest.mark.parametrize("eta", ["2/5", "0.3+0.1j", *MODIFIED], ids=str)
def test_identities_of_the_bracket(eta):
    model = random_model(eta, 1)
    assert_sides_agree("bracket", model=model, u=X, derivative=1)  # includes (A.15)
    assert_sides_agree("addition_formula", model=model, x=X, y=Y, u=U, v=V)
    assert_sides_agree("frobenius_determinant", model=model, x=points(2, 5), y=points(3, 5), t=X)
    for terms in (1, 4):
        assert_sides_agree("kronecker_function", model=model, u=X, gamma=Y, terms=terms)


def test_sum_l_where_single_terms_are_singular():
    assert_sides_agree("kronecker_function", model=random_model("1/3", 1), u=1, gamma=Y, terms=3)


def test_product_fourier_series_and_periods_of_the_plain_bracket(high_precision):
    model = refimpl.Model("0.3+0.1j", "0.25+1j")
    bracket, eta, tau = bracket_for(model.periods), model.periods.eta.ball(), model.periods.tau.ball()
    u, gamma, p = acb(0.2, 1.5), acb(Y), (2 * tau).exp_pi_i()
    factors = ((1 - 2 * p**k * (2 * eta * u).cos_pi() + p ** (2 * k)) * (1 - p**k) for k in range(1, 30))
    assert_near(bracket(u), 2 * (tau / 4).exp_pi_i() * (eta * u).sin_pi() * product(factors), 60)
    terms = ((2 * eta * k * u).exp_pi_i() / (1 - (2 * eta * gamma).exp_pi_i() * p**k) for k in range(-60, 60))
    ratio = bracket(u + gamma) * bracket.slope / (bracket(u) * bracket(gamma))
    assert_near(ratio, -2j * acb.pi() * eta * sum(terms), 60)
    assert_agree([bracket(u + 1 / eta), bracket(-u)], [-bracket(u)] * 2)
    assert_agree(bracket(u + tau / eta), -(-tau - 2 * eta * u).exp_pi_i() * bracket(u))


@pytest.mark.parametrize("eta", MODIFIED, ids=str)
def test_periods_of_the_modified_bracket(eta, high_precision):
    p = random_model(eta, 1).periods
    bracket, x, first, second = bracket_for(p), acb(X), 1 / p.eta.ball(), p.tau.ball() / p.eta.ball()
    assert_agree(bracket(x + p.L), (-1) ** (p.r1 + p.r2 + p.r1 * p.r2) * bracket(x))
    zeros, pole = list(map(acb, points(2, 4))), acb(Y)
    for tops, bottoms in (([acb(0)], []), (zeros, [pole])):  # (A.12), and the ratio after (A.13)

        def f(x, tops=tops, bottoms=bottoms):
            return bracket.product([x - a for a in tops]) / bracket.product([x - b for b in bottoms])

        m, t = len(tops) - len(bottoms), sum(tops) - sum(bottoms)
        for period, power in ((first, p.r2), (second, -p.r1)):
            multiplier = (-1) ** m * (power * (2 * m * x - 2 * t + m * period) / p.L).exp_pi_i()
            assert_agree(f(x + period), multiplier * f(x))


@pytest.mark.parametrize(("eta", "sites", "n"), [("2/5", 6, 3), ("1/3", 7, 2)])
def test_orthogonality_and_its_null_vector(eta, sites, n, high_precision):
    model = random_model(eta, sites)
    bra, ket = random_eigenstate(model, n, 0, KAPPA), random_eigenstate(model, n, 1, KAPPA, seed=1)
    assert all(refimpl.scalar_product(model, bra, ket, method=m).zero for m in ("determinant", "lattice"))
    assert_sides_agree("null_vector", model=model, bra=bra, ket=ket)
    bracket, u, v, w = bracket_for(model.periods), bra.balls(), ket.balls(), null_vector(bra, ket)
    gamma = sum(v) - sum(u)
    omega = OmegaColumns(bracket, model, u, v, gamma)
    for column in omega.columns(ket.exact_omega.ball() / bra.exact_omega.ball(), bra.equations.twist()):
        assert_agree(column[0] * w[0], -sum(a * b for a, b in zip(column[1:], w[1:])))
    for shift in (1, -1):  # (D.4) = (D.5)
        x = v[0] - shift
        left = sum(bracket(a - x + gamma) / (bracket(gamma) * bracket(a - x)) * b for a, b in zip(u, w))
        assert_agree(left, -product(bracket(x - b) / bracket(x - a) for a, b in zip(u, v)))


def test_a_modified_model_has_the_form_factors_of_its_reduction(high_precision):
    model = random_model(MODIFIED[0], 4)
    reduced = refimpl.Model("1/5", model.periods.reduced().tau, model.s0, model.xi)
    bra, ket = random_eigenstate(model, 2, 0).to_json(), random_eigenstate(model, 2, 1).to_json()
    assert_agree(*(refimpl.form_factor(m, bra, ket, "sigma_z", 3, digits=50) for m in (model, reduced)))
    assert not refimpl.bracket(model, 1).overlaps(refimpl.bracket(reduced, 1))
