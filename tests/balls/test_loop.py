from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import acb, arb
from support import assert_agree

import refimpl
from refimpl.balls.loop import to_digits
from refimpl.runtime.precision import precision, working_precision


def test_a_tiny_value_is_not_mistaken_for_zero():
    ball = to_digits(lambda: (acb(1) / 3 + acb(10) ** -315) - acb(1) / 3, 40)
    assert not ball.zero
    assert_agree(ball, "1e-315", 40)


def test_cancellation_of_huge_terms_is_not_mistaken_for_zero():
    assert_agree(to_digits(lambda: (acb(10) ** 2000 / 3 + 1) - acb(10) ** 2000 / 3, 20), 1, 20)


def test_a_true_zero_is_marked_and_narrow():
    zero, one = to_digits(lambda: [acb.pi().sin(), acb(1)], 30)
    assert zero.zero and zero.contains(0) and zero.acb().rad() < arb("1e-400")
    assert zero.to_json()["zero"] is True and not one.zero


@pytest.mark.parametrize("value", [acb("nan"), acb(arb("nan"), 1)], ids=str)
def test_the_loop_is_bounded(value):
    calls = []
    with pytest.raises(refimpl.NotCertified, match="not reached"):
        to_digits(lambda: calls.append(1) or value, 10)
    assert len(calls) < 12


def test_a_wide_input_is_enclosed_and_labelled():
    wide = refimpl.theta1(arb(0.25, 0.1), "0.3j", digits=30)
    assert wide.limited_by_input and wide.digits < 2 and wide.acb().rad() < 3
    assert all(wide.contains(refimpl.theta1(z, "0.3j")) for z in ("0.151", "0.25", "0.349"))


def test_a_narrow_input_ball_gives_the_digits():
    with working_precision(300):
        ball = 1 / arb.pi()
    result = refimpl.theta1(ball, "1j", digits=50)
    assert not result.limited_by_input
    assert_agree(result, refimpl.theta1(ball.mid(), "1j", digits=50))


def test_a_pole_inside_an_input_ball_is_an_error():
    with pytest.raises(refimpl.NotCertified, match="input balls"):
        refimpl.r_matrix({"eta": "1/3", "tau": "1j"}, arb(-1, 0.01), "0.3")


def test_threads_do_not_disturb_each_other():
    jobs = [(digits, order) for digits in (10, 300, 40, 1000) for order in (0, 3, 15)] * 3
    with ThreadPoolExecutor(6) as pool:
        balls = list(pool.map(lambda job: refimpl.theta1("0.3", "1j", job[1], digits=job[0]), jobs))
    assert balls == [refimpl.theta1("0.3", "1j", order, digits=digits) for digits, order in jobs]


def test_a_value_that_gains_a_bit_for_every_twenty_needs_few_rounds():
    calls = []

    def compute():
        calls.append(precision())
        return acb(arb(1, 2.0 ** -(precision() // 20)))

    assert_agree(to_digits(compute, 30), 1, 30)
    assert len(calls) < 8


def test_a_ball_that_stays_wide_is_not_called_a_singularity():
    with pytest.raises(refimpl.NotCertified, match="narrows too slowly"):
        to_digits(lambda: acb(arb(1, 1e-5)), 10)
