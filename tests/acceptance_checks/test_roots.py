"""Points and boxes that are proposed for one solution, and hold another, or two, or none."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from flint import acb, arb, fmpq
from support import assert_encloses

import refimpl
from refimpl import InvalidInput, Model, NotCertified
from refimpl.balls import krawczyk
from refimpl.balls.exact import ONE, to_number
from refimpl.balls.krawczyk import isolate, narrow
from refimpl.balls.newton import Schedule
from refimpl.bethe import certificates, certify, real_states
from refimpl.bethe.box import prove_box
from refimpl.bethe.eigenstate import Eigenstate
from refimpl.bethe.equations import Equations
from refimpl.bethe.ground import plain_counting, quantum_numbers, require_ground_states
from refimpl.bethe.proposals import solution_in_midpoints
from refimpl.bethe.real_states import by_contraction, has_quantum_numbers
from refimpl.model.state import Omega
from refimpl.runtime.precision import working_precision

pytestmark = pytest.mark.usefixtures("high_precision")

SHORT = Model("1/3", "0.75j", sites=4)
LONG = Model("1/3", "0.75j", sites=32)


class TwoZeros:
    """x² = 2"""

    def residual(self, point):
        return [point[0] * point[0] - 2]

    def jacobian(self, point):
        return [[2 * point[0]]]


def narrowed_positive_zero(bits):
    isolation = isolate(TwoZeros(), [acb(1.414)], arb(2**-8))
    return narrow(TwoZeros(), isolation, isolation.enclosure, bits)


def the_negative_zero(*_):
    with working_precision(1200):
        return [(-acb(2).sqrt()).mid()]


@pytest.mark.acceptance_check("krawczyk-box-maps-into-itself")
def test_a_box_with_no_zero():
    assert isolate(TwoZeros(), [acb(1.5)], arb(0.125)) is not None
    assert isolate(TwoZeros(), [acb(1.5)], arb(0.0625)) is None


@pytest.mark.parametrize(("centre", "radius"), [("nan", 1), (1.5, "nan"), (1.5, "inf"), (1.5, 0), (1, -3)])
def test_a_box_that_is_none(centre, radius):
    assert isolate(TwoZeros(), [acb(arb(centre))], arb(radius)) is None


def test_a_centre_that_is_not_exact():
    isolation = isolate(TwoZeros(), [acb(arb(1.414, 1e-4))], arb(2**-8))
    assert_encloses(isolation.enclosure, acb(2).sqrt(), 1e-3)


@pytest.mark.acceptance_check("krawczyk-newton-in-box")
def test_newtons_method_that_leaves_for_another_zero(monkeypatch):
    monkeypatch.setattr(krawczyk, "newton_ladder", the_negative_zero)
    assert_encloses(narrowed_positive_zero(1000), acb(2).sqrt(), 1e-50)


@pytest.mark.acceptance_check("krawczyk-step-in-box")
def test_a_step_that_leaves_for_another_zero(monkeypatch):
    monkeypatch.setattr(Schedule, "next_point", the_negative_zero)
    assert_encloses(narrowed_positive_zero(100), acb(2).sqrt(), 1e-5)


def solves(equations, roots):
    return all(abs(entry) < 1e-30 for entry in equations.residual(roots))


def one_root_for(equations):
    """A v with W = 1 when it is alone, and so also when it is repeated."""
    return solution_in_midpoints(equations, [acb(-0.5, 0.25)])


@pytest.mark.acceptance_check("box-has-n-roots")
def test_a_box_with_one_root_of_two():
    equations = refimpl.ground_state(SHORT).equations
    assert solves(equations, one_root_for(equations))
    assert prove_box(equations, one_root_for(equations), 40) is None


@pytest.mark.acceptance_check("box-is-off-diagonal")
def test_a_simple_solution_with_equal_roots():
    state = refimpl.ground_state(SHORT)
    assert prove_box(state.equations, [c.ball() for c in state.centre], 40) is not None
    assert solves(state.equations, one_root_for(state.equations) * 2)
    assert prove_box(state.equations, one_root_for(state.equations) * 2, 40) is None


@pytest.fixture
def from_guess(monkeypatch):
    """The state for a guess, when Newton's method ends at the ground state wherever it starts."""
    state = refimpl.ground_state(SHORT)
    monkeypatch.setattr(certify, "certify_candidate", lambda *_, **__: state)
    monkeypatch.setattr(certify, "refuse_other_label", lambda *_, **__: None)
    return lambda guess, within: certify.near_guess.__wrapped__(state.equations, tuple(guess), within)


