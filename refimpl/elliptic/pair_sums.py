"""The sums Σ_l w_l·kernel(y_j − y_l) for all j, at a cost nearly linear in their number.

A short period has few Fourier modes, and otherwise multipoles are quicker. Either way gives an enclosure.
"""

from collections.abc import Sequence
from typing import TypeGuard

from flint import arb

from ..runtime.precision import precision
from .line import Kernel, Line, PeriodicLine
from .mirror import NO_SYMMETRY, Layout
from .modes import KERNELS, Modes, ModeSums, modes_needed
from .multipoles import sums_by_multipoles

# Tuning: the most modes that are quicker than multipoles.
_MODES_PER_BIT = 1.6
_MODES_PER_POINT = 8


def pair_sums(
    line: Line,
    kernel: Kernel,
    points: Sequence[arb],
    weights: Sequence[arb] | None = None,
    *,
    layout: Layout = NO_SYMMETRY,
) -> list[arb]:
    """For increasing points. With no weights, each is 1."""
    count = len(points)
    if not count:
        return []
    if _has_few_modes(line, [kernel], count):
        sums = ModeSums(Modes(line), points, weights, layout).of(kernel)
    else:
        sums = sums_by_multipoles(line, kernel, points, weights, wanted=layout.independent(count))
    return layout.completed(sums, count, is_odd=kernel.is_odd)


def unordered_pair_sums(
    line: Line, kernels: Sequence[Kernel], points: Sequence[arb], weights: Sequence[int]
) -> list[list[arb]]:
    """The same for several kernels, and for points in any order.

    A point of weight 0 may be anywhere in its ball, wherever the others are.
    """
    count = len(points)
    if _has_few_modes(line, kernels, count):
        by_modes = ModeSums(Modes(line), points, list(map(arb, weights)), NO_SYMMETRY)
        return [by_modes.of(kernel) for kernel in kernels]
    order = sorted(range(count), key=lambda j: points[j].mid())
    place_of = {j: place for place, j in enumerate(order)}
    sorted_points = [points[j] for j in order]
    sorted_weights = [arb(weights[j]) for j in order]
    by_place = (pair_sums(line, kernel, sorted_points, sorted_weights) for kernel in kernels)
    return [[sums[place_of[j]] for j in range(count)] for sums in by_place]


def _has_few_modes(line: Line, kernels: Sequence[Kernel], count: int) -> TypeGuard[PeriodicLine]:
    are_known = all(kernel in KERNELS for kernel in kernels)
    return are_known and modes_needed(line) < min(_MODES_PER_BIT * precision(), _MODES_PER_POINT * count)
