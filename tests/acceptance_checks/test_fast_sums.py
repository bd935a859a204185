"""Kernels on the line of real roots, and the fast sums over them, from proposals that are wrong."""

import pytest
from flint import acb, arb, fmpq
from support import assert_encloses

import refimpl
from refimpl.balls.magnitude import Indeterminate
from refimpl.elliptic import line, line_products, multipoles
from refimpl.elliptic.convolutions import Kronecker
from refimpl.elliptic.line import PHASE, SLOPE, line_of
from refimpl.elliptic.regimes import Hyperbolic, Rational
from refimpl.runtime.precision import precision, working_precision

PERIODS = refimpl.Model("1/3", "0.75j", sites=2).periods


@pytest.fixture(autouse=True)
def low_precision():
    with working_precision(96):
        yield


@pytest.mark.acceptance_check("phase-is-within-a-period")
def test_a_phase_with_the_wrong_number_of_turns(monkeypatch):
    """It gains π on each turn, so after two turns it is no principal argument."""
    periodic = line_of(Hyperbolic(fmpq(2)))
    y = 2.25 * periodic.period
    assert periodic.phase(1, y) > 2 * arb.pi()
    monkeypatch.setattr(line, "near_integer", lambda _: arb(0))
    with pytest.raises(Indeterminate):
        periodic.phase(1, y)


def test_a_distance_with_the_wrong_number_of_turns(monkeypatch):
    """Three periods from 0, the zeros of [1 + iy] are at the distance 1."""
    periodic = line_of(Hyperbolic(fmpq(2)))
    monkeypatch.setattr(line, "near_integer", lambda _: arb(0))
    assert 0.99 < periodic.distance(1, 3 * periodic.period) <= 1


@pytest.mark.parametrize(
    ("cap", "length"),
    [
        pytest.param(3, 2, marks=pytest.mark.acceptance_check("kernel-slope-series-is-whole")),
        pytest.param(8, 12, marks=pytest.mark.acceptance_check("kernel-series-is-whole")),
    ],
    ids=["short of the bound", "short of the coefficients"],
)
def test_a_taylor_series_that_was_cut(cap, length):
    periodic = line_of(PERIODS)
    with working_precision(precision(), series_length=20):
        assert periodic.taylor(SLOPE, arb(0.5), length).coefficients[-1] != 0
    with working_precision(precision(), series_length=cap), pytest.raises(Indeterminate):
        periodic.taylor(SLOPE, arb(0.5), length)


@pytest.mark.parametrize(
    "beta",
    [
        pytest.param(1 + 1j, marks=pytest.mark.acceptance_check("kronecker-shift-is-real")),
        pytest.param(-1, marks=pytest.mark.acceptance_check("kronecker-offset-is-positive")),
        pytest.param(2.9375, marks=pytest.mark.acceptance_check("kronecker-offset-is-at-most-a-half")),
    ],
)
def test_a_shift_for_which_the_modes_or_their_bound_are_wrong(beta):
    periodic = line_of(PERIODS)
    good = Kronecker(acb(1), shift=1)
    ((at_zero,),) = good.table(periodic.bracket, [acb(0)])
    by_modes = sum(good.mode(periodic, m) for m in range(-8, 9))
    assert abs(at_zero - by_modes) < good.tail(periodic, 8) < 1e-8
    with pytest.raises(Indeterminate):
        Kronecker(acb(beta), shift=1).tail(periodic, 8)


@pytest.mark.acceptance_check("smooth-factor-converges")
def test_a_splitting_whose_series_diverges():
    def splitting(R):
        return line_products._Splitting(acb(0, 1), origin=arb(0), a=arb(0), Q=arb(0.125), R=arb(R))

    line_products._SmoothFactor(splitting(0.5))
    with pytest.raises(Indeterminate):
        line_products._SmoothFactor(splitting(2))


POINTS = [arb(j) / 2 for j in range(-24, 24)]


def phases_by_multipoles(points):
    return multipoles.sums_by_multipoles(line_of(Rational()), PHASE, points, None, len(points))


def phases_one_by_one(points):
    with working_precision(256):
        return [sum((y - other).atan() for other in points) for y in points]


@pytest.mark.acceptance_check("multipole-boxes-are-far")
def test_boxes_that_are_too_near_for_a_taylor_series():
    assert_encloses(phases_by_multipoles(POINTS), phases_one_by_one(POINTS), 1e-15)


@pytest.mark.acceptance_check("multipole-points-fit-their-box")
def test_points_out_of_order_are_not_taken_to_be_in_their_boxes():
    points = [arb(j) / 64 + centre for centre in (-15, 15) for j in range(12)]
    assert_encloses(phases_by_multipoles(points), phases_one_by_one(points), 1e-15)
    points[0] = arb(14)
    with pytest.raises(Indeterminate):
        phases_by_multipoles(points)


@pytest.mark.acceptance_check("multipole-series-is-whole")
def test_a_field_that_was_cut(monkeypatch):
    """As if another thread had lowered ctx.cap while the sources were summed."""
    exponential = multipoles._Summation._exponential

    def cut_exponential(summation, rate):
        with working_precision(precision(), series_length=3):
            return exponential(summation, rate)

    monkeypatch.setattr(multipoles._Summation, "_exponential", cut_exponential)
    with pytest.raises(Indeterminate):
        phases_by_multipoles([arb(j) / 1024 for j in range(12)])
