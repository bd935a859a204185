"""From the name of a level to its solution with no field. This is quick: no root is certified yet."""

from fractions import Fraction
from functools import lru_cache

from ..bethe.counting import Counting, consecutive, is_within_range
from ..errors import InvalidInput, LimitExceeded, NotCertified
from ..model.spin_chain import Level, SpinChain
from .frame import Frame
from .open_levels import BoundMagnon, OneBond, OpenLevel
from .solutions import OUT_OF_RANGE, TRY_LATTICE, GuessedLevel, Ising, Multiplet, RealLevel, Solution

_ALWAYS_SEARCHED = 128  # tuning: for so few roots a search is quick, even one that has no prospect


def sector(spin_chain: SpinChain, level: Level) -> int | None:
    """The number of spins against the majority, where the name of the level fixes it."""
    down = level.down(spin_chain.sites)
    return None if down is None else min(down, spin_chain.sites - down)


@lru_cache(maxsize=16)
def solution_of(spin_chain: SpinChain, level: Level) -> Solution:
    """As if there were no field. Raises a named error for a level that is out of reach."""
    frame = Frame.of(spin_chain)
    if not frame.is_axial:
        return _of_three_couplings(frame, level)
    if level.rank:
        raise LimitExceeded(
            "with two equal couplings the Bethe Ansatz gives the lowest level of each S^z, and not the next"
        )
    n = sector(spin_chain, level)
    if n is None:
        n = 0 if frame.is_ferromagnet else frame.sites // 2
    if not (level.is_named_by_roots and n):
        return lowest_of_a_sector(frame, n)
    if frame.is_ising:
        raise InvalidInput("with jx = jy = 0 there are no Bethe roots; name the level by `sz`")
    if level.quantum_numbers is None:
        return GuessedLevel(frame, n, level)
    return _by_numbers(frame, level, level.quantum_numbers)


def _of_three_couplings(frame: Frame, level: Level) -> Solution:
    """The lowest level has N/2 symmetric roots. In the next, one of them is pinned at half the period."""
    if frame.spin_chain.is_open:
        raise LimitExceeded("on an open chain the Bethe Ansatz needs two equal couplings")
    if frame.sites % 2:
        raise NotCertified(f"an odd ring needs two equal couplings; {TRY_LATTICE}")
    n = frame.sites // 2
    if level.ground == 1:
        counting = Counting(frame.regime, frame.sites, consecutive(n - 1), pinned=True)
    else:
        counting = Counting(frame.regime, frame.sites, consecutive(n))
    return RealLevel(frame, n, level, counting)


def _has_half_integers(frame: Frame, n: int) -> bool:
    """Whether the I_j are odd halves. The Bethe equations say that exp(2πi·I_j) = κ·(−1)^(N + n + 1)."""
    sign = (-1) ** (frame.sites + n + 1)
    if frame.is_twisted:
        sign = -sign
    return bool(sign < 0)


def _by_numbers(frame: Frame, level: Level, numbers: tuple[Fraction, ...]) -> Solution:
    n = len(numbers)
    denominator = 2 if _has_half_integers(frame, n) else 1
    if any(number.denominator != denominator for number in numbers):
        kind = "odd halves" if denominator == 2 else "whole"
        raise InvalidInput(f"these {n} `quantum_numbers` must all be {kind} on this ring")
    counting = Counting(frame.regime, frame.sites, numbers)
    if n > _ALWAYS_SEARCHED and not is_within_range(counting):
        raise NotCertified(OUT_OF_RANGE)
    return RealLevel(frame, n, level, counting)


def lowest_of_a_sector(frame: Frame, n: int) -> Solution:
    """The lowest level with n ≤ N/2 down spins."""
    level = Level(sz=Fraction(frame.sites, 2) - n)
    if n == 0:
        return Multiplet(frame, n)
    if frame.is_ising:
        return Ising(frame, n)
    is_isotropic_ferromagnet = frame.couplings.jz == -abs(frame.couplings.jx)
    if is_isotropic_ferromagnet and not frame.is_twisted:
        return Multiplet(frame, n)
    if frame.spin_chain.is_open:
        return _lowest_with_open_ends(frame, n)
    if frame.is_ferromagnet:
        return _lowest_of_a_ferromagnet(frame, n, level)
    return _fermi_sea(frame, n, level)


def _lowest_with_open_ends(frame: Frame, n: int) -> Solution:
    if frame.sites == 2:
        return OneBond(frame, n)
    if not frame.is_ferromagnet:
        return OpenLevel(frame, n)
    if n > 1:
        raise NotCertified(f"this level is a bound state, whose roots are not real; {TRY_LATTICE}")
    return BoundMagnon(frame, n)


def _lowest_of_a_ferromagnet(frame: Frame, n: int, level: Level) -> Solution:
    """The roots are those of −H, so its lowest magnon is the highest there: I is as near N/2 as it can be."""
    if n > 1:
        raise NotCertified(
            "this level is a bound state, whose roots are not real. Unless they are too near a string, a "
            f"guess as `roots` certifies it; {TRY_LATTICE}"
        )
    number = Fraction(frame.sites, 2)
    if frame.is_twisted:
        number -= Fraction(1, 2)
    return RealLevel(frame, 1, level, Counting(frame.regime, frame.sites, (number,)))


def _fermi_sea(frame: Frame, n: int, level: Level) -> Solution:
    """Consecutive numbers, as symmetric as they can be."""
    symmetric_ones_are_halves = n % 2 == 0
    if _has_half_integers(frame, n) == symmetric_ones_are_halves:
        return RealLevel(frame, n, level, Counting(frame.regime, frame.sites, consecutive(n)))
    # There are two mirror images. This is the one whose momentum is below π.
    mean = Fraction(-1, 2) if n % 2 else Fraction(1, 2)
    counting = Counting(frame.regime, frame.sites, consecutive(n, mean))
    # The outermost number is n/2, which is in range if η < (N − 2n + 1)/(N − 2n + 2).
    if not is_within_range(counting):
        sz = Fraction(frame.sites, 2) - n
        raise NotCertified(
            f"on an odd ring with an anisotropy of −cos(π/{frame.sites - 2 * n + 2}) or less, the lowest "
            f"level of |S^z| = {sz} has a root that is infinite or not real; {TRY_LATTICE}"
        )
    return RealLevel(frame, n, level, counting)
