"""NumPy is right about a row of results, and about an array that is calculated from one."""

import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from support import assert_agree

import refimpl
from refimpl import Ball

MODEL = refimpl.Model("1/3", "0.75j", "0.25+0.25j", sites=4)
VECTOR = refimpl.bethe_vector(MODEL, {"ground": 0}, 0)
TABLE = refimpl.r_matrix(MODEL, "0.3+0.1j", "0.2")
LEVELS = refimpl.spin_levels(refimpl.SpinChain(1, 1, "1/2", 4), count=5)
"""Two of them are equal, and one is zero."""
STORED = refimpl.golden_cases("bethe_vector")[0].value

FUNCTIONS = [
    *(np.linalg.norm, np.real, np.imag, np.angle, np.isreal, np.iscomplex, np.iscomplexobj, np.isrealobj),
    *(np.var, np.nanvar, np.nanstd, np.conj, np.abs, np.count_nonzero, np.all, np.isfinite),
    lambda x: np.linalg.norm(np.ravel(x), ord=1),
    lambda x: np.linalg.norm(x=x, axis=0),
    lambda x: np.linalg.norm(np.ones(1) - x),
    lambda x: np.linalg.norm(x[1:]),
    lambda x: np.multiply(2j, x).T.imag,
    lambda x: np.concatenate([x, x]).real,
    lambda x: np.vdot(x, x),
    lambda x: np.correlate(np.ravel(x), np.ravel(x)),
    lambda x: np.max(np.abs(x)),
    lambda x: np.abs(x).min(),
]


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("row", "kind"),
    [(VECTOR, complex), (TABLE, complex), (LEVELS, float), (STORED, complex)],
    ids=["vector", "table", "levels", "stored"],
)
def test_a_function_gives_what_it_gives_for_doubles(function, row, kind):
    expected = function(np.array(row, kind))
    assert np.array(function(row), complex) == pytest.approx(np.array(expected, complex), rel=1e-12)


def test_norms_and_parts_stay_certified():
    assert_agree(np.linalg.norm(VECTOR), sum(entry * entry.conjugate() for entry in VECTOR).real.sqrt(), 28)
    assert np.imag(VECTOR).tolist() == [entry.imag for entry in VECTOR]
    assert_agree(np.max(LEVELS[:3]), -1, 28)  # the two that overlap


@pytest.mark.parametrize(("row", "kind"), [(VECTOR, complex), (TABLE, complex), (LEVELS, float)])
def test_numpys_assertion_and_pytests_take_a_row_on_either_side(row, kind):
    mine = np.array(row, kind)
    for order in (1, -1):
        np.testing.assert_allclose(*(mine, row)[::order])
        with pytest.raises(AssertionError, match="Mismatched"):
            np.testing.assert_allclose(*(mine + 1e-3, row)[::order])
    assert mine == pytest.approx(row) and mine + 1e-3 != pytest.approx(row)
    assert mine.tolist() == pytest.approx(row)


def test_a_row_is_a_tuple_and_its_plain_array_keeps_the_balls():
    assert isinstance(LEVELS, tuple) and tuple(LEVELS) == LEVELS and repr(LEVELS) == repr(tuple(LEVELS))
    assert hash(LEVELS) == hash(tuple(LEVELS))
    for same in (pickle.loads(pickle.dumps(LEVELS)), LEVELS[:2] + LEVELS[2:]):
        assert same == LEVELS and type(same) is type(LEVELS)
    product = np.array(TABLE) @ np.array(VECTOR[:4])
    assert isinstance(product[0], Ball) and product[0].digits >= 29


def test_a_plain_array_of_complex_balls_comes_with_one_warning():
    script = """
import numpy as np, refimpl, sys
np.array(refimpl.spin_levels(refimpl.SpinChain(1, 1, 0, 2)))
table = refimpl.r_matrix({"eta": "1/3", "tau": "1j"}, "0.3+0.1j", "0.2")
np.array(table, complex), np.linalg.norm(table), np.testing.assert_allclose(table, np.array(table, complex))
print("so far none", file=sys.stderr)
np.array(table), np.asarray(table)
"""
    first, second = subprocess.run([sys.executable, "-c", script], capture_output=True).stderr.splitlines()
    assert first == b"so far none" and b"np.array(values, complex)" in second


def test_an_array_that_is_converted_to_doubles_is_a_plain_one():
    errors = (np.array(LEVELS, float) - LEVELS).astype(float)
    assert type(errors) is np.ndarray
    errors[1] = np.nan
    assert np.isnan(errors.max())
    order = np.multiply(LEVELS[2:], -1).argsort()  # NumPy keeps the subclass here
    assert np.maximum(order, 1).dtype == order.real.dtype == np.intp


def test_a_row_stays_one_when_it_is_repeated_or_joined():
    for twice in (VECTOR * 2, 2 * VECTOR, VECTOR * np.int64(2), sum([VECTOR, VECTOR], ())):
        assert twice == tuple(VECTOR) * 2
        assert_agree(np.linalg.norm(twice) ** 2, 2 * np.linalg.norm(VECTOR) ** 2, 27)
    assert_agree((VECTOR * np.arange(6))[2], 2 * VECTOR[2], 29)


def test_values_outside_the_range_of_doubles_are_not_zero():
    tiny = np.multiply(LEVELS, Fraction(1, 10**400))
    assert np.any(tiny) and np.count_nonzero(tiny) == 4 and (tiny == 0).tolist() == [False] * 4 + [True]


@pytest.mark.parametrize("question", [np.iscomplex, np.isreal, np.imag, np.count_nonzero])
def test_a_row_does_not_hide_an_integrands_variable(question):
    factors = np.multiply(LEVELS, 1)

    def stored_in_the_array(z):
        array = factors.copy()
        array[0] = z
        return z * np.sum(question(array))

    for f in (lambda z: z * np.sum(question(factors * z)), stored_in_the_array):
        with pytest.raises(refimpl.InvalidInput):
            refimpl.contour_integral(f, [0, 1 + 1j])
