"""log [u] and [u]'/[u] in doubles, on arrays. They propose Bethe roots and prove nothing."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..balls.exact import Number
from ..runtime.precision import working_precision
from .modular import to_fundamental_domain
from .periods import Periods

Array: TypeAlias = NDArray[Any]


class FloatBracket:
    """Jacobi's triple product at a τ in the fundamental domain, in logarithms so that nothing overflows."""

    def __init__(self, periods: Periods) -> None:
        a, b, c, d = to_fundamental_domain(periods.tau)
        with working_precision(128 + 4 * max(abs(a), abs(b), abs(c), abs(d)).bit_length()):
            tau = Number(periods.tau.real, periods.tau.imag)
            eta, over_stretch = periods.eta.ball(), (tau * c + d).reciprocal()
            scale = eta * over_stretch.ball()
            self._scale = complex(scale)
            self._tau = complex((tau * a + b) * over_stretch)
            self._gaussian = 1j * np.pi * complex(periods.gaussian() - c * eta * scale)
        factors = int(6 / self._tau.imag + 0.5) + 1
        self._shifts = [2j * np.pi * self._tau * k for k in range(factors)]

    def logarithm(self, u: Array) -> tuple[Array, Array]:
        """log [u], up to a constant and multiples of 2πi, and its derivative."""
        z = self._scale * u
        m = np.round(z.imag / self._tau.imag)
        w = z - m * self._tau
        flipped = w.imag < 0
        sign = np.where(flipped, -1.0, 1.0)
        angle = 2j * np.pi * sign * w
        value = -np.expm1(angle)
        up, down = np.exp(angle), np.exp(2j * np.pi * self._tau - angle)
        slope = -0.5 - up / value
        for shift in self._shifts:
            power = np.exp(shift)
            above, below = up * (power * np.exp(2j * np.pi * self._tau)), down * power
            factor = (1 - above) * (1 - below)
            value = value * factor
            slope = slope + (below - above) / factor
        logarithm = np.log(value) - angle / 2 + 1j * np.pi * (flipped - m * (m * self._tau + 2 * w + 1))
        derivative = 2j * np.pi * (sign * slope - m) * self._scale
        return logarithm + self._gaussian * u * u, derivative + 2 * self._gaussian * u
