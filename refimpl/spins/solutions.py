"""A level with no field, solved: in closed form on the edges, and otherwise by its Bethe roots.

docs/proofs/spin_chains.md has the closed forms, in part 2.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.linear import product
from ..balls.magnitude import Indeterminate
from ..bethe.certify import near_guess
from ..bethe.counting import Counting, is_within_range
from ..bethe.eigenstate import Eigenstate
from ..bethe.real_states import by_krawczyk, real_state
from ..elliptic.bracket import bracket_for
from ..elliptic.mirror import MIRROR
from ..elliptic.regimes import Rational
from ..errors import InvalidInput, NotCertified
from ..formulas import residues
from ..model.spin_chain import Level, Z
from .bonds import bond_correlations
from .energy import energy
from .frame import Frame

TRY_LATTICE = "on a short chain, the method `lattice` gives it"
OF_ONE_MOMENTUM = "any of its states that has a momentum"
DEGENERATE = (
    "this level is degenerate, or too nearly so for these `digits`, and the value may depend on which of its "
    "states is meant; name one by `sz` or `quantum_numbers`, or add a small field"
)
AT_A_CROSSING = f"{DEGENERATE}. On a short chain the method `lattice` can compare the states"
OUT_OF_RANGE = (
    "these `quantum_numbers` reach past the range of the counting function, so a root would be infinite or "
    "not real. For a level with complex roots, give a guess as `roots`"
)


@dataclass(frozen=True)
class Solution(ABC):
    frame: Frame
    down: int
    """The number of down spins along the frame's z axis, or of roots."""

    @property
    def sites(self) -> int:
        return self.frame.sites

    @abstractmethod
    def energy(self) -> arb: ...

    @abstractmethod
    def in_frame(self, axis: int, distance: int) -> arb:
        """A correlation along one of the frame's axes."""

    @abstractmethod
    def momentum(self) -> int:
        """In units of 2π/N, from 0 to N − 1."""

    def with_a_matrix(self) -> Solution:
        """The same level, with any roots proved by Krawczyk's test."""
        return self

    def choice(self) -> str | None:
        """Which state of a degenerate level is meant, where a correlation depends on that."""
        return None

    def correlation(self, axis: int, distance: int, *, by_residues: bool = False) -> arb:
        """Along one of the user's axes, for 1 ≤ distance, which on a ring is at most N/2."""
        in_frame = self.in_frame_by_residues if by_residues else self.in_frame
        shares = self.frame.orientation.shares(axis).items()
        return sum(
            (share * in_frame(own, distance) * self.frame.sign_at(own, distance) for own, share in shares),
            arb(0),
        )

    def in_frame_by_residues(self, axis: int, distance: int) -> arb:
        """`in_frame`, with no other way for nearest neighbours."""
        return self.in_frame(axis, distance)

    @property
    def has_a_uniform_spin(self) -> bool:
        """Whether ⟨S^z⟩ along the frame's axis is known to be the same on every site."""
        return True

    def _unstaggered(self, transverse: arb, distance: int) -> arb:
        """The frame's xx correlation, from that of the vertex model's chain."""
        return -transverse if self.frame.is_staggered and distance % 2 else transverse


def _name_of_axis(frame: Frame) -> str:
    return "xyz"[frame.axes[Z]]


def sum_of_neel_states(frame: Frame) -> str:
    """The note for the alternating product state along the frame's z plus its translate."""
    return f"the sum of the two Néel states along {_name_of_axis(frame)}"


class Multiplet(Solution):
    """The fully polarised state, or at the isotropic point a member of its multiplet."""

    def energy(self) -> arb:
        return arb(self.frame.couplings.jz * self.frame.spin_chain.bonds / 4)

    def in_frame(self, axis: int, distance: int) -> arb:
        # All pairs of sites are alike, and each pair is a triplet:
        # (S^z)² = N/4 + N(N − 1)·zz and 2·xx + zz = 1/4.
        N = self.sites
        zz = fmpq((N - 2 * self.down) ** 2 - N, 4 * N * (N - 1))
        if axis == Z:
            return arb(zz)
        return self._unstaggered(arb((fmpq(1, 4) - zz) / 2), distance)

    def momentum(self) -> int:
        """Each magnon has the momentum π if the chain is staggered, and 0 if not."""
        if self.frame.is_staggered and self.down % 2:
            return self.sites // 2
        return 0

    def choice(self) -> str | None:
        if self.down or not self.frame.is_ferromagnet:
            return None
        state = f"the product state along {_name_of_axis(self.frame)}"
        if self.frame.signs[Z] < 0:
            return f"{state}, with every other spin reversed"
        return state


