import dataclasses
import pickle

import mpmath
import pytest
from flint import acb, arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.loop import to_digits
from refimpl.balls.result import freeze_wide
from refimpl.balls.rounding import round_ball
from refimpl.runtime.precision import working_precision


def test_results_are_immutable_and_picklable():
    ball = refimpl.theta1("0.3+0.1j", "1j", digits=60)
    assert pickle.loads(pickle.dumps(ball)) == ball
    assert len({ball, pickle.loads(pickle.dumps(ball))}) == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        ball.digits = 5


def test_conversions_keep_all_digits_at_the_callers_low_precision():
    third = to_digits(lambda: acb(1, -2) / 3, 60)
    assert third.acb().rel_accuracy_bits() > 200
    assert third.contains("1/3-2/3j") and not third.overlaps(complex(1, -2) / 3)
    converted = third.mpc()
    with mpmath.workdps(80):
        assert abs(converted - mpmath.mpc(1, -2) / 3) < 1e-60
    assert complex(third) == complex(1, -2) / 3
    assert str(to_digits(lambda: acb(1, -2) / 3, 4)) == "0.333333 - 0.666667j +/- 1e-6"


@pytest.mark.parametrize("power", [400, -400])
def test_complex_never_gives_infinity_or_a_false_zero(power):
    with pytest.raises(OverflowError):
        complex(to_digits(lambda: acb(10) ** power, 10))


@given(st.fractions(), st.fractions(), st.integers(-400, 400), st.integers(1, 60))
def test_printed_text_contains_the_value_and_is_tight(real, imag, power, digits):
    exact = to_number(real) + to_number(imag) * to_number(1j)
    exact *= to_number(f"1e{power}")
    text = to_digits(exact.ball, digits).to_json()
    re, im, rad = (to_number(text[part]).real for part in ("re", "im", "rad"))
    assert abs(re - exact.real) <= rad and abs(im - exact.imag) <= rad
    assert (rad * 10**digits) ** 2 <= exact.real**2 + exact.imag**2


@pytest.mark.parametrize("value", [fmpq(1), fmpq(1, 10), fmpq(1000), fmpq(2, 3)])
def test_rounding_does_not_depend_on_the_ball(value):
    with working_precision(400):
        texts = [round_ball(acb(arb(value + fmpq(k, 10**40), 3e-40)), 20) for k in (-2, 0, 2)]
    assert texts[0] == texts[1] == texts[2] and texts[0].canonical


def test_a_ball_on_a_rounding_boundary_is_not_canonical():
    with working_precision(200):
        assert not round_ball(acb(arb(fmpq(2005, 1000), 1e-30)), 1).canonical


def test_balls_of_any_magnitude_can_be_compared():
    rough, fine = (refimpl.theta1("0.3", "1e6j", digits=digits) for digits in (10, 60))
    assert rough.contains(fine.acb()) and not rough.overlaps(fine.acb() * 2)


@pytest.mark.parametrize("is_imaginary", [False, True])
@pytest.mark.parametrize("gap", range(1, 9))
def test_a_ball_that_nearly_touches_zero_is_printed(is_imaginary, gap):
    part = arb(1, 1 - gap * 2.0**-30)
    ball = acb(0, part) if is_imaginary else acb(part)
    text = freeze_wide(ball, 5).to_json()
    assert float(text["rad"]) <= 2
    assert acb(arb(text["re"], text["rad"]), arb(text["im"], text["rad"])).contains(ball)
    assert not round_ball(ball, 5).canonical
