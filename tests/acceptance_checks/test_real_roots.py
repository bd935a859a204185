"""Wrong points for the counting equations of rings and open chains."""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import acb, arb, fmpq
from support import assert_encloses

import refimpl
from refimpl import Model, SpinChain
from refimpl.balls.magnitude import Indeterminate
from refimpl.bethe import open_products
from refimpl.bethe.contraction import Neighbourhood, Smoothness
from refimpl.bethe.counting import Counting, CountingOnBalls, consecutive
from refimpl.bethe.float_counting import FloatCounting, Proposal
from refimpl.bethe.outer_iteration import RootsWithAnOuterOne
from refimpl.bethe.outer_root import OuterEquations, Point, enclose
from refimpl.bethe.real_roots import RealRoots
from refimpl.bethe.real_states import distinct_real_roots
from refimpl.elliptic.line import line_of
from refimpl.elliptic.mirror import MIRROR, NO_SYMMETRY
from refimpl.elliptic.regimes import Hyperbolic
from refimpl.runtime.precision import working_precision
from refimpl.spins.frame import Frame

pytestmark = pytest.mark.usefixtures("high_precision")

GAPPED = Hyperbolic(fmpq(2))
RATE = np.arccosh(2)
PERIOD = np.pi / RATE


def ring(jz, sites, numbers):
    return Counting(Frame.of(SpinChain(1, 1, jz, sites)).regime, sites, tuple(map(Fraction, numbers)))


def solved_from(counting, start):
    """Newton's method in short steps, with no regard for the order of the roots or for the period."""
    floats = FloatCounting(counting)
    y = np.array(start, dtype=float)
    for _ in range(30):
        here = floats.linearise(y)
        y = y - np.clip(here.inverse_jacobian(here.residual), -0.1, 0.1)
    assert np.abs(here.residual).max() < 1e-12
    return Proposal(y, here.inverse_jacobian, fmpq(1))


def around(counting, centre):
    smoothness = Smoothness.of(counting, line_of(counting.regime))
    return Neighbourhood.around(list(map(arb, centre)), CountingOnBalls(counting), smoothness)


@pytest.mark.acceptance_check("counting-mirror-images")
def test_points_that_are_not_mirror_images():
    """Half of the sums would give the second point the residual of the first, with the other sign."""
    counting = ring(1, 8, consecutive(2))
    y = [arb(-0.125), arb(0.25)]
    first, second = CountingOnBalls(counting, NO_SYMMETRY).residual(y)
    assert not first.overlaps(-second)
    with pytest.raises(Indeterminate):
        CountingOnBalls(counting).residual(y)


@pytest.mark.acceptance_check("counting-mirror-images")
def test_an_iteration_that_does_not_keep_the_symmetry(monkeypatch):
    counting = ring(1, 8, consecutive(4))
    proposal = FloatCounting(counting).solve()
    assert distinct_real_roots(counting, proposal) is not None
    monkeypatch.setattr(type(MIRROR), "imposed", lambda _, y: [*y[:-1], (y[-1] + 2.0**-70).mid()])
    with pytest.raises(Indeterminate):
        around(counting, MIRROR.imposed(list(map(arb, proposal.y))))
    assert distinct_real_roots(counting, proposal) is None


@pytest.mark.acceptance_check("counting-one-point-a-number")
def test_a_solution_for_fewer_roots():
    proposal = FloatCounting(ring(1, 16, (0, 1))).solve()
    assert distinct_real_roots(ring(1, 16, (0, 1)), proposal) is not None
    assert distinct_real_roots(ring(1, 16, (0, 1, 2)), proposal) is None


@pytest.mark.parametrize("numbers", [(-1, 1), (0, 1)])
def test_a_point_that_is_not_finite(numbers):
    counting = ring(1, 16, numbers)
    proposal = FloatCounting(counting).solve()
    assert distinct_real_roots(counting, proposal._replace(y=np.array([np.nan, 1]))) is None


@pytest.mark.parametrize("jz", [1, 100], ids=["multipoles", "modes"])
@pytest.mark.parametrize("first", [0, 11, 20, 38])
def test_sums_over_points_that_are_out_of_order(jz, first):
    equations = CountingOnBalls(ring(jz, 128, range(40)))
    y = [arb(j - 19.5) / 64 for j in range(40)]
    order = [*range(first), first + 1, first, *range(first + 2, 40)]
    true = equations.phases(y)
    with suppress(Indeterminate):
        assert_encloses(equations.phases([y[j] for j in order]), [true[j] for j in order], 1e-10)


