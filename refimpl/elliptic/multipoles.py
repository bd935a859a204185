"""The sums Σ_l w_l·k(y_j − y_l) by a fast multipole method. docs/proofs/pair_sums.md has the proof.

The points are put in boxes, which are halved again and again. For two boxes whose centres are far enough
apart, at a difference z, the kernel k(z + a − b) is replaced by its first p Taylor terms in a − b. Here a and
b are the offsets of the two points from their centres. With

    T(X) = Σ_{i<p} k^(i)(z)·X^(p−1−i),

those terms are coefficient p − 1 of T(X)·exp(−bX)·exp(aX). So the points of a box are summed into one series
in X, and moving a centre is a product with an exponential.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import product
from math import ceil, log2
from typing import NamedTuple

from flint import arb, arb_poly, arb_series

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..runtime.precision import precision, working_precision
from .line import Kernel, Line

# Tuning. Any values give an enclosure, as long as the separation is above the slack.
_SEPARATION = 6  # of far boxes from the kernel's singularities, in widths
_SLACK = 1.0078125  # by which the balls of the points may overflow a box; it is checked
_DIRECT_PAIRS = 64  # so few are summed one by one
_DEEPEST_LEVEL = 50
_LOG2_OF_LEAST_REACH = -60
_SPARE_TERMS = 8  # of series arithmetic, for the derivatives in `Line.taylor`


def sums_by_multipoles(
    line: Line, kernel: Kernel, points: Sequence[arb], weights: Sequence[arb] | None, wanted: int
) -> list[arb]:
    """At the first `wanted` of these increasing points."""
    terms = _terms_needed()
    with working_precision(precision(), series_length=terms + _SPARE_TERMS):
        return _Summation(line, kernel, _Boxes(points), weights, terms, wanted).sums()


def _terms_needed() -> int:
    """Tuning: p."""
    return ceil((precision() + 8) / log2(_SEPARATION))


class _Box(NamedTuple):
    level: int
    place: int
    """Among the 2^level boxes of that level, from the left."""


_WHOLE = _Box(level=0, place=0)


class _Boxes:
    """The halvings of an interval around 0 that holds the points. Midpoints say which box has a point."""

    def __init__(self, points: Sequence[arb]) -> None:
        self.points = points
        self._midpoints = [y.mid() for y in points]
        self._reach = power_of_two(int(max(_LOG2_OF_LEAST_REACH, log2_above(largest(points)))))
        self.members = cache(self._members)

    def width(self, level: int) -> arb:
        return self._reach * power_of_two(1 - level)

    def _position(self, level: int, place: float) -> arb:
        return place * self.width(level) - self._reach

    def centre(self, box: _Box) -> arb:
        return self._position(box.level, box.place + 0.5)

    def _members(self, box: _Box) -> range:
        """The indices of its points."""
        left_end = self._position(box.level, box.place).mid()
        right_end = self._position(box.level, box.place + 1).mid()
        return range(bisect_left(self._midpoints, left_end), bisect_left(self._midpoints, right_end))

    def children(self, box: _Box) -> list[_Box]:
        """Its halves that hold a point."""
        halves = (_Box(box.level + 1, 2 * box.place + side) for side in (0, 1))
        return [half for half in halves if self.members(half)]

    def offsets(self, box: _Box) -> list[arb]:
        """Of its points from its centre. Each is proved to be at most slack·width/2."""
        centre = self.centre(box)
        offsets = [self.points[j] - centre for j in self.members(box)]
        greatest_offset = self.width(box.level) * _SLACK / 2
        if not acceptance_check("multipole-points-fit-their-box", largest(offsets) <= greatest_offset):
            raise Indeterminate
        return offsets


class _Expansion(NamedTuple):
    """Of the kernel, between two boxes of one level."""

    derivatives: list[arb]
    series: arb_series
    """T(X)"""
    error: arb
    """For one pair of points."""


class _Summation:
    def __init__(
        self,
        line: Line,
        kernel: Kernel,
        boxes: _Boxes,
        weights: Sequence[arb] | None,
        terms: int,
        wanted: int,
    ) -> None:
        self._line = line
        self._kernel = kernel
        self._boxes = boxes
        self._weights = weights
        self._largest_weight = arb(1) if weights is None else largest(weights)
        self._terms = terms
        self._wanted = wanted
        self._sums = [arb(0)] * len(boxes.points)
        self._far_from: dict[_Box, list[_Box]] = defaultdict(list)
        self._halved: set[_Box] = set()
        self._sources = cache(self._compute_sources)
        self._expansion = cache(self._compute_expansion)
        self._are_far = cache(self._compute_are_far)

    def sums(self) -> list[arb]:
        self._share_out(_WHOLE, _WHOLE)
        self._add_far_field(_WHOLE, field=None, error=arb(0))
        return self._sums[: self._wanted]

    def _is_wanted(self, box: _Box) -> bool:
        return self._boxes.members(box).start < self._wanted

    def _compute_are_far(self, level: int, places_apart: int) -> bool:
        width = self._boxes.width(level)
        distance = self._line.distance(self._kernel.c, places_apart * width)
        return acceptance_check("multipole-boxes-are-far", distance >= _SEPARATION * width)

    def _share_out(self, left: _Box, right: _Box) -> None:
        """Sum the pairs of points of two boxes directly, or mark the boxes as far, or halve both: step 1.

        The boxes are of one level, and may be the same.
        """
        if not self._is_wanted(left):
            return
        in_left = self._boxes.members(left)
        in_right = self._boxes.members(right)
        if len(in_left) * len(in_right) <= _DIRECT_PAIRS or left.level > _DEEPEST_LEVEL:
            self._add_directly(in_left, in_right)
        elif self._are_far(left.level, right.place - left.place):
            self._far_from[left].append(right)
            if left != right:
                self._far_from[right].append(left)
        else:
            self._halved |= {left, right}
            for first, second in product(self._boxes.children(left), self._boxes.children(right)):
                if first.place <= second.place:
                    self._share_out(first, second)

    def _weighted(self, value: arb, source: int) -> arb:
        return value if self._weights is None else value * self._weights[source]

    def _add_directly(self, in_left: range, in_right: range) -> None:
        """By the kernel's parity, one value serves a pair in both orders."""
        y = self._boxes.points
        is_odd = self._kernel.is_odd
        for j, k in product(in_left, in_right):
            if j < k:
                value = self._line.value(self._kernel, y[j] - y[k])
                self._sums[j] += self._weighted(value, source=k)
                self._sums[k] += self._weighted(-value if is_odd else value, source=j)
            elif j == k and not is_odd:
                self._sums[j] += self._weighted(self._line.value(self._kernel, arb(0)), source=j)

    def _exponential(self, rate: arb) -> arb_series:
        """exp(rate·X)"""
        return arb_series([0, rate], prec=self._terms).exp()

    def _compute_sources(self, box: _Box) -> arb_series:
        """Σ_l w_l·exp(−b_l·X) over its points: step 3."""
        sources = arb_series([], prec=self._terms)
        if box in self._halved:
            for child in self._boxes.children(box):
                shift = self._boxes.centre(box) - self._boxes.centre(child)
                sources += self._sources(child) * self._exponential(shift)
            return sources
        for j, offset in zip(self._boxes.members(box), self._boxes.offsets(box)):
            term = self._exponential(-offset)
            sources += term if self._weights is None else term * self._weights[j]
        return sources

    def _compute_expansion(self, level: int, places_apart: int) -> _Expansion:
        """Step 2."""
        p = self._terms
        if places_apart < 0:
            opposite = self._expansion(level, -places_apart)
            # Derivative i of an even function has the parity of i.
            parity = -1 if self._kernel.is_odd else 1
            derivatives = [parity * (-1) ** i * value for i, value in enumerate(opposite.derivatives)]
            error = opposite.error
        else:
            width = self._boxes.width(level)
            z = places_apart * width
            taylor = self._line.taylor(self._kernel, z, p)
            derivatives = [value * arb.fac_ui(i) for i, value in enumerate(taylor.coefficients)]
            # error ≤ B·(p + 1)·q^p/(1 − q)², with q = slack·width/D < 1
            q = width * _SLACK / self._line.distance(self._kernel.c, z)
            error = taylor.bound * (p + 1) * q**p / (1 - q) ** 2
        return _Expansion(derivatives, arb_series(derivatives[::-1], prec=p), error)

    def _add_far_field(self, box: _Box, field: arb_series | None, error: arb) -> None:
        """Step 4. `field` is Σ T·(sources) over the boxes far from one above this, and None if none is."""
        if not self._is_wanted(box):
            return
        for other in self._far_from.get(box, ()):
            expansion = self._expansion(box.level, box.place - other.place)
            term = expansion.series * self._sources(other)
            field = term if field is None else field + term
            error += expansion.error * len(self._boxes.members(other))
        if box in self._halved:
            for child in self._boxes.children(box):
                shift = self._boxes.centre(child) - self._boxes.centre(box)
                moved = None if field is None else field * self._exponential(shift)
                self._add_far_field(child, moved, error)
        elif field is not None:
            self._evaluate(box, field, error)

    def _evaluate(self, box: _Box, field: arb_series, error: arb) -> None:
        """Coefficient p − 1 of field·exp(aX) is a polynomial in the offset a."""
        p = self._terms
        # Another thread may have changed ctx.cap, and a missing coefficient would read as 0.
        if not acceptance_check("multipole-series-is-whole", field.prec >= p):
            raise Indeterminate
        in_the_offset = arb_poly([field[p - 1 - i] / arb.fac_ui(i) for i in range(p)])
        # remainder ≤ (the sum of the errors over the far points) · max|w_l|
        in_the_offset += arb(0, error_term("multipole-remainder", error * self._largest_weight).abs_upper())
        for j, offset in zip(self._boxes.members(box), self._boxes.offsets(box)):
            self._sums[j] += in_the_offset(offset)
