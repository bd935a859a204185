"""Another program's value, entry by entry beside ours."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..balls.containers import as_list, as_vector, unwrapped
from ..balls.exact import Number, to_named_number
from ..balls.result import Ball
from ..errors import InvalidInput, quoted
from ..text.numbers import with_fortran_exponent

_FITS = "If it overflowed: `log_norm`, `expectation` and `transition_weight` fit in doubles on any chain."


@dataclass(frozen=True)
class Entry:
    where: str
    actual: Number
    certified: Ball
    is_single_precision: bool = False


def _number(value: Any, place: str, digits: int, from_file: bool) -> Number:
    if hasattr(value, "evalf") and value.is_number and value.is_finite and not value.is_Number:
        value = value.evalf(2 * digits + 50)  # SymPy's own digits of sqrt(2) are what is judged
    try:
        return to_named_number(
            with_fortran_exponent(value) if from_file and isinstance(value, str) else value, place
        )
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
        real, imag = (_number(part, place, expected.digits, from_file) for part in actual)
        if not (real.is_real and imag.is_real):
            raise InvalidInput(f"{place}: re and im must each be real")
        actual = Number(real.real, imag.real)
    elif as_list(actual) is not None:
        raise InvalidInput(f"wrong shape: {place} should be a single number, got {quoted(actual)}")
    actual = unwrapped(actual)
    number = _number(actual, place, expected.digits, from_file)
    yield Entry(where, number, expected, isinstance(actual, np.float32 | np.complex64))
