"""Two ways to write the n × n matrix k(i(y_j − y_l)) as Q·C·Qᵀ + E, with a small matrix C and a tiny E.

By Sylvester's identity, a diagonal g then gives

    det(g + Q·C·Qᵀ) = det g · det(1 + C·H),     H = Qᵀ·g^-1·Q,

and H needs only power sums over the points. docs/proofs/low_rank.md has the steps.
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

# Tuning. Any values give an enclosure.
_CLEARANCE = fmpq(1, 64)  # between the ellipse and the kernel's poles, in strips
_MARGIN = fmpq(129, 128)  # of the interval around its points, which keeps them away from its ends
_SPARE_BITS = 36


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
        self._count = M = modes.count
        self._orders = range(-M, M + 1)
        sums = modes.power_sums(y, [1 / entry for entry in g], 2 * M, layout)
        p = dict(enumerate(sums)) | {-m: value.conjugate() for m, value in enumerate(sums)}
        self._rows = {k: [p[m - k].real + p[m + k].imag for m in self._orders] for k in self._orders}
        self.gram = arb_mat(list(self._rows.values()))
        self.factor = product(map(acb, g))
        self.corner = [acb(1)] * len(self._orders)
        self.constant = [int(m == 0) for m in self._orders]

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
        # Mode m has rank one, and the trace norm |c_m|·Σ 1/w_j.
        return error_term("modes-of-a-determinant", kernel.tail(self._line, self._count))


@dataclass(frozen=True)
class Panel:
    """The points that are interpolated, and the number of Chebyshev points that stand for them."""

    members: tuple[int, ...]
    nodes: int

    def rank(self, points: int) -> int:
        return self.nodes + points - len(self.members)


def nodes_needed(half_width: float, strip: float) -> int:
    """Tuning: each node gains a factor ρ, the sum of the half-axes of the ellipse that fits in the strip."""
    log_rho = asinh(float(1 - _CLEARANCE) * strip / (float(_MARGIN) * half_width))
    return 2 + ceil(min(1e9, (precision() - _SPARE_BITS) * log(2) / log_rho))


def best_panel(y: Array, candidates: Sequence[int], strip: float) -> Panel:
    """Tuning: of these increasing points, the run that leaves the least rank. It may be empty."""
    best = Panel((), 0)
    points = y[list(candidates)]
    if len(points) < 2:
        return best
    for fraction in np.geomspace(1, 1e-12, 400):
        width = fraction * (points[-1] - points[0])
        counts = np.searchsorted(points, points + width, side="right") - np.arange(len(points))
        start = int(counts.argmax())
        stop = start + int(counts[start])
        if stop - start <= len(best.members) - best.nodes or not points[stop - 1] > points[start]:
            break  # no shorter run can do better
        nodes = nodes_needed((points[stop - 1] - points[start]) / 2, strip)
        best = min(best, Panel(tuple(candidates[start:stop]), nodes), key=lambda panel: panel.rank(len(y)))
    return best


class Chebyshev(Expansion):
    """By interpolation, for the points of one panel. Each other point is a node of its own, so its g_j may be
    0.

    C is the kernel between the nodes, and Q holds the Lagrange polynomials. The columns of the other points
    are multiplied by their g_j, which puts g_j in `corner` and 1 in H.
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
        r = self._panel.nodes
        centre = ((y[0] + y[-1]) / 2).mid()
        self._half_width = (largest(point - centre for point in y) * _MARGIN).upper()
        # cosines[a] = cos(πa/2r), and node k is at a = 2k + 1.
        cosines = [arb.cos_pi_fmpq(fmpq(a, 2 * r)) for a in range(4 * r)]
        self._nodes += [centre + self._half_width * cosines[2 * k + 1] for k in range(r)]
        # Lagrange's polynomial k is Σ_a (2 − δ_a0)/r·T_a(node k)·T_a.
        lagrange = arb_mat([[cosines[a * (2 * k + 1) % (4 * r)] for k in range(r)] for a in range(r)]) * 2 / r
        for k in range(r):
            lagrange[0, k] /= 2
        # 2·T_a·T_b = T_(a+b) + T_|a−b|
        scaled = [(point - centre) / self._half_width for point in y]
        moments = [value / 2 for value in chebyshev_sums(scaled, weights, 2 * r)]
        between_polynomials = arb_mat(
            [[moments[a + b] + moments[abs(a - b)] for b in range(r)] for a in range(r)]
        )
        block = lagrange.transpose() * between_polynomials * lagrange
        for k, row in enumerate(block.tolist()):
            for m, entry in enumerate(row):
                self.gram[k, m] = entry

    def times_gram(self, kernel: Convolution) -> Matrix:
        table = kernel.table(self._line.bracket, [acb(0, node) for node in self._nodes])
        r = self._panel.nodes
        if not r:
            return table
        # Outside the panel's block, H is the identity.
        block = acb_mat([row[:r] for row in self.gram.tolist()[:r]])
        products = centred_on_reals(acb_mat([row[:r] for row in table])) * block
        return [left + row[r:] for left, row in zip(products.tolist(), table)]

    def left_out(self, kernel: Convolution) -> arb:
        r = self._panel.nodes
        if not r:
            return arb(0)
        strip = self._line.strip(1)
        clearance = strip * _CLEARANCE
        # The ellipse around the panel has the minor half-axis h·(ρ − 1/ρ)/2 = strip − clearance.
        rho = ((strip - clearance) / self._half_width).asinh().exp()
        # In one variable the error is at most 4·bound·ρ^(1−r)/(ρ − 1).
        in_one_variable = 4 * kernel.bound(self._line, clearance) * rho ** (1 - r) / (rho - 1)
        # Interpolating in the other multiplies that by at most 2r − 1, and adds as much again.
        in_both = 2 * r * in_one_variable
        # A trace norm is at most √n times the Frobenius norm.
        return error_term("interpolation-of-a-determinant", arb(self._points).sqrt() * in_both)
