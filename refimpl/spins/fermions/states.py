"""The states of free fermions in the order of their energies: part 3 of the proof.

Each ε_m is rounded to a whole multiple of one small unit, and the states are ordered exactly for those.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from operator import attrgetter
from typing import NamedTuple

from flint import arb

from ...balls.acceptance import acceptance_check
from ...balls.error_terms import error_term
from ...balls.fixed_point import floor_of
from ...balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ...runtime.precision import precision
from .modes import Modes
from .momenta import Flip, Goal, cheapest_sets

# Tuning.
PASSED_OVER_PER_SITE = 4  # after so many states in a row without the momentum asked for, a table is quicker
_PASSED_OVER_IN_A_FLAT_BAND = 2**19  # there a fixed number has no narrow windows, so its table is large
_FLIPS_UNDER_THE_FIRST_CEILING = 16
_MOST_STATES_OF_A_LEVEL = 8


class _TooHigh(Exception):
    """The states of the momentum asked for lie too high among the others to be found by listing all."""


class Filter(NamedTuple):
    """What the states must have. None allows any."""

    number: int | None = None
    """Of occupied modes."""
    momentum: int | None = None
    """In units of 2π/N."""


@dataclass(frozen=True)
class State:
    sea: _Sea
    flips: tuple[int, ...]
    """The modes whose occupation differs from the sea's."""

    def _change(self, mode: int) -> int:
        return -1 if mode in self.sea.occupied else 1

    @property
    def modes(self) -> Modes:
        return self.sea.modes

    @property
    def occupied(self) -> frozenset[int]:
        return self.sea.occupied.symmetric_difference(self.flips)

    @property
    def number(self) -> int:
        return len(self.sea.occupied) + sum(map(self._change, self.flips))

    @property
    def momentum(self) -> int:
        """In units of π/N."""
        of_flips = sum(self._change(mode) * self.modes.momentum(mode) for mode in self.flips)
        return (self.sea.momentum + of_flips) % (2 * len(self.modes.energies))

    @cached_property
    def doubled_energy(self) -> int:
        """For the rounded ε_m, in their unit."""
        return self.sea.doubled_energy + 2 * sum(
            self._change(mode) * self.sea.rounded[mode] for mode in self.flips
        )


class _Moves(NamedTuple):
    """Step 3.2: the highest fermions of the sea, moved up. A place counts the modes by their energy."""

    cost: int
    movers: int
    changed: tuple[int, ...]
    """The places whose occupation differs from the sea's."""
    place: int
    """Of the lowest mover, or the number of modes if there is none."""
    obstacle: int
    """The place of the fermion above that one, or the number of modes."""


