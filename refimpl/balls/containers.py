"""Lists, arrays and matrices of any library. None of those libraries is imported."""

from typing import Any

import numpy as np

from .. import limits
from ..errors import InvalidInput, quoted

_PROTOCOLS = ("__array__", "__array_interface__", "__array_struct__")


def is_matrix_type(value: object) -> bool:
    """Those of FLINT, mpmath, SymPy, SciPy and pandas, which have two dimensions even for a vector."""
    return isinstance(value, np.matrix) or any(
        hasattr(value, x) for x in ("nrows", "cols", "columns", "toarray")
    )


def unwrapped(value: Any) -> Any:
    """A foreign container as a NumPy array, and an array of no dimension as its entry."""
    if type(value) in (str, int, float, complex, list, tuple) or value is np.ma.masked:
        return value
    if not isinstance(value, np.ndarray | np.generic | bytes | bytearray | type):
        try:
            if hasattr(value, "toarray"):
                value = value.toarray()
            elif is_matrix_type(value) and hasattr(value, "tolist"):
                value = np.array(value.tolist(), dtype=object)
            elif any(hasattr(value, name) for name in (*_PROTOCOLS, "typecode", "tobytes")):
                value = np.asarray(value)
        except (TypeError, ValueError, RuntimeError) as error:
            raise InvalidInput(f"{quoted(value)} cannot be read as an array: {str(error)[:200]}") from None
    if isinstance(value, np.matrix):
        return np.asarray(value)
    return value[()] if isinstance(value, np.ndarray) and not value.ndim else value


def as_list(value: Any) -> Any:
    """The one test of what counts as a list: its entries if it does, else None."""
    entries = unwrapped(value)
    if isinstance(entries, np.ndarray):
        return None if entries is np.ma.masked else entries
    is_one_number = hasattr(entries, "imag")  # as an Exact is, though it is a tuple
    return entries if isinstance(entries, list | tuple | range) and not is_one_number else None


def as_vector(value: Any) -> Any:
    """`as_list`, with a matrix of one row or one column read as that row or column."""
    entries = as_list(value)
    return (
        entries.ravel() if entries is not None and is_matrix_type(value) and 1 in entries.shape else entries
    )


def to_list(value: object, what: str, longest: int = limits.LIST_LENGTH) -> list[Any]:
    if (entries := as_vector(value)) is None:
        raise InvalidInput(f"{what} must be a list, got {quoted(value)}")
    limits.require_within(f"the length of {what}", len(entries), longest)
    return list(entries)
