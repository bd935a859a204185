"""Comparing another program's numbers with certified ones. Every verdict is proved in balls."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from flint import acb, arb

from ..balls.exact import Number, is_list, to_named_number
from ..balls.magnitude import log2_above, power_of_two
from ..balls.result import Ball
from ..balls.rounding import complex_text, round_ball
from ..errors import InvalidInput, RefimplError, quoted
from ..runtime.precision import working_precision

Verdict: TypeAlias = Literal["pass", "fail", "undecided"]
_WORST_LAST: tuple[Verdict, ...] = ("pass", "undecided", "fail")


@dataclass(frozen=True)
class Tolerance:
    """|actual − true| ≤ atol + rtol·|true| + ulps·ulp(|true|), entry by entry."""

    rtol: Number
    atol: Number
    ulps: Number

    @staticmethod
    def read(rtol: object, atol: object, ulps: object) -> "Tolerance | None":
        """None if all three are left to the default."""
        given = {"rtol": rtol, "atol": atol, "ulps": ulps}
        if all(value is None for value in given.values()):
            return None
        numbers = {
            name: to_named_number(0 if value is None else value, name) for name, value in given.items()
        }
        for name, number in numbers.items():
            if not number.is_real or number.real < 0:
                raise InvalidInput(f"{name} must be a real number that is not negative")
        return Tolerance(**numbers)

    def around(self, size: arb) -> arb:
        allowed = self.atol.ball().real + self.rtol.ball().real * size
        if not self.ulps.is_zero:
            low, high = (
                power_of_two(int(max(log2_above(end) - 53, -1074)))
                for end in (size.abs_lower(), size.upper())
            )
            allowed += self.ulps.ball().real * (low if low == high else low.union(high))
        return allowed


@dataclass(frozen=True)
class Comparison:
    """True only if the verdict is "pass"."""

    verdict: Verdict
    digits: float
    """The correct digits of the least accurate entry, −log10 of its relative error; not proved."""
    message: str

    def __bool__(self) -> bool:
        return self.verdict == "pass"


def _paired(actual: Any, expected: Any, where: str, pairs: bool) -> Iterator[tuple[str, Number, Ball]]:
    """Entries side by side. Raises for a wrong shape, or for what is not a finite number."""
    place = f"entry {where}" if where else "the value"
    if (hasattr(actual, "tolist") and hasattr(actual, "nrows")) or type(actual).__name__ == "matrix":
        actual = actual.tolist()  # FLINT's and mpmath's matrices
    if isinstance(expected, tuple):
        if not is_list(actual) or len(actual) != len(expected):
            found = f"has {len(actual)}" if is_list(actual) else "is a single value"
            raise InvalidInput(f"wrong shape: {place} should have {len(expected)} entries and {found}")
        for index, (a, e) in enumerate(zip(actual, expected)):
            yield from _paired(a, e, f"{where}[{index}]", pairs)
        return
    if pairs and isinstance(actual, Mapping) and "re" in actual:
        actual = [actual["re"], actual.get("im", 0)]
    if pairs and isinstance(actual, list) and len(actual) == 2:
        real, imag = (to_named_number(part, place) for part in actual)
        if not (real.is_real and imag.is_real):
            raise InvalidInput(f"{place}: re and im must each be real")
        actual = Number(real.real, imag.real)
    elif is_list(actual):
        raise InvalidInput(f"wrong shape: {place} should be a single number, got {quoted(actual)}")
    yield where, to_named_number(actual[()] if hasattr(actual, "ndim") else actual, place), expected


def judge(
    actual: object, expected: Any, tolerance: Tolerance | arb, scale: arb, *, pairs: bool = False
) -> Comparison:
    """`tolerance` may be one absolute bound. For an entry marked zero, `scale` stands in for |true|.

    With `pairs`, a complex entry may be written [re, im], as files do.
    """
    try:
        entries = list(_paired(actual, expected, "", pairs))
    except RefimplError as error:
        return Comparison("fail", 0.0, str(error))
    if not entries:
        return Comparison("fail", 0.0, "there is nothing to compare: the expected value is empty")
    known = max(ball.digits for _, _, ball in entries)
    with working_precision(4 * known + 256):
        results = [_Entry.of(where, number.ball(), ball, tolerance, scale) for where, number, ball in entries]
        worst = max(results, key=lambda entry: (_WORST_LAST.index(entry.verdict), -entry.digits))
        message = worst.describe()
    if worst.where and worst.verdict != "pass":
        count = sum(entry.verdict != "pass" for entry in results)
        message = f"{count} of {len(results)} entries do not pass; the worst is {worst.where}\n{message}"
    return Comparison(worst.verdict, min(entry.digits for entry in results), message)


@dataclass(frozen=True)
class _Entry:
    where: str
    actual: acb
    certified: Ball
    error: arb
    allowed: arb
    digits: float

    @staticmethod
    def of(where: str, actual: acb, certified: Ball, tolerance: Tolerance | arb, scale: arb) -> "_Entry":
        error, size = abs(actual - certified.acb()), scale if certified.zero else abs(certified.acb())
        allowed = tolerance.around(size) if isinstance(tolerance, Tolerance) else tolerance
        digits: float = certified.digits
        if not error.is_zero():
            digits = float((size.upper() / error.upper()).log() / arb.const_log10()) if size > 0 else 0
        return _Entry(where, actual, certified, error, allowed, max(0.0, min(digits, certified.digits)))

    @property
    def verdict(self) -> Verdict:
        return "pass" if self.error <= self.allowed else "fail" if self.error > self.allowed else "undecided"

    def describe(self) -> str:
        shown = round_ball(self.actual, max(17, int(self.digits) + 4)).to_json()
        return (
            f"actual:    {complex_text(shown)}\ncertified: {self.certified}\n"
            f"error {_short(self.error)}, tolerance {_short(self.allowed)}: {self.digits:.1f} correct digits"
        )


def _short(x: arb) -> str:
    return x.upper().str(2, radius=False)
