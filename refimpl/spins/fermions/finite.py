"""The levels of a finite XY chain, and the values of spin operators in them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import arb

from ...balls.acceptance import acceptance_check
from ...balls.magnitude import Indeterminate, common_value
from ...errors import LimitExceeded
from ...model.spin_chain import Level, SpinChain, Z
from ...runtime.precision import AMPLE_BITS, working_precision
from . import wick
from .chain import XYChain
from .modes import Covariance, sectors_of
from .states import Filter, Ladder, State

_SHORT = 12  # tuning: up to this length, a level that the fermions cannot treat is left to the lattice


@dataclass(frozen=True)
class Spectrum:
    """The levels with one S^z and one momentum, or with any."""

    chain: XYChain
    wanted: Filter
    by_matrix: bool

    @staticmethod
    def of(
        spin_chain: SpinChain, sz: Fraction | None, momentum: int | None = None, *, by_matrix: bool = False
    ) -> Spectrum:
        chain = XYChain.of(spin_chain)
        if sz is not None and not (chain.conserves_number and chain.orientation.axes[Z] == Z):
            raise LimitExceeded("free fermions have an S^z only where jz = 0")
        if by_matrix and momentum is not None:
            raise LimitExceeded("the fermions' matrix does not show their momentum")
        number = None if sz is None else int(Fraction(chain.sites, 2) + sz)
        return Spectrum(chain, Filter(number, momentum), by_matrix)

    def ladder(self) -> Ladder:
        return Ladder(sectors_of(self.chain, by_matrix=self.by_matrix), self.wanted)


@dataclass
class FermionLevel:
    spectrum: Spectrum
    rank: int
    has_several_momenta: bool = False
    """Whether the last value had to be taken in the states of one momentum."""

    @staticmethod
    def of(spin_chain: SpinChain, level: Level, *, by_matrix: bool = False) -> FermionLevel:
        if level.is_named_by_roots:
            raise LimitExceeded("free fermions name a level by `ground` or `sz`")
        return FermionLevel(Spectrum.of(spin_chain, level.sz, by_matrix=by_matrix), level.rank)

    @property
    def chain(self) -> XYChain:
        return self.spectrum.chain

    def energy(self) -> arb:
        return self.spectrum.ladder().energies(self.rank + 1)[self.rank]

    def require_states(self) -> None:
        """Raises where the values below do not apply."""
        chain = self.chain
        if chain.is_classical or not (chain.a or chain.b):
            raise LimitExceeded("the levels of a classical chain are too degenerate for free fermions")
        if self.rank and chain.orientation.is_oblique:
            raise LimitExceeded("in an oblique field, free fermions give only the lowest level's spins")
        if chain.sites <= _SHORT and not _has_gaussian_states(self.spectrum, self.rank):
            raise LimitExceeded("this level is too degenerate for free fermions; use the method `lattice`")

    def in_every_state(self, states: list[State], sites: range, value: Callable[[Covariance], arb]) -> arb:
        """Step 4.4, for an operator that keeps the parity."""
        parities = {(state.modes, state.number % 2) for state in states}
        symmetries = {(state.modes, state.number % 2, state.momentum) for state in states}
        if not acceptance_check("fermion-states-differ-in-symmetry", len(symmetries) == len(states)):
            raise Indeterminate
        self.has_several_momenta = len(parities) < len(states)
        values = []
        for state in states:
            gaussians = state.modes.covariances(state.occupied, sites)
            values.append(sum(map(value, gaussians), arb(0)) / len(gaussians))
        return common_value(values)

    def correlation(self, axis: int, site: int, distance: int) -> arb:
        """Along one of the user's axes, from a site that is counted from 1. On a ring it does not matter."""
        first = site - 1 if self.chain.is_open else 0
        sites = range(first, first + distance + 1)
        states = self.spectrum.ladder().level(self.rank)
        return self.in_every_state(states, sites, lambda G: wick.correlation(self.chain, G, axis, sites))

    def magnetisation(self, axis: int, site: int) -> arb:
        chain = self.chain
        has_no_field = not chain.orientation.multiple
        is_across_the_field = not chain.orientation.direction[axis]
        is_zero_if_simple = is_across_the_field or (has_no_field and not chain.conserves_number)
        if is_zero_if_simple and self._is_known_to_be_simple():
            return arb(0)
        states = self.spectrum.ladder().level(self.rank)
        # Step 4.5: across our z, the spin connects states of opposite parity.
        parities = {(state.modes, state.number % 2) for state in states}
        is_across = list(chain.orientation.shares(axis)) != [Z]
        needs_one_parity = is_across and not self._is_known_to_be_simple()
        if needs_one_parity and not acceptance_check("fermion-level-has-one-parity", len(parities) == 1):
            raise Indeterminate
        is_half_filled = has_no_field and 2 * states[0].number == chain.sites
        is_simple = acceptance_check("fermion-level-is-simple", len(states) == 1)
        if is_simple and (is_zero_if_simple or is_half_filled):
            return arb(0)
        sites = range(site - 1, site)
        return self.in_every_state(states, sites, lambda G: wick.magnetisation(chain, G, axis, site - 1))

    def _is_known_to_be_simple(self) -> bool:
        """Step 4.6: the lowest level of an Ising chain in a field is, however near the next one lies."""
        chain = self.chain
        is_ising = not (chain.a and chain.b)
        return self.rank == 0 and is_ising and bool(chain.orientation.multiple)


@lru_cache(maxsize=16)
def _has_gaussian_states(spectrum: Spectrum, rank: int) -> bool:
    try:
        with working_precision(2 * AMPLE_BITS):
            FermionLevel(spectrum, rank).in_every_state(
                spectrum.ladder().level(rank), range(1), lambda _: arb(0)
            )
    except Indeterminate:
        return False
    return True
