"""The sums Σ_l w_l·k(y_j − y_l) for all j, at a cost nearly linear in their number: a fast multipole method.

The points are put in boxes, which are halved again and again. For two boxes of width h whose centres are D
apart, k(D + s − t) is replaced by its first p Taylor terms in s − t. As |s − t| ≤ h, the bound of
`Line.taylor` leaves an error of at most B·(p + 1)·x^p/(1 − x)² for each pair, x = h/d. That is inside the
radii. Boxes that are too close for it are halved, and those with few points are summed directly.

With F(x) = Σ_{i<p} k^(i)(D)·x^(p−1−i), those p terms are coefficient p − 1 of F(x)·exp(−tx)·exp(sx). So a
box's sources are summed into one series, and moving a centre is a product with an exponential.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from math import ceil, log2
from typing import TypeAlias

from flint import arb, arb_poly, arb_series

from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..runtime.precision import precision, working_precision
from .line import Kernel, Line
from .modes import KERNELS, Modes, ModeSums, needed

_Box: TypeAlias = tuple[int, int]
"""Its level, and its place among the boxes of that level."""

_SEPARATION = 6
_DIRECT_PAIRS = 64
_SLACK = 1.0078125  # room for the radii of the points


def pair_sums(
    line: Line,
    kernel: Kernel,
    points: Sequence[arb],
    weights: Sequence[arb] | None = None,
    *,
    mirrored: bool = False,
) -> list[arb]:
    """For increasing points. `mirrored` promises that they are symmetric about 0, and unweighted."""
    if not points:
        return []
    wanted = (len(points) + 1) // 2 if mirrored else len(points)
    if _has_few_modes(line, kernel, len(points)):
        sums = ModeSums(Modes(line), points, weights, wanted, mirrored).of(kernel)
    else:
        terms = _terms_needed()
        with working_precision(precision(), series_length=terms + 8):
            sums = _Tree(line, kernel, points, weights, terms, wanted).sums[:wanted]
    return kernel.reflected(sums, len(points)) if mirrored else sums


def unordered_pair_sums(
    line: Line, kernels: Sequence[Kernel], points: Sequence[arb], weights: Sequence[int]
) -> list[list[arb]]:
    """The same for several kernels, and for points in any order.

    A point of weight 0 may be anywhere in its ball, wherever the others are.
    """
    n = len(points)
    if all(_has_few_modes(line, kernel, n) for kernel in kernels):
        return list(
            map(ModeSums(Modes(line), points, list(map(arb, weights)), n, mirrored=False).of, kernels)
        )
    order = sorted(range(n), key=lambda j: points[j].mid())
    place_of = {j: place for place, j in enumerate(order)}
    sorted_points = [points[j] for j in order]
    sorted_weights = [arb(weights[j]) for j in order]
    by_place = (pair_sums(line, kernel, sorted_points, sorted_weights) for kernel in kernels)
    return [[sums[place_of[j]] for j in range(n)] for sums in by_place]


def _has_few_modes(line: Line, kernel: Kernel, count: int) -> bool:
    """Tuning: whether Fourier modes are quicker than multipoles."""
    return kernel in KERNELS and needed(line) < min(1.6 * precision(), 8 * count)


def _terms_needed() -> int:
    """Tuning: any positive number gives an enclosure."""
    return ceil((precision() + 8) / log2(_SEPARATION))


class _Tree:
    def __init__(
        self,
        line: Line,
        kernel: Kernel,
        points: Sequence[arb],
        weights: Sequence[arb] | None,
        terms: int,
        wanted: int,
    ) -> None:
        """Only the first `wanted` of the sums are completed."""
        self._line, self._kernel, self._terms = line, kernel, terms
        self._points, self._weights = points, weights
        self._middles, self._largest_weight = [y.mid() for y in points], largest(weights or [arb(1)])
        self._reach = power_of_two(int(max(-60, log2_above(largest(points)))))
        self._members, self._sources = cache(self._range), cache(self._series)
        self._expansion, self._is_far = cache(self._expand), cache(self._are_separated)
        self._far: dict[_Box, list[_Box]] = defaultdict(list)
        self._halved: set[_Box] = set()
        self.sums, self._needed = [arb(0)] * len(points), wanted
        self._interact((0, 0), (0, 0))
        self._descend((0, 0), None, arb(0))

    def _width(self, level: int) -> arb:
        return self._reach * power_of_two(1 - level)

    def _centre(self, box: _Box) -> arb:
        return (box[1] + 0.5) * self._width(box[0]) - self._reach

    def _range(self, box: _Box) -> range:
        ends = ((box[1] + side) * self._width(box[0]) - self._reach for side in (0, 1))
        return range(*(bisect_left(self._middles, end.mid()) for end in ends))

    def _children(self, box: _Box) -> list[_Box]:
        return [child for side in (0, 1) if self._members(child := (box[0] + 1, 2 * box[1] + side))]

    def _offsets(self, box: _Box) -> list[arb]:
        centre = self._centre(box)
        offsets = [self._points[j] - centre for j in self._members(box)]
        if not largest(offsets) <= self._width(box[0]) * _SLACK / 2:
            raise Indeterminate
        return offsets

    def _are_separated(self, level: int, apart: int) -> bool:
        width = self._width(level)
        return bool(self._line.distance(self._kernel.c, apart * width) >= _SEPARATION * width)

    def _interact(self, first: _Box, second: _Box) -> None:
        """For first ≤ second."""
        if self._members(first).start >= self._needed:
            return
        level = first[0]
        if len(self._members(first)) * len(self._members(second)) <= _DIRECT_PAIRS or level > 50:
            self._add_directly(self._members(first), self._members(second))
        elif self._is_far(level, second[1] - first[1]):
            self._far[first].append(second)
            self._far[second] += [first] * (first != second)
        else:
            self._halved |= {first, second}
            for pair in ((a, b) for a in self._children(first) for b in self._children(second) if a <= b):
                self._interact(*pair)

    def _add_directly(self, targets: range, sources: range) -> None:
        y, w, sums, kernel = self._points, self._weights, self.sums, self._kernel
        for j in targets:
            for k in (k for k in sources if k > j or (k == j and not kernel.is_odd)):
                value = self._line.value(kernel, y[j] - y[k] if k > j else arb(0))
                sums[j] += value * w[k] if w else value
                if k > j:
                    mirrored = -value if kernel.is_odd else value
                    sums[k] += mirrored * w[j] if w else mirrored

    def _exponential(self, rate: arb) -> arb_series:
        return arb_series([0, rate], prec=self._terms).exp()

    def _series(self, box: _Box) -> arb_series:
        """Σ w_l·exp(−t_l·x)."""
        if box in self._halved:
            shifts = ((child, self._centre(box) - self._centre(child)) for child in self._children(box))
            parts = (self._sources(child) * self._exponential(shift) for child, shift in shifts)
        else:
            parts = (self._exponential(-t) for t in self._offsets(box))
            if self._weights:
                parts = (part * self._weights[j] for part, j in zip(parts, self._members(box)))
        return sum(parts, arb_series([], prec=self._terms))

    def _expand(self, level: int, apart: int) -> tuple[list[arb], arb_series, arb]:
        """The derivatives, F, and the error for one pair of points."""
        p = self._terms
        if apart < 0:
            derivatives, _, error = self._expansion(level, -apart)
            derivatives = [-x if (i + self._kernel.is_odd) % 2 else x for i, x in enumerate(derivatives)]
        else:
            centre = apart * self._width(level)
            coefficients, bound = self._line.taylor(self._kernel, centre, p)
            x = self._width(level) * _SLACK / self._line.distance(self._kernel.c, centre)
            derivatives = [value * arb.fac_ui(i) for i, value in enumerate(coefficients)]
            error = bound * (p + 1) * x**p / (1 - x) ** 2
        return derivatives, arb_series(derivatives[::-1], prec=p), error

    def _descend(self, box: _Box, field: arb_series | None, error: arb) -> None:
        """`field` is Σ F·(sources) over the boxes that are far from this one or from one above it."""
        if self._members(box).start >= self._needed:
            return
        for other in self._far.get(box, ()):
            _, kernel, each = self._expansion(box[0], box[1] - other[1])
            term = kernel * self._sources(other)
            field, error = term if field is None else field + term, error + each * len(self._members(other))
        if box in self._halved:
            for child in self._children(box):
                shift = self._centre(child) - self._centre(box)
                self._descend(child, None if field is None else field * self._exponential(shift), error)
        elif field is not None:
            if field.prec < self._terms:  # another thread changed ctx.cap
                raise Indeterminate
            local = arb_poly([field[self._terms - 1 - i] / arb.fac_ui(i) for i in range(self._terms)])
            local += arb(0, error_term("multipole-remainder", error * self._largest_weight).abs_upper())
            for j, offset in zip(self._members(box), self._offsets(box)):
                self.sums[j] += local(offset)
