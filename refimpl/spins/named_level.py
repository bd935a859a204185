"""A level as the user names it, in a field or not, from the solutions of its sectors."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

from flint import arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.magnitude import MayBeSingular
from ..errors import InvalidInput, LimitExceeded
from ..limits import LATTICE_SPINS
from ..model.spin_chain import Level, SpinChain
from .frame import Frame
from .levels import lowest_of_a_sector, solution_of
from .sector_search import lowest_sectors
from .solutions import AT_A_CROSSING, TRY_LATTICE, Solution


class Member(NamedTuple):
    solution: Solution
    is_flipped: bool
    """Whether it is that solution with every spin flipped."""

    @property
    def spin(self) -> fmpq:
        """Along the frame's z, if that is conserved."""
        spin = fmpq(self.solution.sites - 2 * self.solution.down, 2)
        return -spin if self.is_flipped else spin

    def energy(self) -> arb:
        return self.solution.energy() + self.solution.frame.orientation.field() * self.spin


@dataclass(frozen=True)
class NamedLevel:
    chain: SpinChain
    level: Level
    by_krawczyk: bool = False

    @cached_property
    def frame(self) -> Frame:
        return Frame.of(self.chain)

    @property
    def is_searched(self) -> bool:
        """Whether a field decides its sector."""
        return self.level.ground == 0 and self.chain.has_field

    @property
    def is_typical(self) -> bool:
        """Whether its sector is quick to find."""
        return not self.is_searched or self.chain.sites <= LATTICE_SPINS or self.frame.is_saturated

    @property
    def typical(self) -> Solution:
        """Its solution if `is_typical`, and else one of the same kind."""
        if not self.is_typical:
            return self._proved_as_asked(lowest_of_a_sector(self.frame, self.chain.sites // 3))
        return max(self._candidates(), key=lambda member: member.solution.down).solution

    def _proved_as_asked(self, solution: Solution) -> Solution:
        return solution.with_a_matrix() if self.by_krawczyk else solution

    def _candidates(self) -> list[Member]:
        if self.is_searched:
            solutions = [lowest_of_a_sector(self.frame, n) for n in lowest_sectors(self.frame)]
            is_flipped = self.frame.orientation.multiple > 0
        else:
            solutions = [solution_of(self.chain, self.level)]
            is_flipped = self.level.sz is not None and self.level.sz < 0
        return [Member(self._proved_as_asked(solution), bool(is_flipped)) for solution in solutions]

    def energy(self) -> arb:
        return reduce(arb.min, (member.energy() for member in self._candidates()))

    def member(self) -> Member:
        """Raises MayBeSingular while two sectors may be equally low."""
        candidates = self._candidates()
        if len(candidates) > 1:
            energies = [member.energy() for member in candidates]
            lowest = reduce(arb.min, energies)
            candidates = [member for member, energy in zip(candidates, energies) if not energy > lowest]
        if not acceptance_check("one-sector-is-lowest", len(candidates) == 1):
            raise MayBeSingular(AT_A_CROSSING)
        return candidates[0]

    def choice(self) -> str | None:
        """Which state of a degenerate level its values belong to."""
        solution = self.member().solution
        if not solution.down and (self.chain.has_field or self.level.ground is None):
            return None
        return solution.choice()

    def choice_with_its_spin(self) -> str | None:
        """The same, for values that depend on the sign of S^z too."""
        is_left_open = self.level.ground is not None and not self.chain.has_field
        if not (is_left_open and self.frame.is_axial and self.member().spin):
            return self.choice()
        choice = self.choice()
        return f"{choice}, with S^z > 0" if choice else "the one with S^z > 0"

    def require_a_magnetisation(self) -> None:
        """Raises unless the spin on a site follows from S^z."""
        frame = self.frame
        if self.level.ground is not None and not self.chain.has_field:
            is_simple = frame.sites % 2 == 0 and not (frame.is_ferromagnet or frame.is_ising)
            if not is_simple:
                raise InvalidInput(
                    "the lowest level of this chain is degenerate, and its magnetisation depends on the "
                    "state; name one by `sz`, or add a field"
                )
        _require_a_uniform_spin(self.typical)

    def magnetisation(self, axis: int) -> arb:
        """On any site, along one of the user's axes."""
        if not self.frame.is_axial:
            return arb(0)  # the level is simple, and a rotation by π about another axis leaves it alone
        member = self.member()
        _require_a_uniform_spin(member.solution)
        return self.frame.orientation.cosine(axis) * (member.spin / self.chain.sites)


def _require_a_uniform_spin(solution: Solution) -> None:
    if not solution.has_a_uniform_spin:
        raise LimitExceeded(
            f"the Bethe Ansatz does not give the spin on one site of this level; {TRY_LATTICE}"
        )
