"""Which points of two lists may differ by a period, found without a table of all their differences."""

from collections.abc import Sequence
from heapq import heappop, heappush

from flint import acb, arb

from ..balls.magnitude import Indeterminate, is_nonzero, power_of_two, square
from .bracket import bracket_for
from .periods import Periods

_SLANT = 0.6180339887  # tuning: an angle along which the roots of a symmetric state do not line up


def coincidences(periods: Periods, first: Sequence[acb], second: Sequence[acb]) -> list[tuple[int, int]]:
    """Pairs (j, k), in order. For every other pair, [first[j] − second[k]] is proved not to be zero.

    Points that differ by a period have the same mark, so only those whose marks overlap need a bracket.
    """
    bracket = bracket_for(periods)

    def are_apart(j: int, k: int) -> bool:
        try:
            return is_nonzero(bracket(first[j] - second[k]))
        except Indeterminate:
            return False

    suspects = _overlapping(_marks(periods, first), _marks(periods, second))
    return sorted((j, k) for j, k in suspects if not are_apart(j, k))


def near_coincidences(periods: Periods, first: Sequence[acb], second: Sequence[acb]) -> list[tuple[int, int]]:
    """The same, with every pair that is within about a millionth of a period. It proves nothing."""
    return coincidences(periods, [point + square(power_of_two(-20)) for point in first], second)


def _marks(periods: Periods, points: Sequence[acb]) -> list[arb]:
    """A real function of the point that has the periods of the bracket's zeros."""
    eta, tau = periods.balls()
    if eta is None:
        images = list(points)
    elif tau is None:
        images = [(2 * eta * point).exp_pi_i() for point in points]
    else:
        # With ηv = x + yτ, the zeros are at integer x and y.
        scaled = (eta * point for point in points)
        sums_x_plus_y = (z.real + z.imag / tau.imag * (1 - tau.real) for z in scaled)
        images = [acb(2 * both).exp_pi_i() for both in sums_x_plus_y]
    return [image.real + _SLANT * image.imag for image in images]


def _overlapping(first: Sequence[arb], second: Sequence[arb]) -> list[tuple[int, int]]:
    """All (j, k) with first[j] and second[k] overlapping, by a sweep from left to right."""
    starts = []
    for side, marks in enumerate((first, second)):
        for index, mark in enumerate(marks):
            if mark.is_finite():
                starts.append((mark.lower(), mark.upper(), side, index))
            else:
                starts.append((arb.neg_inf(), arb.pos_inf(), side, index))
    open_intervals: tuple[list[tuple[arb, int]], ...] = ([], [])  # for each side, a heap of (end, index)
    pairs = []
    for start, end, side, index in sorted(starts, key=lambda interval: interval[0]):
        others = open_intervals[1 - side]
        while others and others[0][0] < start:
            heappop(others)
        pairs += [(index, other) if side == 0 else (other, index) for _, other in others]
        heappush(open_intervals[side], (end, index))
    return pairs
