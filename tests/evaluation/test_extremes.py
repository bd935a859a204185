"""Extreme inputs end in a value or a named error. benchmarks/extremes.py runs thousands."""

import json

import pytest
from extreme_requests import is_named, request
from flint import acb, arb
from support import assert_agree, assert_methods_agree

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.loop import to_digits
from refimpl.catalogue import CATALOGUE
from refimpl.elliptic import theta
from refimpl.evaluation.answers import answer
from refimpl.evaluation.pricing import Price
from refimpl.evaluation.request import read_request
from refimpl.runtime import memory
from refimpl.runtime.precision import working_precision

M = {"eta": "1/3", "tau": "0.75j", "s0": "0.25+0.25j", "sites": 4}
GROUND = {"ground": 0}


@pytest.mark.slow
def test_a_slice_of_the_sweep():
    replies = [answer(request(seed) | {"timeout": 0.25}) for seed in range(3 * len(CATALOGUE))]
    assert [reply for reply in replies if not is_named(reply)] == []
    assert sum("value" in reply for reply in replies) > 20


@pytest.mark.parametrize("s0", ["0.3+1e7j", "0.3+1e17j"])
def test_a_diagonal_form_factor_far_from_the_real_axis(s0):
    model = M | {"s0": s0}
    assert_methods_agree(refimpl.form_factor, ("determinant", "lattice"), model, GROUND, GROUND, "E++", 1)
    assert refimpl.form_factor(model, GROUND, GROUND, "sigma_z", 1, method="determinant").zero


def test_contours_far_from_the_real_axis():
    model = M | {"s0": "0.3+1e20j"}
    assert_methods_agree(
        refimpl.generating_function, ("contour_poles", "lattice"), model, GROUND, 2, "0.5", digits=20
    )
    torus = {"quantity": "root_torus", **CATALOGUE["root_torus"].example, "model": model}
    assert_agree(*(refimpl.evaluate(torus | {"method": name}) for name in ("quadrature", "lattice")), 30)


def test_a_height_next_to_a_pole():
    model = M | {"s0": "1e-400j", "sites": 2}
    assert_methods_agree(
        refimpl.generating_function, ("residues", "lattice"), model, GROUND, 1, "0.5", digits=20
    )


def test_cancellation_past_any_ceiling_is_given_up_and_a_tau_beyond_doubles_has_a_value():
    rounds = []
    with pytest.raises(refimpl.NotCertified, match="another method"):
        to_digits(lambda: rounds.append(1) or acb(2**40).exp() - acb(2**40).exp() + 1, 30)
    assert len(rounds) <= 4
    arguments = {"eta": "1/3", "tau": "1e-400j", "sites": 2}, ["-0.5", "0.25j"], "0.5j"
    assert_agree(
        refimpl.partition_function(*arguments), refimpl.partition_function(*arguments, digits=60), 30
    )


@pytest.mark.parametrize(
    ("z", "anchor", "order"), [("1e-100000", 0, 0), ("1e-5000j", 0, 2), ("1e-900", "1/2", 1)]
)
def test_theta_next_to_a_zero_is_the_step_times_the_slope(z, anchor, order, high_precision):
    step, slope = to_number(z), refimpl.theta1(anchor, "0.75j", order + 1, digits=60)
    value = refimpl.theta1(step + to_number(anchor), "0.75j", order, digits=50)
    assert_agree(value, slope.acb() * step.ball() * acb(arb(1, 1e-58)))


def test_integers_that_python_declines_to_print(high_precision):
    far, near = (refimpl.bethe_vector(M, GROUND, height) for height in ("1e5000", 4))  # equal mod 2L
    assert_agree(far, near, 30)
    model = {"eta": "1e-5000", "tau": "1j", "sites": 2}
    reply = json.loads(
        json.dumps(
            answer({"quantity": "bethe_roots", "model": model, "state": {"roots": ["-0.5"], "omega": -1}})
        )
    )
    assert refimpl.load_certificate(reply["certificate"]).model == refimpl.Model(**model)
    assert (
        "1e5000"
        in answer({"quantity": "norm", "model": model | {"sites": 3}, "state": {"roots": [1], "omega": 0}})[
            "error"
        ]["message"]
    )


@pytest.mark.parametrize(
    "fields",
    [
        {
            "quantity": "two_point",
            "model": M | {"tau": "1e-4j", "sites": 20},
            "state": GROUND,
            "sites": [1, 2],
        },
        {"quantity": "transfer_matrix", "model": M | {"eta": "1/512", "sites": 2}, "u": "0.25"},
        {"quantity": "norm", "model": M, "state": GROUND, "digits": 20000},
        {
            "quantity": "form_factor",
            "model": M | {"sites": 128},
            "bra": GROUND,
            "ket": {"ground": 3},
            "operator": "E++",
            "site": 1,
            "method": "circle",
        },
    ],
    ids=lambda fields: fields["quantity"],
)
def test_slow_corners_are_foreseen(fields):
    with pytest.raises(refimpl.LimitExceeded, match="would take about"):
        read_request(fields | {"max_seconds": 1}).choose_method()


@pytest.mark.parametrize(
    ("estimate", "limit", "words"),
    [
        (1.4, 1, "about a second, just past the limit of 1 second;"),
        (1810, 1800, "about 30 minutes, just past the limit of 1800 seconds;"),
        (2.7, 2, "about 3 seconds, past the limit of 2 seconds;"),
        (1e9, 1800, "about 32 years, past the limit"),
    ],
)
def test_a_refusal_says_when_its_rounded_estimate_equals_the_limit(monkeypatch, estimate, limit, words):
    price = Price(seconds=estimate, memory=0, bits=100, input_bits=1)
    monkeypatch.setattr("refimpl.evaluation.request.price", lambda *_: price)
    with pytest.raises(refimpl.LimitExceeded, match=words):
        refimpl.theta1("1/2", "1j", max_seconds=limit)


def test_a_limit_too_large_for_a_float_is_compared_exactly(monkeypatch):
    price = Price(seconds=float("inf"), memory=0, bits=100, input_bits=1)
    monkeypatch.setattr("refimpl.evaluation.request.price", lambda *_: price)
    with pytest.raises(refimpl.LimitExceeded, match="past the limit of 1e400"):
        refimpl.theta1("1/2", "1j", max_seconds=10**400)


def test_what_cannot_fit_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 4 * 10**9)
    model, guess = M | {"tau": "60j", "sites": 4096}, [-0.5 + 1j * j for j in range(2048)]
    dense = {"method": "jacobian", "quantity": "norm", "model": model, "state": GROUND, "max_seconds": 10**6}
    for call in (lambda: refimpl.evaluate(dense), lambda: refimpl.eigenstate(model, guess, omega=0)):
        with pytest.raises(refimpl.LimitExceeded, match="GB of memory"):
            call()


def test_a_homogeneous_partition_function_at_a_tiny_eta():
    model = {"eta": "1e-400+1e-400j", "tau": "0.75j", "sites": 2}
    assert_methods_agree(
        refimpl.partition_function, ("shift_xi", "lattice"), model, [-0.5, 0.25j], 0.5j, digits=10
    )


def test_a_derivative_at_a_distant_zero_needs_no_more_precision():
    with working_precision(192):
        assert theta.theta1(to_number("1e3000j"), to_number("0.5j"), 3).rel_accuracy_bits() > 150
    assert_methods_agree(refimpl.theta1, ("modular", "series"), "20j", "0.5j", 3)
