"""φ_c in doubles, on arrays. It proposes real roots and proves nothing."""

from math import inf
from typing import NamedTuple

import numpy as np

from ..runtime.precision import AMPLE_BITS, working_precision
from .floating import Array, float_bracket, principal
from .line import PeriodicLine, line_of
from .regimes import Regime

_VALUES_AT_ONCE = 2**18  # tuning: it bounds the memory


class Phase(NamedTuple):
    value: Array
    slope: Array


class FloatLine:
    def __init__(self, regime: Regime) -> None:
        self._bracket = float_bracket(regime)
        with working_precision(AMPLE_BITS):
            line = line_of(regime)
            self.eta = float(line.eta)
            self.strip = float(line.strip(1))
            self.period = float(line.period) if isinstance(line, PeriodicLine) else inf

    def phase(self, c: float, y: Array) -> Phase:
        """φ_c and its derivative."""
        if y.size > _VALUES_AT_ONCE and len(y) > 1:
            halves = [self.phase(c, part) for part in np.array_split(y, 2)]
            return Phase(*(np.concatenate(parts) for parts in zip(*halves)))
        turns = np.round(y / self.period)
        if turns.any():
            y = y - turns * self.period
        at_y = self._bracket.logarithm(c + 1j * y)
        at_zero = self._bracket.logarithm(np.array([c + 0j]))
        angle = principal(at_y.value - at_zero.value).imag
        return Phase(angle + turns * np.pi * (1 - 2 * self.eta * c), at_y.slope.real)
