"""The verdict on another program's number. `pass` and `fail` are proved in balls.

docs/proofs/verdicts.md has the proof, and the comments give the numbers of its steps. Here a is the
actual value, z the true one, and m the size that a relative tolerance refers to.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.exact import ZERO, Number, to_named_number
from ..balls.magnitude import log2_above, power_of_two
from ..balls.result import Ball
from ..errors import InvalidInput
from .entries import Entry, precision_beside

Verdict: TypeAlias = Literal["pass", "fail", "undecided"]

# Facts of IEEE 754.
_DOUBLE_BITS = 53
_SINGLE_BITS = 24
_SINGLE_OVER_DOUBLE = 2 ** (_DOUBLE_BITS - _SINGLE_BITS)  # the ratio of their units of roundoff
_DOUBLE_SUBNORMAL_EXPONENT = -1074  # subnormals are the multiples of 2 to this power
_SINGLE_SUBNORMAL_EXPONENT = -149

# Conventions. They say what is asked of a number, and the proof holds whatever they are.
_LEAST_DIGITS = 4
_ROUNDING_OF_AN_ENERGY = 2.0**-43

_TOO_FEW_DIGITS = (
    "The default tolerance allows this error, as the entry is ill-conditioned or far below the others. "
    f"But under {_LEAST_DIGITS} digits cannot tell a sound code from a wrong one: give rtol or atol, or "
    "leave the case out."
)
_BELOW_THE_ENERGY = "It is below the certified energy, which no variational energy can be."


@dataclass(frozen=True)
class Tolerance:
    """|actual − true| ≤ atol + rtol·|true| + ulps·ulp(|true|), entry by entry."""

    rtol: Number
    atol: Number
    ulps: Number

    @staticmethod
    def read(rtol: object, atol: object, ulps: object) -> "Tolerance | None":
        """The tolerance that a user gave, with 0 for what they left out. None if they left out all three."""
        given = {"rtol": rtol, "atol": atol, "ulps": ulps}
        if all(value is None for value in given.values()):
            return None
        numbers = {
            name: ZERO if value is None else to_named_number(value, name) for name, value in given.items()
        }
        for name, number in numbers.items():
            if not number.is_real or number.real < 0:
                raise InvalidInput(f"{name} must be a real number that is not negative")
        return Tolerance(**numbers)

    def around(self, size: arb) -> arb:
        """A ball that holds the allowed error for every m in the ball `size`."""
        # Step 1.3: T = atol + rtol·m + ulps·ulp(m).
        allowed = self.atol.ball().real + self.rtol.ball().real * size
        if self.ulps.is_zero:
            return allowed
        # Step 1.2: ulp never decreases, so ulp(least m) ≤ ulp(m) ≤ ulp(greatest m).
        least_ulp = _ulp(size.abs_lower())
        greatest_ulp = _ulp(size.upper())
        ulp = least_ulp if least_ulp == greatest_ulp else least_ulp.union(greatest_ulp)
        return allowed + self.ulps.ball().real * ulp


def _ulp(size: arb) -> arb:
    """The spacing of doubles at an exact size ≥ 0, as if their exponents had no upper limit."""
    # ulp(m) = 2^max(e − 53, −1074), where 2^(e−1) ≤ m < 2^e. For m = 0, e is −∞.
    exponent = max(log2_above(size) - _DOUBLE_BITS, _DOUBLE_SUBNORMAL_EXPONENT)
    return power_of_two(int(exponent))


@dataclass(frozen=True)
class DefaultTolerance:
    """What applies when the user gives no tolerance. Part 2 of the proof has its further rules."""

    absolute: arb
    """The error that is allowed in each entry of a double-precision result."""


@dataclass(frozen=True)
class Criterion:
    """What each entry of a value must satisfy."""

    tolerance: Tolerance | DefaultTolerance
    natural_size: arb
    """Stands in for |true| where the certified entry is marked zero."""
    variational: bool
    """Whether an entry must also not lie below the true value."""


@dataclass(frozen=True)
class Comparison:
    """What `compare` gives: the verdict on a whole value. It is true only if the verdict is "pass"."""

    verdict: Verdict
    """Either "pass" or "fail", which are proved, or "undecided"."""
    digits: float
    """The correct digits of the least accurate entry, −log10 of its relative error; not proved."""
    message: str
    """The explanation, with a hint at the mistake if one was recognised."""

    def __bool__(self) -> bool:
        return self.verdict == "pass"


class Judgement(NamedTuple):
    """The verdict on one entry, and the balls that it rests on."""

    entry: Entry
    verdict: Verdict
    reason: str | None
    """A sentence for the user, where the error and the tolerance alone do not explain the verdict."""
    error: arb
    size: arb
    allowed: arb


def judge_entry(entry: Entry, criterion: Criterion) -> Judgement:
    """`pass` and `fail` hold for every point of the actual ball with every point of the certified one."""
    tolerance = criterion.tolerance
    with precision_beside(entry.certified):
        # Step 1.1: balls that hold a − z, |a − z| and m.
        true = entry.certified.acb()
        difference = entry.actual_ball() - true
        error = abs(difference)
        size = criterion.natural_size if entry.certified.zero else abs(true)

        if isinstance(tolerance, Tolerance):
            allowed = tolerance.around(size)
        else:
            # Step 2.1: T = D, or 2^29·D in single precision.
            allowed = _widened_for(entry, tolerance.absolute)
        verdict = _is_at_most(error, allowed)
        reason = None

        if isinstance(tolerance, DefaultTolerance) and not entry.certified.zero:
            # Step 2.4: either a correctly rounded subnormal, or within T and right to the least digits.
            correctly_rounded = _is_correctly_rounded_subnormal(entry, difference, size)
            if correctly_rounded == "pass":
                verdict = "pass"
            elif verdict == "fail" and correctly_rounded == "undecided":
                verdict = "undecided"
            elif verdict == "pass" and not _has_the_least_digits(error, size):
                verdict = "undecided"
                reason = _TOO_FEW_DIGITS

        if criterion.variational:
            not_below = _is_not_below(entry, difference, size)
            verdict = worst_verdict([verdict, not_below])
            if not_below == "fail":
                reason = _BELOW_THE_ENERGY
    return Judgement(entry, verdict, reason, error, size, allowed)


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on several conditions that must all hold (step 1.5)."""
    found = set(verdicts)
    if "fail" in found:
        return "fail"
    if "undecided" in found:
        return "undecided"
    return "pass"


