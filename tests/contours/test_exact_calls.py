"""Library functions that may round: a call is recorded if it is exact, and refused if not.

The expected values are integrals of FLINT's exact polynomials.
"""

from fractions import Fraction
from math import comb, factorial

import mpmath
import numpy as np
import pytest
import scipy.integrate
from flint import arb, fmpq, fmpq_poly, fmpz_poly
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial
from numpy.polynomial.chebyshev import chebval, chebval2d
from numpy.polynomial.hermite import hermval
from numpy.polynomial.hermite_e import hermeval
from numpy.polynomial.laguerre import lagval
from numpy.polynomial.legendre import legval, legval2d, legvander
from support import assert_agree

import refimpl
from refimpl import contour_integral

pytestmark = pytest.mark.filterwarnings("ignore:Descending")  # mpmath's order of coefficients
X = fmpq_poly([0, 1])
TENTH = Fraction(0.1)
LONG = 10**17 + 1
trapezoid = getattr(np, "trapezoid", None) or np.trapz


def laguerre(n):
    return fmpq_poly([fmpq((-1) ** k * comb(n, k), factorial(k)) for k in range(n + 1)])


def hermite(n, x, step):
    """n!·Σ step^m·x^(n − 2m)/(m!·(n − 2m)!)"""
    terms = (x ** (n - 2 * m) * step**m / (factorial(m) * factorial(n - 2 * m)) for m in range(n // 2 + 1))
    return factorial(n) * sum(terms)


BASES = [
    (chebval, Chebyshev, lambda n: fmpq_poly(fmpz_poly.chebyshev_t(n))),
    (legval, Legendre, fmpq_poly.legendre_p),
    (lagval, Laguerre, laguerre),
    (hermval, Hermite, lambda n: hermite(n, 2 * X, -1)),
    (hermeval, HermiteE, lambda n: hermite(n, X, fmpq(-1, 2))),
]
every_basis = pytest.mark.parametrize(("function", "kind", "basis"), BASES, ids=range(len(BASES)))


def series(basis, coefficients):
    return sum(fmpq(*c.as_integer_ratio()) * basis(n) for n, c in enumerate(coefficients))


@every_basis
@pytest.mark.parametrize("c", [[3], [0.1, 0.7], [1, 2, 5], [0.5, -0.25, 4]], ids=str)
def test_a_series_that_rounds_nothing(function, kind, basis, c):
    for f in (lambda z: function(z, c), kind(c), lambda z: kind(c)(np.array([z, 2 * z]))[0]):
        assert_agree(contour_integral(f, [0, 1], digits=50), series(basis, c).integral()(1))
    on_a_domain = kind(c, domain=[0, 4], window=[-1, 1])
    expected = series(basis, c)(X / 2 - 1).integral()(1)
    assert_agree(contour_integral(on_a_domain, [0, 1], digits=50), expected)


@every_basis
@pytest.mark.parametrize(
    "c", [[0.1, 0.2, 0.7], [0, 0, 0, 1], [1, 2, 3, 4, 5, 6], [1e-30, 0, 1], [LONG, 0, 32]], ids=str
)
def test_any_other_series_is_right_or_refused(function, kind, basis, c):
    try:
        value = contour_integral(lambda z: function(z, c), [0, 1], digits=50)
    except refimpl.InvalidInput as error:
        assert "round" in str(error)
    else:
        assert_agree(value, series(basis, c).integral()(1), scale=1)


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (lambda z: chebval(z, [1, 2, 3, 4, 5, 6]), "-1/3"),
        (lambda z: chebval(z, [Fraction(1, 3), 1j, 3]), "-2/3+1/2j"),
        (lambda z: chebval(z, [arb(1), arb(2), arb(3)]), 1),
        (lambda z: Chebyshev([z, 1, 2])(3), "75/2"),
        (lambda z: chebval2d(z, z, [[1, 2], [3, 4]]), "29/6"),
        (lambda z: legval([z, 2 * z], [[1, 2], [3, 4]])[0, 1], 4),
        (lambda z: legvander(z, 3)[0, 3], "-1/8"),
        (Polynomial([1, 2], domain=[0, 4]), "-1/2"),
        (lambda z: np.average([z, z * z]), "5/12"),
        (lambda z: np.average([z, z * z], weights=[1, 2]), "7/18"),
        (lambda z: np.average([z, 1], weights=[0.25, 0.5]), "5/6"),
        (lambda z: np.average([z, 0], weights=[Fraction(1, 3), 1]), "1/8"),
        (lambda z: np.average([[z, 1], [0, z]], 0, [1, 2]).sum(), "5/6"),
        (lambda z: np.mean([[z, z], [z, 1], [z, 0]], axis=0).sum(), 1),
        (lambda z: trapezoid([z, 3 * z], dx=0.1), TENTH),
        (lambda z: scipy.integrate.trapezoid([z, 3 * z], [0.25, 1]), "3/4"),
        (lambda z: np.polyadd([z, 1], [z, z])[1], "3/2"),
        (lambda z: mpmath.polyval([1, 2, 3], z), "13/3"),
        (lambda z: mpmath.polyval([0.1, Fraction(1, 3)], z), TENTH / 2 + Fraction(1, 3)),
        (lambda z: mpmath.polyval([1, 2, 3], z, derivative=True)[1], 3),
        (lambda z: mpmath.polyval([1, z], 2), "5/2"),
        (lambda z: chebval(z, [1e20, 1]), 10**20 + Fraction(1, 2)),
        (lambda z: trapezoid([z, z * z, z], x=[0, 0.1, 0.2]), TENTH * 5 / 6),
        (lambda z: trapezoid([z, z * z, 1], x=[0, 1, 2]), "13/12"),
    ],
)
def test_exact_calls(f, expected):
    assert_agree(contour_integral(f, [0, 1], digits=50), expected)


