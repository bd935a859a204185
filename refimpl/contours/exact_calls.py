"""Library functions that round for some arguments, and whether one call of such a function is exact.

Each rule gets the call's local variables, and a test for the integrand's variables among them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from itertools import product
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

    def __rtruediv__(self, other: object) -> _Unrounded:
        return _Unrounded(_exact(other) * self.value.reciprocal())

    def __neg__(self) -> _Unrounded:
        return _Unrounded(-self.value)

    __radd__ = __add__
    __rmul__ = __mul__


def _exact(value: object) -> Number:
    return value.value if isinstance(value, _Unrounded) else to_number(value)


def _holds(outer: object, inner: object) -> bool:
    """Whether two exact numbers are equal, or the first rectangle holds the second."""
    first, second = _exact(outer), _exact(inner)
    holds_the_real_part = abs(first.real - second.real) + second.real_radius <= first.real_radius
    holds_the_imaginary_part = abs(first.imag - second.imag) + second.imag_radius <= first.imag_radius
    return bool(holds_the_real_part and holds_the_imaginary_part)


def _entries(value: object) -> list[Any]:
    return list(np.asarray(value, dtype=object).ravel())


def _may_hold_rounded_integers(array: Any) -> bool:
    """Whether NumPy may have rounded an integer as it made this array."""
    return array.dtype.kind in "fc" and bool(np.abs(array).max() >= 2.0**_BITS_OF_A_DOUBLE)


def _with_probes(value: object, is_symbol: IsSymbol, *, for_numbers_too: bool = False) -> Any:
    """An operand with a different exact number for each variable, and perhaps with its numbers unrounded."""
    entries = _entries(value)
    if value is None or not (for_numbers_too or any(map(is_symbol, entries))):
        return value
    for place, entry in enumerate(entries):
        if is_symbol(entry):
            entries[place] = _Unrounded((_IRREGULAR_POINT + place).reciprocal())
        elif for_numbers_too:
            entries[place] = _Unrounded(entry)
    return np.array(entries, dtype=object).reshape(np.shape(np.asarray(value, dtype=object)))[()]


def _rounds_nothing(function: Callable[..., Any], is_symbol: IsSymbol, **operands: object) -> bool:
    """Whether the function's value holds the one that it gives with the numbers of its operands unrounded."""
    as_given, unrounded = (
        function(**{name: _with_probes(x, is_symbol, for_numbers_too=too) for name, x in operands.items()})
        for too in (False, True)
    )
    return all(map(_holds, _entries(as_given), _entries(unrounded)))


def _series_rule(prefix: str) -> Rule:
    """The rule for `chebval` or the like, whose recurrence starts among the coefficients alone."""

    def is_exact(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
        basis = import_module(f"numpy.polynomial.{BASES[prefix]}")
        coefficients = np.asarray(variables["c"])
        # Up to two coefficients enter the record unchanged, where the watch finds a rounded integer.
        if len(coefficients) > 2 and _may_hold_rounded_integers(coefficients):
            return False
        series = partial(getattr(basis, f"{prefix}val"), tensor=False)
        vander = getattr(basis, f"{prefix}vander")
        points = [x for x in _entries(variables["x"]) if not is_symbol(x)]
        points += [x for x in _entries(variables["x"]) if is_symbol(x)][:1]  # one variable stands for all
        for column, x in product(coefficients.reshape(len(coefficients), -1).T, points):
            if not _rounds_nothing(series, is_symbol, x=x, c=column):
                return False
            # The recurrence may have rounded constants of its own. `vander` has none but integers.
            exact_x, exact_column = (_with_probes(y, is_symbol, for_numbers_too=True) for y in (x, column))
            (polynomials,) = vander([exact_x], len(column) - 1)
            difference = _exact(series(exact_x, exact_column) - polynomials @ exact_column)
            if difference.real or difference.imag:  # the centres are exact, whatever the radii
                return False
        return True

    return is_exact


def _maps_its_domain_exactly(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for a `Polynomial`, a `Chebyshev` or the like, which first takes x to offset + scale·x."""
    series = variables["self"]
    offset, scale = map(_exact, series.mapparms())
    if offset.is_zero and scale == 1 and np.array_equal(series.domain, series.window):
        return True
    images = (offset + scale * _exact(end) for end in series.domain)
    return all(map(is_symbol, _entries(variables["arg"]))) and all(map(_holds, images, series.window))


def _has_only_variables_for_points(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for `chebval2d`, `chebvander` and the like. At a plain number they compute in doubles."""
    points = (variables[name] for name in ("x", "y", "z") if name in variables)
    return all(is_symbol(entry) for point in points for entry in _entries(point))


def _is_an_exact_mean(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for a mean. Along an axis it may divide mere integers; with none it is just a sum."""
    axis = variables.get("axis")
    return axis is None or _rounds_nothing(partial(np.mean, axis=axis), is_symbol, a=variables["a"])


def _is_an_exact_average(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for `np.average`, which adds up its weights, and multiplies them with any plain entries."""
    average = partial(np.average, axis=variables.get("axis"))
    return _rounds_nothing(average, is_symbol, a=variables["a"], weights=variables.get("weights"))


def _has_exact_trapezoids(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for the trapezoid rule, which subtracts its nodes, and adds neighbouring values."""
    nodes = variables.get("x")
    if nodes is not None and _may_hold_rounded_integers(np.asarray(nodes)):
        return False
    trapezoid = partial(vars(np).get("trapezoid") or vars(np)["trapz"], axis=variables["axis"])
    return _rounds_nothing(trapezoid, is_symbol, y=variables["y"], x=nodes, dx=variables["dx"])


def _is_an_exact_polynomial(variables: Mapping[str, Any], is_symbol: IsSymbol) -> bool:
    """The rule for `mpmath.polyval`, which converts its leading coefficient to a number of its own."""
    # The versions that have `asc` bring the coefficients into ascending order first.
    order = -1 if "asc" in variables else 1

    def by_horners_rule(coefficients: Any, x: Any) -> Any:
        leading, *others = coefficients[::order]
        value = leading if isinstance(leading, _Unrounded) else variables["ctx"].convert(leading)
        slope = variables["ctx"].zero
        for coefficient in others:
            value, slope = coefficient + x * value, value + x * slope
        return [value, slope] if variables["derivative"] else [value]

    return _rounds_nothing(by_horners_rule, is_symbol, coefficients=variables["coeffs"], x=variables["x"])


SERIES_RULES: dict[str, Rule] = {f"numpy.{prefix}val": _series_rule(prefix) for prefix in BASES}
RULES: dict[str, Rule] = {
    **SERIES_RULES,
    "numpy.ABCPolyBase.__call__": _maps_its_domain_exactly,
    **{
        f"numpy.{prefix}{function}": _has_only_variables_for_points
        for prefix in ("poly", *BASES)
        for function in ("vander", "val2d", "val3d", "grid2d", "grid3d")
    },
    **dict.fromkeys(("numpy.mean", "numpy._mean"), _is_an_exact_mean),
    "numpy.average": _is_an_exact_average,
    **dict.fromkeys(("numpy.trapezoid", "numpy.trapz", "scipy.trapezoid"), _has_exact_trapezoids),
    "mpmath.polyval": _is_an_exact_polynomial,
}
"""By the function's package and name."""
