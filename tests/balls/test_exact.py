from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
from flint import acb, arb, fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st

from refimpl import InvalidInput, LimitExceeded
from refimpl.balls.exact import Number, to_number

DOUBLE_TENTH = fmpq(*(0.1).as_integer_ratio())


@pytest.mark.parametrize(
    ("value", "real", "imag"),
    [
        ("0.1", fmpq(1, 10), 0),
        (Decimal("-1.5E+3"), -1500, 0),
        (Fraction(2, 5), fmpq(2, 5), 0),
        (10**5000, fmpz(10) ** 5000, 0),
        (0.1, DOUBLE_TENTH, 0),
        (2 + 0.1j, 2, DOUBLE_TENTH),
        (np.int8(-3), -3, 0),
        (np.float32(0.1), fmpq(13421773, 2**27), 0),
        (np.complex64(0.5 - 0.1j), fmpq(1, 2), fmpq(-13421773, 2**27)),
        (np.array(0.5j), 0, fmpq(1, 2)),
        (np.longdouble(0.25), fmpq(1, 4), 0),
        (mpmath.mpf(0), 0, 0),
        (mpmath.mpc(-0.1, 4), -DOUBLE_TENTH, 4),
        (gmpy2.mpz(7), 7, 0),
        (gmpy2.mpq(1, 3), fmpq(1, 3), 0),
        (gmpy2.mpfr(0), 0, 0),
        (gmpy2.mpc(0.1, -2), DOUBLE_TENTH, -2),
        (fmpq(1, 3), fmpq(1, 3), 0),
        (acb(1, 0.5), 1, fmpq(1, 2)),
    ],
    ids=lambda value: type(value).__name__,
)
def test_every_number_type_is_read_exactly(value, real, imag):
    assert to_number(value) == Number(fmpq(real), fmpq(imag))


def test_long_floats_keep_bits_that_the_current_context_lacks():
    wanted = 1 + fmpq(1, 2**150)
    with mpmath.workprec(200):
        long_mpc = mpmath.mpc(0, 1 + mpmath.mpf(2) ** -150)
    with gmpy2.context(precision=200):
        long_gmpy = gmpy2.mpc(0, 1 + gmpy2.mpfr(2) ** -150)
    assert to_number(long_mpc).imag == to_number(long_gmpy).imag == wanted


@pytest.mark.parametrize(
    "value",
    [
        float("nan"),
        np.inf,
        mpmath.inf,
        mpmath.nan,
        gmpy2.nan(),
        gmpy2.inf(),
        Decimal("NaN"),
        arb("nan"),
        arb(0, "inf"),
        True,
        np.True_,
        None,
        [1],
        b"1",
        mpmath.pi,
        mpmath.iv.mpf([1, 2]),
        complex(1, np.inf),
    ],
    ids=repr,
)
def test_what_is_not_an_exact_number_is_refused(value):
    with pytest.raises(InvalidInput):
        to_number(value)


@pytest.mark.parametrize("value", [mpmath.mpf(2) ** 10**12, Decimal("1e999999999"), gmpy2.mpfr(2) ** 10**9])
def test_huge_exponents_are_refused_without_expanding_them(value):
    with pytest.raises(LimitExceeded):
        to_number(value)


def test_a_product_of_balls_holds_every_corner(high_precision):
    product = (to_number(acb(arb(1, 0.25), arb(-2, 0.5))) * to_number(acb(arb(3, 0.125), 1))).ball()
    corners = [
        complex(a, b) * complex(c, 1) for a in (0.75, 1.25) for b in (-2.5, -1.5) for c in (2.875, 3.125)
    ]
    assert all(product.contains(corner) for corner in corners)
    assert product.rad() < 3


@given(st.fractions(), st.fractions())
def test_text_reads_back_as_the_same_number(real, imag):
    number = Number(to_number(real).real, to_number(imag).real)
    assert to_number(str(number)) == number


@pytest.mark.parametrize("value", [1, -1, 0.5, Fraction(1, 3), 0.1 - 2j, -1e300j, 10**30])
def test_an_exact_number_equals_pythons_and_has_its_hash(value):
    number = to_number(value)
    assert number == value and value == number and hash(number) == hash(value)
    assert number != 2 * value and number != str(number) and to_number(arb(1, 0.5)) != 1
