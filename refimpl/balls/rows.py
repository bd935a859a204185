"""Rows of results, and what NumPy makes of them.

NumPy keeps Balls in arrays of objects. Its arithmetic on those is certified, but some of its functions take
every object for a real number. A row, and an array that is calculated from one, correct those functions.
"""

import logging
import sys
from collections.abc import Callable
from functools import cache
from numbers import Number
from operator import attrgetter
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .arithmetic import Undecided
from .result import Ball, leaves, map_leaves

_NORMS = ("norm", "vector_norm", "matrix_norm")
"""For objects, NumPy has only the norms that depend on the moduli of the entries."""
_TAKE_OBJECTS_FOR_REAL = ("correlate", "nanvar", "nanstd")
"""These functions get doubles, unless every entry is exactly real."""
_ASK_OF_DOUBLES = (
    *("isclose", "allclose", "isfinite", "isinf", "isnan"),
    *("angle", "isreal", "iscomplex", "isrealobj", "iscomplexobj"),
)
"""These functions ask what a Ball cannot say, and always get doubles."""
_ASK_IF_ZERO = ("any", "all", "nonzero", "flatnonzero", "argwhere", "count_nonzero")
"""For these functions, a Ball is true if it does not hold zero."""
_EQUALITIES = ("equal", "not_equal")
"""These functions get doubles if one side has plain numbers."""
_EXTREMES = ("max", "amax", "min", "amin")
_ASSERTING_MODULES = ("numpy.testing.", "_pytest.")
"""These make arrays of rows and use them rightly, so they get no warning."""


def _greater(first: Any, second: Any) -> Any:
    try:
        return first if first >= second else second
    except Undecided:
        return (first + second + abs(first - second)) / 2


def _lesser(first: Any, second: Any) -> Any:
    return -_greater(-first, -second)


_WITH_NO_ORDER: dict[np.ufunc, np.ufunc] = {
    np.maximum: np.frompyfunc(_greater, 2, 1, identity=None),
    np.minimum: np.frompyfunc(_lesser, 2, 1, identity=None),
}
"""The same ufuncs for Balls that may overlap, as degenerate levels do."""


class _ForNumPy:
    """The two protocols by which NumPy leaves its functions to their arguments."""

    __slots__ = ()

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        has_objects = any(isinstance(x, Row) or _is_of_objects(x) for x in operands)
        chosen = _WITH_NO_ORDER.get(ufunc, ufunc) if has_objects else ufunc
        return _apply(getattr(chosen, method), ufunc.__name__, operands, options)

    def __array_function__(self, function: Any, _types: Any, arguments: Any, options: Any) -> Any:
        # The private attribute is the function without this dispatch, which a row in a dict would repeat.
        undispatched = getattr(function, "_implementation", function)
        return _apply(undispatched, function.__name__, arguments, options)


class Row(_ForNumPy, tuple[Any, ...]):
    """A tuple of Balls, or of rows. A slice of a row is a row, and so is a row joined or repeated."""

    __slots__ = ()

    def __getitem__(self, index: SupportsIndex | slice) -> Any:
        item = tuple.__getitem__(self, index)
        return Row(item) if isinstance(index, slice) else item

    def __add__(self, other: Any) -> Any:
        return Row((*self, *other)) if isinstance(other, tuple) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return Row((*other, *self)) if isinstance(other, tuple) else NotImplemented

    def __mul__(self, count: Any) -> Any:
        return Row(tuple(self) * count) if isinstance(count, int | np.integer) else NotImplemented

    __rmul__ = __mul__

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """`np.asanyarray` keeps the BallArray; `np.array` and `np.asarray` reduce it to a plain array."""
        entries = _plain(self)
        if dtype is not None:
            return np.array(entries, dtype)
        is_for_an_assertion = str(sys._getframe(1).f_globals.get("__name__")).startswith(_ASSERTING_MODULES)
        if not (is_for_an_assertion or _are_exactly_real(entries)):
            _warn_of_plain_arrays()
        return np.asarray(entries).view(BallArray)


def _part(name: str) -> property:
    """`real` or `imag` of an array, which asks each object for that part."""
    of_plain_arrays = getattr(np.ndarray, name)

    def part(array: Any) -> Any:
        if array.dtype != object:
            return of_plain_arrays.__get__(array)
        return np.frompyfunc(attrgetter(name), 1, 1)(array)

    return property(part, of_plain_arrays.__set__)


