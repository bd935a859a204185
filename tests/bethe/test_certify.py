import json
import pickle
from dataclasses import replace

import mpmath
import numpy as np
import pytest
from flint import acb, arb, fmpq
from support import KAPPA, assert_agree, assert_methods_agree, points, random_eigenstate, random_model

import refimpl
from refimpl.balls.exact import to_number
from refimpl.bethe.certify import _is_proved_near
from refimpl.runtime.precision import working_precision

MODEL = random_model("2/5", 6)


@pytest.fixture(scope="module")
def state():
    return random_eigenstate(MODEL, 3, 1, KAPPA)


def floats(state):
    return np.array([complex(root) for root in refimpl.bethe_roots(state.model, state)])


def test_a_rough_guess_keeps_its_order(state):
    again = refimpl.eigenstate(MODEL, mpmath.matrix(floats(state).round(2)[::-1].tolist()), 1, KAPPA)
    assert_agree(
        refimpl.bethe_roots(MODEL, again, digits=50)[::-1], refimpl.bethe_roots(MODEL, state, digits=50)
    )


def test_a_guess_keeps_its_representatives(state):
    shifted = refimpl.eigenstate(MODEL, floats(state) + np.array([2.5, 0, -50]), 1, KAPPA)
    assert np.allclose(floats(shifted) - floats(state), [2.5, 0, -50])


def test_both_forms_of_the_equations_agree_at_high_precision(state):
    assert_methods_agree(refimpl.bethe_roots, ("krawczyk", "interval_newton"), MODEL, state, digits=2000)


def test_accurate_roots_with_the_wrong_label_are_refused(state):
    with pytest.raises(refimpl.NotCertified, match="omega = 1, not 2"):
        refimpl.eigenstate(MODEL, floats(state), 2, KAPPA)


@pytest.mark.slow
def test_random_guesses_never_give_a_distant_state():
    refused = 0
    for seed in range(25):
        guess = np.array(points(seed, 3, 1.5))
        try:
            assert np.abs(floats(refimpl.eigenstate(MODEL, guess, 0)) - guess).max() <= 0.2
        except refimpl.NotCertified:
            refused += 1
    assert refused > 20


def test_a_diagonal_solution_is_refused():
    # With v1 = v2 the equations of N = 4 reduce to κ·ω^-2·d(v) = −1, and this κ makes v a solution.
    model, v = refimpl.Model("1/4", "1j", sites=4), 0.25 + 0.5j
    with working_precision(300):
        ratio = refimpl.bracket(model, v + 1, digits=80).acb() / refimpl.bracket(model, v, digits=80).acb()
        kappa = (ratio**4).mid()
    with pytest.raises(refimpl.NotCertified):
        refimpl.eigenstate(model, [v + 1e-3, v - 1e-3], 0, kappa)


@pytest.mark.parametrize("guess", [[0, 0.3], [-1, 0.3], [0.3, 1.3], ["1e400", 0.3]], ids=str)
def test_inadmissible_guesses_are_refused(guess):
    with pytest.raises(refimpl.NotCertified):
        refimpl.eigenstate(refimpl.Model("1/5", "1j", sites=4), guess, 0)


def test_a_certificate_is_saved_rechecked_and_refined(state):
    for copy in (
        refimpl.load_certificate(json.loads(json.dumps(state.certificate()))),
        pickle.loads(pickle.dumps(state)),
    ):
        assert copy == state
        copy.recheck()
        assert_agree(
            refimpl.bethe_roots(MODEL, copy, digits=300), refimpl.bethe_roots(MODEL, state, digits=300), 300
        )


def test_a_false_certificate_is_refused(state):
    good = state.certificate()
    moved = [str(to_number(good["centre"][0]) + to_number(2.0**-30)), *good["centre"][1:]]
    for change in (
        {"omega": 2},
        {"kappa": "1"},
        {"log2_radius": 1},
        {"log2_radius": -200},
        {"centre": moved},
    ):
        with pytest.raises(refimpl.NotCertified):
            refimpl.load_certificate(good | change)


def test_a_false_box_around_true_roots_is_not_taken_for_their_state():
    model = refimpl.Model("1/3", "0.75j", "0.25+0.25j", sites=4)
    true = refimpl.ground_state(model, 0)
    false = replace(true, depth=-3)  # it holds many solutions
    for bra, ket in ((true, false), (false, true)):
        with pytest.raises(refimpl.NotCertified, match="does not hold"):
            refimpl.scalar_product(model, bra, ket)
        with pytest.raises(refimpl.NotCertified, match="does not hold"):
            refimpl.form_factor(model, bra, ket, "sigma_z", 1)


def test_a_model_of_balls_is_enclosed_over_the_whole_ball(state):
    wide = refimpl.eigenstate(MODEL, floats(state), 1, acb(arb(0.625, 2**-30), 0.25))
    value = refimpl.norm(MODEL, wide)
    assert value.limited_by_input and value.digits >= 3
    for edge in (-(2**-30), 2**-30):
        assert value.contains(
            refimpl.norm(MODEL, refimpl.eigenstate(MODEL, floats(state), 1, 0.625 + edge + 0.25j))
        )


def test_nearness_to_the_guess_is_decided_exactly():
    model = refimpl.Model("1/3", "0.75j", sites=2)  # its ground state 0 has the one root −1/2
    assert refimpl.eigenstate(model, ["-0.4"], 1, within="0.100000000000000000001").n == 1
    with pytest.raises(refimpl.NotCertified):
        refimpl.eigenstate(model, ["-0.4"], 1, within="0.099999999999999999999")


def test_an_entry_that_is_nearer_to_another_root_by_less_than_doubles_see_is_refused():
    model = refimpl.Model("1/3", "0.75j", sites=4)  # the roots are −1/2 ∓ 0.283i
    ground = refimpl.ground_state(model, 0)
    guess = [to_number("-0.5-0.283j"), to_number("-0.5")]
    for offset, near in (("1e-20j", True), ("-1e-20j", False)):
        assert _is_proved_near(ground, [guess[0], guess[1] + to_number(offset)], fmpq(1)) == near


def test_equal_balls_are_one_number():
    model, kappa = refimpl.Model("1/3", "0.75j", "0.25+0.25j", sites=4), arb(1, 2**-40)
    states = [refimpl.ground_state(model, index).to_json() for index in (0, 1)]

    def element(first, second, method):
        bra, ket = states[0] | {"kappa": first}, states[1] | {"kappa": second}
        return refimpl.form_factor(model, bra, ket, "sigma_z", 1, method=method)

    shared, independent = element(kappa, kappa, "determinant"), element(kappa, kappa, "lattice")
    assert shared.digits >= 6 and independent.digits >= 6
    low, high = 1 - 2.0**-40, 1 + 2.0**-40
    assert all(shared.contains(element(edge, edge, "lattice")) for edge in (low, high))
    assert independent.contains(element(low, high, "lattice"))
