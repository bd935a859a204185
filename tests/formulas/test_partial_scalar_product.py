import pytest
from flint import acb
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
from refimpl.balls.exact import to_number
from refimpl.balls.linear import product
from refimpl.elliptic.bracket import bracket_for
from refimpl.formulas.partial_scalar_product import partial_scalar_products

SECTORS = [("2/5", 6, 3), ("1/3", 7, 2), ("3/4", 6, 1), ({"r1": 1, "r2": 2, "L": 3}, 7, 2), ("1/4", 4, 2)]
METHODS = ("subsets", "cyclic", "f_basis", "lattice")


def g_function(model, bra, v, down, method):
    fields = {"model": model, "bra": bra, "v": v, "down": down, "height": 1}
    return refimpl.evaluate({"quantity": "g_function", "digits": 60, "method": method, **fields}).acb()


@pytest.mark.parametrize("kappa", [1, KAPPA])
@pytest.mark.parametrize(("eta", "sites", "n"), SECTORS, ids=str)
def test_every_form_against_the_lattice(eta, sites, n, kappa):
    model = random_model(eta, sites)
    bra = random_eigenstate(model, n, 1, kappa)
    for ket in (refimpl.bethe_state(model, points(3, n), 0), bra):
        assert_methods_agree(refimpl.partial_scalar_product, METHODS, model, bra, ket, -1)


def test_the_homogeneous_chain_in_the_f_basis():
    model = refimpl.Model("1/3", "1j", "0.3+0.2j", sites=4)
    assert_methods_agree(refimpl.partial_scalar_product, METHODS, model, {"ground": 0}, {"ground": 1}, 1)


def test_generic_eta_and_any_gamma(high_precision):
    model = random_model("0.3+0.1j", 4)
    bra, ket = (
        random_eigenstate(model, 2, "0.75+0.5j"),
        refimpl.bethe_state(model, points(3, 2), omega_value=1),
    )
    value = assert_methods_agree(
        refimpl.partial_scalar_product, ("subsets", "f_basis", "lattice"), model, bra, ket, 2
    )
    for gamma in ("0.1", "-2+1.5j"):
        assert_agree(partial_scalar_products(bra, ket, [2], cyclic=False, gamma=to_number(gamma)), value)
    assert_methods_agree(refimpl.eigenvalue, ("formula", "lattice"), model, bra, "0.3")


def test_the_norm_at_irrational_eta_is_the_mean_over_a_period_of_heights(high_precision):
    eta, nodes = (acb(2).sqrt() / 4).real, 80
    xi, total = points(2, 2), 0
    roots = random_eigenstate(refimpl.Model(acb(eta, 1e-9).mid(), "2j", xi=xi), 1, "0.75+0.5j").to_json()
    for k in range(nodes):
        model = refimpl.Model(eta, "2j", acb(k, nodes) / nodes / eta, xi=xi)
        ket, bra = (refimpl.bethe_vector(model, roots, 0, dual, digits=50) for dual in (False, True))
        total += sum(a.acb() * b.acb() for a, b in zip(bra, ket)) / nodes
    assert_near(assert_methods_agree(refimpl.norm, ("gaudin", "jacobian"), model, roots), total, 45)


@pytest.mark.parametrize(("eta", "sites", "n"), SECTORS, ids=str)
def test_the_recursion_from_the_partition_function(eta, sites, n, high_precision):
    model, v = random_model(eta, sites), points(3, n)
    bra, down = random_eigenstate(model, n, 1), [sites - j for j in range(n)]
    for k in range(n + 1):
        assert_agree(*(g_function(model, bra, v[:k], down[k:], method) for method in ("subsets", "f_basis")))

    bracket, s, xi = bracket_for(model.periods), model.height(1).ball(), [None, *(x.ball() for x in model.xi)]
    others = [xi[j] for j in range(1, sites + 1) if j not in down]
    small = refimpl.Model(eta, model.periods.tau, xi=[model.xi[j - 1] for j in down])
    initial = refimpl.partition_function(small, bra.balls(), model.height(1 - n), digits=60).acb()
    initial *= product(bracket(u - x) / bracket(u - x + 1) for u in bra.balls() for x in others)
    initial *= product(bracket(xi[j] - x + 1) / bracket(xi[j] - x) for j in down for x in others)
    assert_agree(g_function(model, bra, [], down, "subsets"), initial)

    x, top, rest, total = acb(v[0]), s + sites - 2 * n + 1, down[1:], 0
    for site in set(range(1, sites + 1)) - set(rest):  # (3.8) with (3.9), at k = 1
        term = bracket.one * bracket(top + x - xi[site]) / (bracket(top) * bracket(x - xi[site]))
        term *= bracket(s - 1) * model.d(bracket, x) / bracket(top - 1)
        for j in rest:
            term *= bracket(x - xi[j] + 1) / bracket(x - xi[j])
            term *= bracket(xi[j] - xi[site] + 1) / bracket(xi[j] - xi[site])
        total += term * g_function(model, bra, [], [site, *rest], "subsets")
    assert_agree(g_function(model, bra, v[:1], rest, "subsets"), total)
