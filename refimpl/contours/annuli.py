"""The trapezoid rule on a given torus, with its bounds found by covering annuli with patches.

The errors of the variables add up: the rule for one of them is applied with the others on their circles. So
each needs a bound only on its own annulus, times the other circles.
"""

import heapq
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from math import inf, pi
from typing import TypeAlias

from flint import acb, arb, fmpq

from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, log2_above, power_of_two
from ..runtime.precision import precision, working_precision
from .torus import Rule
from .trapezoid import aliasing

Sector: TypeAlias = tuple[acb, arb, arb]
"""A ball around some offsets w from a centre, and bounds for |w| from below and above."""

Bound: TypeAlias = Callable[[list[Sector]], arb]
"""For |f| on a product of sectors. Raises Indeterminate unless f is proved holomorphic there."""

Check: TypeAlias = Callable[[list[Sector]], None]
"""A cheaper proof that f is holomorphic. Given one, the maximum principle leaves only the rims to bound."""

_Patch: TypeAlias = list[tuple[float, float]]
"""Intervals: for each variable log2(|w|/radius), then arg w/π. Halving keeps their ends exact."""

WIDTHS = (32, 8, 4, 2, 1, 0.75, 0.5, 0.25, 0.125, 2**-4, 2**-6, 2**-8)  # log2 of an annulus' ratio
_PATCHES = (1_000, 30_000)  # the least and the most that a cover is allowed


def _extents(patch: _Patch, weights: Sequence[float]) -> list[float]:
    return [(high - low) * (pi if k % 2 else 0.7) * weights[k // 2] for k, (low, high) in enumerate(patch)]


class Cover:
    """Of the annulus of one variable that reaches a factor 2^width inwards and outwards."""

    def __init__(
        self, bound: Bound, check: Check | None, radii: Sequence[fmpq], variable: int, width: float, bits: int
    ) -> None:
        self._bound, self._radii, self.width, self._bits = bound, radii, width, bits
        # Larger circles are cut first, but not so much so that a pole at a small one's centre is never left.
        self._weights = [max(0.25, float(radius / max(radii))) for radius in radii]
        self._patches: list[tuple[float, _Patch]] = []
        """A heap. Each patch comes with −e, where |f·Π w| < 2^e on it."""

        def region(low: float, high: float) -> _Patch:
            logs = ((low, high) if j == variable else (0.0, 0.0) for j in range(len(radii)))
            return [part for x in logs for part in (x, (-1.0, 1.0))]

        with working_precision(bits):
            self.is_holomorphic = (
                self._covers([region(-width, width)], self._add)
                if check is None
                else self._covers([region(-width, width)], lambda patch: check(self._sectors(patch)))
                and self._covers([region(x, x) for x in (-width, width)], self._add)
            )
        """True if that is proved."""

    @property
    def log2_bound(self) -> float:
        """An integer e with |f·Π w| < 2^e on the annulus, or −inf."""
        return -self._patches[0][0]

    def nodes(self, goal: int) -> int:
        """For an error near 2^goal."""
        return max(2, -(-int(max(self.log2_bound, goal) - goal) * 256 // int(256 * self.width)))

    def error(self, nodes: int) -> arb:
        size = arb(0) if self.log2_bound == -inf else power_of_two(int(self.log2_bound))
        return error_term("aliasing-on-a-cover", size * aliasing([(arb(2) ** -self.width, nodes)] * 2))

    def refine(self, steps: int, enough: float) -> None:
        """Halve the patches with the largest bounds, until the bound is 2^enough."""
        with working_precision(self._bits):
            for _ in range(steps):
                if self.log2_bound <= enough:
                    return
                key, patch = self._patches[0]
                try:
                    halves = [(max(key, -self._log2_bound_on(half)), half) for half in self._halves(patch)]
                except Indeterminate:
                    return
                heapq.heapreplace(self._patches, halves[0])
                heapq.heappush(self._patches, halves[1])

    def _halves(self, patch: _Patch) -> Iterator[_Patch]:
        extents = _extents(patch, self._weights)
        k = extents.index(max(extents))
        low, high = patch[k]
        for half in ((low, (low + high) / 2), ((low + high) / 2, high)):
            yield [*patch[:k], half, *patch[k + 1 :]]

    def _add(self, patch: _Patch) -> None:
        heapq.heappush(self._patches, (-self._log2_bound_on(patch), patch))

    def _covers(self, pending: list[_Patch], visit: Callable[[_Patch], None]) -> bool:
        # More patches than the nodes that this annulus could save are not worth their time.
        for _ in range(int(min(max(_PATCHES[0], (80 / self.width) ** len(self._radii)), _PATCHES[1]))):
            if not pending:
                return True
            patch = pending.pop()
            try:
                visit(patch)
            except Indeterminate:
                if max(_extents(patch, self._weights)) < min(self.width, 1) / 128:
                    return False
                pending += self._halves(patch)
        return False

    def _sectors(self, patch: _Patch) -> list[Sector]:
        sectors = []
        for radius, logs, angles in zip(self._radii, patch[::2], patch[1::2]):
            low, high = (arb(2) ** end * radius for end in logs)
            arc = acb(arb(angles[0]).union(arb(angles[1]))).exp_pi_i()
            sectors.append((arc * low.union(high), low, high))
        return sectors

    def _log2_bound_on(self, patch: _Patch) -> float:
        size = self._bound(sectors := self._sectors(patch))
        for _, _, high in sectors:
            size *= high
        if not size.is_finite():
            raise Indeterminate
        return log2_above(size)


class Annuli:
    """Covers are kept from one precision to the next."""

    def __init__(
        self,
        bound: Bound,
        radii: Sequence[fmpq],
        bits: int,
        widths: Sequence[float],
        check: Check | None = None,
    ) -> None:
        self._radii, self._widths = radii, widths
        self._cover = cache(lambda variable, width: Cover(bound, check, radii, variable, width, bits))

    def _best(self, variable: int, top: int, goal: int) -> Cover | None:
        best, least = None, inf
        for refining in (False, True):
            steps = int(min(400, min(least, 10**6) ** min(len(self._radii), 4) / 50)) * refining
            for width in self._widths:
                if (1 + refining / 2) * (top - goal) / width >= least:
                    break
                if (cover := self._cover(variable, width)).is_holomorphic:
                    cover.refine(steps, enough=top + (top - goal) // 8)
                    if cover.nodes(goal) < least:
                        best, least = cover, cover.nodes(goal)
        return best

    def rule(self, top: int, goal: int, *, staggered: bool = False) -> Rule | None:
        """For |f·Π w| about 2^top and an error near 2^goal. None if no annulus was proved free of poles.

        With `staggered`, neighbouring counts differ by an odd number, so no two nodes are ever opposite.
        """
        nodes: list[int] = []
        error = arb(0)
        for variable in range(len(self._radii)):
            if (cover := self._best(variable, top, goal)) is None:
                return None
            count = cover.nodes(goal)
            nodes.append(count + (staggered and (count + variable) % 2))
            error += cover.error(nodes[-1])
        with working_precision(2 * precision()):
            return Rule([arb(radius) for radius in self._radii], nodes, error, goal)
