"""Another program's value, entry by entry beside ours."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import acb

from ..balls.containers import as_list, as_vector, unwrapped
from ..balls.exact import Number, to_named_number
from ..balls.far_numbers import enclosure_of, is_far_from_one
from ..balls.result import Ball, freeze
from ..errors import InvalidInput, LimitExceeded, quoted
from ..runtime.precision import one_turn, working_precision
from ..text.numbers import with_fortran_exponent

_FITS = "If it overflowed: `log_norm`, `expectation` and `transition_weight` fit in doubles on any chain."


@dataclass(frozen=True)
class Entry:
    where: str
    actual: Number | Ball
    """Exact, unless it is too large or too small for that."""
    certified: Ball
    is_single_precision: bool = False

    def actual_ball(self) -> acb:
        return _enclosure(self.actual)


def _enclosure(number: Number | Ball) -> acb:
    return number.acb() if isinstance(number, Ball) else number.ball()


def precision_beside(certified: Ball) -> working_precision:
    """Enough that rounding another program's number does not affect a verdict."""
    return working_precision(4 * certified.digits + 256)


@one_turn
def _far_number(value: Any, expected: Ball) -> Ball | None:
    """None unless the expected value is so far from 1 too."""
    with precision_beside(expected):
        return freeze(enclosure_of(value), 0) if is_far_from_one(expected.acb()) else None


@one_turn
def _far_pair(real: Number | Ball, imag: Number | Ball, expected: Ball) -> Ball | None:
    """None unless both parts are real."""
    with precision_beside(expected):
        parts = _enclosure(real), _enclosure(imag)
        return freeze(acb(*(x.real for x in parts)), 0) if all(x.imag.is_zero() for x in parts) else None


def _from_pair(real: Number | Ball, imag: Number | Ball, place: str, expected: Ball) -> Number | Ball:
    if isinstance(real, Number) and isinstance(imag, Number):
        if real.is_real and imag.is_real:
            return Number(real.real, imag.real)
    elif far := _far_pair(real, imag, expected):
        return far
    raise InvalidInput(f"{place}: re and im must each be real")


def _number(value: Any, place: str, expected: Ball, from_file: bool) -> Number | Ball:
    if hasattr(value, "evalf") and value.is_number and value.is_finite and not value.is_Number:
        value = value.evalf(2 * expected.digits + 50)  # SymPy's own digits of sqrt(2) are what is judged
    try:
        return to_named_number(
            with_fortran_exponent(value) if from_file and isinstance(value, str) else value, place
        )
    except LimitExceeded:
        if far := _far_number(value, expected):
            return far
        raise
    except InvalidInput as error:
        if any(word in quoted(value).lower() for word in ("inf", "oo", "***")):
            raise InvalidInput(f"{error}\n{_FITS}") from None
        raise


def side_by_side(actual: Any, expected: Any, from_file: bool, where: str = "") -> Iterator[Entry]:
    """Raises for a wrong shape, or for what is not a finite number. A file may write [re, im]."""
    place = f"entry {where}" if where else "the value"
    if isinstance(expected, tuple):
        items = (as_list if expected and isinstance(expected[0], tuple) else as_vector)(actual)
        if items is None or len(items) != len(expected):
            found = "is a single value" if items is None else f"has {len(items)}"
            raise InvalidInput(f"wrong shape: {place} should have {len(expected)} entries and {found}")
        for index, (item, ball) in enumerate(zip(items, expected)):
            yield from side_by_side(item, ball, from_file, f"{where}[{index}]")
        return
    if from_file and isinstance(actual, Mapping) and "re" in actual:
        actual = [actual["re"], actual.get("im", 0)]
    if from_file and isinstance(actual, list) and len(actual) == 2:
        real, imag = (_number(part, place, expected, from_file) for part in actual)
        actual = _from_pair(real, imag, place, expected)
    elif as_list(actual) is not None:
        raise InvalidInput(f"wrong shape: {place} should be a single number, got {quoted(actual)}")
    actual = unwrapped(actual)
    number = _number(actual, place, expected, from_file)
    yield Entry(where, number, expected, isinstance(actual, np.float32 | np.complex64))
