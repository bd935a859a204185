"""Formats of results. Python's own formats of floats, and exact Fractions, give the expected text."""

import random
from fractions import Fraction

import pytest
from flint import acb, arb

from refimpl import LimitExceeded
from refimpl.balls.exact import to_number
from refimpl.balls.loop import to_digits
from refimpl.balls.result import freeze, freeze_wide

THIRD = to_digits(lambda: acb(1) / 3, 50)
DOUBLES = (0.0, 0.5, 2.5, 0.125, 1.0, 9.9999996, 1000.0, 1250.0, 1e-5, 1e-4, 1e22, 5e-324, 1234567.875)


@pytest.mark.parametrize("seed", range(10))
def test_an_exact_double_is_written_as_python_writes_it(seed):
    draw = random.Random(seed)

    def double():
        size = draw.choice([draw.choice(DOUBLES), draw.random() * 10.0 ** draw.randint(-30, 30)])
        return draw.choice([size, -size]) + 0.0  # which makes a zero positive

    for _ in range(150):
        options = (
            ["", "<", "*^", ">"],
            ["", "+", " ", "-"],
            ["", "z"],
            ["", "#"],
            ["", "30"],
            ["", ",", "_"],
        )
        align, sign, z, alternate, width, separator = map(draw.choice, options)
        digits = draw.choice(["e", "f", "g", f".{draw.randint(0, 25)}{draw.choice([*'eEfFgG', ''])}"])
        value = draw.choice([double(), complex(double(), double() or 1.0)])
        if isinstance(value, float):
            align = draw.choice([align, "*="])
            width = draw.choice([width, "021"])
        specification = align + sign + z + alternate + width + separator + digits
        assert format(freeze(acb(value), 30), specification) == format(value, specification)


@pytest.mark.parametrize("seed", range(5))
def test_digits_without_a_radius_are_proved(seed):
    draw = random.Random(seed)
    for _ in range(100):
        midpoint = draw.uniform(-100, 100)
        radius = 10 ** draw.uniform(-20, 2)
        decimals = draw.randint(0, 20)
        text = format(freeze_wide(acb(arb(midpoint, radius)), 30), f".{decimals}f")
        centre, _, shown_radius = text.partition(" +/- ")
        unit = Fraction(1, 10**decimals)
        assert abs(Fraction(centre) - Fraction(midpoint)) + Fraction(radius) <= Fraction(shown_radius or unit)
        assert not shown_radius or radius > unit / 3


def test_digits_come_from_the_whole_midpoint():
    assert f"{THIRD:.45f}" == "0." + "3" * 45
    assert f"{2 * THIRD:.30e}" == "6." + "6" * 29 + "7e-01"
    assert f"{THIRD:.1%} {THIRD:n}" == "33.3% 0.333333"
    assert f"{to_digits(to_number('0.1').ball, 30):.25f}" == "0.1" + "0" * 24


def test_without_a_precision_or_past_it_the_radius_is_shown():
    assert f"{THIRD}" == f"{THIRD:.200f}" == f"{THIRD:.200g}" == str(THIRD)
    assert f"{THIRD:>+70}" == f"+{THIRD}".rjust(70)


def test_parts_around_zero():
    noise = arb(-1e-71, 1e-70)
    assert f"{freeze(acb(2, noise), 50):.2e}" == "2.00e+00"
    assert f"{freeze(acb(noise, 2), 50):.3g}" == "0+2j"
    assert "+/-" in f"{freeze(acb(2, noise), 50):.80f}"
    zero = freeze(acb(noise, noise), 30, zero=True)
    assert (f"{zero:.3f}", f"{zero:.3e}") == ("0.000", str(zero))


def test_exponents_of_any_size():
    huge = THIRD * (THIRD * 30) ** 10**20
    assert f"{huge:.3e}" == f"3.333e+{10**20 - 1}"
    assert f"{1 / huge:.3g} {1 / huge:.3f}" == f"3e-{10**20} 0.000"
    assert f"{huge:.3f}" == str(huge)
    with pytest.raises(LimitExceeded, match="digits to write"):
        format(freeze(acb(2) ** 10**9, 30), "f")


@pytest.mark.parametrize("specification", ["d", "s", ".f", "010.2f", "%"])
def test_a_format_that_a_complex_has_not_is_refused(specification):
    with pytest.raises(ValueError, match="format"):
        format(THIRD * 1j, specification)
