"""The one loop that finds a working precision. It only chooses precisions: judge.py accepts the results."""

from collections.abc import Callable, Sequence
from itertools import count
from math import inf
from typing import Any, NamedTuple

from flint import acb, arb

from ..errors import NotCertified
from ..runtime.precision import working_precision
from .judge import Judge, target_bits
from .magnitude import Indeterminate, MayBeSingular, is_nonzero, log2_above
from .result import Ball, leaves, map_leaves
from .rows import Row

# Part of the promise in docs/reference/certified.md: a value is marked as zero only if it cancels to this
# many bits past the requested ones, unless the caller gives another depth. 2^-1280 < 10^-385.
ZERO_DEPTH = 1280

# All tuning: these decide when the loop gives up, and cannot affect the correctness of a result.
GUARD_BITS = 80
MAX_ROUNDS = 24
MAX_EXTRA_BITS = 2**16
HOPELESS_BITS = 2**29  # terms so far above the natural size, if they cancel at all, cancel past any ceiling
_ROUNDS_AT_A_SINGULARITY = 3
_ROUNDS_OVER_WIDE_INPUTS = 5
_LEAST_GAIN = 4  # a radius that shrinks by fewer bits in a round is that of the inputs
_SLOW_GAIN = 0.6  # bits of the result for each bit of precision
_LIMB_BITS = 64  # FLINT computes with whole words


class _Round(NamedTuple):
    bits: int
    lack: float
    """The most bits that an entry of its value lacked."""


def to_digits(
    compute: Callable[[], Any],
    digits: int,
    *,
    exact_inputs: bool = True,
    scale: Callable[[], arb] | None = None,
    extra_bits: int = 0,
    zero_depth: int = ZERO_DEPTH,
    singular: str | None = None,
) -> Any:
    """Run `compute`, which gives an acb or nested lists of them, until every entry has `digits` digits.

    Gives a Ball or nested tuples of them. `scale` is the natural size of an entry (default 1); it is
    called only when one looks like zero. `extra_bits` is precision that the caller knows will be lost.
    `singular` explains where `compute` cannot work, for a method that should then give up early. Without
    it, a MayBeSingular from `compute` has the same effect.
    """
    bits = starting_bits(digits, extra_bits)
    ceiling = last_bits(bits)
    ceiling_if_hopeless = last_bits(bits, hopeless=True)
    judge = Judge(digits, scale, zero_depth)
    previous_radii: list[float] = []
    last_round = _Round(bits=0, lack=inf)
    for rounds in range(1, MAX_ROUNDS + 1):
        with working_precision(bits):
            explanation = singular
            try:
                value = compute()
            except MayBeSingular as failure:
                value = acb("nan")
                explanation = singular or str(failure)
            except Indeterminate:
                value = acb("nan")
            balls = list(leaves(value))
            missing = [judge.missing_bits(index, ball) for index, ball in enumerate(balls)]
            if not any(missing):
                return _results(judge, value, missing)
            are_finite = all(ball.is_finite() for ball in balls)
            if explanation and not are_finite and rounds >= _ROUNDS_AT_A_SINGULARITY:
                raise NotCertified(explanation)
            if not exact_inputs:
                radii = [log2_above(ball.rad()) if ball.is_finite() else inf for ball in balls]
                if are_finite and _have_stalled(radii, previous_radii, missing):
                    return _results(judge, value, missing)
                if not are_finite and rounds >= _ROUNDS_OVER_WIDE_INPUTS:
                    raise NotCertified(
                        "no finite enclosure over the input balls: they may contain a pole, or be too wide. "
                        "Try narrower balls or exact inputs."
                    )
                previous_radii = radii
            if bits > ceiling_if_hopeless and any(HOPELESS_BITS < lack < inf for lack in missing):
                break
            this_round = _Round(bits, max(missing))
            step = _bits_to_add(balls, missing, bits, _bits_per_bit(last_round, this_round))
            last_round = this_round
        if bits >= ceiling:
            break
        bits = min(ceiling, _whole_limbs(bits + step + GUARD_BITS))
    cause = (
        "the enclosure narrows too slowly with the precision"
        if are_finite
        else "the inputs are at or extremely near a singularity"
    )
    raise NotCertified(
        f"{digits} digits were not reached with {bits} bits of working precision: {cause}. Try another "
        "method, or move the inputs."
    )


def _results(judge: Judge, value: Any, missing: Sequence[float]) -> Any:
    """The verdicts, in rows that are nested as `value` is."""
    indices = count()

    def result(ball: acb) -> Ball:
        index = next(indices)
        return judge.result(index, ball, missing[index])

    return map_leaves(result, value, Row)


def _have_stalled(radii: Sequence[float], previous: Sequence[float], missing: Sequence[float]) -> bool:
    """Whether no entry that lacks bits has narrowed since the last round. Radii are exponents of two."""
    if len(radii) != len(previous):
        return False
    return all(new > old - _LEAST_GAIN for new, old, lack in zip(radii, previous, missing) if lack > 0)


def _bits_per_bit(before: _Round, after: _Round) -> float:
    """Tuning: the precision that one more bit of the result costs. It is k at a Jordan block of size k."""
    gained = before.lack - after.lack
    added = after.bits - before.bits
    return added / gained if 0 < gained < _SLOW_GAIN * added else 1


def _bits_to_add(balls: Sequence[acb], missing: Sequence[float], bits: int, bits_per_bit: float) -> int:
    """Enough for the entry that lacks most.

    A ball around zero says only how far it is from the zero verdict, so that is approached in steps.
    """
    lacks = (lack if is_nonzero(ball) else min(lack, 2 * bits) for ball, lack in zip(balls, missing))
    most = max(lacks)
    return int(max(most, min(most * bits_per_bit, 2 * bits)))


def starting_bits(digits: int, extra_bits: int = 0) -> int:
    """The precision of the first round."""
    return _whole_limbs(target_bits(digits) + GUARD_BITS + extra_bits)


def last_bits(start: int, hopeless: bool = False) -> int:
    """Tuning: the precision at which the loop gives up."""
    if hopeless:
        return 2 * start + 4096
    return 8 * start + MAX_EXTRA_BITS


def _whole_limbs(bits: int) -> int:
    """Rounded up to a multiple of the word."""
    return (bits + _LIMB_BITS - 1) // _LIMB_BITS * _LIMB_BITS
