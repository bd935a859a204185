from contextlib import suppress
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from refimpl import InvalidInput, LimitExceeded
from refimpl.text.numbers import parse_complex


@pytest.mark.parametrize(
    "text",
    [
        "0.0015-2j", "1.5e-3 - 2.0i", " +.15E-2-2.J ", "(0.0015-2j)", "3/2000-4/2i", "-2j+0.0015",
        "0.0015+-2j",
        "(1.5D-3,-2.0D0)", "( 0.15d-02 , -0.2Q+01 )", "0.0015 - 2.0im", "3//2000 - 2//1*im", "1.5f-3 - 2f0im",
        "1.5*^-3 - 2.*I", "1.5`20.*^-3 - 2 I", "1.5*10^-3 - I*2", "Complex[0.0015, -2]", "[0.0015, -2]",
        "0.0015−0x1p+1j", "1.5e–3–2j", "—2j+0.0015", "(1.5e‑3, –2)",
    ],
)  # fmt: skip
def test_the_spellings_of_other_languages(text):
    assert parse_complex(text) == (fmpq(3, 2000), -2)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("i", (0, 1)),
        ("-I", (0, -1)),
        ("1+j", (1, 1)),
        ("1-i/2", (1, fmpq(-1, 2))),
        ("0.10000-119", (fmpq(1, 10**120), 0)),
        ("0x1.8p-3", (fmpq(3, 16), 0)),
    ],
)
def test_units_hex_and_long_fortran_exponents(text, value):
    assert parse_complex(text) == value


@pytest.mark.parametrize(
    "text",
    ["", "-", "nan", "inf", "-Infinity", "1+2", "1j+2j", "1 2", "1e", "1/0", "2**3", "pi",
     "__import__('os')",
     "1_000", "1..2", "(1,2j)", "(1,2,3)", "١٢", "1.0-100", "*******", "0x", "1/2/3", "0.25–100", "1–3"],
)  # fmt: skip
def test_anything_else_is_refused(text):
    with pytest.raises(InvalidInput):
        parse_complex(text)


@pytest.mark.parametrize("text", ["1,5", "(1.5)"])
def test_what_spreadsheets_make_ambiguous_is_named(text):
    with pytest.raises(InvalidInput, match="ambiguous"):
        parse_complex(text)


@pytest.mark.parametrize("text", ["1e100001", "1e-" + "9" * 5000, "0x1p99999999999", "1" * 100_001], ids=len)
def test_limits(text):
    with pytest.raises(LimitExceeded):
        parse_complex(text)


@given(st.floats(allow_nan=False, allow_infinity=False), st.floats(allow_nan=False, allow_infinity=False))
def test_python_floats_read_back(x, y):
    def exactly(value):
        return fmpq(*Fraction(value).as_integer_ratio())

    assert parse_complex(f"({x.hex()},{y.hex()})") == (exactly(x), exactly(y))
    assert parse_complex(repr(complex(x, y))) == (exactly(repr(x)), exactly(repr(y)))


@settings(max_examples=1500)
@given(st.text("0123456789+-./eEdx*^ijIm(),` p", max_size=14) | st.text(max_size=8))
def test_any_text_is_a_number_or_a_named_error(text):
    with suppress(InvalidInput, LimitExceeded):
        real, imag = parse_complex(text)
        with suppress(ValueError, OverflowError):  # where Python reads the text too, the two agree
            theirs = complex(text)
            assert theirs == pytest.approx(complex(float(real), float(imag)), rel=1e-15, abs=1e-300)
