"""Foreseeing the bits that a method loses. Every constant is tuning."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from ..balls.exact import Number
from ..balls.loop import ZERO_DEPTH
from ..elliptic.modular import split_periods
from ..elliptic.periods import Periods
from ..model.model import Model

_HEIGHTS_TRIED = 8
_SHORT_NUMBER_BITS = 64  # a height that is written with fewer cannot be very near a zero
_MOST_THINNESS = 1e9  # keeps a tiny Im τ within the doubles


def thinness(tau: Number) -> float:
    """1/Im τ. Brackets of real arguments differ by up to as many bits."""
    return float(min(1 / arb(tau.imag), arb(_MOST_THINNESS)))


def of_cauchy_matrix(periods: Periods, points: Sequence[Number]) -> float:
    """On a thin cell its entries differ exponentially with the points' spread, and its terms cancel."""
    spread = max(abs((periods.eta * (point - points[0])).ball()).mid() for point in points)
    spread_within_a_cell = float(min(spread, arb(0.5)))
    return len(points) * spread_within_a_cell * max(0, thinness(periods.tau) - 4) / 3


def _closeness(periods: Periods, s: Number) -> int:
    """How many bits the nearest s + h shares with a zero of the bracket."""
    if not (periods.is_exact and s.is_exact) or s.height_bits < _SHORT_NUMBER_BITS:
        return 0
    bits = 0
    for h in range(_HEIGHTS_TRIED):
        offset, *_ = split_periods(periods.eta * (s + h), periods.tau)
        if not offset.is_zero:
            bits = max(bits, offset.reciprocal().whole_bits)
    return bits


@dataclass(frozen=True)
class Loss:
    """Bits lost, as measured by benchmarks/estimates.py."""

    per_closeness: float = 0
    """For each bit by which a height is near a pole."""
    per_thinness: float = 0
    """For each unit of 1/Im τ."""
    follows_zeros: bool = False
    """At a small Im τ the terms cancel only because the value is tiny, which ends at the mark `zero`."""
    per_size: float = 1.5
    """For each bit before the point in the largest argument of a bracket."""

    def bits(self, model: Model | None, height: Number | None, size: int) -> float:
        """The bits lost in all. `size` counts those before the point in the largest argument."""
        if model is None:
            return self.per_size * size
        bits = self.per_thinness * thinness(model.periods.tau)
        if self.follows_zeros:
            bits = min(bits, ZERO_DEPTH)
        if height is not None and self.per_closeness:
            bits += self.per_closeness * _closeness(model.periods, height)
            size = max(size, height.whole_bits)
        return bits + self.per_size * size


ORDINARY = Loss()
OF_EXACT_ARGUMENTS = Loss(per_size=0)
OF_DETERMINANTS = Loss(per_closeness=0.5, per_thinness=0.3, follows_zeros=True)
OF_LARGE_TERMS = Loss(per_closeness=1.2, per_thinness=1.2)
OF_HEIGHT_SUMS = Loss(per_closeness=1.2, per_thinness=0.3, follows_zeros=True)
OF_CONTRACTION = Loss(per_closeness=3.5, per_thinness=0.3, follows_zeros=True)
OF_INTERPOLATION = Loss(per_thinness=1)
OF_INTEGRAND = Loss(per_closeness=1, per_thinness=0.3)
OF_NULL_VECTOR = Loss(per_thinness=3, follows_zeros=True)
OF_ELIMINATION = Loss(per_thinness=1.5, follows_zeros=True)