@pytest.mark.parametrize(
    "f",
    [
        lambda z: chebval(z, [0.1, 0, 0.7]),
        lambda z: chebval(0.1, [z, 0, 1]),
        lambda z: chebval(z, [LONG, 0, 32]),
        lambda z: legval2d(z, z, np.eye(4)),
        Legendre([0, 0, 0, 1]),
        Chebyshev([1, 2], domain=[0, 3]),
        lambda z: np.average([z, z * z], weights=[0.1, 0.9]),
        lambda z: np.average([z, z * z], weights=[LONG, 0.5]),
        lambda z: np.average([[z, 1], [z, 0]], 0, [1, 2]).prod(),
        lambda z: trapezoid([z, z], [0.1, 1]),
        lambda z: trapezoid([z, z * z], x=np.array([0.1, 0.7], np.float32)),
        lambda z: trapezoid([z, z * z], x=np.array([1, 0], np.uint8)),
        lambda z: np.average([z, 0.1], weights=[1, 3]),
        lambda z: np.average([Fraction(1, 3), z], weights=[0.25, 0.75]),
        lambda z: np.polynomial.laguerre.lagval2d(1, z, np.ones((5, 2))),
        lambda z: np.polynomial.polynomial.polyval2d(0.1, z, [[1, 1]] * 3),
        lambda z: legvander([z, 0.1], 3)[1].sum() * z,
        Polynomial([1, 2], domain=[0, 49 + 0j], window=[0, 49 + 0j]),
        lambda z: mpmath.polyval([Fraction(1, 3), 1], z),
        lambda z: mpmath.polyval([0.1, z], 0.1),
    ],
)
def test_calls_that_would_round_are_refused(f):
    with pytest.raises(refimpl.InvalidInput, match="may round"):
        contour_integral(f, [0, 1])


def test_an_integer_that_a_short_series_has_rounded_is_refused():
    with pytest.raises(refimpl.InvalidInput, match="rounded an integer"):
        contour_integral(lambda z: chebval(z, [LONG, 1]), [0, 1])


@pytest.mark.parametrize(
    "f",
    [
        lambda z: chebval(z, [0.1, arb(1, 1e-10), 0.7]),
        lambda z: chebval(z, [mpmath.mpf(1), 0, arb(1, 1e-10)]),  # mpmath drops the radius
        lambda z: legval(z, [arb(1, 1e-10), 0, 0, 1]),
        lambda z: np.average([z, 0.1, arb(1, 1e-10)], weights=[1, 3, 1]),
    ],
)
def test_a_ball_among_the_numbers_does_not_hide_a_rounding(f):
    with pytest.raises(refimpl.InvalidInput, match="may round"):
        contour_integral(f, [0, 1])


def test_balls_as_coefficients_keep_their_radii():
    value = contour_integral(lambda z: chebval(z, [arb(1, 2**-40), 0, arb(6, 2**-40)]), [0, 1])
    # The integral is c_0 − c_2/3.
    assert all(value.contains(-1 + sign * Fraction(4, 3 * 2**40)) for sign in (1, -1))
    assert value.limited_by_input and value.acb().rad() < 2**-36
