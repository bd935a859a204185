"""Determinants of Γ = diag(g) + k(v_j − v_l), which give norms and matrix elements between eigenstates.

For real roots the kernel k has a low rank, up to a tiny remainder E. Take w_j = max(|g_j|, 1), and let A and
R be k and E scaled by w^-½ on both sides. Then, in the trace norm,

    |det(g + k) − det(g + k − E)| ≤ Π w_j · ‖R‖ · exp(‖A‖ + ‖R‖).

That is part 2 of docs/proofs/low_rank.md. It needs neither a symmetric kernel, nor an invertible matrix.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cache, reduce
from operator import add
from typing import TypeAlias

import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from ..balls.linear import Matrix, det, det_of_nearly_diagonal, product
from ..balls.magnitude import square
from .bracket import Bracket
from .convolutions import GAUDIN, Convolution
from .expansions import Chebyshev, Expansion, Fourier, best_panel
from .line import Line, PeriodicLine
from .mirror import NO_SYMMETRY, Layout
from .modes import modes_needed

Combination: TypeAlias = Mapping[Convolution, acb]
"""The kernel Σ weight·convolution. Its terms have the same offset b."""

NORM_KERNEL: Combination = {GAUDIN: acb(1)}

# Tuning. It cannot affect correctness.
_LEAST_DIVISOR = 2.0**-10  # a smaller g_j keeps its own row
_COST_OF_A_NODE = 1.4  # in modes


class GaudinType(ABC):
    """A diagonal, to which several kernels may be added in turn."""

    @abstractmethod
    def det(self, kernel: Combination = NORM_KERNEL) -> acb:
        """det Γ"""

    @abstractmethod
    def bordered_det(self) -> acb:
        """Of Γ with the kernel of (3.20), one more row and column of ones, and 0 in their corner."""


def _combined(diagonal: Sequence[acb], terms: Sequence[tuple[acb, acb_mat]]) -> Matrix:
    """diag(diagonal) + Σ weight·matrix."""
    rows: Matrix = reduce(add, (weight * matrix for weight, matrix in terms)).tolist()
    for j, entry in enumerate(diagonal):
        rows[j][j] += entry
    return rows


def _with_border(rows: Matrix, column: Sequence[acb], last_row: Sequence[acb]) -> Matrix:
    return [*([*row, entry] for row, entry in zip(rows, column)), [*last_row, acb(0)]]


class Dense(GaudinType):
    """For any roots, entry by entry."""

    def __init__(self, bracket: Bracket, v: Sequence[acb], g: Sequence[acb]) -> None:
        self._g = g
        self._table = cache(lambda convolution: acb_mat(convolution.table(bracket, v)))

    def matrix(self, kernel: Combination = NORM_KERNEL) -> Matrix:
        return _combined(self._g, [(weight, self._table(term)) for term, weight in kernel.items()])

    def det(self, kernel: Combination = NORM_KERNEL) -> acb:
        return det(self.matrix(kernel))

    def bordered_det(self) -> acb:
        ones = [acb(1)] * len(self._g)
        return det(_with_border(self.matrix(), ones, ones))


def _cheaper_expansion(
    line: Line, y: Sequence[arb], g: Sequence[arb], layout: Layout, *, interpolated: bool
) -> Expansion:
    """Doubles choose it. Either gives an enclosure, and divides only by g_j that balls keep away from 0."""
    divisors = [j for j, entry in enumerate(g) if abs(entry) > _LEAST_DIVISOR]
    panel = best_panel(np.array(list(map(float, y))), divisors, float(line.strip(1)))
    modes_are_fewer = 2 * modes_needed(line) + 1 < _COST_OF_A_NODE * panel.rank(len(y))
    has_no_small_entry = len(divisors) == len(g)
    if isinstance(line, PeriodicLine) and modes_are_fewer and has_no_small_entry and not interpolated:
        return Fourier(line, y, g, layout)
    return Chebyshev(line, y, g, panel)


class LowRank(GaudinType):
    """For roots −1/2 + iy with real, increasing y, and a real g.

    The layout is that of the y, with the g as their weights. With `interpolated` the kernel
    is never expanded in its modes.
    """

    def __init__(
        self,
        line: Line,
        y: Sequence[arb],
        g: Sequence[arb],
        *,
        layout: Layout = NO_SYMMETRY,
        interpolated: bool = False,
    ) -> None:
        self._line = line
        self._w = [abs(entry).max(arb(1)) for entry in g]
        self._expansion = _cheaper_expansion(line, y, g, layout, interpolated=interpolated)
        self._times_gram = cache(lambda convolution: acb_mat(self._expansion.times_gram(convolution)))

    def _small_matrix(self, kernel: Combination) -> Matrix:
        """diag(corner) + C·H"""
        terms = [(weight, self._times_gram(term)) for term, weight in kernel.items()]
        return _combined(self._expansion.corner, terms)

    def _truncation(self, kernel: Combination, added_constant: int = 0) -> arb:
        """The bound above, for the kernel plus a constant, which the expansion keeps exactly."""
        strip = self._line.strip(1)
        sum_of_reciprocals = sum((1 / w for w in self._w), arb(0))
        # ‖A‖ ≤ (Σ|c_m| + the constant)·Σ 1/w_j
        sum_of_modes = sum(abs(weight) * term.bound(self._line, strip) for term, weight in kernel.items())
        norm_of_a = (sum_of_modes + added_constant) * sum_of_reciprocals
        # ‖R‖ ≤ e·Σ 1/w_j
        left_out = sum(abs(weight) * self._expansion.left_out(term) for term, weight in kernel.items())
        norm_of_r = left_out * sum_of_reciprocals
        # Π w_j·‖R‖·exp(‖A‖ + ‖R‖)
        return product(map(acb, self._w)).real * norm_of_r * (norm_of_a + norm_of_r).exp()

    def det(self, kernel: Combination = NORM_KERNEL) -> acb:
        kept = self._expansion.factor * det_of_nearly_diagonal(self._small_matrix(kernel))
        return kept + square(self._truncation(kernel))

    def bordered_det(self) -> acb:
        # Part 4: with 1 = Q·c, the border of the small matrix is the column c and the row cᵀ·H.
        constant = self._expansion.constant
        column = [acb(entry) for entry in constant]
        last_row = [acb(entry) for entry in (arb_mat([constant]) * self._expansion.gram).entries()]
        rows = _with_border(self._small_matrix(NORM_KERNEL), column, last_row)
        kept = self._expansion.factor * det_of_nearly_diagonal(rows)
        # The bordered determinant is det Γ − det(Γ + 1·1ᵀ), so it has the errors of both.
        truncation = self._truncation(NORM_KERNEL) + self._truncation(NORM_KERNEL, added_constant=1)
        return kept + square(truncation)
