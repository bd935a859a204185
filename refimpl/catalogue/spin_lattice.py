"""The method `lattice` for a spin chain: which level of H a name means.

The Bethe Ansatz and the brute force do not import each other, so they meet here. The first only says which
level is meant, and every number comes from H.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, fmpq

from .. import limits
from ..balls.acceptance import acceptance_check
from ..balls.magnitude import Indeterminate
from ..lattice.spins import levels, observables
from ..lattice.spins.hamiltonian import Hamiltonian, Sector, hamiltonian_of
from ..lattice.spins.observables import Spin
from ..model.spin_chain import COUPLING_NAMES, Level, SpinChain, Z
from ..spins.frame import Frame
from ..spins.levels import solution_of
from ..spins.named_level import NamedLevel
from ..spins.solutions import OF_ONE_MOMENTUM, Ising, sum_of_neel_states

_FIRST_MOMENTUM = "the momentum is from 0 to π"
_EVEN_PARITY = "the product of all σ^z is +1"


def _one_image(*conditions: str) -> str | None:
    """The note for the mirror image that these conditions choose."""
    return f"the one of its mirror images in which {' and '.join(conditions)}" if conditions else None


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
        if self.chain.has_field:
            return None
        frame = Frame.of(self.chain)
        if frame.is_ferromagnet:
            # Step 4.4: the ranks 0 and 1 are one level, and so must mean one state.
            return None if self.name.ground is None else frame
        if self.chain.is_open or not frame.is_ising:
            return None
        solution = solution_of(self.chain, self.name)
        return frame if isinstance(solution, Ising) and solution.is_neel else None

    @property
    def _on_the_edge(self) -> NamedLevel:
        """The level of an `edge`, under the name that has the closed form."""
        return NamedLevel(self.chain, Level(ground=0) if self.name.rank else self.name)

    def _chosen(self) -> levels.Level:
        """The level; on an edge, only the state of the closed form, as one of the frame's chain."""
        frame = self.edge()
        if frame is None:
            return self.level()
        solution = self._on_the_edge.member().solution
        self.state_meant = self._on_the_edge.choice()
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
        if not acceptance_check("level-has-one-momentum", not others):
            raise Indeterminate
        if level.multiplicity > len(level.members):
            self.state_meant = _one_image(_FIRST_MOMENTUM)
        frame = self.edge()
        if frame is not None and frame.signs[Z] < 0:
            # Step 4.4: in the user's axes the product state alternates, and has no momentum of its own.
            self.state_meant = sum_of_neel_states(frame)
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
        if is_reversible and acceptance_check("reversible-level-is-simple", level.multiplicity == 1):
            return arb(0)
        return self._expectation(level, [Spin(axis, site)])

    @property
    def is_a_doublet_across_z(self) -> bool:
        """Whether the level's states come in Kramers pairs, which no conserved S^z tells apart."""
        chain = self.chain
        return chain.sites % 2 == 1 and not (chain.has_field or chain.conserves_sz or self.edge())

    def _states(self) -> list[levels.Eigenvalue]:
        """Step 4.5: the level's members without their mirror images. `state_meant` says which are left."""
        level = self._chosen()
        if self.edge() is not None:
            if self.chain.conserves_sz:  # then the other level may be named by the sign of S^z
                self.state_meant = self._on_the_edge.choice_with_its_spin()
            return level.members
        has_a_sign = self.name.ground is None or self.chain.has_field
        states = [item for item in level.members if has_a_sign or not item.sector.is_flipped]
        conditions = []
        if self.is_a_doublet_across_z:
            conditions.append(_EVEN_PARITY)
        elif len(states) < len(level.members):
            conserved_axis = hamiltonian(self.chain).axes[Z]
            conditions.append(f"S^{'xyz'[conserved_axis]} ≥ 0")
        if any(item.sector.copies > 1 for item in states):
            conditions.append(_FIRST_MOMENTUM)
        self.state_meant = _one_image(*conditions)
        return states

    def spins(self) -> set[fmpq | None]:
        """Every total S^z that its states may have, if that is conserved."""
        return {item.sector.spin for item in self._states()}

    def one_state(self) -> levels.Eigenvalue:
        """Raises Indeterminate unless the level has only one, but for mirror images."""
        state, *others = self._states()
        if not acceptance_check("level-has-one-state", not others):
            raise Indeterminate
        return state


def sz_weight(bra: LatticeLevel, ket: LatticeLevel, site: int) -> arb:
    """|⟨bra|S^z_site|ket⟩|²"""
    if bra.chain.conserves_sz:
        share_no_spin = bra.spins().isdisjoint(ket.spins())
        if acceptance_check("levels-share-no-spin", share_no_spin):
            return arb(0)
    first = bra.one_state()
    second = ket.one_state()
    if bra.is_a_doublet_across_z and first.hamiltonian.is_conserving:
        # Step 4.6: the solver's states have a definite spin along another axis, and no definite ∏σ^z.
        second = second.flipped()
    # Step 4.4: either both levels are the edge's, or the frame has the user's axes.
    frame = bra.edge()
    axis = Z if frame is None else frame.own_axis(Z)
    return observables.weight(first, second, Spin(axis, site))
