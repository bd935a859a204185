"""The Bethe roots of the lowest level of a sector of the open XXZ chain, as those of a symmetric ring.

docs/proofs/open_chains.md derives the equations in part 1.
"""

from abc import ABC, abstractmethod
from fractions import Fraction

from flint import acb, arb

from ..elliptic.line import Kernel, line_of
from ..elliptic.regimes import Regime
from ..errors import NotCertified
from ..runtime.precision import precision
from .counting import Counting
from .eigenstate import ROOT_GUARD_BITS
from .float_counting import FloatCounting
from .own_terms import OpenEnds
from .real_states import distinct_real_roots

NOT_PROVED = (
    "the Bethe roots of this open chain were not certified: its anisotropy may be too extreme for the "
    "doubles that propose them. On a short chain, the method `lattice` gives the level"
)


def open_counting(regime: Regime, sites: int, n: int) -> Counting:
    """For the 2n points ±y_j, whose numbers are ±1 … ±n."""
    numbers = (*range(-n, 0), *range(1, n + 1))
    return Counting(regime, 2 * sites + 2, tuple(map(Fraction, numbers)), ends=(OpenEnds(),))


class OpenRoots(ABC):
    """Certified, and narrowed to the working precision when they are used."""

    @abstractmethod
    def magnon_energies(self) -> list[arb]:
        """Δ + cos k_j for each root. The level's energy is (N − 1)Δ/4 less their sum."""

    @abstractmethod
    def waves(self) -> list[acb]:
        """z_j = exp(ik_j)"""


def energies_of(regime: Regime, y: list[arb]) -> list[arb]:
    """Δ + cos k = [1]·φ_½'(y), for real rapidities."""
    line = line_of(regime)
    return [line.bracket.one.real * line.value(Kernel.slope(0.5), rapidity) for rapidity in y]


def waves_of(regime: Regime, y: list[arb]) -> list[acb]:
    """k = 2φ_½(y), for real rapidities."""
    line = line_of(regime)
    return [acb(0, 2 * line.phase(0.5, rapidity)).exp() for rapidity in y]


class RealOpenRoots(OpenRoots):
    def __init__(self, regime: Regime, sites: int, n: int) -> None:
        counting = open_counting(regime, sites, n)
        proposal = FloatCounting(counting).solve()
        roots = None if proposal is None else distinct_real_roots(counting, proposal)
        if roots is None:
            raise NotCertified(NOT_PROVED)
        self._regime = regime
        self._n = n
        self._roots = roots

    def _positive_half(self) -> list[arb]:
        return self._roots.narrowed(precision() - ROOT_GUARD_BITS)[self._n :]

    def magnon_energies(self) -> list[arb]:
        return energies_of(self._regime, self._positive_half())

    def waves(self) -> list[acb]:
        return waves_of(self._regime, self._positive_half())
