"""Foreseeing the bits that a method loses, and the 0/0 points and zeros that it meets. These are guesses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from flint import arb

from ..balls.exact import Number
from ..balls.loop import ZERO_DEPTH
from ..elliptic.floating import float_bracket
from ..elliptic.modular import split_periods
from ..elliptic.periods import Periods
from ..model.model import Model
from ..model.state import FreeState, State
from .state_forms import PendingState, approximate_roots, twist_of

_HEIGHTS_TRIED = 8
_CLOSE = 1e-6


def thinness(tau: Number) -> float:
    """1/Im τ. Brackets of real arguments differ by up to as many bits."""
    return float(min(1 / arb(tau.imag), arb(1e9)))


def of_cauchy_matrix(periods: Periods, points: Sequence[Number]) -> float:
    """On a thin cell its entries differ exponentially with the points' spread, and its terms cancel."""
    spread = max(abs((periods.eta * (x - points[0])).ball()).mid() for x in points)
    return len(points) * float(min(spread, arb(0.5))) * max(0, thinness(periods.tau) - 4) / 3


def _closeness(periods: Periods, s: Number) -> int:
    """How many bits the nearest s + h shares with a zero of the bracket."""
    if not (periods.is_exact and s.is_exact) or s.height_bits < 64:
        return 0
    offsets = (split_periods(periods.eta * (s + h), periods.tau)[0] for h in range(_HEIGHTS_TRIED))
    return max((offset.reciprocal().whole_bits for offset in offsets if not offset.is_zero), default=0)


@dataclass(frozen=True)
class Loss:
    """Bits lost, as measured by benchmarks/estimates.py."""

    per_closeness: float = 0
    """For each bit by which a height is near a pole."""
    per_thinness: float = 0
    follows_zeros: bool = False
    """At a small Im τ the terms cancel only because the value is tiny, which ends at the mark `zero`."""
    per_size: float = 1.5
    """For each bit before the point in the largest argument of a bracket."""

    def bits(self, model: Model | None, height: Number | None, size: int) -> float:
        if model is None:
            return self.per_size * size
        thin = self.per_thinness * thinness(model.periods.tau)
        bits = min(thin, ZERO_DEPTH) if self.follows_zeros else thin
        if height is not None and self.per_closeness:
            bits += self.per_closeness * _closeness(model.periods, height)
            size = max(size, height.whole_bits)
        return bits + self.per_size * size


ORDINARY = Loss()
OF_EXACT_ARGUMENTS = Loss(per_size=0)
OF_DETERMINANTS = Loss(0.5, 0.3, follows_zeros=True)
OF_LARGE_TERMS = Loss(1.2, 1.2)
OF_HEIGHT_SUMS = Loss(1.2, 0.3, follows_zeros=True)
OF_CONTRACTION = Loss(3.5, 0.3, follows_zeros=True)


@lru_cache(maxsize=4)
def share_roots(bra: State, ket: State) -> bool:
    """Whether a formula between them is likely to be 0/0."""
    if isinstance(bra, PendingState) and isinstance(ket, PendingState) and bra.ground and ket.ground:
        return bra.ground[0] == ket.ground[0]
    u, v = approximate_roots(bra), approximate_roots(ket)
    if not 0 < len(u) == len(v):
        return False
    with np.errstate(all="ignore"):
        return bool(abs(u.sum() - v.sum()) < _CLOSE or np.abs(u[:8, None] - v).min() < _CLOSE)


def are_the_same(bra: State, ket: State) -> bool:
    return bra.omega == ket.omega and twist_of(bra) == twist_of(ket) and share_roots(bra, ket)


def are_orthogonal(bra: State, ket: State) -> bool:
    return twist_of(bra) is not None and twist_of(bra) == twist_of(ket) and not are_the_same(bra, ket)


def bits_to_zero(bra: State, ket: State) -> float:
    """Between different states, the terms that cancel grow exponentially with Im s0."""
    height = bra.model.periods.eta * bra.model.height(0)
    return ZERO_DEPTH + (0 if share_roots(bra, ket) else float(min(abs(arb(height.imag)), arb(1e9))))


@lru_cache(maxsize=4)
def share_momentum(bra: State, ket: State) -> bool:
    """On a homogeneous chain of N = 2n sites, σ^z between such eigenstates is zero."""
    model = bra.model
    if not model.is_homogeneous or isinstance(bra, FreeState) or isinstance(ket, FreeState):
        return False
    if isinstance(bra, PendingState) and isinstance(ket, PendingState) and bra.ground and ket.ground:
        return bra.ground[1] == ket.ground[1]
    u, v = approximate_roots(bra), approximate_roots(ket)
    if not 0 < len(u) == len(v):
        return False
    bracket = float_bracket(model.periods)
    with np.errstate(all="ignore"):
        shifts = [(bracket.logarithm(x + 1)[0] - bracket.logarithm(x)[0]).sum() for x in (u, v)]
        return bool(
            abs(complex(bra.omega.ball() / ket.omega.ball()) * np.exp(shifts[0] - shifts[1]) - 1) < 1e-3
        )
