"""Library functions that round for some arguments, and whether one call of such a function is exact.

Each rule gets the call's local variables, and a test for the integrand's variables among them.
"""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from importlib import import_module
from math import lcm
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq

from ..balls.exact import Number, to_number

IsSymbol: TypeAlias = Callable[[object], bool]
Rule: TypeAlias = Callable[[Mapping[str, Any], IsSymbol], bool]

_BITS_OF_A_DOUBLE = 53
_IRREGULAR_POINT = Number(fmpq(1009, 3001), fmpq(2003, 4001))
"""Tuning: a polynomial whose coefficients are rounding errors does not vanish here."""

BASES = {
    "cheb": "chebyshev",
    "leg": "legendre",
    "lag": "laguerre",
    "herm": "hermite",
    "herme": "hermite_e",
}
"""The modules of `np.polynomial`, by the prefix of their functions. The powers need no rule."""


class _Unrounded:
    """A number that takes floats at their exact values, as a variable of the integrand does."""

    def __init__(self, value: object) -> None:
        self.value: Number = _exact(value)

    def __add__(self, other: object) -> _Unrounded:
        return _Unrounded(self.value + _exact(other))

    def __sub__(self, other: object) -> _Unrounded:
        return _Unrounded(self.value - _exact(other))

    def __rsub__(self, other: object) -> _Unrounded:
        return _Unrounded(_exact(other) - self.value)

    def __mul__(self, other: object) -> _Unrounded:
        return _Unrounded(self.value * _exact(other))

    def __truediv__(self, other: object) -> _Unrounded:
        return _Unrounded(self.value * _exact(other).reciprocal())

    def __neg__(self) -> _Unrounded:
        return _Unrounded(-self.value)

    __radd__ = __add__
    __rmul__ = __mul__


def _exact(value: object) -> Number:
    return value.value if isinstance(value, _Unrounded) else to_number(value)


def _may_be_equal(first: object, second: object) -> bool:
    """Whether two exact numbers are equal, or two balls overlap."""
    difference = _exact(first) - _exact(second)
    is_within = abs(difference.real) <= difference.real_radius
    return bool(is_within and abs(difference.imag) <= difference.imag_radius)


def _entries(value: object) -> list[Any]:
    return list(np.asarray(value, dtype=object).ravel())


def _series_rule(prefix: str) -> Rule:
    """The rule for `chebval` or the like, whose recurrence starts among the coefficients alone."""

    def is_exact(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
        basis = import_module(f"numpy.polynomial.{BASES[prefix]}")
        coefficients = np.asarray(variables["c"])
        if coefficients.dtype != object and np.abs(coefficients).max() >= 2.0**_BITS_OF_A_DOUBLE:
            return False  # NumPy may have rounded an integer already
        # The function runs again with an exact number for each variable. It is compared with the sum of its
        # terms, whose polynomials NumPy's `vander` builds with integers alone.
        points = [x for x in _entries(variables["x"]) if not is_symbol(x)]
        if any(map(is_symbol, _entries(variables["x"]))):
            points.append(_Unrounded(_IRREGULAR_POINT))
        for column in coefficients.reshape(len(coefficients), -1).T:
            if column.dtype == object:
                column = np.array([_Unrounded(_IRREGULAR_POINT) if is_symbol(c) else c for c in column])
            for x in points:
                value = getattr(basis, f"{prefix}val")(x, column, tensor=False)
                (polynomials,) = getattr(basis, f"{prefix}vander")([_Unrounded(x)], len(column) - 1)
                if not _may_be_equal(value, sum(p * c for p, c in zip(polynomials, column))):
                    return False
        return True

    return is_exact


def _maps_its_domain_exactly(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for a `Polynomial`, a `Chebyshev` or the like, which first takes x to offset + scale·x."""
    series = variables["self"]
    if np.array_equal(series.domain, series.window):
        return True
    offset, scale = map(_exact, series.mapparms())
    images = (offset + scale * _exact(end) for end in series.domain)
    return all(map(is_symbol, _entries(variables["arg"]))) and all(map(_may_be_equal, images, series.window))


def _add_up_exactly(values: object) -> bool:
    """Whether every sum and difference of some of these numbers is exact."""
    entries = _entries(values)
    is_kept_as_it_is = np.asarray(values).dtype.kind in "iuO"
    if is_kept_as_it_is and all(isinstance(entry, numbers.Rational) for entry in entries):
        return True
    parts = [part for number in map(to_number, entries) for part in (number.real, number.imag)]
    unit = lcm(*(int(part.q) for part in parts))
    # Each such sum is a whole multiple of 1/unit, and at most Σ |parts|.
    return unit.bit_count() == 1 and bool(sum(map(abs, parts)) * unit < 2**_BITS_OF_A_DOUBLE)


def _divides_only_variables(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for a mean. Along an axis it may divide mere integers."""
    axis = variables.get("axis")
    has_a_variable = np.vectorize(is_symbol, otypes=[bool])(np.asarray(variables["a"], dtype=object))
    return axis is None or bool(has_a_variable.any(axis).all())


def _has_exact_weights(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for `np.average`, which adds up its weights."""
    weights = variables.get("weights")
    if weights is not None and (any(map(is_symbol, _entries(weights))) or not _add_up_exactly(weights)):
        return False
    return _divides_only_variables(variables, is_symbol)


def _has_exact_steps(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for the trapezoid rule, which subtracts its nodes, and halves the sum of two values."""
    nodes = variables.get("x")
    if not all(map(is_symbol, _entries(variables["y"]))):
        return False
    return nodes is None or (not any(map(is_symbol, _entries(nodes))) and _add_up_exactly(nodes))


def _keeps_its_leading_coefficient(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for `mpmath.polyval`, which converts that one to a number of its own."""
    coefficients = variables["coeffs"]
    # The versions that have `asc` bring the coefficients into ascending order first.
    leading = coefficients[-1] if "asc" in variables else coefficients[0]
    return is_symbol(variables["x"]) and _exact(variables["ctx"].convert(leading)) == _exact(leading)


SERIES_RULES: dict[str, Rule] = {f"numpy.{prefix}val": _series_rule(prefix) for prefix in BASES}
RULES: dict[str, Rule] = {
    **SERIES_RULES,
    "numpy.ABCPolyBase.__call__": _maps_its_domain_exactly,
    **dict.fromkeys(("numpy.mean", "numpy._mean"), _divides_only_variables),
    "numpy.average": _has_exact_weights,
    **dict.fromkeys(("numpy.trapezoid", "numpy.trapz", "scipy.trapezoid"), _has_exact_steps),
    "mpmath.polyval": _keeps_its_leading_coefficient,
}
"""By the function's package and name."""
