"""The cheapest sets of flips that bring a sea to a given momentum: steps 3.4 to 3.7 of the proof.

A table, filled by dynamic programming, bounds from below what it costs to complete a set. A best-first search
with those bounds lists the sets by their exact costs. All the arithmetic is in integers.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, count
from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitExceeded
from ...runtime import memory

# Part of the proof. In the table's unit the ceiling is below 2^29, so no sum overflows 32 bits.
_UNITS_IN_THE_CEILING = 2**29
_OUT_OF_REACH = 2**30

# Tuning, which limits the memory and the time.
MOST_ENTRIES = 2**28
_MOST_IDLE_STEPS = 2**16  # of the search, between two sets that it lists


class Flip(NamedTuple):
    """A change of the occupation of one mode."""

    cost: int
    """It is not negative."""
    charge: int
    """1 for a fermion that is added, and −1 for one that is removed."""
    momentum: int
    """What it adds, in units of π/N. Its parity is the same for all the flips of a sector."""
    mode: int


@dataclass(frozen=True)
class Goal:
    """What the flips of a set must add up to."""

    charge: int
    """0 if the number of fermions is kept. Otherwise the parity of the number of flips."""
    momentum: int
    """In units of π/N."""
    sites: int
    keeps_number: bool

    def after(self, flip: Flip) -> Goal:
        """What remains for the other flips of the set."""
        charge = self.charge - flip.charge
        momentum = (self.momentum - flip.momentum) % (2 * self.sites)
        return Goal(charge if self.keeps_number else charge % 2, momentum, self.sites, self.keeps_number)

    @property
    def is_met(self) -> bool:
        return self.charge == 0 and self.momentum == 0


def _balanced_charges(flips: Sequence[Flip], ceiling: int) -> Iterator[range]:
    """Step 3.5: for each place, the charges that a neutral set within the ceiling may have from there on.

    The flips are sorted by cost.
    """
    sums = {
        sign: list(accumulate((flip.cost for flip in flips if flip.charge == sign), initial=0))
        for sign in (1, -1)
    }
    passed = {1: 0, -1: 0}

    def most(sign: int) -> int:
        """The greatest excess of flips of this charge from the place on."""
        later = sums[sign]
        earlier = sums[-sign]
        start = passed[sign]
        available = min(len(later) - 1 - start, passed[-sign])
        for excess in range(1, available + 1):
            # cost ≥ (the cheapest of this charge from the place on) + (the cheapest of the other before it)
            if later[start + excess] - later[start] + earlier[excess] > ceiling:
                return excess - 1
        return available

    for flip in flips:
        yield range(-most(-1), most(1) + 1)
        passed[flip.charge] += 1
    yield range(1)


class _Table:
    """Step 3.6: lower bounds for the cost of meeting a goal with the flips from some place on.

    The flips are sorted by cost, and none costs more than the ceiling.
    """

    def __init__(self, flips: Sequence[Flip], goal: Goal, ceiling: int) -> None:
        self._flips = flips
        self._sites = goal.sites
        self._keeps_number = goal.keeps_number
        # Tuning: with this factor in the unit, the bounds are exact where all the costs are equal.
        common_factor = gcd(*(flip.cost for flip in flips)) or 1
        self._unit = common_factor * (ceiling // (common_factor * _UNITS_IN_THE_CEILING) + 1)
        self._costs = np.array([flip.cost // self._unit for flip in flips], dtype=np.int64)
        self._charges = np.array([flip.charge for flip in flips], dtype=np.int64)
        self._momenta = np.array([flip.momentum for flip in flips], dtype=np.int64)

        windows = (
            list(_balanced_charges(flips, ceiling)) if goal.keeps_number else [range(2)] * (len(flips) + 1)
        )
        self._least_charges = np.array([window.start for window in windows])
        self._widths = np.array(list(map(len, windows)))
        # Row 0 stands for every charge outside a window. Each place has the rows of its window after that.
        self._first_rows = 1 + np.cumsum(self._widths) - self._widths
        self._entries = _out_of_reach(1 + int(self._widths.sum()), goal.sites)
        self._fill(windows)

    def _rows(self, places: int | slice, charges: int | NDArray[np.int64]) -> NDArray[np.int64]:
        in_window = (charges if self._keeps_number else charges % 2) - self._least_charges[places]
        is_in_window = (in_window >= 0) & (in_window < self._widths[places])
        return np.where(is_in_window, self._first_rows[places] + in_window, 0)

    def _fill(self, windows: Sequence[range]) -> None:
        """A set of the momentum P has the column ⌊P/2⌋, since its charge gives the parity of P."""
        entries = self._entries
        entries[self._rows(len(self._flips), 0), 0] = 0  # the empty set
        for place, flip in reversed(list(enumerate(self._flips))):
            charges = np.array(windows[place])
            rows = self._rows(place, charges)
            rows_without = self._rows(place + 1, charges)
            rows_with = self._rows(place + 1, charges - flip.charge)
            cost = int(self._costs[place])
            for charge, row, row_without, row_with in zip(windows[place], rows, rows_without, rows_with):
                # L(place, d, P) = min(L(place + 1, d, P), cost + L(place + 1, d − charge, P − momentum))
                parity_of_the_rest = (charge - flip.charge) * flip.momentum % 2
                with_flip = np.roll(entries[row_with], (parity_of_the_rest + flip.momentum) // 2)
                with_flip += cost
                np.minimum(entries[row_without], with_flip, out=entries[row])

    def best_next(self, goal: Goal, places: range) -> tuple[int, int]:
        """(bound, place), for the sets that meet the goal and have their first flip at one of these places.

        The bound is the least over the places, and the place is one that has it.
        """
        here = slice(places.start, places.stop)
        following = slice(places.start + 1, places.stop + 1)
        rows = self._rows(following, goal.charge - self._charges[here])
        columns = (goal.momentum - self._momenta[here]) // 2 % self._sites
        bounds = self._costs[here] + self._entries[rows, columns]
        best = int(bounds.argmin())
        return int(bounds[best]) * self._unit, places[best]


def _out_of_reach(rows: int, sites: int) -> NDArray[np.int32]:
    """A table in which no goal can be met. Raises LimitExceeded, before any work, if it is too large."""
    entries = rows * sites
    if entries > MOST_ENTRIES:
        raise LimitExceeded(
            f"ordering the levels of this momentum takes a table of {entries:,} entries or more, past the "
            f"limit of {MOST_ENTRIES:,}; use a shorter ring, or leave out `momentum`"
        )
    size = entries * np.dtype(np.int32).itemsize
    if not memory.fits(size):
        raise memory.shortage("ordering the levels of this momentum", size, "use a shorter ring")
    return np.full((rows, sites), _OUT_OF_REACH, dtype=np.int32)


class _Start(NamedTuple):
    """The first flips of a set."""

    modes: tuple[int, ...]
    cost: int
    goal: Goal
    """What remains."""


class _Family(NamedTuple):
    """Step 3.7: the sets with this start whose next flip is at one of the places, or the start alone."""

    bound: int
    """No set of the family costs less."""
    turn: int
    """Of equal bounds the latest comes first, so that the search finishes a set before it begins another."""
    start: _Start
    places: range
    """Empty for the start alone."""
    best: int
    """The place with the least bound."""


def cheapest_sets(flips: Sequence[Flip], goal: Goal, ceiling: int) -> Iterator[tuple[int, ...]]:
    """The modes of every set that meets the goal and costs at most the ceiling, by increasing cost."""
    usable = sorted(flip for flip in flips if flip.cost <= ceiling)
    table = _Table(usable, goal, ceiling)
    waiting: list[_Family] = []
    turns = count(0, -1)

    def add_family(start: _Start, places: range) -> None:
        if not places:
            return
        of_the_rest, best = table.best_next(start.goal, places)
        if start.cost + of_the_rest <= ceiling:
            heapq.heappush(waiting, _Family(start.cost + of_the_rest, next(turns), start, places, best))

    def add_start(start: _Start, following: int) -> None:
        add_family(start, range(following, len(usable)))
        if start.goal.is_met and start.cost <= ceiling:
            heapq.heappush(waiting, _Family(start.cost, next(turns), start, places=range(0), best=0))

    add_start(_Start(modes=(), cost=0, goal=goal), following=0)
    idle_steps = 0
    while waiting:
        _, _, start, places, best = heapq.heappop(waiting)
        if not places:
            idle_steps = 0
            yield start.modes
            continue
        idle_steps += 1
        if idle_steps > _MOST_IDLE_STEPS:
            raise LimitExceeded(
                "too many levels of this momentum are nearly equal; ask for a smaller `count`"
            )
        add_family(start, range(places.start, best))
        add_family(start, range(best + 1, places.stop))
        flip = usable[best]
        longer = _Start((*start.modes, flip.mode), start.cost + flip.cost, start.goal.after(flip))
        add_start(longer, following=best + 1)
