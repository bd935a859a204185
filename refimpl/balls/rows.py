"""Rows of results, and what NumPy makes of them.

NumPy keeps Balls in arrays of objects. Its arithmetic on those is certified, but some of its functions take
every object for a real number. A row, and an array that is calculated from one, correct those functions.
"""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .arithmetic import Undecided
from .result import Ball, leaves, map_leaves

_NORMS = ("norm", "vector_norm", "matrix_norm")
"""For objects, NumPy has only the norms that depend on the moduli of the entries."""
_TAKE_OBJECTS_FOR_REAL = ("correlate", "nanvar", "nanstd")
"""These functions get doubles, unless every entry is exactly real."""
_ASK_OF_NUMBERS = (
    *("isclose", "allclose", "isfinite", "isinf", "isnan"),
    *("angle", "isreal", "iscomplex", "isrealobj", "iscomplexobj"),
    *("any", "all", "nonzero", "flatnonzero", "argwhere", "count_nonzero"),
)
"""These functions ask what a Ball cannot say, such as whether it is zero, and always get doubles."""
_EQUALITIES = ("equal", "not_equal")
"""These functions get doubles if one side has plain numbers."""
_EXTREMES = ("max", "amax", "min", "amin")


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
        function = getattr(_WITH_NO_ORDER.get(ufunc, ufunc), method)
        return _apply(function, ufunc.__name__, operands, options)

    def __array_function__(self, function: Any, _types: Any, arguments: Any, options: Any) -> Any:
        # The private attribute is the function without this dispatch, which a row in a dict would repeat.
        undispatched = getattr(function, "_implementation", function)
        return _apply(undispatched, function.__name__, arguments, options)


class Row(_ForNumPy, tuple[Any, ...]):
    """A tuple of Balls, or of rows. A slice of a row is a row, and so are two rows joined."""

    __slots__ = ()

    def __getitem__(self, index: SupportsIndex | slice) -> Any:
        item = tuple.__getitem__(self, index)
        return Row(item) if isinstance(index, slice) else item

    def __add__(self, other: Any) -> Any:
        return Row((*self, *other)) if isinstance(other, tuple) else NotImplemented

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """`np.asanyarray` keeps the BallArray; `np.array` and `np.asarray` reduce it to a plain array."""
        entries = _plain(self)
        if dtype is not None:
            return np.array(entries, dtype)
        if not _are_exactly_real(entries):
            _warn_of_plain_arrays()
        return np.asarray(entries).view(BallArray)


class BallArray(_ForNumPy, np.ndarray[Any, Any]):
    """An array of objects that came from a row."""

    @property  # type: ignore[misc]
    def real(self) -> Any:
        return np.frompyfunc(lambda entry: entry.real, 1, 1)(self)

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        return np.frompyfunc(lambda entry: entry.imag, 1, 1)(self)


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
        return entry
    if entry.contains(0):
        return 0.0
    return float(entry) if entry.acb().imag.contains(0) else complex(entry)


def _in_doubles(value: Any) -> Any:
    if not _balls_in(value):
        return value
    return np.array(map_leaves(_as_double, np.array(value, object).tolist()))


def _conversion(name: str, values: list[Any]) -> Callable[[Any], Any] | None:
    """What NumPy's function of this name needs done to each of these arguments, if anything."""
    if name in _NORMS:
        return _moduli
    if name in _EXTREMES:
        return _guarded  # so that the ufunc which does the work comes back here
    if name in _ASK_OF_NUMBERS:
        return _in_doubles
    if name in _TAKE_OBJECTS_FOR_REAL and not _are_exactly_real(values):
        return _in_doubles
    if name in _EQUALITIES and not all(map(_balls_in, values[:2])):
        return _in_doubles
    return None


def _apply(function: Callable[..., Any], name: str, given: Any, given_options: dict[str, Any]) -> Any:
    """NumPy's function of this name, on arguments among which there is a row or a BallArray."""
    arguments = list(map(_plain, given))
    options = {key: _plain(value) for key, value in given_options.items()}
    values = [*arguments, *options.values()]
    if name in ("real", "imag"):
        return getattr(_guarded(values[0]), name)
    convert = _conversion(name, values)
    if convert is not None:
        arguments = list(map(convert, arguments))
        options = {key: convert(value) for key, value in options.items()}
    return _guarded(function(*arguments, **options))


def _moduli(value: Any) -> Any:
    return np.abs(value) if _is_of_objects(value) else value


def _guarded(result: Any) -> Any:
    """The same value, with a BallArray in place of each plain array of objects."""
    if type(result) in (list, tuple):
        return type(result)(map(_guarded, result))
    return result.view(BallArray) if type(result) is np.ndarray and result.dtype == object else result
