"""The integral of a recorded expression along a path, by FLINT's adaptive Gauss–Legendre rule.

FLINT bounds the error from the integrand's values on ellipses, where it must be holomorphic. Every operation
here gives a ball that is not finite on a pole or a cut, so a finite one proves that.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from flint import acb, arb

from ..balls.magnitude import Indeterminate, power_of_two
from ..balls.quadrature import adaptive_integral
from ..errors import LimitExceeded, NotCertified
from ..runtime.precision import precision, working_precision

OnInterval: TypeAlias = Callable[[acb], acb]
"""f(z(t))·z'(t), for t near [0, 1], at the precision of the call."""

# Tuning: a singularity is looked at down to a distance of about 2^-depth, with this depth between these two.
_LEAST_DEPTH = 1024
_GREATEST_DEPTH = 8192
_HEAP_PIECES = 2**19  # tuning: it limits the memory

NOT_HOLOMORPHIC = (
    "the integrand could not be proved holomorphic along the contour: a pole or a branch cut is on it or "
    "extremely close to it. Move the contour."
)


def _finite_or_nan(function: OnInterval, t: acb) -> acb:
    try:
        return function(t)
    except Indeterminate:
        return acb("nan")


def _too_much(evaluations: int) -> LimitExceeded:
    return LimitExceeded(
        f"the contour needs more than {evaluations:,} nodes at {precision()} bits, which is past "
        "`max_seconds`; move it to where the integrand is smaller or varies less, or ask for fewer digits"
    )


def _finest_cut(function: OnInterval, evaluations: int) -> int | None:
    """Halve [0, 1] until the function is finite on each piece. Gives how often the smallest one was halved.

    None if that needs pieces too small for the working precision.
    """
    pending, finest = [(arb(0.5), 1)], 1
    for _ in range(evaluations):
        if not pending:
            return finest
        middle, depth = pending.pop()
        finest = max(finest, depth)
        if not _finite_or_nan(function, acb(arb(middle, power_of_two(-depth)))).is_finite():
            if depth > precision() - 24:
                return None
            pending += [(middle + side * power_of_two(-depth - 1), depth + 1) for side in (-1, 1)]
    raise _too_much(evaluations)


def _bits_lost_near_singularities(function: OnInterval, evaluations: int, input_bits: int) -> int:
    """Raises unless the function is proved holomorphic on the path.

    FLINT would spend its whole allowance on a singularity, and then return a wide ball in silence.
    """
    deepest = min(max(_LEAST_DEPTH, 2 * input_bits), _GREATEST_DEPTH)
    extra = 0
    while True:
        with working_precision(precision() + extra):
            finest = _finest_cut(function, evaluations)
        if finest is not None:
            return max(extra, finest)
        if precision() + extra > deepest:
            raise NotCertified(NOT_HOLOMORPHIC)
        extra = 2 * extra + precision()


def unit_integral(function: OnInterval, goal: int, evaluations: int, input_bits: int) -> acb:
    """From 0 to 1, aiming at an error of 2^goal within so many evaluations.

    `input_bits` is the length of the longest exact input, which suggests how near a singularity may be.
    """
    relative = power_of_two(32 - precision())
    bits = precision() + _bits_lost_near_singularities(function, evaluations, input_bits)
    count = 0

    def counted(t: acb) -> acb:
        nonlocal count
        count += 1
        return _finite_or_nan(function, t)

    with working_precision(bits):
        integral = partial(
            adaptive_integral,
            counted,
            1,
            rel_tol=relative,
            abs_tol=power_of_two(goal),
            eval_limit=evaluations,
        )
        # A heap takes the piece with the largest error first. So a narrow peak is found early, and sets the
        # tolerance for the rest. If it overflows, the ball is wide, and the pieces are taken in turn.
        value = integral(use_heap=True, depth_limit=_HEAP_PIECES)
        if _HEAP_PIECES < count < evaluations - 1 and value.rel_accuracy_bits() < 32:
            value = integral(use_heap=False, depth_limit=4 * bits + 1000)
    if count >= evaluations - 1:
        raise _too_much(evaluations)
    return value