class BallArray(_ForNumPy, np.ndarray[Any, Any]):
    """An array of objects that came from a row. With any other dtype it acts as a plain array."""

    real = _part("real")
    imag = _part("imag")

    def astype(self, *arguments: Any, **options: Any) -> Any:
        return _guarded(_plain(self).astype(*arguments, **options))


@cache
def _warn_of_plain_arrays() -> None:
    """Once in a process. Not by `warnings`, which many test suites turn into errors."""
    logging.getLogger("refimpl").warning(
        "refimpl: NumPy takes a plain array of complex Balls for real in `.imag` and in norms; for doubles "
        "write np.array(values, complex)"
    )


def _plain(value: Any) -> Any:
    """The same argument, with a plain array of objects in place of each row and each BallArray."""
    if isinstance(value, Row):
        return np.array(map_leaves(lambda entry: entry, value), object)
    if isinstance(value, BallArray):
        return value.view(np.ndarray)
    if type(value) in (list, tuple):
        return type(value)(map(_plain, value))
    return value


def _balls_in(value: Any) -> list[Ball]:
    items = (item.ravel().tolist() if _is_of_objects(item) else item for item in leaves(value))
    return [entry for entry in leaves(list(items)) if isinstance(entry, Ball)]


def _is_of_objects(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.dtype == object


def _are_exactly_real(value: Any) -> bool:
    return all(ball.acb().imag.is_zero() for ball in _balls_in(value))


def _as_double(entry: Any) -> Any:
    """A float for a Ball that counts as real, with 0 for one that holds zero; else a complex."""
    if not isinstance(entry, Ball):
        return entry if isinstance(entry, Number) else complex(entry)  # an integrand's variable refuses
    if entry.contains(0):
        return 0.0
    return float(entry) if entry.acb().imag.contains(0) else complex(entry)


def _as_double_if_any(entry: Any) -> Any:
    """A Ball outside the range of doubles stays a Ball, and so equals none."""
    try:
        return _as_double(entry) if isinstance(entry, Ball) else entry
    except OverflowError:
        return entry


def _is_not_zero(entry: Any) -> bool:
    return not entry.contains(0) if isinstance(entry, Ball) else bool(entry)


def _each_entry(convert: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """The conversion of an argument that is a Ball or has objects for entries. Any other stays as it is."""

    def converted(value: Any) -> Any:
        if not (_is_of_objects(value) or _balls_in(value)):
            return value
        return np.array(map_leaves(convert, np.array(value, object).tolist()))

    return converted


def _conversion(name: str, values: list[Any]) -> Callable[[Any], Any] | None:
    """What NumPy's function of this name needs done to each of these arguments, if anything."""
    if name in _NORMS:
        return _moduli
    if name in _EXTREMES:
        return _guarded  # so that the ufunc which does the work comes back here
    if name in _ASK_OF_DOUBLES:
        return _each_entry(_as_double)
    if name in _ASK_IF_ZERO:
        return _each_entry(_is_not_zero)
    if name in _TAKE_OBJECTS_FOR_REAL and not _are_exactly_real(values):
        return _each_entry(_as_double)
    if name in _EQUALITIES and not all(map(_balls_in, values[:2])):
        return _each_entry(_as_double_if_any)
    return None


def _apply(function: Callable[..., Any], name: str, given: Any, given_options: dict[str, Any]) -> Any:
    """NumPy's function of this name, on arguments among which there is a row or a BallArray."""
    arguments = list(map(_plain, given))
    options = {key: _plain(value) for key, value in given_options.items()}
    values = [*arguments, *options.values()]
    if name in ("real", "imag"):
        return getattr(values[0].view(BallArray) if _is_of_objects(values[0]) else values[0], name)
    convert = _conversion(name, values)
    if convert is not None:
        arguments = list(map(convert, arguments))
        options = {key: convert(value) for key, value in options.items()}
    return _guarded(function(*arguments, **options))


def _moduli(value: Any) -> Any:
    return np.abs(value) if _is_of_objects(value) else value


def _guarded(result: Any) -> Any:
    """The same value, with a BallArray in place of each plain array of objects that are numbers.

    An array that holds an integrand's variable stays plain, since its recording watches NumPy itself.
    """
    if type(result) in (list, tuple):
        return type(result)(map(_guarded, result))
    is_plain = type(result) is np.ndarray and result.dtype == object
    if is_plain and all(isinstance(entry, Number) for entry in result.flat):
        return result.view(BallArray)
    return result
