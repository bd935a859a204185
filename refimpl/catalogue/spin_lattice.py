"""The method `lattice` for a spin chain: which level of H a name means.

The Bethe Ansatz and the brute force do not import each other, so they meet here. The first only says which
level is meant, and every number comes from H.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, fmpq

from .. import limits
from ..balls.magnitude import Indeterminate
from ..lattice.spins import levels, observables
from ..lattice.spins.hamiltonian import Hamiltonian, Sector, hamiltonian_of
from ..lattice.spins.observables import Spin
from ..model.spin_chain import COUPLING_NAMES, Level, SpinChain, Z
from ..spins.frame import Frame
from ..spins.levels import solution_of
from ..spins.named_level import NamedLevel
from ..spins.solutions import OF_ONE_MOMENTUM, Ising

_FIRST_IMAGE = "the one of its mirror images with S^z ≥ 0 and a momentum from 0 to π"


def hamiltonian(chain: SpinChain) -> Hamiltonian:
    limits.require_within("the chain's length, for the method `lattice`,", chain.sites, limits.LATTICE_SPINS)
    return hamiltonian_of(chain.in_spins())


@dataclass
class LatticeLevel:
    chain: SpinChain
    name: Level
    state_meant: str | None = None
    """Which state of a degenerate level the last value belongs to."""

    def sectors(self) -> list[Sector]:
        """Those that may hold it."""
        if self.name.is_named_by_roots:
            solution_of(self.chain, self.name)  # it raises if the name means no level
        return hamiltonian(self.chain).sectors(self.name.down(self.chain.sites))

    def level(self) -> levels.Level:
        H = hamiltonian(self.chain)
        if not self.name.is_named_by_roots:
            return levels.Level.of_rank(H, self.sectors(), self.name.rank)
        member = NamedLevel(self.chain, self.name).member()
        sectors = H.sectors(member.solution.down, member.solution.momentum())
        return levels.Level.within(H, sectors, member.energy())

    def edge(self) -> Frame | None:
        """The frame, if the level is degenerate and a closed form describes one of its states."""
        if self.chain.has_field or self.name.rank:
            return None
        frame = Frame.of(self.chain)
        if frame.is_ferromagnet:
            return frame if self.name.ground == 0 else None
        solution = solution_of(self.chain, self.name) if frame.is_ising else None
        return frame if isinstance(solution, Ising) and solution.is_neel and not self.chain.is_open else None

    def _chosen(self) -> levels.Level:
        """On an edge, that state as one of the frame's chain."""
        frame = self.edge()
        if frame is None:
            return self.level()
        named = NamedLevel(self.chain, self.name)
        solution = named.member().solution
        self.state_meant = named.choice()
        H = hamiltonian(frame.spin_chain.changed(**dict(zip(COUPLING_NAMES, frame.couplings))))
        sectors = H.sectors(solution.down, None if self.chain.is_open else solution.momentum())
        return levels.Level.of_rank(H, sectors, rank=0)

    def _expectation(self, level: levels.Level, spins: list[Spin]) -> arb:
        has_several_momenta = len(level.momenta) > 1 or level.multiplicity > len(level.members)
        if has_several_momenta and not self.chain.is_open:
            self.state_meant = OF_ONE_MOMENTUM
        return observables.expectation(level, spins)

    def momentum(self) -> int:
        """In units of 2π/N."""
        level = self._chosen()
        momentum, *others = level.momenta
        if others:
            raise Indeterminate
        if level.multiplicity > len(level.members):
            self.state_meant = _FIRST_IMAGE
        return momentum

    def correlation(self, axis: int, site: int, distance: int) -> arb:
        frame = self.edge()
        own_axis = axis if frame is None else frame.own_axis(axis)
        value = self._expectation(self._chosen(), [Spin(own_axis, site), Spin(own_axis, site + distance)])
        return value if frame is None else value * frame.sign_at(own_axis, distance)

    def magnetisation(self, axis: int, site: int) -> arb:
        level = self.level()
        # Step 4.3: if H and the name are unchanged when this component is reversed, a simple level has none
        # of it.
        is_reversible = self.name.sz == 0 or (self.name.ground is not None and not self.chain.field[axis])
        if is_reversible and level.multiplicity == 1:
            return arb(0)
        return self._expectation(level, [Spin(axis, site)])

    def _states(self) -> list[levels.Eigenvalue]:
        """Without their mirror images. Where the name leaves the sign of S^z open, it is not negative."""
        level = self._chosen()
        has_a_sign = self.name.ground is None or self.chain.has_field
        states = [item for item in level.members if has_a_sign or not item.sector.is_flipped]
        if level.multiplicity > len(states):
            self.state_meant = _FIRST_IMAGE
        return states

    def spins(self) -> set[fmpq | None]:
        """Every total S^z that its states may have, if that is conserved."""
        return {item.sector.spin for item in self._states()}

    def one_state(self) -> levels.Eigenvalue:
        """Raises Indeterminate unless the level has only one, but for mirror images."""
        state, *others = self._states()
        if others:
            raise Indeterminate
        return state


def sz_weight(bra: LatticeLevel, ket: LatticeLevel, site: int) -> arb:
    """|⟨bra|S^z_site|ket⟩|²"""
    if bra.chain.conserves_sz and bra.spins().isdisjoint(ket.spins()):
        return arb(0)
    first = bra.one_state()
    frame = bra.edge() or ket.edge()
    axis = Z if frame is None else frame.own_axis(Z)
    return observables.weight(first, ket.one_state(), Spin(axis, site))
