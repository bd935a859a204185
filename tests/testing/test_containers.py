"""Values of other libraries. SymPy and pandas are no dependency: CI also runs this file beside them."""

import array

import numpy as np
import pytest
from flint import acb, acb_mat, arb

import refimpl
from refimpl import compare, golden_cases

(THETA,) = golden_cases(match="theta1/tau-generic/z-complex")
(WEIGHTS,) = golden_cases("r_matrix", match="*/eta1over3/generic")
(ROOTS,) = golden_cases(match="bethe_roots/L5-N6/a")


class Foreign:
    """Like a JAX array: the array protocol, and an index that never gives a plain number."""

    def __init__(self, data):
        self._data = np.array(data)
        self.shape, self.ndim = self._data.shape, self._data.ndim

    def __array__(self, dtype=None, copy=None):
        return self._data

    def __getitem__(self, index):
        return Foreign(self._data[index])

    def __setitem__(self, index, value):
        raise TypeError


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "kind", ["Foreign", "mpmath.matrix", "sympy.Matrix", "pandas.DataFrame", "numpy.matrix", "numpy.ma.array"]
)
def test_arrays_and_matrices_of_any_library(kind):
    module, _, name = kind.rpartition(".")
    kind = getattr(pytest.importorskip(module), name) if module else Foreign
    assert compare(kind(WEIGHTS.binary64), WEIGHTS) and compare(kind(ROOTS.binary64), ROOTS)
    assert "transposed" in compare(kind(np.transpose(WEIGHTS.binary64).tolist()), WEIGHTS).message
    assert "wrong shape" in compare(kind(ROOTS.binary64[:2]), ROOTS).message
    assert refimpl.eigenstate(ROOTS.request["model"], kind(ROOTS.binary64), 0).roots == tuple(ROOTS.binary64)


def test_numbers_and_balls():
    assert compare(Foreign(THETA.binary64), THETA) and compare(array.array("d", [1, 2]), [arb(1), arb(2)])
    assert compare([[1, 2]] * 2, acb_mat([[1, 2]] * 2)) and not compare(1j, arb(1))
    assert compare(1, arb(1, 1e-3)).verdict == "undecided"


def test_sympy_numbers():
    sympy = pytest.importorskip("sympy")
    assert compare(sympy.sympify(THETA.binary64), THETA)
    assert (
        compare(sympy.I, acb(1j)) and compare(sympy.sqrt(2), arb(2).sqrt()) and not compare(sympy.I, arb(1))
    )
    assert refimpl.theta1(sympy.Rational(1, 3), sympy.I) == refimpl.theta1("1/3", 1j)
    assert compare(sympy.Symbol("x"), THETA).verdict == compare(sympy.oo, THETA).verdict == "fail"


def test_a_series_is_read_by_position():
    assert compare(pytest.importorskip("pandas").Series(ROOTS.binary64, index=[7, 8, 9]), ROOTS)


def test_single_precision_has_its_own_tolerance():
    z = THETA.binary64
    assert compare(np.complex64(z * (1 + 2e-6)), THETA) and compare(
        Foreign(np.complex64(WEIGHTS.binary64)), WEIGHTS
    )
    assert not compare(np.complex64(z * 1.001), THETA) and not compare(complex(np.complex64(z)), THETA)
