"""The integral of a recorded expression along a path, by FLINT's adaptive Gauss–Legendre rule.

FLINT bounds the error, given a function that is finite only where it is holomorphic: see part 5 of
docs/proofs/quadrature.md. The rest of this file chooses the precision and the tolerances, and turns a wide
result into an error that says why. None of that can affect correctness.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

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
# Tuning.
_RESOLVING_BITS = 24  # a piece must be longer than a rounding error by so many bits
_ROUNDING_BITS = 32  # the relative tolerance leaves so many bits of the precision to rounding
_HEAP_PIECES = 2**19  # it limits the memory
_USEFUL_BITS = 32  # a result with fewer, after more evaluations than the heap has room for, is an overflow

NOT_HOLOMORPHIC = (
    "the integrand could not be proved holomorphic along the contour: a pole or a branch cut is on it or "
    "extremely close to it. Move the contour."
)


class _Piece(NamedTuple):
    """The t with |t − middle| ≤ 2^-depth."""

    middle: arb
    depth: int


def _finite_or_nan(function: OnInterval, t: acb) -> acb:
    """Step 5.2: a ball that is not finite tells FLINT that the function may not be holomorphic on t."""
    try:
        return function(t)
    except Indeterminate:
        return acb("nan")


def _too_many_nodes(evaluations: int) -> LimitExceeded:
    return LimitExceeded(
        f"the contour needs more than {evaluations:,} nodes at {precision()} bits, which is past "
        "`max_seconds`; move it to where the integrand is smaller or varies less, or ask for fewer digits"
    )


def _finest_cut(function: OnInterval, evaluations: int) -> int | None:
    """Halve [0, 1] until the function is finite on each piece. Gives the depth of the smallest one.

    None if that needs pieces too small for the working precision.
    """
    pending = [_Piece(arb(0.5), depth=1)]
    finest = 1
    for _ in range(evaluations):
        if not pending:
            return finest
        middle, depth = pending.pop()
        finest = max(finest, depth)
        t = acb(arb(middle, power_of_two(-depth)))
        if _finite_or_nan(function, t).is_finite():
            continue
        if depth > precision() - _RESOLVING_BITS:
            return None
        quarter = power_of_two(-depth - 1)
        pending += [_Piece(middle - quarter, depth + 1), _Piece(middle + quarter, depth + 1)]
    raise _too_many_nodes(evaluations)


def _bits_lost_near_singularities(function: OnInterval, evaluations: int, input_bits: int) -> int:
    """The extra precision that tells the path from its singularities. Raises NotCertified if none does.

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
        extra = 2 * extra + precision()  # which doubles the total


def unit_integral(function: OnInterval, goal: int, evaluations: int, input_bits: int) -> acb:
    """The integral from 0 to 1, aiming at an error of 2^goal within so many evaluations.

    `input_bits` is the length of the longest exact input, which suggests how near a singularity may be.
    """
    relative_tolerance = power_of_two(_ROUNDING_BITS - precision())
    bits = precision() + _bits_lost_near_singularities(function, evaluations, input_bits)
    used = 0

    def counted(t: acb) -> acb:
        nonlocal used
        used += 1
        return _finite_or_nan(function, t)

    def is_used_up() -> bool:
        return used >= evaluations - 1  # FLINT may stop one short of its limit

    with working_precision(bits):
        integral = partial(
            adaptive_integral,
            counted,
            1,
            rel_tol=relative_tolerance,
            abs_tol=power_of_two(goal),
            eval_limit=evaluations,
        )
        # A heap takes the piece with the largest error first. So a narrow peak is found early, and sets the
        # tolerance for the rest.
        value = integral(use_heap=True, depth_limit=_HEAP_PIECES)
        has_overflowed = used > _HEAP_PIECES and value.rel_accuracy_bits() < _USEFUL_BITS
        if has_overflowed and not is_used_up():
            # A stack takes the pieces in turn, and holds only one for each halving. Tuning: it gets room for
            # far more halvings than the precision can resolve.
            value = integral(use_heap=False, depth_limit=4 * bits + 1000)
    if is_used_up():
        raise _too_many_nodes(evaluations)
    return value
