"""The terms of a counting equation F_j that involve only its own root. They say what kind of chain it is."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from flint import acb, arb

from ..elliptic.float_line import FloatLine, Phase
from ..elliptic.floating import Array
from ..elliptic.line import Kernel, Line, PeriodicLine


class OwnTerm(ABC):
    """An odd function f of the rapidity, real on the real line."""

    @property
    @abstractmethod
    def weight(self) -> int:
        """A w with |f''(y)| ≤ 16w/σ² wherever |Im y| ≤ σ/4, for σ = min(σ_1, 1/2). The proof relies on it."""

    @abstractmethod
    def phase(self, line: Line, y: arb) -> arb:
        """f(y)"""

    @abstractmethod
    def slope(self, line: Line, y: arb) -> arb:
        """f'(y)"""

    @abstractmethod
    def in_doubles(self, line: FloatLine, y: Array) -> Phase:
        """Both, for a proposal."""


@dataclass(frozen=True)
class Sites(OwnTerm):
    """N·φ_½(y)"""

    count: int

    @property
    def weight(self) -> int:
        return self.count

    def phase(self, line: Line, y: arb) -> arb:
        return self.count * line.phase(0.5, y)

    def slope(self, line: Line, y: arb) -> arb:
        return self.count * line.value(Kernel.slope(0.5), y)

    def in_doubles(self, line: FloatLine, y: Array) -> Phase:
        of_one_site = line.phase(0.5, y)
        return Phase(self.count * of_one_site.value, self.count * of_one_site.slope)


class PinnedRoot(OwnTerm):
    """A further root that symmetry holds at half the period: −(φ_1(y − P/2) + φ_1(y + P/2))/2.

    Its two places differ only by a constant, and their mean is odd.
    """

    @property
    def weight(self) -> int:
        return 1

    def _mean(self, line: Line, kernel: Kernel, y: arb) -> arb:
        assert isinstance(line, PeriodicLine)
        half_period = line.period / 2
        return (line.value(kernel, y - half_period) + line.value(kernel, y + half_period)) / 2

    def phase(self, line: Line, y: arb) -> arb:
        return -self._mean(line, Kernel.phase(1), y)

    def slope(self, line: Line, y: arb) -> arb:
        return -self._mean(line, Kernel.slope(1), y)

    def in_doubles(self, line: FloatLine, y: Array) -> Phase:
        below = line.phase(1.0, y - line.period / 2)
        above = line.phase(1.0, y + line.period / 2)
        return Phase(-(below.value + above.value) / 2, -(below.slope + above.slope) / 2)


class OpenEnds(OwnTerm):
    """−φ_1(2y). With it, the roots ±y_j of a ring of 2N + 2 sites are those of an open chain of N."""

    @property
    def weight(self) -> int:
        return 1

    def phase(self, line: Line, y: arb) -> arb:
        return -line.phase(1, 2 * y)

    def slope(self, line: Line, y: arb) -> arb:
        return -2 * line.value(Kernel.slope(1), 2 * y)

    def in_doubles(self, line: FloatLine, y: Array) -> Phase:
        doubled = line.phase(1.0, 2 * y)
        return Phase(-doubled.value, -2 * doubled.slope)


@dataclass(frozen=True, eq=False)
class OuterPair(OwnTerm):
    """−φ_1(y − Y) − φ_1(y + Y) in the hyperbolic regime, for two more roots ±Y that need not be real.

    With g = π/P and c = −cos 2gY it is −2gy − arg(1 + 2cq + q²), where q = exp(−2g(1 + iy)). It needs
    −1 < c < cosh(3g/2), and c may be a ball.
    """

    c: arb

    @property
    def weight(self) -> int:
        return 2

    def phase(self, line: Line, y: arb) -> arb:
        q = (-2 * line.unit * acb(1, y)).exp()
        return -2 * line.unit * y - (1 + (2 * self.c + q) * q).arg()

    def slope(self, line: Line, y: arb) -> arb:
        q = (-2 * line.unit * acb(1, y)).exp()
        return -2 * line.unit * ((1 - q * q) / (1 + (2 * self.c + q) * q)).real

    def in_doubles(self, line: FloatLine, y: Array) -> Phase:
        rate = 2 * np.pi / line.period
        wave = np.exp(-1j * rate * y)
        q = np.exp(-rate) * wave
        # c may overflow in doubles, but c·|q| is at most 1.
        damped_c = float(self.c * arb(-rate).exp())
        factor = 1 + 2 * damped_c * wave + q * q
        return Phase(-rate * y - np.angle(factor), -rate * ((1 - q * q) / factor).real)