@pytest.mark.acceptance_check("contraction-jacobian-is-positive")
def test_a_centre_at_which_the_jacobian_is_indefinite():
    counting = ring(1, 8, (1, 2))
    jacobian = np.array(CountingOnBalls(counting).jacobian([arb(5), arb(5.25)]), dtype=float)
    assert np.linalg.det(jacobian) < 0
    assert around(counting, [0.25, 0.5]).least_slope > 0
    with pytest.raises(Indeterminate):
        around(counting, [5, 5.25])


@pytest.mark.acceptance_check("contraction-within-the-strip")
def test_a_steep_equation_does_not_take_its_polydisc_to_a_pole():
    """φ_½ is singular at y = i/2."""
    counting = Counting(Model("1/3", "0.001j").periods, 4, consecutive(1))
    assert around(counting, [0]).radius == 0.125


@pytest.mark.acceptance_check("contraction-halves-distances")
def test_the_slope_keeps_half_its_size_on_the_polydisc():
    """F'(y) = 16/(1 + 4y²) for one root. At y = iR it has grown by 64R²/(1 − 4R²), and λ = 896."""
    near = around(ring(1, 8, (0,)), [0])
    assert 0 < 896 * near.radius <= near.least_slope / 2


@pytest.mark.acceptance_check("contraction-point-in-the-polydisc")
def test_a_far_point_with_a_modest_residual():
    """The zero is at 0, and the residual is below 4π everywhere."""
    counting = ring(1, 8, (0,))
    equations = CountingOnBalls(counting, NO_SYMMETRY)
    near = around(counting, [0])
    close = [arb(2.0**-20)]
    far = [arb(1000)]
    assert close[0] < near.distance_to_zero(close, equations.residual(close)) < 1e-5
    assert near.distance_to_zero(far, equations.residual(far)) >= 1000


@pytest.mark.acceptance_check("real-roots-exist")
def test_an_iteration_that_stands_still_where_there_is_no_zero():
    """8·arctan 2y never reaches 5π."""
    with pytest.raises(Indeterminate):
        RealRoots(ring(1, 8, (5,)), Proposal(np.array([0.25]), np.zeros_like, fmpq(1)))


@pytest.mark.acceptance_check("real-roots-increase")
def test_a_solution_with_equal_roots():
    counting = ring(1, 16, (1, 1))
    assert distinct_real_roots(counting, solved_from(counting, [0.1, 0.1])) is None


@pytest.mark.acceptance_check("real-roots-within-a-period")
def test_roots_that_differ_by_the_period():
    counting = Counting(GAPPED, 16, (Fraction(2), Fraction(16)))
    proposal = solved_from(counting, [0.1, 0.1 + PERIOD])
    assert np.ptp(proposal.y) == pytest.approx(PERIOD)
    assert distinct_real_roots(counting, proposal) is None


@pytest.mark.acceptance_check("real-roots-inside-the-pinned-one")
def test_roots_on_top_of_the_pinned_one():
    """At y = ±P/2 the phases add up to ±(8 − 1/2 − 1)π."""
    inside = Counting(GAPPED, 16, consecutive(2), pinned=True)
    assert distinct_real_roots(inside, solved_from(inside, [0, 0])) is not None
    counting = replace(inside, numbers=(Fraction(-13, 2), Fraction(13, 2)))
    proposal = solved_from(counting, [-1, 1])
    assert proposal.y[1] == pytest.approx(PERIOD / 2)
    assert distinct_real_roots(counting, proposal) is None


@cache
def outer_roots(sites):
    """The iteration, and its tight enclosure."""
    roots = RootsWithAnOuterOne(GAPPED, sites)
    with working_precision(200):
        return roots, roots._enclosure()


def three_points(roots, shift, half_width):
    """On the curve, around the c that is so far from the solution."""
    return [roots._along_the_curve(roots._point, arb(shift) + side * half_width) for side in (-1, 0, 1)]


@pytest.mark.parametrize("sites", [8, 200])
@pytest.mark.parametrize("places", [[-1], [-2, -1]])
def test_outer_points_that_are_not_mirror_images(sites, places):
    roots, true = outer_roots(sites)
    with working_precision(200):
        points = three_points(roots, 0, 2.0**-80)
        for point in points:
            for place in places:
                point.y[place] = (point.y[place] + 1e-15).mid()
        assert_encloses(enclose(roots._equations, *points).y, true.y, 1e-18)


