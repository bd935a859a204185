"""Balls that are too wide for the digits, the verdict or the text that is asked of them."""

import pytest
from flint import acb, arb, fmpq

from refimpl.balls.formatting import proved_text, read_format
from refimpl.balls.judge import Judge
from refimpl.balls.rounding import round_ball

pytestmark = pytest.mark.usefixtures("high_precision")


def is_accepted(*balls, scale=None):
    """Whether the last ball is a result with 5 digits, when the others came at lower precisions."""
    judge = Judge(5, scale, zero_depth=10)
    return [judge.missing_bits(0, acb(ball)) for ball in balls][-1] == 0


@pytest.mark.acceptance_check("result-has-its-digits")
def test_a_ball_with_three_digits_of_five():
    assert is_accepted(arb(1, 1e-9))
    assert not is_accepted(arb(1, 1e-3))


@pytest.mark.acceptance_check("zero-is-below-the-threshold")
def test_a_ball_that_has_shrunk_and_still_holds_one():
    assert is_accepted(arb(0, 1e30), arb(0, 1e-30))
    assert not is_accepted(arb(0, 1e30), arb(0, 1))


@pytest.mark.acceptance_check("zero-has-shrunk")
def test_a_tiny_ball_that_does_not_shrink():
    assert not is_accepted(arb(0, 1e-30), arb(0, 1e-30))


@pytest.mark.acceptance_check("zero-has-a-natural-size")
def test_a_natural_size_that_is_only_noise():
    assert is_accepted(arb(0, 1e30), arb(0, 1), scale=lambda: arb(1e30))
    assert not is_accepted(arb(0, 1e30), arb(0, 1), scale=lambda: arb(0, 1e30))


def assert_not_canonical(ball, first_point, second_point, digits):
    """The two points are in the ball, and have different texts."""
    assert ball.contains(first_point) and ball.contains(second_point)
    assert round_ball(first_point, digits).to_json() != round_ball(second_point, digits).to_json()
    assert round_ball(first_point, digits).canonical
    assert not round_ball(ball, digits).canonical


@pytest.mark.acceptance_check("canonical-apart-from-zero")
def test_a_ball_whose_modulus_may_be_zero():
    assert_not_canonical(acb(arb(1, 0.49), arb(0, 0.49)), acb(1), acb(1.25), digits=3)


@pytest.mark.acceptance_check("canonical-one-decade")
def test_a_ball_across_the_border_of_a_decade():
    border = acb(fmpq(1024, 1021))
    assert_not_canonical(border + arb(0, 2e-20), border - 1e-20, border + 1e-20, digits=5)


@pytest.mark.acceptance_check("canonical-one-nearest-integer")
def test_a_ball_across_a_tie():
    tie = acb(2.125)
    assert_not_canonical(tie + arb(0, 2e-20), tie - 1e-20, tie + 1e-20, digits=1)


def text(ball, specification):
    return proved_text(acb(ball), read_format(specification))


@pytest.mark.acceptance_check("format-decimals-are-proved")
def test_more_decimals_than_a_ball_has():
    assert text(arb(1, 0.004), ".2f") == "1.00"
    assert text(arb(1, 0.004), ".3f") is None


@pytest.mark.acceptance_check("format-digits-are-proved")
def test_more_significant_digits_than_a_ball_has():
    assert text(arb(2, 0.004), ".2e") == "2.00e+00"
    assert text(arb(2, 0.004), ".3e") is None


@pytest.mark.acceptance_check("format-has-a-first-digit")
def test_significant_digits_of_a_ball_around_zero():
    assert text(0, ".2e") == "0.00e+00"
    assert text(arb(0, 1e-9), ".2e") is None


@pytest.mark.acceptance_check("format-imaginary-part-is-negligible")
def test_an_imaginary_part_that_might_show():
    assert text(acb(1, arb(0, 0.004)), ".2f") == "1.00"
    assert text(acb(1, arb(0, 0.004)), ".3f") is None


@pytest.mark.acceptance_check("format-real-part-is-negligible")
def test_a_real_part_that_might_show():
    assert text(acb(arb(0, 0.004), 2), ".2e") == "0.00e+00+2.00e+00j"
    assert text(acb(arb(0, 0.004), 2), ".3e") is None


@pytest.mark.acceptance_check("format-zero-is-negative")
def test_the_sign_of_a_zero():
    assert text(arb(-1e-9, 1e-10), ".2f") == "-0.00"
    assert text(arb(-1e-9, 1e-8), ".2f") == "0.00"
