"""The terms of a counting equation F_j that involve only its own root. They say what kind of chain it is."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from flint import arb

from ..elliptic.float_line import FloatLine, Phase
from ..elliptic.floating import Array
from ..elliptic.line import Kernel, Line, PeriodicLine


class OwnTerm(ABC):
    """An odd function f of the rapidity, real on the real line."""

    @property
    @abstractmethod
    def weight(self) -> int:
        """A w with |f''(y)| ≤ w/(σ − |Im y|)² wherever |Im y| < σ = min(σ_1, 1/2). The proof relies on it."""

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
