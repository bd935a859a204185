"""Derivatives in a parameter of the bracket. Each adds some h(u) to log[u].

docs/proofs/spin_chains.md derives them in part 3.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

from flint import acb

from ..balls.linear import total
from ..bethe.eigenstate import Eigenstate
from ..bethe.real_states import RealState
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.line import Kernel, line_of
from ..elliptic.pair_sums import pair_sums


class Derivatives(NamedTuple):
    """Of the bracket at one point, over the bracket itself."""

    zeta: acb
    second: acb
    third: acb

    @staticmethod
    def at(bracket: Bracket, u: acb) -> "Derivatives":
        jet = bracket.jet(u, 4)
        return Derivatives(zeta=jet[1] / jet[0], second=2 * jet[2] / jet[0], third=6 * jet[3] / jet[0])

    @property
    def zeta_slope(self) -> acb:
        """ζ'"""
        return self.second - self.zeta * self.zeta


class Argument(NamedTuple):
    """Of a bracket in the energy or in the Bethe equations."""

    u: acb
    offset: float
    """What is left of u without its terms ±(v_j + 1/2)."""
    derivatives: Derivatives

    @staticmethod
    def at(bracket: Bracket, u: acb, offset: float) -> "Argument":
        return Argument(u, offset, Derivatives.at(bracket, u))


class Variation(ABC):
    @abstractmethod
    def of_logarithm(self, at: Argument) -> acb:
        """h(u)"""

    @abstractmethod
    def of_zeta(self, at: Argument) -> acb:
        """h'(u)"""

    def of_log_slope(self, bracket: Bracket) -> acb:
        """The change of log [0]'."""
        return acb(0)

    @abstractmethod
    def of_pairs(self, state: Eigenstate) -> list[acb]:
        """Σ_l h(1 + v_j − v_l) − h(1 + v_l − v_j), for each root that is not pinned."""


class _OfParameter(Variation):
    """One whose h on the line of real roots is a `Kernel`."""

    kernel: Kernel
    """Minus the imaginary part of h(1 + iy)."""

    def of_pairs(self, state: Eigenstate) -> list[acb]:
        if isinstance(state, RealState):
            return self._of_real_pairs(state)
        bracket = bracket_for(state.chain.regime)
        v = state.balls()
        rows = [[self.of_logarithm(Argument.at(bracket, 1 + a - b, offset=1)) for b in v] for a in v]
        return [total(row) - total(column) for row, column in zip(rows, zip(*rows))]

    def _of_real_pairs(self, state: RealState) -> list[acb]:
        """The two terms are conjugates, so they differ by −2i·kernel."""
        line = line_of(state.chain.regime)
        y = [root.imag for root in state.balls()]
        free = y[: len(state.counting.numbers)]
        sums = pair_sums(line, self.kernel, free, layout=state.counting.layout)
        for pinned in y[len(free) :]:
            sums = [value + line.value(self.kernel, point - pinned) for point, value in zip(free, sums)]
        return [acb(0, -2 * value) for value in sums]


class OfEta(_OfParameter):
    """η·∂/∂η, with each η(v_j + 1/2) held fixed. The factors η in ζ and in [0]' cancel in the energy."""

    kernel = Kernel(1, order=1, imaginary=False)  # ζ = −i·g'/g

    def of_logarithm(self, at: Argument) -> acb:
        return at.offset * at.derivatives.zeta

    def of_zeta(self, at: Argument) -> acb:
        return at.offset * at.derivatives.zeta_slope


class OfTau(_OfParameter):
    """4πiη²·∂/∂τ, which by the heat equation is the second derivative in u."""

    kernel = Kernel(1, order=2, imaginary=True)  # [u]''/[u] = −g''/g

    def of_logarithm(self, at: Argument) -> acb:
        return at.derivatives.second

    def of_zeta(self, at: Argument) -> acb:
        return at.derivatives.third - at.derivatives.second * at.derivatives.zeta

    def of_log_slope(self, bracket: Bracket) -> acb:
        jet = bracket.jet(acb(0), 4)
        return 6 * jet[3] / jet[1]


class OfCurvature(Variation):
    """It leaves [u] = u for sin(πηu)/(πη), and is the derivative in (πη)² at 0."""

    def of_logarithm(self, at: Argument) -> acb:
        return -at.u * at.u / 6

    def of_zeta(self, at: Argument) -> acb:
        return -at.u / 3

    def of_pairs(self, state: Eigenstate) -> list[acb]:
        # h(1 + z) − h(1 − z) = −2z/3
        v = state.balls()
        sum_of_roots = total(v)
        return [-2 * (len(v) * root - sum_of_roots) / 3 for root in v]
