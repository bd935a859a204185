"""The counting equations: the logarithmic Bethe equations of roots v = −1/2 + iy with real y,

    F_j = f(y_j) − Σ_l φ_1(y_j − y_l) − π·I_j = 0.

The own term f is N·φ_½ on a ring. Everything that solves or proves them takes f as a sum of `OwnTerm`s.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from operator import sub
from typing import Any

from flint import arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.magnitude import Indeterminate
from ..elliptic.line import PHASE, SLOPE, PeriodicLine, line_of
from ..elliptic.mirror import MIRROR, NO_SYMMETRY, Layout
from ..elliptic.pair_sums import pair_sums
from ..elliptic.regimes import Regime
from ..runtime.precision import AMPLE_BITS, working_precision
from .own_terms import OwnTerm, PinnedRoot, Sites


@dataclass(frozen=True)
class Counting:
    """The equations, exactly."""

    regime: Regime
    sites: int
    numbers: tuple[Fraction, ...]
    """The I_j, increasing."""
    pinned: bool = False
    """Whether there is one more root, at y = P/2. Then the I_j are symmetric."""
    ends: tuple[OwnTerm, ...] = ()
    """The further own terms of an open chain."""

    def __hash__(self) -> int:
        return hash((self.regime, self.sites, len(self.numbers), self.numbers[:1]))

    def __setstate__(self, stored: dict[str, Any]) -> None:
        """A pickle may hold the regime under the name `periods`."""
        vars(self).update(("regime" if name == "periods" else name, value) for name, value in stored.items())

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def own_terms(self) -> list[OwnTerm]:
        terms: list[OwnTerm] = [Sites(self.sites), *self.ends]
        if self.pinned:
            terms.append(PinnedRoot())
        return terms

    @cached_property
    def layout(self) -> Layout:
        """The own terms are odd, so symmetric numbers have symmetric roots."""
        is_symmetric = all(a == -b for a, b in zip(self.numbers, reversed(self.numbers)))
        return MIRROR if is_symmetric else NO_SYMMETRY


def consecutive(count: int, mean: Fraction = Fraction(0)) -> tuple[Fraction, ...]:
    """So many numbers, one apart."""
    denominator = 2 * mean.denominator
    first_numerator = 2 * mean.numerator + (1 - count) * mean.denominator
    return tuple(Fraction(first_numerator + j * denominator, denominator) for j in range(count))


def is_within_range(counting: Counting) -> bool:
    """Whether balls show that the numbers lie among the values that an increasing counting function takes.

    This says where to search on a ring, and proves nothing about the roots.
    """
    lowest, highest = (fmpq(x.numerator, x.denominator) for x in (counting.numbers[0], counting.numbers[-1]))
    with working_precision(AMPLE_BITS + 4 * counting.regime.input_bits()):
        line = line_of(counting.regime)
        # φ_c gains π(1 − 2ηc) over a period, or over the whole line.
        gain: arb = counting.sites * (1 - line.eta) - len(counting.numbers) * (1 - 2 * line.eta)
        if isinstance(line, PeriodicLine):
            return bool(highest - lowest <= gain)
        # A root that goes to infinity takes its own φ_1 along, so that one gains nothing.
        return bool(2 * max(-lowest, highest) < gain + (1 - 2 * line.eta))


def _are_mirror_images(y: Sequence[arb]) -> bool:
    """Whether reversal changes the signs of the midpoints, exactly."""
    midpoints = [point.mid() for point in y]
    return all((a + b).is_zero() for a, b in zip(midpoints, reversed(midpoints)))


class CountingOnBalls:
    """F and its Jacobian F' at the working precision.

    With the layout MIRROR only half of the values are computed. They then hold for the symmetric points of
    the balls, and Indeterminate is raised unless the midpoints are symmetric.
    """

    def __init__(self, counting: Counting, layout: Layout | None = None) -> None:
        """By default the layout is that of the roots."""
        self._counting = counting
        self._layout = layout or counting.layout
        self._own_terms = counting.own_terms
        self.line = line_of(counting.regime)

    def _layout_of(self, y: Sequence[arb]) -> Layout:
        """The layout, once these points are shown to have it."""
        if not all(point.is_finite() for point in y):
            raise Indeterminate
        if self._layout is MIRROR and not acceptance_check("counting-mirror-images", _are_mirror_images(y)):
            raise Indeterminate
        return self._layout

    def _own(self, of_term: Callable[[OwnTerm, arb], arb], y: Sequence[arb], *, is_odd: bool) -> list[arb]:
        layout = self._layout_of(y)
        independent = y[: layout.independent(len(y))]
        values = [sum((of_term(term, point) for term in self._own_terms), arb(0)) for point in independent]
        return layout.completed(values, len(y), is_odd=is_odd)

    def phases(self, y: Sequence[arb]) -> list[arb]:
        """F_j + π·I_j"""
        own = self._own(lambda term, point: term.phase(self.line, point), y, is_odd=True)
        return list(map(sub, own, pair_sums(self.line, PHASE, y, layout=self._layout_of(y))))

    def residual(self, y: Sequence[arb]) -> list[arb]:
        """F_j"""
        if not acceptance_check("counting-one-point-a-number", len(y) == len(self._counting.numbers)):
            raise Indeterminate
        pi = arb.pi()
        right_sides = (pi * number.numerator / number.denominator for number in self._counting.numbers)
        return list(map(sub, self.phases(y), right_sides))

    def own_slopes(self, y: Sequence[arb]) -> list[arb]:
        """a_j = f'(y_j)"""
        return self._own(lambda term, point: term.slope(self.line, point), y, is_odd=False)

    def kernel_sums(self, y: Sequence[arb]) -> list[arb]:
        """Σ_l φ_1'(y_j − y_l), with l = j included."""
        return pair_sums(self.line, SLOPE, y, layout=self._layout_of(y))

    def diagonal(self, y: Sequence[arb]) -> list[arb]:
        """The b_j in F'_jl = b_j·δ_jl + φ_1'(y_j − y_l)."""
        return list(map(sub, self.own_slopes(y), self.kernel_sums(y)))

    def jacobian(self, y: Sequence[arb]) -> list[list[arb]]:
        """F', entry by entry."""
        n = len(y)
        rows = [[arb(0)] * n for _ in range(n)]
        for j in range(n):
            for k in range(j):
                rows[j][k] = rows[k][j] = self.line.value(SLOPE, y[j] - y[k])
        for j, own_slope in enumerate(self.own_slopes(y)):
            rows[j][j] = own_slope - sum(rows[j], arb(0))
        return rows
