"""The integral of a recorded expression along a path, by FLINT's adaptive Gauss–Legendre rule.

FLINT bounds the error from the integrand's values on ellipses, where it must be holomorphic. Every operation
here gives a ball that is not finite on a pole or a cut, so a finite one proves that.
"""

from collections.abc import Callable
from typing import TypeAlias

from flint import acb, arb

from ..balls.magnitude import Indeterminate, power_of_two
from ..errors import LimitExceeded, NotCertified
from ..runtime.precision import precision

OnInterval: TypeAlias = Callable[[acb], acb]
"""f(z(t))·z'(t), for t near [0, 1]."""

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


def _require_regular(function: OnInterval, evaluations: int) -> None:
    """FLINT would spend its whole allowance on a singularity, and then return a wide ball in silence."""
    pending = [(arb(0.5), 1)]
    for _ in range(evaluations):
        if not pending:
            return
        middle, depth = pending.pop()
        if not _finite_or_nan(function, acb(arb(middle, power_of_two(-depth)))).is_finite():
            if depth > precision() - 24:
                raise NotCertified(NOT_HOLOMORPHIC)
            pending += [(middle + side * power_of_two(-depth - 1), depth + 1) for side in (-1, 1)]
    raise _too_much(evaluations)


def unit_integral(function: OnInterval, goal: int, evaluations: int) -> acb:
    """From 0 to 1, aiming at an error of 2^goal within so many evaluations."""
    _require_regular(function, evaluations)
    count, failures = 0, list[BaseException]()

    def counted(t: acb, _analytic: bool) -> acb:
        nonlocal count
        count += 1
        try:
            return acb(0) if failures else _finite_or_nan(function, t)
        except BaseException as failure:  # an interrupt too cannot pass through FLINT, so let that end first
            failures.append(failure)
            return acb(0)

    absolute, relative, depth = power_of_two(goal), power_of_two(32 - precision()), 4 * precision() + 1000
    value = acb.integral(
        counted, 0, 1, rel_tol=relative, abs_tol=absolute, eval_limit=evaluations, depth_limit=depth
    )
    if failures:
        raise failures[0]
    if count >= evaluations - 1:
        raise _too_much(evaluations)
    return value
