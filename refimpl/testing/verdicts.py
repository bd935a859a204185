"""Comparing another program's numbers with certified ones. Every verdict is proved in balls."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from flint import acb, arb, fmpq

from ..balls.exact import Number, to_named_number
from ..balls.magnitude import is_nonzero, log2_above, power_of_two
from ..balls.result import Ball
from ..balls.rounding import complex_text, round_ball
from ..errors import InvalidInput
from .entries import Entry, precision_beside

Verdict: TypeAlias = Literal["pass", "fail", "undecided"]
_WORST_LAST: tuple[Verdict, ...] = ("pass", "undecided", "fail")
_LEAST_DIGITS = 4
_SINGLE_OVER_DOUBLE = 2**29
_SUBNORMAL_STEP = -1074
_ROUNDING_OF_AN_ENERGY = 2.0**-43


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
                power_of_two(int(max(max(log2_above(end), -2000) - 53, _SUBNORMAL_STEP)))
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


def judge(
    entries: Sequence[Entry], tolerance: Tolerance | arb, scale: arb, variational: bool = False
) -> Comparison:
    """A `tolerance` that is one absolute bound is a default. For a zero, `scale` stands in for |true|."""
    if not entries:
        return Comparison("fail", 0.0, "there is nothing to compare: the expected value is empty")
    results = [_judged(entry, tolerance, scale, variational) for entry in entries]
    worst = max(results, key=lambda result: (_WORST_LAST.index(result.verdict), -result.digits))
    with precision_beside(worst.entry.certified):
        message = worst.describe()
    if worst.entry.where and worst.verdict != "pass":
        count = sum(result.verdict != "pass" for result in results)
        message = (
            f"{count} of {len(results)} entries do not pass; the worst is {worst.entry.where}\n{message}"
        )
    return Comparison(worst.verdict, min(result.digits for result in results), message)


def verdict_on(entry: Entry, tolerance: Tolerance | arb, scale: arb, variational: bool) -> Verdict:
    """What `judge` says of this one entry."""
    return _judged(entry, tolerance, scale, variational).verdict


def _judged(entry: Entry, tolerance: Tolerance | arb, scale: arb, variational: bool) -> "_Judged":
    with precision_beside(entry.certified):
        result = _Judged(entry, tolerance, scale)
        if variational:
            result.require_not_below()
    return result


def _is_rounded_correctly(actual: Number | Ball, difference: acb, step: int) -> bool:
    """To a subnormal other than zero, whose spacing is 2^step."""
    if isinstance(actual, Ball):
        return False
    multiples = [part * fmpq(2) ** -step for part in (actual.real, actual.imag)]
    on_the_grid = actual.is_exact and not actual.is_zero and all(part.q == 1 for part in multiples)
    return on_the_grid and all(
        abs(part) <= power_of_two(step - 1) for part in (difference.real, difference.imag)
    )


class _Judged:
    def __init__(self, entry: Entry, tolerance: Tolerance | arb, scale: arb) -> None:
        self.entry, certified, single = entry, entry.certified, entry.is_single_precision
        self._actual, self._true = entry.actual_ball(), certified.acb()
        self._error, size = abs(self._actual - self._true), scale if certified.zero else abs(self._true)
        self._size = size
        self.digits: float = certified.digits
        if not self._error.is_zero():
            ratio = size.upper() / self._error.upper()
            self.digits = (
                max(0.0, min(float(ratio.log() / arb.const_log10()), self.digits)) if ratio > 0 else 0
            )
        is_default, step, self._reason = isinstance(tolerance, arb), -149 if single else _SUBNORMAL_STEP, ""
        if isinstance(tolerance, Tolerance):
            self._allowed = tolerance.around(size)
        else:
            self._allowed = tolerance * _SINGLE_OVER_DOUBLE**single
        within, beyond = self._error <= self._allowed, self._error > self._allowed
        self.verdict: Verdict = "pass" if within else "fail" if beyond else "undecided"
        if is_default and not certified.zero:
            if size < power_of_two(step + 53) and _is_rounded_correctly(
                entry.actual, self._actual - self._true, step
            ):
                self.verdict = "pass"
            elif within and not self._error * 10**_LEAST_DIGITS <= size:
                self.verdict = "undecided"
                self._reason = (
                    "\nThe default tolerance allows this error, as the entry is ill-conditioned or far below "
                    f"the others. But under {_LEAST_DIGITS} digits cannot tell a sound code from a wrong "
                    "one: give rtol or atol, or leave the case out."
                )

    def require_not_below(self) -> None:
        """Rounding may take a variational energy a little below the true one, and nothing else may."""
        slack = self._size * _ROUNDING_OF_AN_ENERGY * _SINGLE_OVER_DOUBLE**self.entry.is_single_precision
        excess = (self._actual - self._true).real + slack
        if excess < 0:
            self.verdict = "fail"
            self._reason = "\nIt is below the certified energy, which no variational energy can be."
        elif self.verdict == "pass" and not excess >= 0:
            self.verdict = "undecided"

    def describe(self) -> str:
        shown = round_ball(self._actual, max(17, int(self.digits) + 4)).to_json()
        lines = [f"actual:    {complex_text(shown)}", f"certified: {self.entry.certified}"]
        if self.verdict != "pass" and is_nonzero(self._true):
            ratio = round_ball(self._actual / self._true, max(6, int(self.digits) + 3)).to_json()
            lines.append(f"actual/certified: {complex_text(ratio)}")
        error, allowed = (x.upper().str(2, radius=False) for x in (self._error, self._allowed))
        lines.append(f"error {error}, tolerance {allowed}: {self.digits:.1f} correct digits{self._reason}")
        return "\n".join(lines)
