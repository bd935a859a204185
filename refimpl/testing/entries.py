"""Another program's value, entry by entry beside ours."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from flint import acb

from ..balls.containers import as_list, as_vector, unwrapped
from ..balls.exact import Number, to_named_number
from ..balls.far_numbers import enclosure_of, is_far_from_one
from ..balls.result import Ball, freeze
from ..errors import InvalidInput, LimitExceeded, quoted
from ..runtime.precision import one_turn, working_precision
from ..text.numbers import with_fortran_exponent

CertifiedValue: TypeAlias = Ball | tuple["CertifiedValue", ...]

_SIGNS_OF_OVERFLOW = ("inf", "oo", "***")  # as C and Python, SymPy, and Fortran print it
_FITS = "If it overflowed: `log_norm`, `expectation` and `transition_weight` fit in doubles on any chain."


@dataclass(frozen=True)
class Entry:
    """One number of the other program, and the ball that it is compared with."""

    where: str
    """Its indices, such as "[2][0]". Empty if the whole value is one number."""
    actual: Number | Ball
    """The number as it was given, or an enclosure if it is too large or too small for a Number."""
    certified: Ball
    is_single_precision: bool = False

    def actual_ball(self) -> acb:
        """An enclosure of the actual number at the working precision."""
        return _enclosure(self.actual)


def precision_beside(certified: Ball) -> working_precision:
    """A precision at which rounding is negligible beside the radius of this ball."""
    # Tuning: a digit is under 4 bits. Too few bits could only leave a verdict undecided.
    return working_precision(4 * certified.digits + 256)


def side_by_side(
    actual: object, expected: CertifiedValue, from_file: bool, where: str = ""
) -> Iterator[Entry]:
    """The entries in reading order. Raises for a wrong shape, or for what is not a finite number."""
    if not isinstance(expected, tuple):
        yield _entry(actual, expected, from_file, where)
        return
    expects_rows = len(expected) > 0 and isinstance(expected[0], tuple)
    items = as_list(actual) if expects_rows else as_vector(actual)
    if items is None or len(items) != len(expected):
        found = "is a single value" if items is None else f"has {len(items)}"
        raise InvalidInput(f"wrong shape: {_place(where)} should have {len(expected)} entries and {found}")
    for index, (item, expected_item) in enumerate(zip(items, expected)):
        yield from side_by_side(item, expected_item, from_file, f"{where}[{index}]")


def _place(where: str) -> str:
    return f"entry {where}" if where else "the value"


def _entry(actual: object, expected: Ball, from_file: bool, where: str) -> Entry:
    """A file may write a complex number as [re, im] or as {"re": …, "im": …}."""
    place = _place(where)
    if from_file and isinstance(actual, Mapping) and "re" in actual:
        actual = [actual["re"], actual.get("im", 0)]
    if from_file and isinstance(actual, list) and len(actual) == 2:
        real, imag = (_read_number(part, place, expected, from_file) for part in actual)
        actual = _from_parts(real, imag, place, expected)
    elif as_list(actual) is not None:
        raise InvalidInput(f"wrong shape: {place} should be a single number, got {quoted(actual)}")
    actual = unwrapped(actual)
    number = _read_number(actual, place, expected, from_file)
    return Entry(where, number, expected, is_single_precision=isinstance(actual, np.float32 | np.complex64))


def _read_number(value: Any, place: str, expected: Ball, from_file: bool) -> Number | Ball:
    if _is_sympy_expression(value):
        # SymPy's own digits of sqrt(2) are what is judged. Tuning: far more of them than our ball has.
        value = value.evalf(2 * expected.digits + 50)
    try:
        if from_file and isinstance(value, str):
            return to_named_number(with_fortran_exponent(value), place)
        return to_named_number(value, place)
    except LimitExceeded:
        enclosure = _far_number(value, expected)
        if enclosure is None:
            raise
        return enclosure
    except InvalidInput as error:
        if any(sign in quoted(value).lower() for sign in _SIGNS_OF_OVERFLOW):
            raise InvalidInput(f"{error}\n{_FITS}") from None
        raise


def _is_sympy_expression(value: Any) -> bool:
    """Whether it is a finite constant of SymPy's that is not a literal number."""
    return bool(hasattr(value, "evalf") and value.is_number and value.is_finite and not value.is_Number)


def _from_parts(real: Number | Ball, imag: Number | Ball, place: str, expected: Ball) -> Number | Ball:
    """real + i·imag. Raises unless both are real."""
    if isinstance(real, Number) and isinstance(imag, Number):
        if real.is_real and imag.is_real:
            return Number(real.real, imag.real)
    else:
        enclosure = _from_far_parts(real, imag, expected)
        if enclosure is not None:
            return enclosure
    raise InvalidInput(f"{place}: re and im must each be real")


@one_turn
def _far_number(value: object, expected: Ball) -> Ball | None:
    """An enclosure of a number past the limits of exact inputs. None unless `expected` is far from 1 too."""
    with precision_beside(expected):
        if not is_far_from_one(expected.acb()):
            return None
        return freeze(enclosure_of(value), 0)


@one_turn
def _from_far_parts(real: Number | Ball, imag: Number | Ball, expected: Ball) -> Ball | None:
    """An enclosure of real + i·imag, or None unless both are real."""
    with precision_beside(expected):
        real_ball = _enclosure(real)
        imag_ball = _enclosure(imag)
        if not (real_ball.imag.is_zero() and imag_ball.imag.is_zero()):
            return None
        return freeze(acb(real_ball.real, imag_ball.real), 0)


def _enclosure(number: Number | Ball) -> acb:
    return number.acb() if isinstance(number, Ball) else number.ball()
