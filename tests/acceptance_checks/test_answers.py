"""Questions that a ball cannot answer: about its value, its stored text, its state, and a user's number."""

from dataclasses import replace

import pytest
from flint import acb, arb

import refimpl
from refimpl import InvalidInput, Model, NotCertified, compare
from refimpl.balls.exact import to_number
from refimpl.balls.result import freeze
from refimpl.bethe import spectrum
from refimpl.bethe.eigenstate import Eigenstate, is_same_state
from refimpl.evaluation import canonical
from refimpl.evaluation.request import read_request
from refimpl.golden import record
from refimpl.testing import equivalence

pytestmark = pytest.mark.usefixtures("high_precision")

MODEL = Model("1/3", "0.75j", "0.25+0.25j", sites=4)


def ball(midpoint, radius=0, imag=0, **marks):
    return freeze(acb(arb(midpoint, radius), imag), 30, **marks)


# Arithmetic on results.


@pytest.mark.acceptance_check("power-of-zero-is-positive")
def test_zero_to_a_power_that_may_be_negative():
    with pytest.raises(NotCertified):
        ball(0) ** ball(0.125, 0.25)


@pytest.mark.acceptance_check("value-may-be-real")
def test_the_float_of_a_complex_value():
    with pytest.raises(TypeError):
        float(ball(1, imag=1e-20))


@pytest.mark.acceptance_check("order-holds")
def test_an_order_that_is_false():
    assert not ball(2) < ball(1)


@pytest.mark.acceptance_check("order-fails")
def test_an_order_of_balls_that_overlap():
    with pytest.raises(NotCertified):
        _ = ball(1.25, 0.5) < ball(1)


@pytest.mark.acceptance_check("rounding-is-proved")
def test_rounding_at_a_place_that_the_radius_reaches():
    with pytest.raises(NotCertified):
        round(ball(1, 0.25), 2)


# Stored values.


@pytest.mark.acceptance_check("stored-zero-holds-the-ball")
def test_a_zero_that_is_wider_than_its_text():
    assert canonical.decimal(ball(0, 1e-50, zero=True), 10, 0) is None


@pytest.mark.acceptance_check("stored-text-is-canonical")
def test_a_value_across_a_tie():
    assert canonical.decimal(ball(0.5, 0.0625), 3, 0) is None


@pytest.mark.acceptance_check("stored-part-is-negligible")
def test_a_part_that_is_not_negligible():
    assert canonical.binary64(ball(1, imag=2.0**-70))["im"] == (2.0**-70).hex()


@pytest.mark.acceptance_check("stored-part-is-not-negligible")
def test_a_part_that_may_be_negligible():
    assert canonical.binary64(ball(1, imag=arb(2.0**-80, 2.0**-150))) is None


@pytest.mark.acceptance_check("stored-double-is-one")
def test_a_ball_that_holds_two_doubles():
    assert canonical.binary64(ball(1, 1e-15)) is None


@pytest.mark.acceptance_check("golden-routes-agree")
@pytest.mark.parametrize("first_value", [ball(0.9135791381561168), ()], ids=["another value", "no entries"])
def test_routes_that_disagree(first_value):
    request = read_request({"quantity": "theta1", "z": "1/2", "tau": "1j"})
    with pytest.raises(NotCertified, match="disagree"):
        record._confirm(request, first_value, ("modular", "series"))


INCOMPLETE = {"model": Model("1/2", "0.75j", "0.25+0.25j", sites=4), "u": "0.25"}
"""Four of its twelve states are missing."""


@pytest.mark.acceptance_check("golden-spectrum-is-complete")
def test_an_incomplete_spectrum_as_a_golden_case():
    with pytest.raises(NotCertified, match="missing"):
        record._eigenstates(read_request({"quantity": "spectrum", **INCOMPLETE}), ())


@pytest.mark.acceptance_check("spectrum-is-complete")
def test_an_incomplete_spectrum_as_all_eigenvalues():
    with pytest.raises(NotCertified, match="not certified"):
        refimpl.transfer_eigenvalues(**INCOMPLETE, method="bethe")


# States.


def box_of(state, kind=Eigenstate, **changes):
    return replace(kind(state.exact_omega, state.kappa, state.centre, state.depth), **changes)