def _is_at_most(left: arb, right: arb) -> Verdict:
    """The verdict on left ≤ right."""
    # Step 1.4: a comparison of balls is true only if it holds for all their points. Both may be false.
    if acceptance_check("verdict-passes", left <= right):
        return "pass"
    if acceptance_check("verdict-fails", left > right):
        return "fail"
    return "undecided"


def _widened_for(entry: Entry, bound_for_doubles: arb) -> arb:
    """The bound, scaled to the roundoff of the type that the entry came in."""
    if entry.is_single_precision:
        return bound_for_doubles * arb(_SINGLE_OVER_DOUBLE)
    return bound_for_doubles


def _is_correctly_rounded_subnormal(entry: Entry, difference: acb, size: arb) -> Verdict:
    """The verdict on "the true value is tiny, and no number of the entry's type is nearer to it"."""
    exponent = _SINGLE_SUBNORMAL_EXPONENT if entry.is_single_precision else _DOUBLE_SUBNORMAL_EXPONENT
    # Step 2.2, with the spacing q = 2^exponent: m < 2^53·q.
    limit = power_of_two(exponent + _DOUBLE_BITS)
    if size >= limit:
        return "fail"
    is_tiny: Verdict = "pass" if size < limit else "undecided"
    # a is exact and not zero, and its parts are multiples of q.
    actual = entry.actual
    if isinstance(actual, Ball) or not actual.is_exact or actual.is_zero:
        return "fail"
    spacing = fmpq(2) ** exponent
    if any((part / spacing).denominator != 1 for part in (actual.real, actual.imag)):
        return "fail"
    # |Re(a − z)| ≤ q/2 and |Im(a − z)| ≤ q/2.
    half_spacing = power_of_two(exponent - 1)
    real_is_nearest = _is_at_most(abs(difference.real), half_spacing)
    imag_is_nearest = _is_at_most(abs(difference.imag), half_spacing)
    return worst_verdict([is_tiny, real_is_nearest, imag_is_nearest])


def _has_the_least_digits(error: arb, size: arb) -> bool:
    # Step 2.3: 10^4·|a − z| ≤ m.
    return acceptance_check("verdict-has-the-least-digits", error * arb(10**_LEAST_DIGITS) <= size)


def _is_not_below(entry: Entry, difference: acb, size: arb) -> Verdict:
    """Rounding may take a variational energy a little below the true one, and nothing else may."""
    # Step 3.1: 0 ≤ Re(a − z) + 2^-43·m, where the last term is 2^29 times larger in single precision.
    slack = _widened_for(entry, size * _ROUNDING_OF_AN_ENERGY)
    return _is_at_most(arb(0), difference.real + slack)
