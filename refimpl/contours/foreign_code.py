"""Which numerical libraries may compute with an integrand's variables.

They keep the variables in arrays of objects, and take those for real: `norm` leaves out the conjugate. They
also round constants, as `legval` does its own and mpmath the caller's. So each operation on a variable looks
at who asked for it, and a library's function passes only if it is listed here.
"""

from collections.abc import Iterator
from fractions import Fraction
from types import FrameType
from typing import NamedTuple

import numpy as np

LIBRARIES = ("numpy", "scipy", "mpmath", "sympy")
OWN_PACKAGE = __name__.partition(".")[0]
_ARITHMETIC_ONLY = frozenset(
    {
        *("sum", "_sum", "prod", "_prod", "cumsum", "cumprod", "diff", "trace"),
        *("outer", "cross", "kron", "tensordot", "einsum", "multi_dot", "matrix_power", "convolve", "vander"),
        *("matrix.__mul__", "matrix.__rmul__", "matrix.__pow__", "matrix.sum"),
        *("poly", "polyval", "polyvalfromroots", "poly1d.__call__"),
    }
)
"""NumPy's functions that add and multiply what they are given, and bring no constants but integers."""


class FractionPower(NamedTuple):
    base: Fraction
    exponent: object


def package_of(frame: FrameType) -> str:
    """The top-level package whose code runs in this frame."""
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _callers(frame: FrameType | None) -> Iterator[FrameType]:
    """This frame, then the one that called it, and so on outwards."""
    while frame is not None:
        yield frame
        frame = frame.f_back


def unlisted_caller(frame: FrameType) -> str | None:
    """The library function that the integrand called to get here, unless there is none or it is listed."""
    entry = None  # the outermost frame of a library so far
    for caller in _callers(frame):
        package = package_of(caller)
        if package in LIBRARIES:
            entry = caller
        elif package != OWN_PACKAGE:  # the user's code
            break
    if entry is None or _is_listed(entry):
        return None
    return entry.f_code.co_qualname


def _is_listed(entry: FrameType) -> bool:
    """Whether this call of a library's function does only exact arithmetic on what it is given."""
    if package_of(entry) != "numpy":
        return False
    name = entry.f_code.co_qualname
    if name == "ABCPolyBase.__call__":  # another basis or another domain would round
        series = entry.f_locals["self"]
        return type(series) is np.polynomial.Polynomial and np.array_equal(series.domain, series.window)
    if name in ("mean", "_mean"):  # along an axis it may divide mere integers
        return entry.f_locals.get("axis") is None
    return name in _ARITHMETIC_ONLY


def power_of_a_fraction(frame: FrameType) -> FractionPower | None:
    """The base and the exponent, if a Fraction is being raised to a power on the way here."""
    for caller in _callers(frame):
        if caller.f_code is Fraction.__pow__.__code__:
            base_name, exponent_name = caller.f_code.co_varnames[:2]  # its first two parameters
            return FractionPower(caller.f_locals[base_name], caller.f_locals[exponent_name])
    return None
