"""Proving that an integrand is holomorphic on an annulus, and bounding it there, patch by patch.

One variable ranges over the annulus while the others stay on their circles. Part 3 of
docs/proofs/quadrature.md shows that this is enough for the trapezoid rule.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from math import inf, pi
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, log2_above, power_of_two
from ..runtime.precision import working_precision
from .trapezoid import aliasing

# Tuning: where a patch is cut, and when a cover is given up. None of this can affect correctness.
_LENGTH_OF_AN_OCTAVE = 0.7  # about ln 2: what a unit of log2 |w| measures, where one of arg w/π measures π
_LEAST_WEIGHT = 0.25
_FINEST_DIVISION = 128  # a patch that fails at this fraction of the annulus' width is taken to hold a pole
_TYPICAL_BITS = 80  # an annulus needs about this over its width in nodes
_LEAST_ALLOWANCE = 1_000  # of patches
_GREATEST_ALLOWANCE = 30_000


class Sector(NamedTuple):
    """Some offsets w from a centre: they lie in `ball`, and have low ≤ |w| ≤ high."""

    ball: acb
    low: arb
    high: arb


Bound: TypeAlias = Callable[[list[Sector]], arb]
"""For |f| on a product of sectors. Raises Indeterminate unless f is proved holomorphic there."""

Check: TypeAlias = Callable[[list[Sector]], None]
"""A cheaper proof that f is holomorphic. Given one, only the rims are left to bound."""


class _Interval(NamedTuple):
    start: float
    end: float

    def length(self) -> float:
        return self.end - self.start

    def halves(self) -> list[_Interval]:
        """They share an end, so they cover the interval however that is rounded."""
        middle = (self.start + self.end) / 2
        return [_Interval(self.start, middle), _Interval(middle, self.end)]


class _Cell(NamedTuple):
    """A range of one variable w, in polar coordinates."""

    octaves: _Interval
    """Of log2(|w|/radius)."""
    angle: _Interval
    """Of arg w/π."""


_Patch: TypeAlias = tuple[_Cell, ...]
"""A cell for each variable."""

_WHOLE_TURN = _Interval(-1.0, 1.0)
_CIRCLE = _Cell(_Interval(0.0, 0.0), _WHOLE_TURN)


class _Side(NamedTuple):
    """One of the intervals of a patch: a variable's octaves if `is_radial`, else its angle."""

    length: float
    variable: int
    is_radial: bool


class _BoundedPatch(NamedTuple):
    """|f·Π w| < 2^-smallness on the patch. So in a heap the largest bound comes first."""

    smallness: float
    patch: _Patch


