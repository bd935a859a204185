"""Results as numbers. Expected values are exact Fractions, or mpmath's at a higher precision."""

import math
import operator
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
from flint import acb, arb, ctx, fmpq, fmpz
from support import assert_agree

import refimpl
from refimpl import Ball, Exact, InvalidInput, NotCertified, Pole
from refimpl.balls.exact import to_number
from refimpl.balls.loop import to_digits
from refimpl.balls.result import freeze, freeze_wide

FOUR_OPERATIONS = (operator.add, operator.sub, operator.mul, operator.truediv)


def result(value, digits=50):
    return to_digits(to_number(value).ball, digits)


def nearly_real(value):
    """As a norm comes: with an imaginary part that is a tiny ball around zero."""
    return freeze(acb(result(value).acb().real, arb(1e-71, 1e-70)), 50)


THIRD = result("1/3")
ZERO = result(0)
MARKED_ZERO = to_digits(lambda: acb(1) / 3 * 3 - 1, 30)
WIDE = freeze_wide(acb(arb(2, 1e-8)), 30)


def assert_honest(ball, exact):
    assert ball.contains(exact)
    text = ball.to_json()
    re, im, rad = (to_number(text[part]).real for part in ("re", "im", "rad"))
    assert abs(re - exact.real) <= rad and abs(im - exact.imag) <= rad
    if ball.digits and not ball.zero:
        assert (rad * 10**ball.digits) ** 2 <= exact.real**2 + exact.imag**2


@pytest.mark.parametrize("seed", range(20))
def test_chains_of_operations_enclose_the_exact_value(seed):
    draw = random.Random(seed)

    def number():
        real, imag = (Fraction(draw.randint(1, 10**9), draw.randint(1, 10**9)) for _ in range(2))
        return to_number(Exact(real * Fraction(-10) ** draw.randint(-20, 20), imag * draw.choice([0, 1, -1])))

    exact = number()
    ball = result(exact, draw.randint(1, 80))
    for _ in range(12):
        other = number()
        operand = result(other, draw.randint(1, 80))
        power = draw.randint(0, 2)
        ball, exact = draw.choice(
            [
                (ball + operand, exact + other),
                (operand - ball, other - exact),
                (ball * operand, exact * other),
                (ball / operand, exact * other.reciprocal()),
                (ball**power, math.prod([exact] * power, start=to_number(1))),
                (ball * operand**-2, exact * (other * other).reciprocal()),
                (ball + operand - ball, other),
                (-ball.conjugate().imag, to_number(exact.imag)),
                (ball.real, to_number(exact.real)),
            ]
        )
        assert_honest(ball, exact)


@pytest.mark.parametrize(
    "other",
    [
        *(7, 0.1, 0.1 - 2j, Fraction(2, 7), Decimal("0.1"), Exact(Fraction(1, 7), Fraction(2))),
        *(np.int64(7), np.float32(0.1), np.float64(0.1), np.longdouble(1) / 3, np.complex64(0.1j)),
        *(
            mpmath.mpf(0.1),
            mpmath.mpc(0.1, 2),
            gmpy2.mpz(7),
            gmpy2.mpq(2, 7),
            gmpy2.mpfr(0.1),
            gmpy2.mpc(1, 2),
        ),
        *(fmpz(7), fmpq(2, 7), arb(0.1), acb(0.1, 2)),
    ],
    ids=lambda other: type(other).__name__,
)
def test_every_kind_of_number_is_exact_on_either_side(other):
    x = to_number("5/11")
    y = to_number(other)
    ball = result(x)
    with ctx.workprec(10):
        found = [operation(*pair) for operation in FOUR_OPERATIONS for pair in ((ball, other), (other, ball))]
        found.append(other ** (result(3) * THIRD * 2))
        assert ctx.prec == 10
    expected = [x + y, x + y, x - y, y - x, x * y, x * y, x * y.reciprocal(), y * x.reciprocal(), y * y]
    for value, exact in zip(found, expected, strict=True):
        assert type(value) is Ball and value.digits == 50 and not value.limited_by_input
        assert_honest(value, exact)


def test_sums_and_arrays_stay_certified():
    values = [THIRD, result("1/6"), nearly_real("1/2")]
    assert sum(values).contains(1) and np.mean(values).contains("1/3")
    assert (np.array([3, 6, 2]) @ np.array(values)).contains(3)
    for scaled in (THIRD * np.array([3.0, 6.0]), np.array([3.0, 6.0]) * THIRD):
        assert scaled[1].contains(2) and scaled[1].digits == 50
    assert np.array(values, float).tolist() == [1 / 3, 1 / 6, 1 / 2]
    assert np.array([[result("1/3+1j")]], complex).tolist() == [[1 / 3 + 1j]]
    with pytest.raises(TypeError, match="not real"):
        np.array([result("1/3+1j")], float)


