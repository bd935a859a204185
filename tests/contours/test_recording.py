"""Integrands written with other libraries: each is right or refused."""

import math
import operator
import sys
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import gmpy2
import mpmath
import numpy as np
import pytest
from flint import acb, fmpq
from support import assert_agree

import refimpl
from refimpl import contour_integral, torus_integral

K = np.array([1, 2])
MODEL = SimpleNamespace(tau=0.5 + 2j)
END = 0.5 + 0.25j
PRIMITIVES = {
    "exp": acb.exp,
    "sin": lambda z: -z.cos(),
    "cos": acb.sin,
    "tan": lambda z: -z.cos().log(),
    "sinh": acb.cosh,
    "cosh": acb.sinh,
    "tanh": lambda z: z.cosh().log(),
    "log": lambda z: z * z.log() - z,
    "sqrt": lambda z: z * z.sqrt() * 2 / 3,
}


@pytest.mark.parametrize("name", PRIMITIVES)
def test_each_function_as_a_method_and_through_numpy(name, high_precision):
    primitive, ufunc = PRIMITIVES[name], getattr(np, name)
    for f in (lambda z: getattr(z, name)(), ufunc, lambda z: ufunc(K * z)[0]):
        assert_agree(contour_integral(f, [1, END]), primitive(acb(END)) - primitive(acb(1)), 30)
    at_the_centre = torus_integral(lambda z: ufunc(z) / (z - END), [END], [0.25])
    assert_agree(at_the_centre, getattr(acb(END), name)(), 30)


def in_place(z):
    terms = K * z
    terms += z
    return terms.sum()


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (lambda z: np.polyval([3, 2, 1], z), 3),
        (lambda z: np.polyval([Fraction(1, 3), 0.5], z), "2/3"),
        (lambda z: np.polyval([z, 1], z), "4/3"),
        (lambda z: np.polyval([1, 0], K * z).sum(), "3/2"),
        (lambda z: np.polynomial.polynomial.polyval(z, [1, 2, 3]), 3),
        (np.poly1d([3, 2, 1]), 3),
        (lambda z: np.sum(z * K), "3/2"),
        (lambda z: np.sum(z**K), "5/6"),
        (lambda z: np.prod(z - K), "5/6"),
        (lambda z: np.prod([z - a.real for a in (1 + 1j, 2 + 1j)]), "5/6"),
        (lambda z: np.array([z, 2]).sum(), "5/2"),
        (lambda z: np.array([z, 1]) @ np.array([z, 1]), "4/3"),
        (lambda z: np.dot(K, [1, z]), 2),
        (lambda z: np.mean([z, z * z, 1]), "11/18"),
        (lambda z: np.trace(np.outer(K * z, K * z)), "5/3"),
        (lambda z: np.square(z) + np.power(z, 3) + np.reciprocal(z + 1) * (z + 1), "19/12"),
        (lambda z: (K * z).sum() * MODEL.tau.imag, 3),
        (lambda z: np.float32(0.5) * z * np.linalg.norm([3, 4]) * np.imag(2j), "5/2"),
        (lambda z: z * np.array(2), 1),
        (in_place, "5/2"),
        (np.frompyfunc(lambda z: z * z, 1, 1), "1/3"),
        (np.polynomial.Polynomial([1, 2, 3]), 3),
        (lambda z: np.polyval([10**17 + 1, 0], z), Fraction(10**17 + 1, 2)),
        (lambda z: np.polyval([1e20, 0.5], z), Fraction(10**20 + 1, 2)),
        (lambda z: np.column_stack([K * z, K]).swapaxes(0, 1).take([0, 1]).sum(), "3/2"),
        (lambda z: np.cross([z, 1, 0], [1, z, 0])[2] + np.convolve([z, 1], [1, z])[1], "2/3"),
        (lambda z: np.vectorize(lambda k: k * z)(K).sum(), "3/2"),
        (lambda z: (K * z).sum() * np.real(END) * mpmath.mpc(2, 0), "3/2"),
    ],
)
def test_arithmetic_through_numpy(f, expected):
    assert_agree(contour_integral(f, [0, 1]), expected, 30)


@pytest.mark.parametrize("third", [Fraction(1, 3), fmpq(1, 3), gmpy2.mpq(1, 3)], ids=type)
def test_an_exact_base_stays_exact(third, high_precision):
    expected = acb(2) / 3 / acb(3).log()
    assert_agree(contour_integral(lambda z: third**z, [0, 1]), expected, 30)
    assert_agree(contour_integral(lambda z: (np.array([third]) ** z).sum(), [0, 1]), expected, 30)


def test_other_exact_constants(high_precision):
    assert_agree(contour_integral(lambda z: (Fraction(1, 3) ** (K * z))[0], [0, 1]), 2 / acb(27).log(), 30)
    assert_agree(contour_integral(lambda z: Decimal("0.1") ** z, [0, 1]), 9 / acb(10).log() / 10, 30)
    assert_agree(contour_integral(lambda z: Fraction(1, 3) * z ** Fraction(1, 3), [1, 8]), "15/4", 30)