class Ising(Solution):
    """With no transverse coupling: the down spins in one block, or no two of them adjacent."""

    @property
    def _walls(self) -> int:
        """The bonds between opposite spins. A block has two, or one at an open end."""
        chain = self.frame.spin_chain
        if self.frame.couplings.jz > 0:
            return min(2 * self.down, chain.bonds)
        return 1 if chain.is_open else 2

    @property
    def is_neel(self) -> bool:
        return self._walls == self.frame.spin_chain.bonds and bool(self.frame.couplings.jz > 0)

    @property
    def has_a_uniform_spin(self) -> bool:
        return False

    def _require_neel(self) -> None:
        if not self.is_neel:
            raise InvalidInput(
                "this level of the Ising chain is degenerate, and the value depends on the state"
            )

    def energy(self) -> arb:
        return arb(self.frame.couplings.jz * (self.frame.spin_chain.bonds - 2 * self._walls) / 4)

    def in_frame(self, axis: int, distance: int) -> arb:
        if axis == Z and distance == 1 and self.frame.couplings.jz and not self.frame.spin_chain.is_open:
            return arb(fmpq(self.sites - 2 * self._walls, 4 * self.sites))
        self._require_neel()
        if axis == Z:
            return arb(-0.25 if distance % 2 else 0.25)
        # Only on two sites does flipping two spins take one Néel state to the other.
        return arb(0.25 if self.sites == 2 else 0)

    def momentum(self) -> int:
        self._require_neel()
        return 0

    def choice(self) -> str | None:
        if 2 * self.down != self.sites or not self.is_neel:
            return None if self.frame.spin_chain.is_open else OF_ONE_MOMENTUM
        return sum_of_neel_states(self.frame)


@dataclass(frozen=True)
class BetheLevel(Solution):
    """Its roots are certified when they are first used."""

    level: Level

    @property
    def state(self) -> Eigenstate:
        return _certified(self)

    @property
    @abstractmethod
    def needs_a_matrix(self) -> bool:
        """Whether its proof is expected to be Krawczyk's."""

    @abstractmethod
    def certify(self) -> Eigenstate: ...

    @abstractmethod
    def with_a_matrix(self) -> BetheLevel: ...

    def energy(self) -> arb:
        return energy(self.frame, self.state)

    def is_singlet(self) -> bool:
        """An isotropic Bethe state has the spin N/2 − n."""
        return 2 * self.down == self.sites and isinstance(self.frame.regime, Rational)

    def in_frame(self, axis: int, distance: int) -> arb:
        if distance == 1:
            return bond_correlations(self.frame, self.state)[axis]
        return self.in_frame_by_residues(axis, distance)

    def require_residues(self, axis: int) -> None:
        """For one of the user's axes."""
        is_along_the_axis = list(self.frame.orientation.shares(axis)) == [Z]
        if not (self.frame.is_axial and (is_along_the_axis or self.is_singlet())):
            raise InvalidInput(
                f"past nearest neighbours only the component along the axis of an XXZ ring is in reach; "
                f"{TRY_LATTICE}"
            )

    def in_frame_by_residues(self, axis: int, distance: int) -> arb:
        """In a singlet, all three components are the same."""
        if axis != Z and not self.is_singlet():
            raise NotCertified(
                f"this level is no singlet, so only its axial correlation is in reach; {TRY_LATTICE}"
            )
        window = tuple(range(1, distance + 2))
        zz = residues.two_point(self.state, window).real / 4
        return zz if axis == Z else self._unstaggered(zz, distance)

    def momentum(self) -> int:
        N = self.sites
        bracket = bracket_for(self.frame.regime)
        translation = product(bracket(v + 1) / bracket(v) for v in self.state.balls())
        if self.frame.is_staggered and self.down % 2:
            translation = -translation
        if not translation.is_finite():
            raise Indeterminate
        index = _nearest_root_of_unity(translation, N)
        # By the Bethe equations it is an N-th root of unity, and no other is within 1/N of this one.
        distance = abs(translation - acb(fmpq(2 * index, N)).exp_pi_i())
        if not acceptance_check("momentum-is-this-root-of-unity", distance < fmpq(1, N)):
            raise Indeterminate
        return index


def _nearest_root_of_unity(number: acb, order: int) -> int:
    """The k of the exp(2πik/order) that is nearest to the midpoint. It is a proposal."""
    return round(float(number.mid().arg() / arb.pi()) * order / 2) % order


@lru_cache(maxsize=16)
def _certified(solution: BetheLevel) -> Eigenstate:
    return solution.certify()


class GuessedLevel(BetheLevel):
    """Named by approximate roots."""

    @property
    def needs_a_matrix(self) -> bool:
        return True

    def certify(self) -> Eigenstate:
        return near_guess(self.frame.equations(self.down), self.level.roots or ())

    def with_a_matrix(self) -> BetheLevel:
        return self


@dataclass(frozen=True)
class RealLevel(BetheLevel):
    """Of real roots with known quantum numbers."""

    counting: Counting
    is_by_krawczyk: bool = False

    @property
    def needs_a_matrix(self) -> bool:
        return self.is_by_krawczyk

    def with_a_matrix(self) -> BetheLevel:
        return RealLevel(self.frame, self.down, self.level, self.counting, is_by_krawczyk=True)

    def choice(self) -> str | None:
        frame = self.frame
        has_a_mirror_image = frame.is_twisted if frame.is_ferromagnet else self.counting.layout is not MIRROR
        if has_a_mirror_image and not self.level.is_named_by_roots:
            return "the one of two mirror images whose momentum is below π"
        return None

    def certify(self) -> Eigenstate:
        equations = self.frame.equations(self.down, next_level=self.counting.pinned)
        prove = by_krawczyk if self.is_by_krawczyk else real_state
        if state := prove(equations, self.counting):
            return state
        if self.level.quantum_numbers is not None and not is_within_range(self.counting):
            raise NotCertified(OUT_OF_RANGE)
        advice = "give a guess as `roots`" if self.level.is_named_by_roots else TRY_LATTICE
        raise NotCertified(
            "the real roots of this level were not certified: one may be extremely far out, or two may "
            f"coincide modulo the period; {advice}"
        )