def test_a_long_chain_keeps_its_digits_and_its_size():
    ball = THIRD
    for _ in range(300):
        ball = ball * THIRD * 3
    assert ball.contains("1/3") and ball.digits == 50 and ball.acb().bits() < 400


def test_digits_say_what_a_cancellation_leaves():
    gap = result(Fraction(1, 3) + Fraction(1, 10**70)) - THIRD
    assert 0 < gap.digits < 10  # 256 bits are 77 digits, and 70 cancel
    assert_honest(gap, to_number("1e-70"))
    nothing = THIRD - THIRD
    assert nothing.contains(0) and nothing.digits == 0 and not nothing.zero
    assert (nothing + THIRD).digits == 50 and (nothing + 1).digits == 30
    assert (nothing**2).contains(0) and (nothing**0).contains(1)
    assert (result("1/3", 5) / 7).digits == 5


def test_marks_are_passed_on():
    for ball in (MARKED_ZERO * 5, abs(MARKED_ZERO), MARKED_ZERO + MARKED_ZERO, ZERO * WIDE, THIRD.imag):
        assert ball.zero and float(ball) == 0
    assert abs(MARKED_ZERO) >= 0 and not (MARKED_ZERO * 10**999 + 1).zero
    assert not (MARKED_ZERO + 1).zero and not (MARKED_ZERO + (THIRD - THIRD)).zero
    for ball in (WIDE * THIRD, 2 * WIDE, -WIDE, THIRD * arb(2, 1e-8)):
        assert ball.limited_by_input and 4 <= ball.digits <= 8


def test_functions_take_the_principal_value():
    with mpmath.workdps(120):
        for text, z in (
            ("1/3", mpmath.mpf(1) / 3),
            ("-1/3", mpmath.mpf(-1) / 3),
            ("-2-1j", mpmath.mpc(-2, -1)),
        ):
            ball = result(text)
            pairs = [
                (np.sqrt(ball), mpmath.sqrt(z)),
                (np.log(ball), mpmath.log(z)),
                (np.exp(ball), mpmath.exp(z)),
                (abs(ball), abs(z)),
                (ball ** Fraction(1, 3), mpmath.cbrt(z)),
                (2**ball, 2**z),
            ]
            for found, expected in pairs:
                assert found.digits == 50 and abs(found.mpc() - expected) < 1e-50
    assert (ZERO**0.5).zero and ZERO.sqrt().zero and (nearly_real(4) ** 0.5).contains(2)


@pytest.mark.parametrize(
    ("attempt", "error", "words"),
    [
        (lambda: THIRD / 0, Pole, "exactly zero"),
        (lambda: 1 / ZERO, ZeroDivisionError, "exactly zero"),
        (lambda: ZERO**-0.5, Pole, "negative power"),
        (lambda: ZERO**1j, NotCertified, "power of zero"),
        (lambda: ZERO.log(), Pole, "logarithm"),
        (lambda: 1 / MARKED_ZERO, NotCertified, "holds zero"),
        (lambda: (THIRD - THIRD) ** -1, NotCertified, "holds zero"),
        (lambda: MARKED_ZERO**0.5, NotCertified, "branch point"),
        (lambda: nearly_real(-2) ** 0.5, NotCertified, "branch cut"),
        (lambda: nearly_real(-2).sqrt(), NotCertified, "branch cut"),
        (lambda: nearly_real(-2).log(), NotCertified, "branch cut"),
        (
            lambda: (result(2) ** 10**9).exp(),
            NotCertified,
            "no finite enclosure",
        ),
        (lambda: THIRD + math.nan, InvalidInput, "finite"),
        (lambda: THIRD + arb("nan"), InvalidInput, "finite"),
        (lambda: mpmath.pi * THIRD, InvalidInput, "no exact value"),
        (lambda: THIRD + "1", TypeError, "unsupported"),
        (lambda: float(result("1+1e-80j")), TypeError, "not real"),
        (lambda: round(result(1j)), TypeError, "not real"),
        (lambda: THIRD < 1j, TypeError, "not real"),
        (lambda: Fraction(1, 3) >= THIRD, NotCertified, "overlap"),
        (lambda: int(THIRD * 3), NotCertified, "round"),
        (lambda: round(WIDE, 9), NotCertified, "too wide"),
        (lambda: float(result("1e400")), OverflowError, "range"),
        (lambda: float(result("1e-400")), OverflowError, "range"),
        (lambda: round(result("1e-400"), 405), OverflowError, "range"),
    ],
)
def test_what_is_not_proved_is_an_error(attempt, error, words):
    with pytest.raises(error, match=words):
        attempt()


