"""From the name of a level to its solution. Naming is quick; the roots are certified when first used."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import acb, arb, fmpq

from ..balls.linear import product
from ..balls.magnitude import Indeterminate
from ..bethe.certify import near_guess
from ..bethe.counting import Counting, consecutive, is_within_range
from ..bethe.eigenstate import Eigenstate
from ..bethe.real_states import real_state
from ..elliptic.bracket import bracket_for
from ..errors import InvalidInput, NotCertified
from ..formulas import residues
from ..model.spin_chain import Level, SpinChain
from . import energy
from .frame import Frame

_TRY_LATTICE = "on a short ring, the method `lattice` gives it"
_OUT_OF_RANGE = (
    "these `quantum_numbers` reach past the range of the counting function, so a root would be infinite or "
    "not real. For a level with complex roots, give a guess as `roots`"
)
_ALWAYS_SEARCHED = 128  # tuning: for so few roots a search is quick, even one that has no prospect


@dataclass(frozen=True)
class Solution(ABC):
    frame: Frame
    down: int
    """The number of down spins along the frame's z axis, or of roots."""

    @property
    def sites(self) -> int:
        return self.frame.chain.sites

    @abstractmethod
    def energy(self) -> arb: ...

    @abstractmethod
    def in_frame(self, axis: int, distance: int) -> arb:
        """A correlation, for 1 ≤ distance ≤ N/2."""

    @abstractmethod
    def momentum(self) -> int:
        """In units of 2π/N, from 0 to N − 1."""

    def choice(self) -> str | None:
        """Which state of a degenerate level is meant, where a correlation depends on that."""
        return None

    def correlation(self, axis: int, distance: int) -> arb:
        own = self.frame.axes.index(axis)
        return self.in_frame(own, distance) * int(self.frame.signs[own] ** distance)


class Multiplet(Solution):
    """The fully polarised state, or at the isotropic point a member of its multiplet."""

    def energy(self) -> arb:
        return arb(self.frame.couplings[2] * self.sites / 4)

    def in_frame(self, axis: int, distance: int) -> arb:
        N = self.sites
        zz = fmpq((N - 2 * self.down) ** 2 - N, 4 * N * (N - 1))
        return arb(zz if axis == 2 else (fmpq(1, 4) - zz) / 2 * (-1) ** (distance * self.frame.is_staggered))

    def momentum(self) -> int:
        return self.down * self.frame.is_staggered * self.sites // 2 % self.sites

    def choice(self) -> str | None:
        if self.down or not self.frame.is_ferromagnet:
            return None
        flipped = ", with every other spin reversed" * (self.frame.signs[2] < 0)
        return f"the product state along {'xyz'[self.frame.axes[2]]}{flipped}"


class Ising(Solution):
    """With no transverse coupling: the down spins in one block, or no two of them adjacent."""

    def _zz(self) -> fmpq:
        return fmpq(self.sites - 4 * (self.down if self.frame.couplings[2] > 0 else 1), 4 * self.sites)

    def _require_neel(self) -> None:
        if 2 * self.down != self.sites or self.frame.couplings[2] <= 0:
            raise InvalidInput(
                "this level of the Ising ring is degenerate, and the value depends on the state"
            )

    def energy(self) -> arb:
        return arb(self.frame.couplings[2] * self.sites * self._zz())

    def in_frame(self, axis: int, distance: int) -> arb:
        if (axis, distance) == (2, 1) and self.frame.couplings[2]:
            return arb(self._zz())
        self._require_neel()
        return arb(fmpq((-1) ** distance if axis == 2 else int(self.sites == 2), 4))

    def momentum(self) -> int:
        self._require_neel()
        return 0

    def choice(self) -> str | None:
        return (
            f"the sum of the two Néel states along {'xyz'[self.frame.axes[2]]}"
            if 2 * self.down == self.sites
            else None
        )


@dataclass(frozen=True)
class BetheLevel(Solution):
    level: Level
    counting: Counting | None
    """None for a guess."""
    dense: bool = False

    @property
    def state(self) -> Eigenstate:
        return _certified(self)

    def energy(self) -> arb:
        return energy.energy(self.frame, self.state)

    def is_singlet(self) -> bool:
        """An isotropic Bethe state has the spin N/2 − n."""
        return 2 * self.down == self.sites and self.frame.periods.balls()[0] is None

    def in_frame(self, axis: int, distance: int) -> arb:
        if distance == 1:
            return energy.bond_correlations(self.frame, self.state)[axis]
        return self.by_residues(axis, distance)

    def require_residues(self, axis: int) -> None:
        if not self.frame.is_axial or (axis != 2 and not self.is_singlet()):
            raise InvalidInput(
                f"past nearest neighbours only the component along the axis of an XXZ ring is in reach; "
                f"{_TRY_LATTICE}"
            )

    def by_residues(self, axis: int, distance: int) -> arb:
        value = residues.two_point(self.state, tuple(range(1, distance + 2))).real / 4
        return -value if axis != 2 and self.frame.is_staggered and distance % 2 else value

    def momentum(self) -> int:
        N, bracket = self.sites, bracket_for(self.frame.periods)
        shift = product(bracket(v + 1) / bracket(v) for v in self.state.balls())
        shift *= (-1) ** (self.down * self.frame.is_staggered)
        index = round(float(shift.mid().arg() / arb.pi()) * N / 2) % N if shift.is_finite() else 0
        # Its N-th power is 1 by the Bethe equations.
        if not abs(shift - acb(fmpq(2 * index, N)).exp_pi_i()) < fmpq(1, N):
            raise Indeterminate
        return index


