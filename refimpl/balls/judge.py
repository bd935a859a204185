"""Whether a ball is a result yet: it has the digits asked, or has stayed inseparable from zero.

docs/reference/certified.md says what each verdict promises, and docs/proofs/rounding.md, part 4, proves it.
"""

from collections.abc import Callable
from math import ceil, inf, log2

from flint import acb, arb

from ..runtime.precision import precision
from .acceptance import acceptance_check
from .magnitude import Indeterminate, is_nonzero, log2_above, power_of_two, square
from .result import Ball, freeze, freeze_wide


def target_bits(digits: int) -> int:
    """The relative accuracy at which a ball has these digits."""
    # 2^-bits ≤ 10^-(digits + 1)/8  (rounding.md, step 4.1)
    return ceil((digits + 1) * log2(10)) + 3


class Judge:
    """Follows the entries of one value, by their indices, through rising precisions."""

    def __init__(self, digits: int, scale: Callable[[], arb] | None, zero_depth: int) -> None:
        self._digits = digits
        self._target = target_bits(digits)
        self._scale = scale
        self._zero_depth = zero_depth
        self._exact_zero = freeze(acb(0), digits, zero=True)
        # Sizes are exponents of two.
        self._first_size: dict[int, float] = {}
        """Of each entry, when its ball first held zero."""
        self._zero_threshold: float | None = None
        """Known once the natural size is."""
        self._scale_tried_at: int | None = None
        """The last precision at which the natural size was sought."""

    def missing_bits(self, index: int, ball: acb) -> float:
        """How many bits this entry lacks for a verdict: 0 if it has one, and inf if there is no telling."""
        if ball.is_zero():
            return 0
        if not ball.is_finite():
            return inf
        if not ball.contains(0):
            lacking = self._target - ball.rel_accuracy_bits()
            return 0 if acceptance_check("result-has-its-digits", lacking <= 0) else lacking
        size = log2_above(ball)
        first_size = self._first_size.setdefault(index, size)
        self._seek_zero_threshold()
        if self._zero_threshold is None:
            return inf
        # Zero needs |ball| < 2^threshold, and a ball that has shrunk by the depth.  (rounding.md, step 4.3)
        shrunk_size = first_size - self._zero_depth
        is_small = acceptance_check("zero-is-below-the-threshold", size <= self._zero_threshold)
        has_shrunk = acceptance_check("zero-has-shrunk", size <= shrunk_size)
        if is_small and has_shrunk:
            return 0
        return size - min(self._zero_threshold, shrunk_size)

    def result(self, index: int, ball: acb, missing_bits: float) -> Ball:
        """The verdict on a finite entry. One that still lacks bits is limited by the inputs."""
        if missing_bits > 0:
            return freeze_wide(ball, self._digits)
        if ball.is_zero():
            return self._exact_zero
        if is_nonzero(ball):
            return freeze(ball, self._digits)
        # The threshold bounds the ball, and is the same in every run. So it serves as the radius, unless that
        # hides how far the ball has shrunk.  (rounding.md, step 4.3)
        threshold = self._zero_threshold
        if threshold is not None and threshold < self._first_size[index] - self._zero_depth // 2:
            return freeze(square(power_of_two(int(threshold))), self._digits, zero=True)
        return freeze(ball, self._digits, zero=True)

    def _seek_zero_threshold(self) -> None:
        if self._zero_threshold is not None or self._scale_tried_at == precision():
            return
        self._scale_tried_at = precision()
        natural_size = self._natural_size()
        if natural_size is not None:
            self._zero_threshold = natural_size - self._target - self._zero_depth

    def _natural_size(self) -> float | None:
        """The exponent of the scale, or None while that is not separated from zero. Exactly 0 counts as 1."""
        try:
            scale = arb(1) if self._scale is None else self._scale()
        except Indeterminate:
            return None
        if scale.is_zero():
            return 0
        return log2_above(scale) if acceptance_check("zero-has-a-natural-size", is_nonzero(scale)) else None
