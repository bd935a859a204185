"""Which numerical libraries may compute with an integrand's variables.

They keep the variables in arrays of objects, and take those for real: `norm` leaves out the conjugate. They
also round constants, as `legval` does its own and mpmath the caller's. So each operation on a variable looks
at who asked for it, and a library's function passes only if it is listed here, or if its rule in
exact_calls.py finds that call exact.
"""

from collections.abc import Iterator
from fractions import Fraction
from types import FrameType
from typing import NamedTuple

from .exact_calls import RULES, SERIES_RULES, IsSymbol

LIBRARIES = ("numpy", "scipy", "mpmath", "sympy")
OWN_PACKAGE = __name__.partition(".")[0]
_OF_NUMPY = (
    *("sum", "_sum", "prod", "_prod", "cumsum", "cumprod", "cumulative_sum", "cumulative_prod"),
    *("diff", "ediff1d", "trace", "outer", "cross", "kron", "tensordot", "einsum", "multi_dot"),
    *("matrix_power", "convolve", "vander"),
    *("matrix.__mul__", "matrix.__rmul__", "matrix.__pow__", "matrix.sum"),
    *("poly", "polyval", "polyvalfromroots", "poly1d.__call__", "polyadd", "polysub", "polyder"),
)
_ARITHMETIC_ONLY = frozenset({*(f"numpy.{name}" for name in _OF_NUMPY), "sympy.prod"})
"""The functions that add and multiply what they are given, and bring no constants but integers."""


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


def _name_of(call: FrameType) -> str:
    return f"{package_of(call)}.{call.f_code.co_qualname}"


def _library_calls(frame: FrameType) -> list[FrameType]:
    """The frames of libraries on the way here, from the innermost to the one that the user's code called."""
    calls = []
    for caller in _callers(frame):
        package = package_of(caller)
        if package in LIBRARIES:
            calls.append(caller)
        elif package != OWN_PACKAGE:  # the user's code
            break
    return calls


class LibraryCalls:
    """Judges the calls of libraries during one recording."""

    def __init__(self, is_symbol: IsSymbol) -> None:
        self._is_symbol = is_symbol
        self._found_exact: set[FrameType] = set()
        """A rule is asked once, at the call's first operation on a variable."""

    def objection(self, frame: FrameType) -> str | None:
        """Why the operation that this frame makes cannot be recorded, if a library is the reason."""
        calls = _library_calls(frame)
        if not calls:
            return None
        *inner_calls, entry = calls
        if _name_of(entry) not in _ARITHMETIC_ONLY and _name_of(entry) not in RULES:
            return f"`{entry.f_code.co_qualname}` cannot be recorded"
        series = [call for call in inner_calls if _name_of(call) in SERIES_RULES]
        if all(map(self._is_exact, [entry, *series])):
            return None
        return (
            f"`{entry.f_code.co_qualname}` cannot be recorded with these numbers, since it may round some "
            "of them; write it out with + - * / and Fractions"
        )

    def _is_exact(self, call: FrameType) -> bool:
        rule = RULES.get(_name_of(call))
        if rule is None or call in self._found_exact:
            return True
        if not rule(call.f_locals, self._is_symbol):
            return False
        self._found_exact.add(call)
        return True


def power_of_a_fraction(frame: FrameType) -> FractionPower | None:
    """The base and the exponent, if a Fraction is being raised to a power on the way here."""
    for caller in _callers(frame):
        if caller.f_code is Fraction.__pow__.__code__:
            base_name, exponent_name = caller.f_code.co_varnames[:2]  # its first two parameters
            return FractionPower(caller.f_locals[base_name], caller.f_locals[exponent_name])
    return None
