"""Series of θ1, means over circles and sums over heights, from proposals that break their hypotheses."""

from contextlib import nullcontext

import pytest
from flint import acb, arb, fmpq
from support import assert_encloses

import refimpl
from refimpl.balls.exact import Number, to_number
from refimpl.balls.magnitude import Indeterminate
from refimpl.elliptic import bracket, circles, coincidences, removable, series, sine_series, theta
from refimpl.elliptic.regimes import Rational
from refimpl.formulas import partition_function
from refimpl.infinite import heights
from refimpl.runtime.precision import precision, working_precision

pytestmark = pytest.mark.usefixtures("high_precision")

MODEL = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", sites=2)
TAU = acb(0, 0.75)


def by_flint(z, tau=TAU):
    value, *_ = acb.modular_theta(z, tau)
    return value


def keep_series_short(monkeypatch, module):
    """As if another thread had set ctx.cap to 3 after the module raised it."""
    monkeypatch.setattr(module, "working_precision", lambda *_, **__: nullcontext())
    return working_precision(precision(), series_length=3)


@pytest.mark.acceptance_check("theta-series-terms-halve")
def test_a_series_is_not_cut_where_its_terms_still_grow(monkeypatch):
    z = acb(0.25, 4)
    monkeypatch.setattr(series, "_proposed_pairs", lambda *_: iter([1, 30]))
    assert series.theta1_series(z, TAU).overlaps(by_flint(z))


@pytest.mark.acceptance_check("sine-series-tau-is-large")
def test_a_stored_series_at_a_small_tau(monkeypatch):
    """With one term, the bound for the tail would be 18, and the tail is 49."""
    tau = acb(0, 1e-4)
    assert abs(by_flint(acb(0.5), tau) / 2 - 1) > 48
    monkeypatch.setattr(sine_series, "_terms_needed", lambda _: 1)
    sine_series.SineSeries(TAU)
    with pytest.raises(Indeterminate):
        sine_series.SineSeries(tau)


@pytest.mark.acceptance_check("sine-series-value-in-the-strip")
def test_a_value_far_from_the_real_axis():
    z = acb(0.25, 12)
    value = sine_series.SineSeries(TAU).value(z)
    assert_encloses(value * 2 * (TAU / 4).exp_pi_i() / by_flint(z), 1, 1e-60)


@pytest.mark.acceptance_check("sine-series-slope-in-the-strip")
def test_a_slope_far_from_the_real_axis():
    z = acb(0.25, 12)
    _, slope = sine_series.SineSeries(TAU).with_derivative(z)
    assert_encloses(slope * 2 * (TAU / 4).exp_pi_i() / series.theta1_series(z, TAU, 1), 1, 1e-60)


@pytest.mark.acceptance_check("theta-anchor-is-a-zero")
def test_a_point_next_to_a_half_is_not_next_to_a_zero():
    z = Number(fmpq(1, 2) + fmpq(1, 2**1000))
    assert_encloses(by_flint(z.ball()) / theta.theta1(z, to_number("0.75j")), 1, 1e-60)


@pytest.mark.acceptance_check("theta-taylor-series-is-whole")
def test_a_derivative_of_theta_from_a_series_that_was_cut(monkeypatch):
    with keep_series_short(monkeypatch, theta):
        assert theta._shifted_derivative(acb(0.25), TAU, 0, 2).overlaps(
            series.theta1_series(acb(0.25), TAU, 2)
        )
        with pytest.raises(Indeterminate):
            theta._shifted_derivative(acb(0.25), TAU, 0, 3)


@pytest.mark.acceptance_check("bracket-series-is-whole")
def test_a_series_of_the_bracket_that_was_cut(monkeypatch):
    plain = bracket.bracket_for(MODEL.periods)
    with keep_series_short(monkeypatch, bracket):
        assert plain.jet(acb(0.25), 3).prec == 3
        with pytest.raises(Indeterminate):
            plain.jet(acb(0.25), 4)


@pytest.mark.acceptance_check("partition-laurent-series-is-whole")
def test_a_laurent_series_that_was_cut(monkeypatch):
    plain = bracket.bracket_for(MODEL.periods)
    with keep_series_short(monkeypatch, partition_function):
        assert partition_function._laurent(plain, acb(0.25), acb(0.5), 3, 0)[2] != 0
        with pytest.raises(Indeterminate):
            partition_function._laurent(plain, acb(0.25), acb(0.5), 4, 0)


def second_derivative_on(monkeypatch, circle):
    """Of [t] at t = 1/4."""
    monkeypatch.setattr(circles, "choose", lambda disc, **_: (disc, circle))
    return removable.analytic_value(MODEL.periods, lambda plain, move: plain(*move([acb(0.25)])), 1, 2)


@pytest.mark.parametrize(
    ("shrink", "nodes"),
    [
        pytest.param(40, 2, marks=pytest.mark.acceptance_check("circle-has-more-nodes-than-the-order")),
        pytest.param(-12, 3, marks=pytest.mark.acceptance_check("circle-is-inside-its-disc")),
    ],
)
def test_a_circle_that_breaks_a_hypothesis_of_its_mean(monkeypatch, shrink, nodes):
    good = second_derivative_on(monkeypatch, circles.InnerCircle(shrink=40, nodes=3, bits=320))
    assert_encloses(good, refimpl.bracket(MODEL, 0.25, 2, digits=60), 1e-20)
    with pytest.raises(Indeterminate):
        second_derivative_on(monkeypatch, circles.InnerCircle(shrink, nodes, bits=320))


@pytest.mark.acceptance_check("points-differ-by-no-period")
def test_points_that_differ_by_a_period():
    points = [acb(0.25), acb(0.5)]
    assert coincidences.coincidences(MODEL.periods, points, [acb(1), acb(3.25, 2.25)]) == [(0, 1)]


@pytest.mark.acceptance_check("marks-of-points-are-apart")
def test_marks_that_overlap_stay_suspects():
    assert coincidences.coincidences(Rational(), [acb(arb(0, 1))], [acb(0.5), acb(2)]) == [(0, 0)]


@pytest.mark.acceptance_check("mark-of-a-point-is-finite")
def test_a_point_that_may_be_anywhere_hides_no_other_pair():
    """NaN has no place in an order, so among the ends of the intervals it would spoil their sorting."""
    first = [acb(5), acb(1), acb("nan")]
    second = [acb(1), acb(5)]
    assert coincidences.coincidences(Rational(), first, second) == [(0, 1), (1, 0), (2, 0), (2, 1)]


@pytest.mark.acceptance_check("heights-centre-is-the-likeliest")
def test_a_sum_over_heights_around_an_unlikely_one(monkeypatch):
    phase = heights.Phase(0, 0)
    true = heights.probabilities_by_thetas(MODEL, phase)
    assert all(map(acb.overlaps, heights.probabilities_by_sum(MODEL, phase), true))
    monkeypatch.setattr(heights, "near_integer", lambda _: arb(heights.reach(MODEL)))
    with pytest.raises(Indeterminate):
        heights.probabilities_by_sum(MODEL, phase)