def test_a_fraction_to_an_array_of_powers_is_right_or_refused(high_precision):
    """Later versions of Python leave the Fraction exact."""
    try:
        value = contour_integral(lambda z: (Fraction(1, 3) ** np.array([z, 2])).prod(), [0, 1])
    except refimpl.InvalidInput as error:
        assert "Fraction is rounded" in str(error)
    else:
        assert_agree(value, 2 / acb(27).log() / 9, 30)


def filled_by_hand(z):
    array = np.empty(1, object)
    array[0] = z
    return array.imag.sum()


def filled_and_forgotten(z):
    value = np.empty(1, object)
    value[0] = z
    value = value.imag.sum()
    return value


IMAGINARY_PART = operator.attrgetter("imag")
BUFFERS = SimpleNamespace(row=np.empty(2, object))


def filled_outside(z):
    BUFFERS.row[0] = BUFFERS.row[1] = z
    return BUFFERS.row[:1].imag.sum()


HIDDEN = {"rows": [np.empty(2, object)]}


def filled_in_a_dict(z):
    HIDDEN["rows"][0][:] = z
    return HIDDEN["rows"][0].imag.sum()


def filled_in_a_closure():
    rows = (np.empty(1, object),)

    def f(z):
        rows[0][0] = z
        return rows[0].real[0]

    return f


def in_another_thread(z):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(lambda: (K * z).imag.sum()).result()


def with_a_name_reused(z, k=K):
    k = k * z
    return k.imag.sum()


def imaginary_part(array):
    return array.imag


REFUSED = [
    lambda z: np.exp(1j * K * z).imag.sum(),
    lambda z: np.exp(1j * K * z).real.sum(),
    lambda z: np.imag(K * z).sum(),
    lambda z: np.real([z])[0],
    lambda z: np.array([z]).imag[0],
    lambda z: np.asarray(z).real,
    lambda z: getattr(K * z, "imag").sum(),  # noqa: B009
    lambda z: imaginary_part(K * z).sum(),
    lambda z: (K * z if K[0] else K).imag.sum(),
    lambda z: np.sum([[z, 1]], axis=0).imag.sum(),
    filled_by_hand,
    filled_and_forgotten,
    filled_outside,
    filled_in_a_dict,
    filled_in_a_closure(),
    in_another_thread,
    with_a_name_reused,
    lambda z: np.fromfunction(lambda n: np.exp(1j * n * z).imag, (2,)).sum(),
    lambda z: np.vectorize(lambda a: (a * K * z).imag.sum())([1]).sum(),
    lambda z: np.vectorize(lambda a: np.linalg.norm([z, a]))([2]).sum(),
    lambda z: np.linalg.norm(deque([z, 2])),
    lambda z: np.imag(deque([z, 2])).sum(),
    lambda z: np.polynomial.polynomial.polyval(z, [10**17 + 1, 1]),
    lambda z: np.polyval([10**17 + 1, 0.5], z),
    np.polynomial.Polynomial([1, 2], domain=[0, 3]),
    lambda z: IMAGINARY_PART(K * z).sum(),
    lambda z: (K * z).view(np.matrix).H[0, 0],
    lambda z: np.mean([[z, 1], [z, 1], [z, 0]], axis=0).prod(),
    lambda z: mpmath.fprod([Fraction(1, 3), z]),
    lambda z: np.linalg.norm([z, 2]),
    lambda z: np.linalg.norm(K * z),
    lambda z: np.vdot([z], [z]),
    lambda z: np.var(K * z),
    lambda z: (K * z).conj().sum(),
    lambda z: z if np.iscomplexobj(z) else 0,
    lambda z: np.polynomial.legendre.legval(z, [0, 0, 0, 1]),  # it rounds 2/3 and 5/3
    lambda z: np.linalg.det([[z, 1], [1, z]]),
    lambda z: np.arctan(K * z).sum(),
    lambda z: np.exp([z, 1]).sum(),
    lambda z: K * z,
    lambda z: z.atan(),
    lambda z: z // 2,
    lambda z: z[0],
    *(np.arctan, np.log10, np.expm1, np.abs, np.angle, np.conj, np.sinc, np.isnan),
    *(math.exp, math.floor, round, int, mpmath.exp, gmpy2.exp, acb, Fraction),
]


@pytest.mark.parametrize("f", REFUSED)
def test_the_rest_is_refused_by_name(f):
    with pytest.raises(refimpl.InvalidInput):
        contour_integral(f, [0, 1j])


@pytest.mark.parametrize("misuse", [np.arctan, lambda z: np.linalg.norm([z])])
def test_a_refusal_by_numpy_cannot_be_swallowed(misuse):
    def f(z):
        with suppress(Exception):
            return misuse(z)
        return z

    with pytest.raises(refimpl.InvalidInput, match="cannot be recorded"):
        contour_integral(f, [0, 1])


def test_the_callers_tracer_is_given_back_and_the_watch_is_not_displaced():
    def tracer(*_):
        return None

    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        contour_integral(lambda z: z, [0, 1], digits=5)
        assert sys.gettrace() is tracer
        with pytest.raises(refimpl.InvalidInput, match="debugger"):
            contour_integral(lambda z: sys.settrace(None) or z, [0, 1])
    finally:
        sys.settrace(before)
