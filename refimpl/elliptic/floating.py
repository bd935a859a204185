"""log [u] and ζ(u) in doubles, on arrays. They propose Bethe roots and prove nothing."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..balls.exact import Number
from ..runtime.precision import AMPLE_BITS, working_precision
from .couplings import ThreeCouplings
from .modular import to_fundamental_domain
from .periods import Periods
from .regimes import Rational, Regime, Sine

Array: TypeAlias = NDArray[Any]

_REACH_OF_DOUBLES = 6  # tuning: exp(−2π·6) is below their rounding


class Logarithm(NamedTuple):
    value: Array
    """Up to a constant and multiples of 2πi."""
    slope: Array


def principal(logarithm: Array) -> Array:
    """With the imaginary part between −π and π."""
    wrapped: Array = logarithm - 2j * np.pi * np.round(logarithm.imag / (2 * np.pi))
    return wrapped


class FloatBracket(ABC):
    @abstractmethod
    def logarithm(self, u: Array) -> Logarithm:
        """log [u] and ζ(u)."""


def float_bracket(regime: Regime) -> FloatBracket:
    if isinstance(regime, Periods):
        return _FloatTheta(regime)
    if isinstance(regime, ThreeCouplings):
        return _FloatTheta(regime.nearby)
    if isinstance(regime, Sine):
        return _FloatSine(regime)
    assert isinstance(regime, Rational)
    return _FloatRational()


def _odd_product(w: Array, log_nome: complex, factors: int) -> Logarithm:
    """Of sin πw·Π_{k=1..factors} (1 − nome^k·e)(1 − nome^k/e), with e = exp(2πiw).

    It is odd, so w is flipped into the upper half-plane, where |e| ≤ 1 and nothing overflows.
    """
    is_flipped = w.imag < 0
    sign = np.where(is_flipped, -1.0, 1.0)
    angle = 2j * np.pi * sign * w
    e = np.exp(angle)
    product = -np.expm1(angle)
    slope = -0.5 - e / product  # in the angle
    for k in range(1, factors + 1):
        above = e * np.exp(k * log_nome)
        below = np.exp(k * log_nome - angle)
        factor = (1 - above) * (1 - below)
        product = product * factor
        slope = slope + (below - above) / factor
    of_the_sign = np.where(is_flipped, 1j * np.pi, 0)
    return Logarithm(np.log(product) - angle / 2 + of_the_sign, 2j * np.pi * sign * slope)


class _FloatTheta(FloatBracket):
    """Jacobi's triple product, at a τ in the fundamental domain."""

    def __init__(self, periods: Periods) -> None:
        a, b, c, d = to_fundamental_domain(periods.tau)
        with working_precision(AMPLE_BITS + 4 * max(abs(a), abs(b), abs(c), abs(d)).bit_length()):
            tau = Number(periods.tau.real, periods.tau.imag)
            eta = periods.eta.ball()
            over_stretch = (tau * c + d).reciprocal()
            scale = eta * over_stretch.ball()
            self._scale = complex(scale)
            self._tau = complex((tau * a + b) * over_stretch)
            self._gaussian = 1j * np.pi * complex(periods.gaussian() - c * eta * scale)
        self._factors = int(_REACH_OF_DOUBLES / self._tau.imag + 0.5) + 1

    def logarithm(self, u: Array) -> Logarithm:
        z = self._scale * u
        turns = np.round(z.imag / self._tau.imag)
        w = z - turns * self._tau
        in_cell = _odd_product(w, 2j * np.pi * self._tau, self._factors)
        value = in_cell.value - 1j * np.pi * turns * (turns * self._tau + 2 * w + 1)
        slope = (in_cell.slope - 2j * np.pi * turns) * self._scale
        return Logarithm(value + self._gaussian * u * u, slope + 2 * self._gaussian * u)


class _FloatSine(FloatBracket):
    def __init__(self, regime: Sine) -> None:
        with working_precision(AMPLE_BITS):
            self._rate = complex(regime.rate())

    def logarithm(self, u: Array) -> Logarithm:
        of_sine = _odd_product(self._rate * u, log_nome=0, factors=0)
        return Logarithm(of_sine.value, of_sine.slope * self._rate)


class _FloatRational(FloatBracket):
    def logarithm(self, u: Array) -> Logarithm:
        return Logarithm(np.log(u + 0j), 1 / (u + 0j))
