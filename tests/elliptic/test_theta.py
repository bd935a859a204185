import random

import by_mpmath
import mpmath
import pytest
from support import assert_agree, assert_methods_agree, assert_near, point

import refimpl
from refimpl.balls.exact import to_number

HARD = {
    "small tau": ("0.1", "0.003j"),
    "real part past one": ("1+1j", "1.25+3j"),
    "real part minus one": ("0.2", "-1+0.4j"),
    "next to zero": ("1e-30", "0.25+0.75j"),
    "next to a shifted zero": ("3.2500000000000000000000000001+0.75j", "0.25+0.75j"),
    "large imaginary z": ("0.3+40j", "0.1+0.8j"),
    "huge tau": ("0.3+0.2j", "0.5+1000000j"),
    "near a rational": ("0.3-0.2j", "-7.4+0.01j"),
}


def exactly(text):
    number = to_number(text)
    return by_mpmath.number(str(number.real), str(number.imag))


@pytest.mark.parametrize("derivative", [0, 1, 2, 13])
@pytest.mark.parametrize(("z", "tau"), HARD.values(), ids=HARD)
def test_against_the_defining_series_in_mpmath(z, tau, derivative):
    ball = refimpl.theta1(z, tau, derivative, digits=60)
    with mpmath.workdps(260):
        expected = by_mpmath.theta1(exactly(z), exactly(tau), derivative)
        assert abs(ball.mpc() / expected - 1) < 1e-60
    assert_agree(ball, refimpl.theta1(z, tau, derivative, digits=60, method="series"), 60)


@pytest.mark.parametrize("seed", range(30))
def test_two_algorithms_at_independent_precisions(seed):
    rng = random.Random(seed)
    z = point(rng, 3)
    z = rng.choice([z, z.real, 1j * z.imag])
    tau = complex(rng.choice([0, rng.uniform(-9, 9)]), 10 ** rng.uniform(-1.5, 1.5))
    order, low, high = rng.choice([0, 0, 1, 4]), rng.randint(1, 80), rng.randint(1, 300)
    first, second = (
        refimpl.theta1(z, tau, order, digits=low),
        refimpl.theta1(z, tau, order, digits=high, method="series"),
    )
    assert_agree(first, second, min(low, high))


@pytest.mark.parametrize(
    ("z", "tau", "order"),
    [(0, "1j", 0), (5, "0.1+0.3j", 0), ("1.7+2.1j", "0.1+0.3j", 0), (1, "1j", 2), ("-1/2", "0.3+1j", 3)],
)
def test_exact_zeros_are_exact(z, tau, order):
    ball = refimpl.theta1(z, tau, order)
    assert ball.zero and ball.to_json()["rad"] == "0"


def test_ten_thousand_digits():
    assert_methods_agree(refimpl.theta1, ("modular", "series"), "1/3+1/7j", "0.2+2j", digits=10_000)


def test_extreme_exponents_keep_relative_accuracy():
    slope = refimpl.theta1(0, "1j", 1).mpc()
    with mpmath.workdps(50):
        assert_near(refimpl.theta1("1e-5000", "1j"), slope * mpmath.mpf("1e-5000"), 29)
        # θ1(1/2; it) tends to 2·exp(−πt/4) for large t, and to 1/√t for small t.
        assert (
            abs(refimpl.theta1("1/2", "1e15j").mpc() / (2 * mpmath.exp(-mpmath.pi * 10**15 / 4)) - 1) < 1e-29
        )
    assert_near(refimpl.theta1("1/2", "1e-600j"), "1e300", 29)
    assert refimpl.theta1("1/2", "1e30j").to_json()["re"].endswith("e-341094088460460336871445906358")


@pytest.mark.parametrize("tau", ["1", "0.5-1j", 0])
def test_tau_must_be_in_the_upper_half_plane(tau):
    with pytest.raises(refimpl.InvalidInput, match="tau"):
        refimpl.theta1(1, tau)


@pytest.mark.parametrize(("point", "order"), [("1", 0), ("1+0.5j", 0), ("1/2", 1)])
def test_next_to_any_zero_is_not_zero(point, order):
    value = refimpl.theta1(to_number(point) + to_number("1e-600"), "0.5j", order)
    slope = refimpl.theta1(point, "0.5j", order + 1).mpc()
    with mpmath.workdps(50):
        assert_near(value, slope * mpmath.mpf("1e-600"), 29)


def test_cancellation_in_the_series_is_not_zero():
    assert not assert_methods_agree(refimpl.theta1, ("series", "modular"), "0.1", "0.0003j").zero
