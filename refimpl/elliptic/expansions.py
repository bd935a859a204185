"""Two ways to write the n × n matrix k(i(y_j − y_l)) as Q·C·Qᵀ + E, with a small matrix C and a tiny E.

By Sylvester's identity, a diagonal g then gives

    det(g + Q·C·Qᵀ) = det g · det(1 + C·H),     H = Qᵀ·g^-1·Q,

and H needs only power sums over the points. Part 3 of docs/proofs/low_rank.md has the steps.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from math import asinh, ceil, log

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, fmpq

from ..balls.error_terms import error_term
from ..balls.linear import Matrix, centred_on_reals, product
from ..balls.magnitude import largest
from ..balls.power_sums import chebyshev_sums
from ..runtime.precision import precision
from .convolutions import Convolution
from .floating import Array
from .line import Line, PeriodicLine
from .mirror import Layout
from .modes import Modes

# Tuning, which cannot affect correctness, for any 0 < _CLEARANCE < 1 ≤ _MARGIN.
_CLEARANCE = fmpq(1, 64)  # between the ellipse and the kernel's poles, in units of σ_1
_MARGIN = fmpq(129, 128)  # of the interval around its points, which keeps them away from its ends
_SPARE_BITS = 36  # of the working precision, which the interpolation need not reach
_SPARE_NODES = 2
_MOST_NODES = 1e9  # keeps the count finite
_NARROWEST_PANEL = 1e-12  # as a fraction of the span of the points
_WIDTHS_TRIED = 400


class Expansion(ABC):
    """det(g + Q·C·Qᵀ) = `factor` · det(diag(`corner`) + C·H), and the column of ones is Q·`constant`."""

    factor: acb
    corner: list[acb]
    gram: arb_mat
    """H"""
    constant: list[int]

    @abstractmethod
    def times_gram(self, kernel: Convolution) -> Matrix:
        """C·H"""

    @abstractmethod
    def left_out(self, kernel: Convolution) -> arb:
        """An e such that w^-½·E·w^-½ has a trace norm of at most e·Σ 1/w_j, for any positive diagonal w."""


class Fourier(Expansion):
    """By the modes |m| ≤ M of a short period. Q_jm = cos mθ_j + sin mθ_j, which keeps a real kernel real.

    No g_j may be zero.
    """

    def __init__(self, line: PeriodicLine, y: Sequence[arb], g: Sequence[arb], layout: Layout) -> None:
        modes = Modes(line)
        self._line = line
        M = modes.count
        self._count = M
        self._orders = range(-M, M + 1)
        # With p_m = Σ_j exp(imθ_j)/g_j, H_km = Re p_(m−k) + Im p_(m+k).
        sums = modes.power_sums(y, [1 / entry for entry in g], 2 * M, layout)
        p = dict(enumerate(sums)) | {-m: value.conjugate() for m, value in enumerate(sums)}
        self._rows = {k: [p[m - k].real + p[m + k].imag for m in self._orders] for k in self._orders}
        self.gram = arb_mat(list(self._rows.values()))
        self.factor = product(map(acb, g))
        self.corner = [acb(1)] * len(self._orders)
        self.constant = [1 if m == 0 else 0 for m in self._orders]

    def times_gram(self, kernel: Convolution) -> Matrix:
        """Row k of C has (c_k + c_−k)/2 in column k, and i·(c_k − c_−k)/2 in column −k."""
        c = {m: kernel.mode(self._line, m) for m in self._orders}
        rows = []
        for k in self._orders:
            even = (c[k] + c[-k]) / 2
            odd = (c[k] - c[-k]) / 2
            rows.append([acb(even * a, odd * b) for a, b in zip(self._rows[k], self._rows[-k])])
        return rows

    def left_out(self, kernel: Convolution) -> arb:
        # e = Σ_{|m|>M} |c_m|: step 4 of "By modes".
        return error_term("modes-of-a-determinant", kernel.tail(self._line, self._count))


@dataclass(frozen=True)
class Panel:
    """The points that are interpolated, and the number of Chebyshev points that stand for them."""

    members: tuple[int, ...]
    nodes: int

    def rank(self, points: int) -> int:
        """The size of C, for so many points in all."""
        return self.nodes + points - len(self.members)


def nodes_needed(half_width: float, strip: float) -> int:
    """Tuning: each node gains a factor ϱ, the sum of the half-axes of the ellipse that fits in the strip."""
    log_gain = asinh(float(1 - _CLEARANCE) * strip / (float(_MARGIN) * half_width))
    return _SPARE_NODES + ceil(min(_MOST_NODES, (precision() - _SPARE_BITS) * log(2) / log_gain))


def best_panel(y: Array, candidates: Sequence[int], strip: float) -> Panel:
    """Tuning: of these increasing points, the run that leaves the least rank. It may be empty."""
    best = Panel((), 0)
    points = y[list(candidates)]
    if len(points) < 2:
        return best
    for fraction in np.geomspace(1, _NARROWEST_PANEL, _WIDTHS_TRIED):
        width = fraction * (points[-1] - points[0])
        counts = np.searchsorted(points, points + width, side="right") - np.arange(len(points))
        start = int(counts.argmax())
        stop = start + int(counts[start])
        run_width = points[stop - 1] - points[start]
        best_saving = len(best.members) - best.nodes
        if stop - start <= best_saving or not run_width > 0:
            break  # no shorter run can do better
        nodes = nodes_needed(run_width / 2, strip)
        best = min(best, Panel(tuple(candidates[start:stop]), nodes), key=lambda panel: panel.rank(len(y)))
    return best


class Chebyshev(Expansion):
    """By interpolation, for the points of one panel. Each other point is a node of its own.

    C is the kernel between the nodes, and Q holds the Lagrange polynomials. The columns of the other points
    are multiplied by their g_j, which puts g_j in `corner` and 1 in H. So their g_j may be 0.
    """

    def __init__(self, line: Line, y: Sequence[arb], g: Sequence[arb], panel: Panel) -> None:
        self._line = line
        self._points = len(y)
        self._panel = panel
        others = sorted(set(range(len(y))) - set(panel.members))
        size = panel.rank(len(y))
        self._nodes: list[arb] = []
        self.gram = arb_mat(size, size)
        if panel.members:
            self._interpolate([y[j] for j in panel.members], [1 / g[j] for j in panel.members])
        for place, j in enumerate(others, panel.nodes):
            self._nodes.append(y[j])
            self.gram[place, place] = 1
        self.factor = product(acb(g[j]) for j in panel.members)
        self.corner = [acb(1)] * panel.nodes + [acb(g[j]) for j in others]
        self.constant = [1] * size

    def _interpolate(self, y: Sequence[arb], weights: Sequence[arb]) -> None:
        """Set the panel's nodes, and its block of H."""
        count = self._panel.nodes
        centre = ((y[0] + y[-1]) / 2).mid()
        self._half_width = (largest(point - centre for point in y) * _MARGIN).upper()
        # For ν nodes, cosines[a] = cos(πa/2ν). So T_a(node k) is the one at a·(2k + 1).
        turn = 4 * count
        cosines = [arb.cos_pi_fmpq(fmpq(a, 2 * count)) for a in range(turn)]
        self._nodes += [centre + self._half_width * cosines[2 * k + 1] for k in range(count)]
        at_nodes = arb_mat([[cosines[a * (2 * k + 1) % turn] for k in range(count)] for a in range(count)])
        # Lagrange's polynomial k is Σ_a (2 − δ_a0)/ν·T_a(node k)·T_a.
        lagrange = at_nodes * 2 / count
        for k in range(count):
            lagrange[0, k] /= 2
        # Σ_j T_a·T_b/g_j at the points, from 2·T_a·T_b = T_(a+b) + T_|a−b|.
        scaled = [(point - centre) / self._half_width for point in y]
        moments = [value / 2 for value in chebyshev_sums(scaled, weights, 2 * count)]
        between_polynomials = arb_mat(
            [[moments[a + b] + moments[abs(a - b)] for b in range(count)] for a in range(count)]
        )
        block = lagrange.transpose() * between_polynomials * lagrange
        for k, row in enumerate(block.tolist()):
            for m, entry in enumerate(row):
                self.gram[k, m] = entry

    def times_gram(self, kernel: Convolution) -> Matrix:
        table = kernel.table(self._line.bracket, [acb(0, node) for node in self._nodes])
        count = self._panel.nodes
        if count == 0:
            return table
        # Outside the panel's block, H is the identity.
        block = acb_mat([row[:count] for row in self.gram.tolist()[:count]])
        products = centred_on_reals(acb_mat([row[:count] for row in table])) * block
        return [left + row[count:] for left, row in zip(products.tolist(), table)]

    def left_out(self, kernel: Convolution) -> arb:
        """By steps 3 to 6 of "By interpolation", for ν nodes in an interval of half-width h."""
        count = self._panel.nodes
        if count == 0:
            return arb(0)
        strip = self._line.strip(1)
        clearance = strip * _CLEARANCE
        # Step 3: h·(ϱ − 1/ϱ)/2 = σ_1 − clearance
        gain = ((strip - clearance) / self._half_width).asinh().exp()
        # Step 4: e_1 = 4·B·ϱ^(1−ν)/(ϱ − 1)
        in_one_variable = 4 * kernel.bound(self._line, clearance) * gain ** (1 - count) / (gain - 1)
        # Step 5: each entry of E is at most 2ν·e_1.
        in_both = 2 * count * in_one_variable
        # Step 6: e = √n·2ν·e_1
        return error_term("interpolation-of-a-determinant", arb(self._points).sqrt() * in_both)
