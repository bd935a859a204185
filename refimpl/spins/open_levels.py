"""The lowest energy of a sector of the open XXZ chain. docs/proofs/open_chains.md has the steps."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from flint import arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, power_of_two
from ..bethe.open_chain import OpenRoots, RealOpenRoots
from ..bethe.open_products import magnon_energies_by_krawczyk
from ..bethe.outer_iteration import RootsWithAnOuterOne
from ..elliptic.regimes import Hyperbolic, Regime
from ..errors import LimitExceeded
from ..runtime.precision import precision
from .solutions import TRY_LATTICE, Solution

ONLY_ENERGIES = f"on an open chain the Bethe Ansatz gives only energies here; {TRY_LATTICE}"

# Tuning.
_NEARLY_ISOTROPIC = fmpq(101, 100)  # up to this Δ, every root is real at any length within the limits
_SPARE_BITS = 32
_MOST_STEPS = 100


class OnlyAnEnergy(Solution):
    def in_frame(self, axis: int, distance: int) -> arb:
        raise LimitExceeded(ONLY_ENERGIES)

    def momentum(self) -> int:
        raise LimitExceeded(ONLY_ENERGIES)

    @property
    def has_a_uniform_spin(self) -> bool:
        """The level is simple in its sector, so at S^z = 0 flipping all spins leaves it alone."""
        return 2 * self.down == self.sites


@lru_cache(maxsize=16)
def _roots(regime: Regime, sites: int, n: int) -> OpenRoots:
    if isinstance(regime, Hyperbolic) and 2 * n == sites and regime.anisotropy > _NEARLY_ISOTROPIC:
        return RootsWithAnOuterOne(regime, sites)
    return RealOpenRoots(regime, sites, n)


@dataclass(frozen=True)
class OpenLevel(OnlyAnEnergy):
    """For Δ > −1."""

    needs_a_matrix: bool = False

    def with_a_matrix(self) -> Solution:
        return replace(self, needs_a_matrix=True)

    def energy(self) -> arb:
        anisotropy = self.frame.couplings.jz / self.frame.unit
        roots = _roots(self.frame.regime, self.sites, self.down)
        if self.needs_a_matrix:
            magnons = magnon_energies_by_krawczyk(anisotropy, self.sites, roots)
        else:
            magnons = roots.magnon_energies()
        return self.frame.unit * ((self.sites - 1) * anisotropy / 4 - sum(magnons, arb(0)))


class OneBond(OnlyAnEnergy):
    """Two sites, with one spin down."""

    def energy(self) -> arb:
        return arb(-self.frame.couplings.jz / 4 - abs(self.frame.couplings.jx) / 2)


class BoundMagnon(OnlyAnEnergy):
    """One down spin in a ferromagnet with |Δ| > 1. Its wave is cosh κ(j − (N + 1)/2): part 3."""

    def energy(self) -> arb:
        jx, _, jz = self.frame.couplings
        return jz * (self.sites - 5) / 4 - abs(jx) * self._rate(abs(jz / jx)).cosh()

    def _rate(self, ratio: fmpq) -> arb:
        """A κ with cosh((N + 1)κ/2) = ratio·cosh((N − 1)κ/2)."""

        def excess(rate: arb) -> arb:
            """The difference of the two sides over cosh((N − 1)κ/2), which does not cancel at ratio ≈ 1."""
            half = (rate / 2).sinh()
            return 2 * half * half + rate.sinh() * (rate * (self.sites - 1) / 2).tanh() - (ratio - 1)

        rate, tolerance = _proposed_rate(excess, ratio)
        # The excess is even, so its two zeros are ±κ. They give the same energy.
        if not acceptance_check("magnon-rate-is-above-the-lower-end", excess(rate - tolerance) < 0):
            raise Indeterminate
        if not acceptance_check("magnon-rate-is-below-the-upper-end", excess(rate + tolerance) > 0):
            raise Indeterminate
        return rate + arb(0, error_term("rate-of-a-bound-magnon", tolerance))


def _proposed_rate(excess: Callable[[arb], arb], ratio: fmpq) -> tuple[arb, arb]:
    """A zero of `excess` and its likely error, by Newton's method. It proves nothing."""
    share = power_of_two(_SPARE_BITS - precision())
    rate = (2 * arb((ratio - 1) / 2).sqrt().asinh()).mid()  # here the first term alone is ratio − 1
    for _ in range(_MOST_STEPS):
        nudge = rate * share.sqrt()
        step = (excess(rate) * nudge / (excess(rate + nudge) - excess(rate))).mid()
        rate = (rate - step).mid()
        if abs(step) < rate * share / 4:
            break
    return rate, (rate * share).mid()