class Cover:
    """Patches that cover the annulus of one variable, which reaches a factor 2^width inwards and outwards.

    Unless `is_holomorphic`, the patches are incomplete, and nothing else here may be used.
    """

    def __init__(
        self, bound: Bound, check: Check | None, radii: Sequence[fmpq], variable: int, width: float, bits: int
    ) -> None:
        self.width = width
        self._bound = bound
        self._radii = radii
        self._variable = variable
        self._bits = bits
        # Larger circles are cut first, but not so much so that a pole at a small one's centre is never left.
        self._weights = [max(_LEAST_WEIGHT, float(radius / max(radii))) for radius in radii]
        self._heap: list[_BoundedPatch] = []
        with working_precision(bits):
            self.is_holomorphic = self._prove(check)

    # The proof.

    @property
    def log2_bound(self) -> float:
        """An integer e with |f·Π w| < 2^e on both rims of the annulus, or −inf if f is zero there."""
        return -self._heap[0].smallness

    def error(self, nodes: int) -> arb:
        """What this variable adds to the error of the trapezoid rule, with so many nodes on its circle."""
        size = arb(0) if self.log2_bound == -inf else power_of_two(int(self.log2_bound))
        # Step 3.2: error ≤ 2^e·(exp(2q^Q/(1 − q^Q)) − 1), with q = 2^-width for either rim, and Q nodes.
        rim = (arb(2) ** -self.width, nodes)
        return error_term("aliasing-on-a-cover", size * aliasing([rim, rim]))

    def refine(self, steps: int, enough: float) -> None:
        """Halve the patch with the largest bound, so many times or until that bound is 2^enough."""
        with working_precision(self._bits):
            for _ in range(steps):
                if self.log2_bound <= enough:
                    return
                worst = self._heap[0]
                try:
                    first, second = [self._bounded_part(half, worst) for half in self._halves(worst.patch)]
                except Indeterminate:
                    return
                heapq.heapreplace(self._heap, first)
                heapq.heappush(self._heap, second)

    def _prove(self, check: Check | None) -> bool:
        """Fill the heap. True if f is holomorphic on the annulus, and the heap covers at least its rims."""
        annulus = self._ring(-self.width, self.width)
        if check is None:
            return self._visit_all([annulus], self._bound_and_keep)
        # Step 3.4: once f is known to be holomorphic, Cauchy's estimate needs its size on the rims only.
        passes_inside = self._visit_all([annulus], lambda patch: check(self._sectors(patch)))
        if not acceptance_check("cover-holomorphic-between-the-rims", passes_inside):
            return False
        inner_rim = self._ring(-self.width, -self.width)
        outer_rim = self._ring(self.width, self.width)
        return self._visit_all([inner_rim, outer_rim], self._bound_and_keep)

    def _ring(self, inner: float, outer: float) -> _Patch:
        """Our variable has inner ≤ log2(|w|/radius) ≤ outer, and each other one is on its circle."""
        cells = [_CIRCLE] * len(self._radii)
        cells[self._variable] = _Cell(_Interval(inner, outer), _WHOLE_TURN)
        return tuple(cells)

    def _visit_all(self, pending: list[_Patch], visit: Callable[[_Patch], None]) -> bool:
        """Halve each patch on which `visit` raises Indeterminate. True if in the end it passed everywhere."""
        for _ in range(self._allowance()):
            if not pending:
                break
            patch = pending[-1]
            try:
                visit(patch)
            except Indeterminate:
                if self._is_too_small_to_halve(patch):
                    break
                pending[-1:] = self._halves(patch)
            else:
                pending.pop()
        return acceptance_check("cover-leaves-no-patch", not pending)

    def _bound_and_keep(self, patch: _Patch) -> None:
        heapq.heappush(self._heap, _BoundedPatch(-self._log2_bound_on(patch), patch))

    def _bounded_part(self, part: _Patch, whole: _BoundedPatch) -> _BoundedPatch:
        """The bound of the whole holds on a part too, so the part gets the better of the two."""
        return _BoundedPatch(max(whole.smallness, -self._log2_bound_on(part)), part)

    def _log2_bound_on(self, patch: _Patch) -> float:
        sectors = self._sectors(patch)
        # Step 3.3: |f·Π w_j| ≤ (the bound for |f|)·Π high_j
        size = self._bound(sectors)
        for sector in sectors:
            size *= sector.high
        if not size.is_finite():
            raise Indeterminate
        return log2_above(size)

    def _sectors(self, patch: _Patch) -> list[Sector]:
        """For each variable, an enclosure of its cell."""
        sectors = []
        for radius, cell in zip(self._radii, patch):
            low = arb(2) ** cell.octaves.start * radius
            high = arb(2) ** cell.octaves.end * radius
            arc = acb(arb(cell.angle.start).union(arb(cell.angle.end))).exp_pi_i()
            sectors.append(Sector(arc * low.union(high), low, high))
        return sectors

    def _halves(self, patch: _Patch) -> list[_Patch]:
        """Two patches that cover this one."""
        side = self._longest_side(patch)
        cell = patch[side.variable]
        if side.is_radial:
            cells = [_Cell(half, cell.angle) for half in cell.octaves.halves()]
        else:
            cells = [_Cell(cell.octaves, half) for half in cell.angle.halves()]
        return [(*patch[: side.variable], half, *patch[side.variable + 1 :]) for half in cells]

    # Heuristics: where to cut, and when to give up.

    def _longest_side(self, patch: _Patch) -> _Side:
        sides = []
        for variable, (cell, weight) in enumerate(zip(patch, self._weights)):
            depth = cell.octaves.length() * _LENGTH_OF_AN_OCTAVE * weight
            arc = cell.angle.length() * pi * weight
            sides += [_Side(depth, variable, is_radial=True), _Side(arc, variable, is_radial=False)]
        return max(sides, key=attrgetter("length"))

    def _is_too_small_to_halve(self, patch: _Patch) -> bool:
        return self._longest_side(patch).length < min(self.width, 1) / _FINEST_DIVISION

    def _allowance(self) -> int:
        """How many patches may be tried. More than the nodes that this annulus could save do not pay."""
        typical_nodes = (_TYPICAL_BITS / self.width) ** len(self._radii)
        return int(min(max(_LEAST_ALLOWANCE, typical_nodes), _GREATEST_ALLOWANCE))