def test_outer_points_in_the_wrong_order():
    roots, true = outer_roots(8)
    lower, middle, upper = three_points(roots, 0, 2.0**-40)
    near_lower = roots._along_the_curve(lower, arb(2.0**-50))
    assert_encloses(enclose(roots._equations, upper, near_lower, lower).c, true.c, 1e-10)
    with pytest.raises(Indeterminate):
        enclose(roots._equations, lower, Point(middle.c, middle.y[1:-1]), upper)


@pytest.mark.acceptance_check("outer-root-sign-changes")
def test_an_interval_beside_the_outer_root():
    roots, true = outer_roots(8)
    assert enclose(roots._equations, *three_points(roots, 2.0**-31, 2.0**-30)).c.contains(true.c)
    with pytest.raises(Indeterminate):
        enclose(roots._equations, *three_points(roots, 2.0**-28, 2.0**-30))


@pytest.mark.acceptance_check("outer-root-curve-exists")
def test_a_middle_that_is_too_far_from_the_curve():
    """It is half the polydisc's radius away, so its residual proves no zero."""
    roots, _ = outer_roots(8)
    lower, middle, upper = three_points(roots, 0, 2.0**-30)
    radius = around(roots._equations.counting(middle.c), middle.y).radius
    with pytest.raises(Indeterminate):
        enclose(roots._equations, lower, Point(middle.c, [y + radius / 2 for y in middle.y]), upper)


@dataclass(frozen=True)
class WithAZeroAt(OuterEquations):
    """The other roots have these positive numbers, and G is replaced by c less a given zero."""

    zero: float
    numbers: tuple[int, ...]

    def counting(self, c):
        both_signs = [*(-number for number in reversed(self.numbers)), *self.numbers]
        return replace(super().counting(c), numbers=tuple(map(Fraction, both_signs)))

    def outer(self, point):
        return point.c - self.zero


def solution_at(zero, numbers=(1, 2, 3)):
    equations = WithAZeroAt(GAPPED, 8, zero, numbers)
    counting = equations.counting(arb(zero))
    y = list(map(arb, solved_from(counting, np.array(counting.numbers, dtype=float) * PERIOD / 8).y))
    return enclose(equations, *(Point(arb(zero) + side * 2.0**-40, y) for side in (-1, 0, 1)))


@pytest.mark.acceptance_check("outer-root-within-the-strip")
def test_an_outer_root_too_far_from_the_axis():
    assert solution_at(np.cosh(1.49 * RATE)).c.is_finite()
    with pytest.raises(Indeterminate):
        solution_at(np.cosh(1.51 * RATE))


@pytest.mark.acceptance_check("outer-root-differs-from-its-image")
def test_an_outer_root_at_half_the_period():
    assert solution_at(1.125).c.contains(1.125)
    with pytest.raises(Indeterminate):
        solution_at(1)


@pytest.mark.acceptance_check("outer-root-others-increase")
def test_other_roots_that_are_equal():
    with pytest.raises(Indeterminate):
        solution_at(1.125, numbers=(1, 1, 3))


@pytest.mark.acceptance_check("outer-root-others-within-a-period")
def test_another_root_past_half_the_period():
    with pytest.raises(Indeterminate):
        solution_at(1.125, numbers=(1, 2, 5))


@pytest.mark.acceptance_check("outer-root-is-outermost")
def test_an_outer_root_among_the_others():
    with pytest.raises(Indeterminate):
        solution_at(-0.5)


@pytest.mark.parametrize("zero", [-1, -1.125])
def test_a_c_that_names_no_outer_root(zero):
    with pytest.raises(Indeterminate):
        solution_at(zero)


@pytest.mark.acceptance_check("open-products-other-sign-is-excluded")
def test_a_left_side_whose_midpoint_has_the_wrong_sign():
    """The true left side is −10^-30, the opposite of the right side."""
    right = acb(1e-30)
    assert open_products._sign_between(acb(arb(1e-29, 1e-28)), right).contains(-1)
    assert open_products._sign_between(acb(arb(-1e-30, 1e-40)), right) == -1


def test_a_tightly_bound_root_by_products():
    """Both sides of its equation are near 10^-35, far below the error of the midpoint of its ball."""
    chain = SpinChain(1, 1, 1000, 24, boundary="open")
    true = refimpl.spin_energy(chain, digits=60)
    assert_encloses(refimpl.spin_energy(chain, digits=5, method="dense"), true, 1e-15)
