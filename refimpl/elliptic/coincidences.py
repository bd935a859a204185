"""Which points of two lists may differ by a period, found without a table of all their differences."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from operator import attrgetter
from typing import NamedTuple

from flint import acb, arb

from ..balls.magnitude import Indeterminate, is_nonzero, power_of_two, square
from .bracket import bracket_for
from .regimes import Regime

_SLANT = 0.6180339887  # tuning: an angle along which the roots of a symmetric state do not line up


def coincidences(regime: Regime, first: Sequence[acb], second: Sequence[acb]) -> list[tuple[int, int]]:
    """Pairs (j, k), in order. For every other pair, [first[j] − second[k]] is proved not to be zero.

    Points that differ by a period have the same mark, so only those whose marks overlap need a bracket.
    """
    bracket = bracket_for(regime)

    def are_apart(j: int, k: int) -> bool:
        try:
            return is_nonzero(bracket(first[j] - second[k]))
        except Indeterminate:
            return False

    suspects = _overlapping(_marks(regime, first), _marks(regime, second))
    return sorted((j, k) for j, k in suspects if not are_apart(j, k))


def near_coincidences(regime: Regime, first: Sequence[acb], second: Sequence[acb]) -> list[tuple[int, int]]:
    """The same, with every pair that is within about a millionth of a period. It proves nothing."""
    return coincidences(regime, [point + square(power_of_two(-20)) for point in first], second)


def _marks(regime: Regime, points: Sequence[acb]) -> list[arb]:
    """A real function of the point that has the periods of the bracket's zeros."""
    images = map(regime.periodic_function, points)
    return [image.real + _SLANT * image.imag for image in images]


class _Interval(NamedTuple):
    start: arb
    end: arb
    side: int
    """0 for the first list, and 1 for the second."""
    number: int


def _intervals(marks: Sequence[arb], side: int) -> Iterator[_Interval]:
    for number, mark in enumerate(marks):
        if mark.is_finite():
            yield _Interval(mark.lower(), mark.upper(), side, number)
        else:
            yield _Interval(arb.neg_inf(), arb.pos_inf(), side, number)


def _overlapping(first: Sequence[arb], second: Sequence[arb]) -> list[tuple[int, int]]:
    """All (j, k) with first[j] and second[k] overlapping, by a sweep from left to right.

    Of two intervals that overlap, one is still open where the other starts.
    """
    intervals = [*_intervals(first, side=0), *_intervals(second, side=1)]
    still_open: tuple[list[tuple[arb, int]], ...] = ([], [])  # for each side, a heap of (end, number)
    pairs = []
    for interval in sorted(intervals, key=attrgetter("start")):
        others = still_open[1 - interval.side]
        while others:
            earliest_end, _ = others[0]
            if not earliest_end < interval.start:
                break
            heappop(others)
        for _, other in others:
            pairs.append((other, interval.number) if interval.side else (interval.number, other))
        heappush(still_open[interval.side], (interval.end, interval.number))
    return pairs
