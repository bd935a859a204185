"""Rules with few nodes, and the bounds over regions that their errors rest on."""

from itertools import product

import pytest
from flint import acb, arb, fmpq
from support import KAPPA, assert_encloses

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.magnitude import power_of_two, square
from refimpl.bethe.equations import Equations
from refimpl.contours.annuli import WIDTHS, Annuli
from refimpl.contours.holomorphic import Holomorphic
from refimpl.contours.torus import Rule
from refimpl.elliptic import circles, removable, root_density
from refimpl.elliptic.bracket import bracket_for
from refimpl.elliptic.moving import Moving, TorusBracket
from refimpl.formulas import contour_roots
from refimpl.formulas.master_integrand import Integrand
from refimpl.formulas.master_torus import MasterTorus
from refimpl.model.state import Omega

pytestmark = pytest.mark.usefixtures("high_precision")

MODEL = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", sites=2)
DIRECTIONS = [1, 1j, -1, -1j]


def double_pole(w):
    """Its residue is 1, and its Laurent coefficients are as large as Cauchy's estimate allows."""
    return 1 / (w[0] ** 2 * (1 - w[0]))


@pytest.mark.parametrize(
    "nodes",
    [
        pytest.param((0.125, 400), marks=pytest.mark.error_term("root-density-aliasing")),
        pytest.param((1 / 128, 640), marks=pytest.mark.error_term("root-density-tail")),
    ],
    ids=["a long step", "a short range"],
)
def test_a_mean_over_the_roots(monkeypatch, nodes):
    """∫ cos y dy/(2 cosh πy) = 1/(2 cosh(1/2)), and |cos y| ≤ cosh Im y."""
    monkeypatch.setattr(root_density, "nodes_for", lambda _: nodes)
    value = root_density.mean_over_roots(arb.cos, 0.40625, arb(0.40625).cosh())
    assert_encloses(value, 1 / (2 * arb(0.5).cosh()), 1e-6)


@pytest.mark.error_term("circle-mean-aliasing")
@pytest.mark.parametrize("derivative", [0, 2])
def test_a_mean_over_a_circle(monkeypatch, derivative):
    """[t + 1/4]·[t]/[t] at t = 0."""

    def formula(bracket, move):
        (t,) = move([acb(0)])
        return bracket(t + 0.25) * bracket(t) * bracket.inverse(t)

    monkeypatch.setattr(circles, "_excess", lambda *_: 48)
    value = removable.analytic_value(MODEL.periods, formula, 1, derivative)
    assert_encloses(value, refimpl.bracket(MODEL, 0.25, derivative, digits=90), 1e-5)


@pytest.mark.error_term("aliasing-around-poles")
def test_a_rule_around_poles():
    rule = Rule.around_poles(arb(8), [arb(0.5)], [2], goal=-30)
    assert_encloses(rule.integrate(double_pole), 1, 1e-7)


@pytest.mark.parametrize(
    "nodes",
    [
        pytest.param(30, marks=pytest.mark.error_term("aliasing-on-annuli")),
        pytest.param(31, marks=pytest.mark.error_term("trapezoid-rule-error")),
    ],
)
def test_a_rule_on_an_annulus(nodes):
    rule = Rule.on_annuli(arb(12), [arb(0.25)], arb(2), nodes, goal=-30)
    assert_encloses(rule.integrate(double_pole), 1, 1e-7)


@pytest.mark.error_term("aliasing-on-a-cover")
@pytest.mark.parametrize("pole", [1, 2], ids=["in the first variable", "in the second"])
def test_a_rule_from_a_cover(pole):
    """The residue of 1/(z·w·(2 − x)) at 0, where x is z or w."""

    def bound(sectors):
        z, w = variables = [Holomorphic(*sector) for sector in sectors]
        return (Holomorphic(acb(1)) / (z * w * (Holomorphic(acb(2)) - variables[pole - 1]))).bound()

    rule = Annuli(bound, [fmpq(1)] * 2, 128, WIDTHS).rule(top=0, goal=-20)
    assert_encloses(rule.integrate(lambda x: 1 / (x[0] * x[1] * (2 - x[pole - 1]))), "1/2", 1e-5)


def master_integrand(model, window):
    state = refimpl.ground_state(model)
    return Integrand(state, window, Equations(Omega.labelled(model, state.n, 1), to_number(KAPPA)))


@pytest.mark.error_term("trapezoid-rule-error")
def test_the_master_equation_on_few_nodes():
    torus = MasterTorus(master_integrand(MODEL, (1,)), (to_number(0),), (fmpq(1, 4),))
    assert_encloses(torus.integral(24, 0, 1), torus.by_small_tori(), 1e-5)


@pytest.mark.error_term("reach-of-a-moving-argument")
def test_a_bracket_over_a_torus():
    radii, plain = [power_of_two(-10), power_of_two(-12)], bracket_for(MODEL.periods)
    enclosure = TorusBracket(MODEL.periods, radii)(Moving(acb(0.25), (1, -3)))
    for a, b in product(DIRECTIONS, repeat=2):
        assert_encloses(enclosure, plain(0.25 + acb(a) * radii[0] - 3 * acb(b) * radii[1]), 0.01)


@pytest.mark.error_term("reach-of-a-root-torus")
def test_the_numerator_around_a_twisted_root():
    twisted = next(state for state in refimpl.spectrum(MODEL, 0.3, KAPPA).states if int(state.omega) == 1)
    integrand, (root,) = master_integrand(MODEL, (1,)), twisted.balls()
    depth, bound = contour_roots._numerator_bound(integrand, twisted)
    for direction in DIRECTIONS:
        size = abs(integrand.numerator(bracket_for(MODEL.periods), [root + acb(direction) / 2**depth]))
        assert size <= bound < 1.001 * size


@pytest.mark.error_term("drift-of-y-over-a-box")
def test_the_bound_by_slopes_is_below_y_throughout_a_box():
    model = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", sites=4)
    state = refimpl.ground_state(model)
    twisted = Equations(state.exact_omega, to_number(KAPPA))
    torus = MasterTorus(Integrand(state, (1, 2), twisted), (), ())
    centre, half = [acb(-0.5, -0.25), acb(-0.4375, 0.25)], 2.0**-9
    least = torus._least_y_by_slopes([z + square(arb(half)) for z in centre])
    for moves in product([half * (x + y) for x in (1, -1) for y in (1j, -1j)], repeat=2):
        first, second = twisted.y(bracket_for(model.periods), [z + move for z, move in zip(centre, moves)])
        assert least < abs(first * second) < 2 * least
