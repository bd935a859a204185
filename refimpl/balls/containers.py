"""Lists, arrays and matrices of any library. None of those libraries is imported."""

from typing import Any

import numpy as np

from .. import limits
from ..errors import InvalidInput, quoted
from ..text.named_fields import pick

# An object with one of these attributes is taken for an array, or for a matrix.
_ARRAY_ATTRIBUTES = ("__array__", "__array_interface__", "__array_struct__", "typecode", "tobytes")
_MATRIX_ATTRIBUTES = ("nrows", "cols", "columns", "toarray")


def is_matrix_type(value: object) -> bool:
    """Whether it is a matrix of NumPy, FLINT, mpmath, SymPy, SciPy or pandas: never of one dimension."""
    return isinstance(value, np.matrix) or any(hasattr(value, name) for name in _MATRIX_ATTRIBUTES)


def _as_array(value: Any) -> Any:
    """A foreign container as a NumPy array, and anything else as it is."""
    try:
        if hasattr(value, "toarray"):
            return value.toarray()
        if is_matrix_type(value) and hasattr(value, "tolist"):
            return np.array(value.tolist(), dtype=object)
        if any(hasattr(value, name) for name in _ARRAY_ATTRIBUTES):
            return np.asarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InvalidInput(f"{quoted(value)} cannot be read as an array: {str(error)[:200]}") from None
    return value


def unwrapped(value: Any) -> Any:
    """A foreign container as a NumPy array, and an array of no dimension as its entry."""
    if type(value) in (str, int, float, complex, list) or isinstance(value, tuple) or value is np.ma.masked:
        return value
    if not isinstance(value, np.ndarray | np.generic | bytes | bytearray | type):
        value = _as_array(value)
    if isinstance(value, np.matrix):
        return np.asarray(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return value[()]
    return value


def as_list(value: Any) -> Any:
    """The one test of what counts as a list: its entries if it does, else None."""
    entries = unwrapped(value)
    if entries is np.ma.masked:
        return None
    if isinstance(entries, np.ndarray):
        return entries
    is_one_number = hasattr(entries, "imag")  # as an Exact is, though it is a tuple
    return entries if isinstance(entries, list | tuple | range) and not is_one_number else None


def as_vector(value: Any) -> Any:
    """`as_list`, with a matrix of one row or one column read as that row or column."""
    entries = as_list(value)
    if entries is not None and is_matrix_type(value) and 1 in entries.shape:
        return entries.ravel()
    return entries


def to_list(value: object, what: str, longest: int = limits.LIST_LENGTH) -> list[Any]:
    """The entries of a list or a vector. `what` names it in the error for anything else."""
    entries = as_vector(value)
    if entries is None:
        raise InvalidInput(f"{what} must be a list, got {quoted(value)}")
    limits.require_within(f"the length of {what}", len(entries), longest)
    return list(entries)


def to_flag(value: object, name: str) -> bool:
    """A boolean, or the word for one."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    return pick(value, f"truth value of `{name}`:", ("true", "false")) == "true"
