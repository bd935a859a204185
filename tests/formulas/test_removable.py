"""Inputs on which the printed formulas are 0/0, and inputs 1e-40 away from them."""

import pytest
from flint import acb, arb
from support import assert_agree, assert_methods_agree, assert_near, points, random_eigenstate, random_model

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.magnitude import Indeterminate
from refimpl.elliptic.bracket import bracket_for
from refimpl.elliptic.moving import Moving, TorusBracket
from refimpl.elliptic.removable import analytic_value

BOTH = ("determinant", "lattice")
DISTANCES = pytest.mark.parametrize("distance", [to_number(0), to_number("1e-40")], ids=str)
PERIODS = refimpl.Model("1/3", "1j").periods


def test_a_second_order_limit(high_precision):
    def formula(bracket, move):
        (t,) = move([acb(0)])
        return (bracket(t + 1) + bracket(1 - t) - 2 * bracket.one) * bracket.inverse(t) ** 2

    expected = PERIODS.bracket(to_number(1), 2) / PERIODS.bracket(to_number(0), 1) ** 2
    assert_agree(analytic_value(PERIODS, formula, 1), expected, 80)


def test_a_true_pole_is_never_averaged_away_and_a_near_one_is_avoided(high_precision):
    def formula(offset):
        def compute(bracket, move):
            (t,) = move([acb(0)])
            return bracket(t) * bracket.inverse(t) / bracket(t + offset)

        return compute

    with pytest.raises(Indeterminate):
        analytic_value(PERIODS, formula(0), 1)
    assert_agree(analytic_value(PERIODS, formula(2.0**-70), 1), 1 / bracket_for(PERIODS)(acb(2.0**-70)), 80)


@pytest.mark.parametrize("centre", [0, 3 + 2**-12, 2**-7, 0.5])
def test_the_bound_on_a_torus_holds_and_is_not_vast(centre, high_precision):
    radii = [arb(2**-10), arb(2**-13)]
    bound = TorusBracket(PERIODS, radii).inverse(Moving(acb(centre), (1, -2)))
    phases = [acb(k / 8).exp_pi_i() for k in range(16)]
    values = [
        1 / bracket_for(PERIODS)(centre + radii[0] * a - 2 * radii[1] * b) for a in phases for b in phases
    ]
    assert all(bound.contains(value) for value in values)
    assert any(4 * abs(value) > bound.abs_upper() for value in values)


@pytest.mark.parametrize("eta", ["1/3", "1/4"])
@pytest.mark.slow
def test_the_whole_sigma_z_matrix(eta):
    model = random_model(eta, 4)
    spectrum = refimpl.spectrum(model, "0.3")
    assert spectrum.complete
    values = [
        assert_methods_agree(refimpl.form_factor, BOTH, model, bra, ket, "sigma_z", 2, digits=30)
        for bra in spectrum.states
        for ket in spectrum.states
    ]
    assert sum(not value.zero for value in values) > len(values) / 3


@DISTANCES
def test_free_parameters_at_each_apparent_pole(distance):
    model = random_model("1/3", 6)
    bra, (a, b, c) = random_eigenstate(model, 3, 0, "0.5"), map(to_number, points(1, 3))
    roots = [to_number(root.mpc()) for root in refimpl.bethe_roots(model, bra, digits=400)]
    period = model.periods.tau * 3
    for parameters in (
        [a, a + distance, a - distance],
        [a, a + period + distance, c],
        [model.xi[1] + distance, b, c],
        [roots[0] + distance, roots[2] + 3, c],
        [roots[0] + 1 + distance, b, c],
        [a, b, roots[0] + roots[1] + roots[2] - a - b + period + distance],
    ):
        ket = refimpl.bethe_state(model, parameters, 1)
        assert not assert_methods_agree(refimpl.scalar_product, BOTH, model, bra, ket).zero
        assert_methods_agree(
            refimpl.partial_scalar_product, ("subsets", "cyclic", "lattice"), model, bra, ket, 1
        )


@DISTANCES
def test_the_eigenvalue_at_a_root(distance):
    u = to_number("-1/2") + distance
    small, large = (refimpl.Model("1/5", "0.5j", "0.3j", sites=sites) for sites in (6, 50))
    assert_methods_agree(refimpl.eigenvalue, ("formula", "lattice"), small, {"ground": 0}, u)
    assert_methods_agree(refimpl.eigenvalue, ("formula", "interpolation"), large, {"ground": 0}, u)


def test_states_that_nearly_coincide():
    model = random_model("1/4", 4)
    bra = random_eigenstate(model, 2, 0)
    ket = refimpl.eigenstate(model, bra.to_json()["roots"], 0, to_number(1) + to_number("1e-40"))
    value = assert_methods_agree(refimpl.scalar_product, BOTH, model, bra, ket)
    assert_near(value, refimpl.norm(model, bra, digits=50), 37)


def test_shared_roots_beyond_the_lattice(high_precision):
    model = refimpl.Model("1/4", "0.625j", "0.3+0.2j", sites=40)
    state, twin = refimpl.ground_state(model, 0), refimpl.ground_state(model, 1)
    norm = refimpl.norm(model, state, digits=60).acb()
    assert_agree(refimpl.scalar_product(model, state, state, digits=50), norm)
    # Half of the spins are down, and every site is alike.
    assert_agree(refimpl.form_factor(model, state, state, "E--", 7, digits=50), norm / 2)
    up, down = (refimpl.form_factor(model, state, twin, name, 7, digits=50).acb() for name in ("E++", "E--"))
    assert_agree(up, -down)


def test_a_ball_around_a_singular_point():
    model = refimpl.Model("1/5", "0.5j", sites=6)
    value = refimpl.eigenvalue(model, {"ground": 0}, arb(-0.5, 1e-20))
    assert value.limited_by_input and value.digits >= 10
    assert all(
        value.contains(refimpl.eigenvalue(model, {"ground": 0}, u))
        for u in ("-0.5", "-0.499999999999999999991")
    )


def test_a_zero_element_whose_matrix_loses_more_than_one_rank():
    model = refimpl.Model("1/4", "0.8j", "0.37+0.21j", sites=6)
    roots = [-1.00008103826 + 0.18342390836j, -0.5 + 0.53113711605j, 0.00008103826 + 0.18342390836j]
    bra, ket = {"roots": roots, "omega": 0}, {"roots": [v.conjugate() for v in roots], "omega": 1}
    assert assert_methods_agree(refimpl.form_factor, BOTH, model, bra, ket, "sigma_z", 1).zero


def test_the_printed_form_says_where_it_does_not_apply():
    model = refimpl.Model("1/4", "0.8j", "0.37+0.21j", sites=4)
    with pytest.raises(refimpl.NotCertified, match="0/0"):
        refimpl.form_factor(model, {"ground": 0}, {"ground": 1}, "sigma_z", 1, method="rank_one")