@pytest.mark.acceptance_check("guess-root-is-within-reach")
def test_a_solution_out_of_reach(from_guess):
    guess = [root + to_number("0.1") for root in refimpl.ground_state(SHORT).centre]
    assert from_guess(guess, fmpq(11, 100)).moved == pytest.approx(0.1)
    with pytest.raises(NotCertified):
        from_guess(guess, fmpq(9, 100))


@pytest.mark.acceptance_check("guess-own-root-is-nearest")
def test_a_solution_in_another_order(from_guess):
    roots = refimpl.ground_state(SHORT).centre
    assert from_guess(roots, fmpq(5)).centre == roots
    with pytest.raises(NotCertified):
        from_guess(roots[::-1], fmpq(5))


def box_of(state, **changes):
    """That state's box, changed, with no proof run."""
    return replace(Eigenstate(state.exact_omega, state.kappa, state.centre, state.depth), **changes)


def counting_of_the_first(model):
    return plain_counting(model, quantum_numbers(model, 0).J)


@pytest.mark.acceptance_check("branch-box-is-on-the-line")
def test_roots_that_are_a_real_period_off_the_line():
    state = refimpl.ground_state(SHORT)
    moved = box_of(state, centre=tuple(root + to_number(3) for root in state.centre))
    assert has_quantum_numbers(state, counting_of_the_first(SHORT))
    assert not has_quantum_numbers(moved, counting_of_the_first(SHORT))


@pytest.mark.acceptance_check("branch-has-the-numbers")
def test_roots_that_are_proposed_for_other_quantum_numbers():
    state = refimpl.ground_state(SHORT)
    y = [complex(root).imag for root in state.centre]
    own = counting_of_the_first(SHORT)
    other = replace(own, numbers=(own.numbers[0], own.numbers[1] + 1))
    assert real_states._tested(state.equations, own, y) is not None
    assert real_states._tested(state.equations, other, y) is None


@pytest.mark.acceptance_check("real-roots-increase")
def test_a_solution_whose_roots_decrease():
    state = refimpl.ground_state(SHORT)
    own = counting_of_the_first(SHORT)
    backwards = replace(own, numbers=own.numbers[::-1])
    assert not has_quantum_numbers(box_of(state, centre=state.centre[::-1]), backwards)


