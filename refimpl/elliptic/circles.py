"""Heuristics that choose the circles, the nodes and the precision for removable.py.

Nothing here can affect correctness. removable.py proves each disc, and bounds the error of whatever circle it
is given; a poor choice only makes the result wide or slow.
"""

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple, TypeAlias

from flint import acb, arb

from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..contours.trapezoid import circle, sufficient_precision
from ..runtime.precision import precision, working_precision

# Tuning, like every other number in this file.
_USUAL_DEPTH = 10
_MAX_NODES = 64
_LEAST_ORDER = 3  # a determinant's loss can set in only on smaller circles than the probes'
_CHEAP_BITS = 768  # below this, more precision costs less than another node
_PROBE_SPACING = 8  # in bits of the radius, between the two probes that measure the order
_SHRINK_FOR_DERIVATIVES = 12
_SHRINK_FOR_WIDE_INPUTS = 2
_GUARD_BITS = 32

OnLine: TypeAlias = Callable[[acb], list[acb]]
"""The formula's values at a point w, at the working precision."""


class Disc(NamedTuple):
    """|w| ≤ 2^-depth, proved to hold no true pole."""

    depth: int
    bounds: list[arb]
    """For the modulus of each of the formula's values on its rim."""


class InnerCircle(NamedTuple):
    """Where a mean is taken: on a circle of 2^-shrink times the disc's radius, at a precision of `bits`."""

    shrink: int
    nodes: int
    bits: int


class _Probe(NamedTuple):
    """What one evaluation on a disc's rim shows."""

    sizes: list[float]
    """About log2 of each value."""
    bits_lost: int


def depths_to_try(moved: int) -> list[int]:
    """Tuning: radii 2^-depth for a disc, the likeliest first."""
    # With n parameters the slopes add up to about n², and their reach must stay small.
    usual = max(_USUAL_DEPTH, 2 * moved.bit_length())
    increments = [8 * 2**k for k in range(16)]
    to_exclude_near_poles = [usual + increment for increment in increments if increment <= precision()]
    for_wide_inputs = [usual - 3, usual - 6]
    return [usual, *to_exclude_near_poles, *for_wide_inputs]


def choose(
    disc: Disc, *, prove_disc: Callable[[int], Disc | None], on_line: OnLine, moved: int, derivative: int
) -> tuple[Disc, InnerCircle]:
    """That disc or a smaller one from `prove_disc`, and a circle in it whose mean fills the precision."""
    disc, probe = _with_fair_bounds(disc, prove_disc, on_line, moved)
    order = _order_of_cancellation(on_line, disc.depth, probe, moved)
    goals = [size - precision() for size in probe.sizes]
    weighted_bounds = [bound * power_of_two(disc.depth * derivative) for bound in disc.bounds]

    # The mean errs by about 2^(−shrink·nodes) of the bound, so that product must reach the excess.
    excess = _excess(weighted_bounds, goals)
    if derivative:
        # Every bit of the radius is lost, also from the roots, which cost more than nodes.
        nodes = min(_MAX_NODES, _divide_up(excess, _SHRINK_FOR_DERIVATIVES)) + derivative
        shrink = _divide_up(excess, nodes)
        lost_to_the_radius = derivative * (disc.depth + shrink)
    else:
        # Fewer nodes need a smaller circle, which loses order·shrink bits.
        affordable_loss = max(2 * (precision() + probe.bits_lost), _CHEAP_BITS)
        nodes = min(_MAX_NODES, _divide_up(order * excess, affordable_loss))
        shrink = _divide_up(excess, nodes)
        lost_to_the_radius = order * shrink

    def at_first_node() -> list[acb]:
        w = circle(power_of_two(-disc.depth - shrink), nodes, 0)
        return [value / w**derivative for value in on_line(w)]

    start = precision() + probe.bits_lost + lost_to_the_radius + _GUARD_BITS
    bits = sufficient_precision(at_first_node, goals, start)
    if bits is None:  # the inputs are balls wider than that circle
        return disc, InnerCircle(
            shrink=_SHRINK_FOR_WIDE_INPUTS, nodes=_MAX_NODES + derivative, bits=precision() + probe.bits_lost
        )
    return disc, InnerCircle(shrink, nodes, bits)


def _with_fair_bounds(
    disc: Disc, prove_disc: Callable[[int], Disc | None], on_line: OnLine, moved: int
) -> tuple[Disc, _Probe]:
    """The disc, shrunk for as long as that brings its bounds much nearer to the values; and its probe.

    At a large Im s or a small Im τ the formula is so steep that only a far smaller circle has a fair bound.
    """
    while True:
        probe = _probe(on_line, disc.depth, moved)
        slack = _excess(disc.bounds, probe.sizes)
        if slack <= 2 * precision():
            return disc, probe
        # The slack of an exponential is proportional to the radius.
        smaller = prove_disc(disc.depth + slack.bit_length())
        if smaller is None or 2 * _excess(smaller.bounds, probe.sizes) > slack:
            return disc, probe
        disc = smaller


def _order_of_cancellation(on_line: OnLine, depth: int, probe: _Probe, moved: int) -> int:
    """About how many powers of w cancel in the formula, from what a smaller circle loses."""
    deeper = _probe(on_line, depth + _PROBE_SPACING, moved)
    measured = round((deeper.bits_lost - probe.bits_lost) / _PROBE_SPACING)
    most_plausible = 2 * moved + 2
    return max(_LEAST_ORDER, min(measured, most_plausible))


def _probe(on_line: OnLine, depth: int, moved: int) -> _Probe:
    """Evaluate at a point of |w| = 2^-depth, doubling the precision until some value has a correct bit."""
    bits = precision() + 2 * depth
    most_bits = 4 * (precision() + moved * depth)
    while True:
        with working_precision(bits):
            try:
                values = on_line(circle(power_of_two(-depth), 1, 0))
            except Indeterminate:
                values = [acb("nan")]
        is_finite = largest(values).is_finite()
        best_accuracy = max(value.rel_accuracy_bits() for value in values)
        if (is_finite and best_accuracy > 0) or bits >= most_bits:
            break
        bits *= 2
    if not is_finite:
        raise Indeterminate
    sizes = [_size(value) for value in values]
    if 0 < best_accuracy < bits:
        return _Probe(sizes, bits_lost=bits - best_accuracy)
    return _Probe(sizes, bits_lost=0)  # an exact value, or only balls around zero: neither shows a loss


def _size(value: acb) -> float:
    """About log2 |value|. An exact zero has no size of its own, and is measured against 1."""
    size = log2_above(value)
    return 0 if size == -inf else size


def _excess(bounds: Sequence[arb], sizes: Sequence[float]) -> int:
    """The most bits by which a bound is above 2^size, or 1 if that is more."""
    excesses = [log2_above(bound) - size for bound, size in zip(bounds, sizes) if bound != 0]
    return int(max([1, *excesses]))


def _divide_up(numerator: int, denominator: int) -> int:
    return (numerator + denominator - 1) // denominator
