"""Regions that hold a singularity, and rules whose error has no bound: none may be accepted."""

import pytest
from flint import acb, arb, fmpq
from support import assert_encloses

from refimpl.balls.exact import Number
from refimpl.balls.magnitude import Indeterminate
from refimpl.contours.annuli import Annuli
from refimpl.contours.cover import Cover
from refimpl.contours.holomorphic import Holomorphic
from refimpl.contours.recording import record
from refimpl.contours.torus import Rule

pytestmark = pytest.mark.usefixtures("high_precision")

UNIT_CIRCLE = [fmpq(1)]
POLE = acb(0, 1.5)
"""It is inside the annulus of width 1 around the unit circle, and outside that of width 1/4."""


def on_a_ball(f, ball):
    return record(f, 1).function(Number.ball)([ball])


def on_a_region(f, ball):
    return record(f, 1).function(Holomorphic.constant)([Holomorphic(ball)])


def hidden_pole(z):
    """Its last step is the constant 1, and an earlier one has a pole at π/2."""
    return z.tan() ** 0


@pytest.mark.acceptance_check("integrand-off-the-cut")
@pytest.mark.parametrize("evaluate", [on_a_ball, on_a_region])
@pytest.mark.parametrize("f", [lambda z: z.log(), lambda z: z.sqrt()], ids=["log", "sqrt"])
def test_a_ball_across_the_cut(f, evaluate):
    evaluate(f, acb(-1, arb(0.5, 0.25)))
    evaluate(f, acb(1, arb(0, 0.25)))
    with pytest.raises(Indeterminate):
        evaluate(f, acb(-1, arb(0, 0.25)))


@pytest.mark.acceptance_check("integrand-finite-on-a-ball")
def test_a_pole_in_a_ball_that_a_later_step_hides():
    with pytest.raises(Indeterminate):
        on_a_ball(hidden_pole, acb(arb(1.5, 0.25)))


@pytest.mark.acceptance_check("integrand-finite-on-a-region")
def test_a_pole_in_a_region_that_a_later_step_hides():
    with pytest.raises(Indeterminate):
        on_a_region(hidden_pole, acb(arb(1.5, 0.25)))


def bound_with_a_pole(sectors):
    """For 1/(w − POLE)."""
    (sector,) = sectors
    return (Holomorphic(acb(1)) / (Holomorphic(*sector) - Holomorphic(POLE))).bound()


@pytest.mark.acceptance_check("cover-leaves-no-patch")
def test_a_cover_that_meets_a_pole():
    assert Cover(bound_with_a_pole, None, UNIT_CIRCLE, 0, 0.25, 64).is_holomorphic
    assert not Cover(bound_with_a_pole, None, UNIT_CIRCLE, 0, 1, 64).is_holomorphic


@pytest.mark.acceptance_check("cover-leaves-no-patch")
def test_a_cover_that_runs_out_of_patches(monkeypatch):
    monkeypatch.setattr(Cover, "_allowance", lambda _: 3)
    assert not Cover(bound_with_a_pole, None, UNIT_CIRCLE, 0, 1, 64).is_holomorphic


@pytest.mark.acceptance_check("cover-holomorphic-between-the-rims")
def test_a_pole_between_two_rims_on_which_the_integrand_is_bounded():
    assert not Cover(bound_with_a_pole, bound_with_a_pole, UNIT_CIRCLE, 0, 1, 64).is_holomorphic


@pytest.mark.acceptance_check("annulus-has-a-cover")
def test_an_annulus_that_holds_a_pole_is_passed_over():
    """The pole is outside the circle, so the integral is zero."""
    rule = Annuli(bound_with_a_pole, UNIT_CIRCLE, 64, [1, 0.25]).rule(top=0, goal=-60)
    assert_encloses(rule.integrate(lambda w: 1 / (w[0] - POLE)), 0, 1e-15)


@pytest.mark.acceptance_check("aliasing-series-converges")
def test_an_annulus_whose_rims_are_exchanged():
    """For h = 1 + w^4, which is at most 17 there, four nodes have the error 1."""
    assert not Rule.on_annuli(arb(17), [arb(1)], arb(0.5), 4, goal=-30).error.is_finite()


def test_a_rule_has_as_many_nodes_as_the_order_of_its_pole():
    """On two nodes, w^-2 would be taken for a constant."""
    rule = Rule.around_poles(arb(1), [arb(1)], [3], goal=-30, spare=-1)
    assert_encloses(rule.integrate(lambda w: w[0] ** -3), 0, 1e-7)