def test_order_truth_and_integers():
    assert 0 < THIRD < nearly_real("1/2") <= 1 < math.inf and -math.inf < THIRD < math.inf
    assert THIRD > 1 / 3 and not THIRD <= 1 / 3 and not THIRD >= 1
    for half in (Fraction(1, 2), Decimal("0.5"), mpmath.mpf(0.5), gmpy2.mpfr(0.5), np.float32(0.5), arb(0.5)):
        assert half > THIRD and half >= result("1/2") and not half > result("1/2")
    assert sorted([WIDE, THIRD, ZERO]) == [ZERO, THIRD, WIDE]
    assert THIRD and ZERO and MARKED_ZERO  # released programs use `result or default`
    x = result("-8/3")
    assert (int(x), math.floor(x), math.ceil(x), round(x), round(x, 2)) == (-2, -3, -2, -3, -2.67)
    assert (round(THIRD * 3), round(result(2.5)), round(result(1250), -2), int(MARKED_ZERO)) == (
        1,
        2,
        1200,
        0,
    )


def test_equality_hashes_and_pickles_are_those_of_the_rectangle():
    ball = result("1/3+1/7j") / 7
    copies = [pickle.loads(pickle.dumps(ball)), operator.neg(-ball), ball.conjugate().conjugate(), +ball]
    assert {ball, *copies} == {ball}
    assert result(1) != 1 and Fraction(1) != result(1)


def test_the_usual_tests_of_closeness():
    assert math.isclose(nearly_real("1/3"), 1 / 3)
    for ball, near in ((nearly_real("1/3"), 1 / 3), (result("1/3+1j"), 1 / 3 + 1j), (MARKED_ZERO, 1e-14)):
        assert near == pytest.approx(ball) and ball == pytest.approx(near)
        assert near + 1e-3 != pytest.approx(ball) and ball != pytest.approx(near + 1e-3)
        assert np.array([near]) == pytest.approx([ball])
        assert "±" in repr(pytest.approx(ball))


def test_exponents_may_be_of_any_size():
    huge = result(3) ** 10**30
    assert (huge / huge).contains(1) and (huge + 1).digits == 50 and 0 < 1 / huge < 1e-300
    assert (THIRD * mpmath.mpf(2) ** 10**9 / result(2) ** 10**9).contains("1/3")
    assert (THIRD * Decimal("1e999999") / result(10) ** 999999).contains("1/3")


def test_threads_get_the_same_balls_and_leave_the_precision():
    balls = [result("1/3", digits) for digits in (5, 500)] * 100
    before = ctx.prec
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda ball: ball / 7, balls)) == [ball / 7 for ball in balls]
    assert ctx.prec == before


def test_a_derived_ball_is_compared_and_is_an_input():
    half = THIRD * 3 / 2
    request = {"quantity": "theta1", "z": "1/2", "tau": "1j"}
    assert refimpl.compare(refimpl.theta1(half, "1j") * 7 / 7, request, rtol=1e-25)
    assert refimpl.compare(1 / 21, THIRD / 7) and refimpl.compare(0.0476, THIRD / 7).verdict == "fail"
    assert refimpl.compare([1 / 3, 2 / 3], THIRD * np.array([1, 2]), ulps=1)
    assert refimpl.compare(1e-17, THIRD - THIRD, atol=1e-15)
    assert refimpl.compare(0, THIRD - THIRD, rtol=1e-15).verdict == "undecided"


def test_a_ball_is_a_constant_of_an_integrand():
    integral = refimpl.contour_integral(lambda z: THIRD * z + z * (THIRD.real / 2), [0, 2], digits=10)
    assert integral.contains(1)


def test_an_energy_per_site():
    energy = refimpl.spin_energy(refimpl.SpinChain(jx=1, jy="1/2", jz="1/3", sites=6), digits=50)
    per_site = energy / 6
    assert per_site.digits == 50 and (6 * per_site).overlaps(energy)
    assert f"{per_site:.12f}" == f"{float(energy) / 6:.12f}"


def test_a_fraction_past_the_range_of_floats_has_its_power_or_a_named_error():
    half = result("1/2")
    assert_agree((10**400) ** half, 10**200, 25)
    try:
        power = Fraction(10**400) ** half
    except refimpl.LimitExceeded as error:  # this Python rounds the base before it asks the ball
        assert "write it as an int" in str(error)
    else:
        assert_agree(power, 10**200, 25)


def test_an_imaginary_part_that_a_float_has_left_names_that_cause():
    def polarisation(s0):
        return refimpl.infinite_polarisation(refimpl.Model("1/3", "0.3j", s0), {"t": 0, "parity": 0})

    assert float(polarisation("0.25+0.45j")) == pytest.approx(float(polarisation(0.25 + 0.45j).real))
    with pytest.raises(TypeError, match="an input that was a float, such as `s0`"):
        np.array([polarisation(0.25 + 0.45j)], float)
    with pytest.raises(TypeError, match="use complex"):
        float(polarisation(0.25 + 0.4j))