@cache
def contracted(model):
    omega = Omega.labelled(model, model.sites // 2, quantum_numbers(model, 0).omega)
    return by_contraction(Equations(omega, ONE), counting_of_the_first(model))


def moved_by(state, shift):
    return (state.centre[0] + to_number(shift), *state.centre[1:])


@pytest.mark.acceptance_check("real-box-has-n-roots")
def test_a_box_without_the_last_root():
    state = contracted(LONG)
    assert state.is_alone_in(box_of(state))
    assert not state.is_alone_in(box_of(state, centre=state.centre[:-1]))


@pytest.mark.acceptance_check("real-box-holds-the-roots")
def test_a_stored_box_beside_the_roots():
    state = contracted(LONG)
    state.recheck()
    with pytest.raises(NotCertified):
        replace(state, centre=moved_by(state, 2.0 ** (2 - state.depth))).recheck()


@pytest.mark.acceptance_check("real-box-holds-the-roots")
def test_a_certificate_beside_the_roots():
    state = contracted(LONG)
    beside = box_of(state, centre=moved_by(state, 2.0 ** (2 - state.depth)))
    assert certificates._as_a_ground_state(box_of(state)) is not None
    assert certificates._as_a_ground_state(beside) is None


@pytest.mark.acceptance_check("real-box-in-the-polydisc")
def test_a_box_that_holds_the_roots_and_leaves_the_polydisc():
    """Its half-width is R/2, so its far corner is over 1.07·R from the centre of the polydisc."""
    state = contracted(SHORT)
    radius = float(state.real_roots.neighbourhood.radius)
    depth = int(2 / radius).bit_length() - 1
    assert state.is_alone_in(box_of(state, depth=depth))
    assert not state.is_alone_in(box_of(state, depth=depth, centre=moved_by(state, 0.45 * radius)))


@pytest.mark.acceptance_check("real-box-has-one-branch")
def test_a_box_that_is_wider_than_the_period():
    """The period is 0.003i, so the box of half-width 1/16 holds a second solution."""
    state = contracted(Model("1/3", "0.001j", sites=4))
    first, second = state.balls()
    period = acb(0, fmpq(3, 1000))
    assert solves(state.equations, [first + period, second - period])
    assert state.is_alone_in(box_of(state))
    assert not state.is_alone_in(box_of(state, depth=4))


@pytest.mark.acceptance_check("certificate-has-no-twist")
def test_the_ground_states_box_under_another_twist():
    state = contracted(LONG)
    twisted = box_of(state, kappa=to_number(2))
    assert not solves(twisted.equations, state.balls())
    assert certificates._as_a_ground_state(twisted) is None


@pytest.mark.acceptance_check("certificate-is-half-filled")
def test_a_box_in_a_sector_with_no_ground_state():
    state = contracted(LONG)
    smaller = box_of(state, exact_omega=Omega.labelled(LONG, 13, 0), centre=state.centre[:13])
    assert Fraction(0) in certificates._ground_labels(box_of(state))
    assert certificates._ground_labels(smaller) == []


def assert_has_no_ground_states(model):
    require_ground_states(SHORT)
    with pytest.raises(InvalidInput, match="`ground` needs"):
        require_ground_states(model)


@pytest.mark.acceptance_check("ground-eta-is-real")
def test_an_eta_with_a_part_along_tau():
    assert_has_no_ground_states(Model({"r1": 1, "r2": 1, "L": 3}, "0.75j", sites=4))


@pytest.mark.acceptance_check("ground-eta-is-in-range")
@pytest.mark.parametrize("eta", ["-1/3", "4/3"])
def test_an_eta_out_of_range(eta):
    assert_has_no_ground_states(Model(eta, "0.75j", sites=4))


@pytest.mark.acceptance_check("ground-periods-are-exact")
def test_a_tau_that_is_a_ball():
    assert_has_no_ground_states(Model("1/3", acb(arb(0, 1e-30), 0.75), sites=4))


@pytest.mark.acceptance_check("ground-tau-is-imaginary")
def test_a_tau_with_a_real_part():
    assert_has_no_ground_states(Model("1/3", "0.125+0.75j", sites=4))


@pytest.mark.acceptance_check("ground-chain-is-homogeneous")
def test_a_chain_that_is_not_homogeneous():
    assert_has_no_ground_states(Model("1/3", "0.75j", xi=[0, 0, 0, "0.125"]))


@pytest.mark.acceptance_check("ground-chain-is-homogeneous")
def test_the_ground_states_box_on_a_chain_that_is_not_homogeneous():
    state = contracted(LONG)
    other = Model("1/3", "0.75j", xi=[0] * 31 + ["0.125"])
    box = box_of(state, exact_omega=replace(state.exact_omega, chain=other))
    assert not solves(box.equations, state.balls())
    assert certificates._as_a_ground_state(box) is None


@pytest.mark.acceptance_check("ground-length-is-even")
def test_a_chain_of_odd_length():
    assert_has_no_ground_states(Model("1/3", "0.75j", sites=5))
