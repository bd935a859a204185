"""Roots, eigenpairs and determinants whose refinement stops early."""

from fractions import Fraction

import pytest
from flint import acb, acb_mat, arb, arb_mat
from support import assert_encloses

import refimpl
from refimpl.balls import eigenvalues, eigenvectors, linear
from refimpl.balls.krawczyk import isolate
from refimpl.balls.magnitude import square
from refimpl.bethe.counting import Counting, consecutive
from refimpl.bethe.float_counting import FloatCounting
from refimpl.bethe.real_roots import RealRoots
from refimpl.elliptic.bracket import bracket_for
from refimpl.formulas.omega_limits import OnShellColumns
from refimpl.spins.frame import Frame

pytestmark = pytest.mark.usefixtures("high_precision")


class Square:
    """x² = a."""

    def __init__(self, a):
        self.a = acb(a)

    def residual(self, point):
        return [point[0] * point[0] - self.a]

    def jacobian(self, point):
        return [[2 * point[0]]]


@pytest.mark.error_term("krawczyk-root-error")
def test_one_newton_step_from_a_rough_centre():
    isolation = isolate(Square(2), [acb(1.414)], arb(2**-8))
    assert_encloses(isolation.enclosure, acb(2).sqrt(), 1e-5)


@pytest.mark.error_term("krawczyk-moved-centre")
def test_a_root_that_is_nearly_real():
    isolation = isolate(Square(2 + 1e-9j), [acb(1.414)], arb(2**-8))
    assert_encloses(isolation.enclosure, acb(2 + 1e-9j).sqrt(), 1e-5)


@pytest.mark.error_term("krawczyk-box-of-the-jacobian")
def test_a_box_with_a_second_zero():
    assert isolate(Square(1), [acb(1)], arb(0.125)) is not None
    assert isolate(Square(1), [acb(1)], arb(3)) is None


@pytest.mark.error_term("krawczyk-image-of-the-box")
def test_a_box_that_holds_the_newton_step_and_not_the_zero():
    """From 1.5 the step is 0.0833, and √2 is 0.0858 away."""
    assert isolate(Square(2), [acb(1.5)], arb(0.125)) is not None
    assert isolate(Square(2), [acb(1.5)], arb(0.085)) is None


def real_roots(jz, sites, numbers):
    counting = Counting(Frame.of(refimpl.SpinChain(1, 1, jz, sites)).regime, sites, numbers)
    return RealRoots(counting, FloatCounting(counting).solve())


def jacobian_of_xxx(sites, y):
    rows = [[1 / (1 + (a - b) * (a - b)) for b in y] for a in y]
    for j, row in enumerate(rows):
        row[j] += 2 * sites / (1 + 4 * y[j] * y[j]) - sum(row)
    return arb_mat(rows)


@pytest.mark.error_term("real-roots-error")
@pytest.mark.parametrize("bits", [30, 100])
def test_real_roots_of_free_fermions(bits):
    """There φ_½(y) = arctan tanh(πy/2), and φ_1 = 0."""
    numbers = tuple(map(Fraction, (-5, -1, 2, 3, 7)))
    true = [(arb.pi() * int(number) / 32).tan().atanh() * 2 / arb.pi() for number in numbers]
    assert_encloses(real_roots(0, 32, numbers).narrowed(bits), true, 2.0 ** (1 - bits))


@pytest.mark.error_term("real-roots-drift-of-the-jacobian")
def test_the_jacobian_stays_near_its_central_value_on_the_box():
    proved = real_roots(1, 32, consecutive(16)).neighbourhood
    corner = [y + proved.radius for y in proved.centre]
    change = jacobian_of_xxx(32, corner) - jacobian_of_xxx(32, proved.centre)
    assert proved.radius > 1e-5 and sum(x * x for x in change.entries()).sqrt() < proved.least_slope / 2


@pytest.mark.error_term("real-roots-linear-residual")
def test_a_linear_solution_that_stalls():
    roots, right_side = real_roots(1, 32, consecutive(16)), [arb(j % 3 + 1) for j in range(16)]
    true = jacobian_of_xxx(32, roots.narrowed(320)).solve(arb_mat(16, 1, right_side)).entries()
    proposal, gains = roots._iteration._proposal, iter([1 - 2.0**-24])
    roots._iteration._proposal = proposal._replace(
        inverse_jacobian=lambda residual: proposal.inverse_jacobian(residual) * next(gains, 0)
    )
    assert_encloses(roots.solve(right_side), true, 1e-5)


@pytest.mark.error_term("segment-to-a-shared-root")
def test_a_difference_quotient_is_taken_over_the_whole_segment():
    """The bra's own uncertainty would hide this term in the columns, so the segment itself is checked."""
    model = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", sites=2)
    (root,) = refimpl.ground_state(model).balls()
    near = root.mid() + 3 + 2.0**-30  # 3 is a period
    columns = OnShellColumns(bracket_for(model.periods), model, [root + square(arb(2.0**-29))], [near], 0.25)
    assert_encloses(columns._v * 2, [root + 3, near], 1e-7)


@pytest.mark.error_term("imaginary-parts-moved-to-zero")
def test_a_matrix_that_may_be_real():
    matrix = acb_mat([[acb(1, arb(2.0**-30, 2.0**-30))]])
    assert_encloses(linear.centred_on_reals(matrix).entries(), acb(1, 2.0**-29), 1e-8)


@pytest.mark.error_term("hadamard-bound")
def test_a_determinant_whose_pivots_may_be_tiny():
    """Elimination divides by 2^-20 here. The identity lies in these balls."""
    rows = [[acb(arb(1 + 2.0**-20, 1) if i == j else arb(0, 1)) for j in range(4)] for i in range(4)]
    assert_encloses(linear.det(rows), 1, 1e4)


@pytest.mark.error_term("hadamard-bound-after-pivots")
def test_a_determinant_whose_pivots_run_out():
    rows = [[acb(2 if i == j == 0 else arb(0, 2.0**-20)) for j in range(3)] for i in range(3)]
    assert_encloses(linear._det_by_complete_pivoting(rows), 2.0**-38, 1e-10)


@pytest.mark.error_term("gershgorin-radius")
def test_eigenvalues_from_a_rough_basis(monkeypatch):
    monkeypatch.setattr(eigenvectors, "_SPARE_BITS", 10**4)  # so the doubles are not refined
    root = arb(33).sqrt()
    rough = eigenvalues.eigenvalues([[acb(1), acb(2)], [acb(3), acb(4)]])
    assert_encloses(rough, [(5 + root) / 2, (5 - root) / 2], 1e-13)