@lru_cache(maxsize=16)
def _certified(solution: BetheLevel) -> Eigenstate:
    counting, guess = solution.counting, solution.level.roots
    equations = solution.frame.equations(solution.down, next_level=solution.level.ground == 1)
    if counting is None:
        return near_guess(equations, guess or ())
    if state := real_state(equations, counting, dense=solution.dense):
        return state
    if solution.level.quantum_numbers is not None and not is_within_range(counting):
        raise NotCertified(_OUT_OF_RANGE)
    advice = "give a guess as `roots`" if solution.level.is_named_by_roots else _TRY_LATTICE
    raise NotCertified(
        "the real roots of this level were not certified: one may be extremely far out, or two may coincide "
        f"modulo the period; {advice}"
    )


def sector(chain: SpinChain, level: Level) -> int | None:
    """The number of spins against the majority, where the name of the level fixes it."""
    if level.ground is not None:
        return None
    if level.sz is not None:
        return int(Fraction(chain.sites, 2) - abs(level.sz))
    return len(level.roots or level.quantum_numbers or ())


def _has_half_integers(frame: Frame, n: int) -> bool:
    return (n + 1 + frame.chain.sites * (not frame.is_staggered)) % 2 == 1


def _lowest(frame: Frame, n: int, level: Level) -> Solution:
    N, (jx, _, jz) = frame.chain.sites, frame.couplings
    twisted = frame.is_staggered and N % 2
    if not n or (jx and jz == -abs(jx) and not twisted):
        return Multiplet(frame, n)
    if not jx:
        return Ising(frame, n)
    if frame.is_ferromagnet:
        if n > 1:
            raise NotCertified(
                "this level is a bound state, whose roots are not real. Unless they are too near a string, a "
                f"guess as `roots` certifies it; {_TRY_LATTICE}"
            )
        return BetheLevel(frame, 1, level, Counting(frame.periods, N, (Fraction(N - twisted, 2),)))
    # Where the numbers cannot be symmetric, of the two mirror images take that of momentum below π.
    shift = Fraction(int(_has_half_integers(frame, n) == bool(n % 2)), 2) * (-1 if n % 2 else 1)
    counting = Counting(frame.periods, N, consecutive(n, shift))
    # Then the outermost number is n/2, which is in range if η < (N − 2n + 1)/(N − 2n + 2).
    if shift and not is_within_range(counting):
        raise NotCertified(
            f"on an odd ring with an anisotropy of −cos(π/{N - 2 * n + 2}) or less, the lowest level of "
            f"|S^z| = {Fraction(N, 2) - n} has a root that is infinite or not real; {_TRY_LATTICE}"
        )
    return BetheLevel(frame, n, level, counting)


@lru_cache(maxsize=16)
def solution_of(chain: SpinChain, level: Level) -> Solution:
    """Raises a named error for a level that the Bethe Ansatz does not reach here."""
    frame, N, n = Frame.of(chain), chain.sites, sector(chain, level)
    if not frame.is_axial:
        if N % 2:
            raise NotCertified(f"an odd ring needs two equal couplings; {_TRY_LATTICE}")
        pinned = level.ground == 1
        return BetheLevel(
            frame, N // 2, level, Counting(frame.periods, N, consecutive(N // 2 - pinned), pinned)
        )
    if n is None:
        return _lowest(frame, 0 if frame.is_ferromagnet else N // 2, level)
    if level.sz is not None or not n:
        return _lowest(frame, n, level)
    if not frame.couplings[0]:
        raise InvalidInput("with jx = jy = 0 there are no Bethe roots; name the level by `sz`")
    if level.quantum_numbers is None:
        return BetheLevel(frame, n, level, None)
    halves = _has_half_integers(frame, n)
    if any((number.denominator == 2) != halves for number in level.quantum_numbers):
        raise InvalidInput(
            f"these {n} `quantum_numbers` must all be {'odd halves' if halves else 'whole'} on this ring"
        )
    counting = Counting(frame.periods, N, level.quantum_numbers)
    if n > _ALWAYS_SEARCHED and not is_within_range(counting):
        raise NotCertified(_OUT_OF_RANGE)
    return BetheLevel(frame, n, level, counting)
