"""Which points of two lists may differ by a period, found without a table of all their differences.

Points that differ by a period have the same mark, so only those whose marks overlap need a bracket. Steps 2.4
to 2.6 of docs/proofs/eigenstates.md have the argument.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from operator import attrgetter
from typing import NamedTuple

from flint import acb, arb

from ..balls.acceptance import acceptance_check
from ..balls.magnitude import Indeterminate, is_nonzero, power_of_two, square
from .bracket import bracket_for
from .regimes import Regime

# Tuning: cannot affect correctness.
_SLANT = 0.6180339887  # an angle along which the roots of a symmetric state do not line up
_BITS_OF_NEARNESS = 20


def coincidences(regime: Regime, first: Sequence[acb], second: Sequence[acb]) -> list[tuple[int, int]]:
    """Pairs (j, k), in order. For every other pair, [first[j] − second[k]] is proved not to be zero."""
    bracket = bracket_for(regime)

    def are_apart(j: int, k: int) -> bool:
        try:
            return acceptance_check("points-differ-by-no-period", is_nonzero(bracket(first[j] - second[k])))
        except Indeterminate:
            return False

    suspects = _overlapping(_marks(regime, first), _marks(regime, second))
    return sorted((j, k) for j, k in suspects if not are_apart(j, k))


def near_coincidences(regime: Regime, first: Sequence[acb], second: Sequence[acb]) -> list[tuple[int, int]]:
    """The same, with every pair that is within about a millionth of a period. It proves nothing."""
    blur = square(power_of_two(-_BITS_OF_NEARNESS))
    return coincidences(regime, [point + blur for point in first], second)


def _marks(regime: Regime, points: Sequence[acb]) -> list[arb]:
    """Step 2.4: a real function of each point, which no period changes."""
    images = map(regime.periodic_function, points)
    return [image.real + _SLANT * image.imag for image in images]


class _Interval(NamedTuple):
    start: arb
    end: arb
    is_of_first_list: bool
    number: int
    """Its place in its own list."""


def _intervals(marks: Sequence[arb], *, is_of_first_list: bool) -> Iterator[_Interval]:
    """With exact ends. A mark that is not finite may be anywhere."""
    for number, mark in enumerate(marks):
        if acceptance_check("mark-of-a-point-is-finite", mark.is_finite()):
            yield _Interval(mark.lower(), mark.upper(), is_of_first_list, number)
        else:
            yield _Interval(arb.neg_inf(), arb.pos_inf(), is_of_first_list, number)


def _overlapping(first: Sequence[arb], second: Sequence[arb]) -> list[tuple[int, int]]:
    """Step 2.5: all (j, k) with first[j] and second[k] overlapping, by a sweep from left to right."""
    intervals = [*_intervals(first, is_of_first_list=True), *_intervals(second, is_of_first_list=False)]
    # Of each list, the intervals that have started and are not known to have ended: heaps of (end, number).
    open_in_first: list[tuple[arb, int]] = []
    open_in_second: list[tuple[arb, int]] = []
    pairs = []
    for interval in sorted(intervals, key=attrgetter("start")):
        own = open_in_first if interval.is_of_first_list else open_in_second
        others = open_in_second if interval.is_of_first_list else open_in_first
        while others:
            earliest_end, _ = others[0]
            if not acceptance_check("marks-of-points-are-apart", earliest_end < interval.start):
                break
            heappop(others)
        for _, other in others:
            pairs.append((interval.number, other) if interval.is_of_first_list else (other, interval.number))
        heappush(own, (interval.end, interval.number))
    return pairs