@pytest.mark.acceptance_check("spectrum-state-differs")
def test_a_state_that_is_found_again_with_its_roots_exchanged():
    state = refimpl.ground_state(MODEL)
    found = spectrum._DifferentStates()
    for candidate in (state, box_of(state, centre=state.centre[::-1]), refimpl.ground_state(MODEL, 1)):
        found.add_if_new(candidate)
    assert len(found.states) == 2


@pytest.mark.acceptance_check("stored-centre-is-exact")
def test_a_centre_that_is_no_binary_fraction():
    state = refimpl.ground_state(MODEL)
    with pytest.raises(InvalidInput, match="binary fractions"):
        box_of(state, centre=tuple(c + to_number("1e-25") for c in state.centre)).balls()


@pytest.mark.acceptance_check("same-state-has-one-system")
def test_a_state_of_a_twist_that_is_nearly_the_same():
    state = refimpl.ground_state(MODEL)
    assert not is_same_state(state, box_of(state, kappa=to_number(1) + to_number("1e-40")))


@pytest.mark.acceptance_check("same-state-is-in-the-box")
def test_a_state_with_its_roots_in_another_order():
    state = refimpl.ground_state(MODEL)
    assert is_same_state(state, box_of(state, depth=state.depth - 1))
    assert not is_same_state(state, box_of(state, centre=state.centre[::-1]))


class NotAlone(Eigenstate):
    is_alone_in_its_box = False


@pytest.mark.acceptance_check("same-state-is-alone-in-the-box")
def test_boxes_that_may_hold_several_solutions():
    state = refimpl.ground_state(MODEL)
    assert not is_same_state(box_of(state, NotAlone), box_of(state, NotAlone, depth=state.depth - 1))


# Verdicts.


@pytest.mark.acceptance_check("verdict-passes")
def test_a_value_that_may_be_past_the_tolerance_does_not_pass():
    assert not compare(1.09, ball(1, 0.02), atol="0.1")


@pytest.mark.acceptance_check("verdict-fails")
def test_a_value_that_may_be_within_the_tolerance_does_not_fail():
    assert compare(1.11, ball(1, 0.02), atol="0.1").verdict == "undecided"


@pytest.mark.acceptance_check("verdict-has-the-least-digits")
def test_a_small_entry_that_is_wrong_within_the_tolerance_of_a_large_one():
    assert compare([1, 2e-20], [ball(1), ball(1e-20)]).verdict == "undecided"


def root_moved_by(shift, tau, atol):
    """The verdict on the root −1/2 of two sites. The periods are 3 and 3τ."""
    request = {"quantity": "bethe_roots", "model": Model("1/3", tau, sites=2), "state": {"ground": 0}}
    (root,) = refimpl.evaluate(request)
    return compare([complex(root) + shift], request, atol=atol, equivalent=True).verdict


@pytest.mark.acceptance_check("no-real-period-fits")
def test_a_tolerance_that_reaches_the_next_real_period():
    assert root_moved_by(1.4 + 3j, "4j", atol=2) == "undecided"


@pytest.mark.acceptance_check("no-period-tau-fits")
def test_a_tolerance_that_reaches_the_next_period_along_tau():
    assert root_moved_by(1.4 + 0.35j, "0.25j", atol="0.5") == "undecided"


def with_the_proposal(partners, actual, monkeypatch):
    monkeypatch.setattr(equivalence, "nearest_partners", lambda *_: partners)
    return compare(actual, [ball(1), ball(1), ball(2)], rtol=1e-12, equivalent=True).verdict


@pytest.mark.acceptance_check("proposed-pair-fits")
def test_a_proposed_pairing_that_is_wrong(monkeypatch):
    assert with_the_proposal([0, 1, 2], [2, 1, 1], monkeypatch) == "pass"


@pytest.mark.acceptance_check("proposed-partner-is-free")
def test_a_proposal_that_uses_an_entry_twice(monkeypatch):
    assert with_the_proposal([2, 2, 0], [2, 7, 1], monkeypatch) == "fail"


@pytest.mark.acceptance_check("failing-proposal-is-a-pairing")
def test_a_proposal_that_leaves_out_the_wrong_entry(monkeypatch):
    assert with_the_proposal([1, 1, 2], [7, 1, 2], monkeypatch) == "fail"