class _Sea:
    """The lowest state of one sector, if parity and momentum are ignored."""

    def __init__(self, modes: Modes, shift: int, wanted: Filter) -> None:
        self.modes = modes
        self._wanted = wanted
        self.rounded = [floor_of(energy, shift) for energy in modes.energies]
        self._increasing = sorted(range(len(self.rounded)), key=self.rounded.__getitem__)
        if wanted.number is None:
            self.occupied = frozenset(mode for mode in self._increasing if self.rounded[mode] < 0)
        else:
            self.occupied = frozenset(self._increasing[: wanted.number])
        self.momentum = sum(map(modes.momentum, self.occupied))
        self.doubled_energy = 2 * sum(self.rounded[mode] for mode in self.occupied) - sum(self.rounded)

    def _sets_of_flips(self) -> Iterator[tuple[int, ...]]:
        """Step 3.1: every set once, by increasing cost."""
        modes = sorted(range(len(self.rounded)), key=lambda mode: abs(self.rounded[mode]))
        costs = [abs(self.rounded[mode]) for mode in modes]
        yield ()
        waiting: list[tuple[int, int, tuple[int, ...]]] = [(costs[0], 1, (0,))]
        while waiting:
            cost, size, places = heapq.heappop(waiting)
            yield tuple(modes[place] for place in places)
            following = places[-1] + 1
            if following < len(costs):
                heapq.heappush(waiting, (cost + costs[following], size + 1, (*places, following)))
                moved_on = cost + costs[following] - costs[places[-1]]
                heapq.heappush(waiting, (moved_on, size, (*places[:-1], following)))

    def _flips_at_a_number(self, number: int) -> Iterator[tuple[int, ...]]:
        """Step 3.2: every set that keeps the number once, by increasing cost."""
        energies = [self.rounded[mode] for mode in self._increasing]
        waiting = [_Moves(cost=0, movers=0, changed=(), place=len(energies), obstacle=len(energies))]

        def step_up(parent: _Moves, movers: int, place: int, obstacle: int) -> None:
            if place + 1 < obstacle:
                cost = parent.cost + energies[place + 1] - energies[place]
                changed = tuple(set(parent.changed) ^ {place, place + 1})
                heapq.heappush(waiting, _Moves(cost, movers, changed, place + 1, obstacle))

        while waiting:
            moves = heapq.heappop(waiting)
            yield tuple(self._increasing[place] for place in moves.changed)
            step_up(moves, moves.movers, moves.place, moves.obstacle)
            if moves.movers < number:
                step_up(moves, moves.movers + 1, place=number - moves.movers - 1, obstacle=moves.place)

    def _is_wanted(self, state: State) -> bool:
        if self.modes.parity not in (None, state.number % 2):
            return False
        momentum = self._wanted.momentum
        return momentum is None or state.momentum == 2 * (momentum % len(self.rounded))

    @property
    def has_states(self) -> bool:
        """False if the number asked for has the wrong parity for this sector."""
        number = self._wanted.number
        return number is None or self.modes.parity in (None, number % 2)

    def states(self) -> Iterator[State]:
        """Those that are wanted, by increasing energy. With a momentum, it may raise _TooHigh."""
        if not self.has_states:
            return
        number = self._wanted.number
        has_momentum = self._wanted.momentum is not None
        most_passed_over = PASSED_OVER_PER_SITE * len(self.rounded)
        if number is not None and len(set(self.rounded)) == 1:
            most_passed_over = _PASSED_OVER_IN_A_FLAT_BAND
        passed_over = count()
        for flips in self._sets_of_flips() if number is None else self._flips_at_a_number(number):
            state = State(self, flips)
            if self._is_wanted(state):
                passed_over = count()
                yield state
            elif has_momentum and next(passed_over) > most_passed_over:
                raise _TooHigh

    @cached_property
    def flips(self) -> list[Flip]:
        """Step 3.4: each mode's flip, with its cost counted from the Fermi level."""
        number = self._wanted.number
        fermi_level = 0 if number is None else self.rounded[self._increasing[max(number - 1, 0)]]
        flips = []
        for mode, energy in enumerate(self.rounded):
            charge = -1 if mode in self.occupied else 1
            flips.append(Flip(abs(energy - fermi_level), charge, charge * self.modes.momentum(mode), mode))
        return flips

    def states_up_to(self, doubled_energy: int) -> Iterator[State]:
        """Those of the wanted momentum up to this energy, by increasing energy. It needs a ring's waves."""
        assert self._wanted.momentum is not None
        assert self.modes.parity is not None
        if doubled_energy < self.doubled_energy:
            return
        N = len(self.rounded)
        goal = Goal(
            charge=(self.modes.parity - len(self.occupied)) % 2,
            momentum=(2 * self._wanted.momentum - self.momentum) % (2 * N),
            sites=N,
            keeps_number=self._wanted.number is not None,
        )
        for flips in cheapest_sets(self.flips, goal, ceiling=(doubled_energy - self.doubled_energy) // 2):
            yield State(self, flips)


def _ceilings(seas: Sequence[_Sea]) -> Iterator[int]:
    """Tuning: doubled energies that increase without end, for the search by momentum."""
    lowest = min(sea.doubled_energy for sea in seas)
    costs = sorted(flip.cost for sea in seas for flip in sea.flips)
    height = max(1, 2 * costs[:_FLIPS_UNDER_THE_FIRST_CEILING][-1])
    while True:
        yield lowest + height
        height += (height + 1) // 2


def _lowest_by_tables(sectors: Sequence[_Sea], count: int) -> list[State]:
    """Step 3.8: the lowest states of the wanted momentum, or all if there are fewer."""
    seas = [sea for sea in sectors if sea.has_states]
    highest = max(sea.doubled_energy + 2 * sum(flip.cost for flip in sea.flips) for sea in seas)
    ceilings = _ceilings(seas)
    while True:
        ceiling = next(ceilings)
        states = [state for sea in seas for state in islice(sea.states_up_to(ceiling), count)]
        if acceptance_check("fermion-ceiling-is-high-enough", len(states) >= count or ceiling >= highest):
            return sorted(states, key=attrgetter("doubled_energy"))[:count]


class Ladder:
    """The states of some sectors."""

    def __init__(self, sectors: Sequence[Modes], wanted: Filter) -> None:
        size = largest(energy for modes in sectors for energy in modes.energies)
        if not size.is_finite():
            raise Indeterminate
        shift = 0 if size.is_zero() else precision() - int(log2_above(size))
        self._unit = power_of_two(-shift)
        self._seas = [_Sea(modes, shift, wanted) for modes in sectors]
        # Step 3.3: rounding moves the level of each rank by at most Σ_m |ε_m − rounded_m|/2.
        error = largest(map(self._sum_of_roundings, self._seas)) / 2
        self._error = arb(0, error_term("rounding-of-the-modes", error))

    def _sum_of_roundings(self, sea: _Sea) -> arb:
        pairs = zip(sea.modes.energies, sea.rounded)
        return sum((abs(energy - rounded * self._unit) for energy, rounded in pairs), arb(0))

    def _lowest(self, count: int) -> list[State]:
        """By increasing energy; all the states if there are fewer."""
        listed = heapq.merge(*(sea.states() for sea in self._seas), key=attrgetter("doubled_energy"))
        try:
            return list(islice(listed, count))
        except _TooHigh:
            return _lowest_by_tables(self._seas, count)

    def _energy(self, state: State) -> arb:
        return state.doubled_energy * self._unit / 2 + self._error

    def energies(self, count: int) -> list[arb]:
        """The lowest, or all if there are fewer."""
        return list(map(self._energy, self._lowest(count)))

    def level(self, rank: int) -> list[State]:
        """Every state that may have the energy of this rank. Raises Indeterminate if they are many."""
        lowest = self._lowest(rank + _MOST_STATES_OF_A_LEVEL + 1)
        energy = self._energy(lowest[rank])

        def is_apart(state: State) -> bool:
            return acceptance_check(
                "fermion-state-is-of-another-level", not self._energy(state).overlaps(energy)
            )

        members = [state for state in lowest if not is_apart(state)]
        # With so few members, the last state listed is proved to be higher, or there are no more states.
        if not acceptance_check("fermion-level-is-listed-whole", len(members) <= _MOST_STATES_OF_A_LEVEL):
            raise Indeterminate
        return members
