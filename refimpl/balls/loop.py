"""The one loop that finds a working precision. docs/certified.md explains its verdicts."""

from collections.abc import Callable
from math import ceil, inf, log2
from typing import Any

from flint import acb, arb

from ..errors import NotCertified
from ..runtime.precision import precision, working_precision
from .magnitude import Indeterminate, is_nonzero, log2_above, power_of_two, square
from .result import Ball, freeze, freeze_wide, leaves, map_leaves

GUARD_BITS = 80
ZERO_DEPTH = 1280  # how many bits past the requested ones a value must cancel to be marked as zero
MAX_ROUNDS = 24
MAX_EXTRA_BITS = 2**16
HOPELESS_BITS = 2**29  # terms so far above the natural size, if they cancel at all, cancel past any ceiling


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
    `singular` explains where `compute` cannot work, for a method that should then give up early.
    """
    bits = starting_bits(digits, extra_bits)
    ceiling, patience = last_bits(bits), last_bits(bits, hopeless=True)
    judge = _Judge(_target_bits(digits), scale, zero_depth)
    previous_radii: list[float] = []
    for attempt in range(MAX_ROUNDS):
        with working_precision(bits):
            try:
                value = compute()
            except Indeterminate:
                value = acb("nan")
            balls = list(leaves(value))
            missing = [judge.missing_bits(index, ball) for index, ball in enumerate(balls)]
            if not any(missing):
                return judge.results(value, missing, digits)
            if singular and attempt >= 2 and not all(ball.is_finite() for ball in balls):
                raise NotCertified(singular)
            if not exact_inputs:
                radii = [log2_above(ball.rad()) if ball.is_finite() else inf for ball in balls]
                stalled = len(radii) == len(previous_radii) and all(
                    new > old - 4 for new, old, lack in zip(radii, previous_radii, missing) if lack
                )
                if stalled and inf not in radii:
                    return judge.results(value, missing, digits)
                if inf in radii and attempt >= 4:
                    raise NotCertified(
                        "no finite enclosure over the input balls: they may contain a pole, or be too wide. "
                        "Try narrower balls or exact inputs."
                    )
                previous_radii = radii
            if bits > patience and any(HOPELESS_BITS < lack < inf for lack in missing):
                break
            # A ball around zero says only how far it is from the zero verdict, so approach that in steps.
            step = max(
                min(lack, 2 * bits) if not is_nonzero(ball) else lack for ball, lack in zip(balls, missing)
            )
        if bits >= ceiling:
            break
        bits = min(ceiling, _whole_limbs(bits + int(step) + GUARD_BITS))
    raise NotCertified(
        f"{digits} digits were not reached with {bits} bits of working precision: the inputs are at or "
        "extremely near a singularity. Try another method, or move the inputs."
    )


def _target_bits(digits: int) -> int:
    return ceil((digits + 1) * log2(10)) + 3


def starting_bits(digits: int, extra_bits: int = 0) -> int:
    return _whole_limbs(_target_bits(digits) + GUARD_BITS + extra_bits)


def last_bits(start: int, hopeless: bool = False) -> int:
    """The precision at which the loop gives up."""
    return 2 * start + 4096 if hopeless else 8 * start + MAX_EXTRA_BITS


def _whole_limbs(bits: int) -> int:
    return -(-bits // 64) * 64


class _Judge:
    """Says how many bits each entry still lacks."""

    def __init__(self, target: int, scale: Callable[[], arb] | None, zero_depth: int) -> None:
        self._target = target
        self._scale, self._zero_depth = scale, zero_depth
        self._first_size: dict[int, float] = {}
        self._log_scale, self._scaled_at = -inf, 0

    def missing_bits(self, index: int, ball: acb) -> float:
        if ball.is_zero():
            return 0
        if not ball.is_finite():
            return inf
        if not ball.contains(0):
            return max(0, self._target - ball.rel_accuracy_bits())
        size = log2_above(ball)
        first = self._first_size.setdefault(index, size)
        if self._natural_size() == -inf:
            return inf
        return max(0, size - (min(first, self._natural_size() - self._target) - self._zero_depth))

    def results(self, value: Any, missing: list[float], digits: int) -> Any:
        """An entry that still lacks bits is limited by the inputs."""
        entries, exact_zero = enumerate(missing), freeze(acb(0), digits, zero=True)

        def result(ball: acb) -> Ball:
            index, lack = next(entries)
            if lack:
                return freeze_wide(ball, digits)
            if ball.is_zero():
                return exact_zero
            if is_nonzero(ball):
                return freeze(ball, digits)
            # The threshold itself makes a radius that is the same in every run, where it is small enough.
            threshold = self._natural_size() - self._target - self._zero_depth
            usable = threshold < self._first_size[index] - self._zero_depth // 2
            return freeze(square(power_of_two(int(threshold))) if usable else ball, digits, zero=True)

        return map_leaves(result, value, tuple)

    def _natural_size(self) -> float:
        """−inf, which rules out the zero verdict, until the size itself is separated from zero."""
        if self._log_scale == -inf and self._scaled_at != precision():
            self._scaled_at = precision()
            try:
                size = self._scale() if self._scale else arb(1)
            except Indeterminate:
                return -inf
            if size.is_zero() or is_nonzero(size):
                self._log_scale = 0 if size.is_zero() else log2_above(size)
        return self._log_scale
