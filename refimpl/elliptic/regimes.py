"""The kinds of bracket, behind one interface.

    Regime           [u]                zeros               spin chain
    Elliptic         θ1(ηu; τ)          (j + kτ)/η          XYZ
    Trigonometric    sin(πηu)/(πη)      j/η                 XXZ with |Δ| < 1
    Hyperbolic       sinh(πu/P)·P/π     ikP                 XXZ with Δ > 1
    Rational         u                  0                   XXX

A regime is exact and hashable. Its irrational parameters are computed anew at each working precision.
The height model's regime, whose η and τ are exact, is `Periods`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from flint import acb, arb, fmpq

from ..balls.exact import Number, to_number
from ..balls.magnitude import near_integer
from ..runtime.precision import AMPLE_BITS, ROUGH_BITS, working_precision

# Tuning, for proposals and prices only.
LONGEST_CELL = 10**6
CLOSEST_TO_ONE = fmpq(1, 2**22)  # nearer to η = 1, the Bethe equations cancel in doubles
_CLOSEST_TO_FERROMAGNET = fmpq(1, 2**42) - 1  # the Δ at which η is about that near


class NearestPeriod(NamedTuple):
    """A zero p of the bracket, with [u + p] = exp(iπ·exponent − 2πi·frequency·u)·[u]."""

    value: acb
    frequency: acb
    exponent: acb


class Regime(ABC):
    @property
    def is_exact(self) -> bool:
        """False if a parameter was given as a ball."""
        return True

    @property
    def has_free_fermions(self) -> bool:
        """Whether 2 is a period, so that the kernel K of the Bethe equations vanishes."""
        return False

    @abstractmethod
    def nearest_period(self, u: acb) -> NearestPeriod:
        """Some period, proposed from the midpoint of a finite ball."""

    @abstractmethod
    def periodic_function(self, u: acb) -> acb:
        """A function that has every period of the regime, and seldom takes the same value otherwise."""

    @abstractmethod
    def input_bits(self) -> int:
        """The length of the longest exact number that defines it."""

    # The rest serves proposals and prices, and proves nothing.

    @abstractmethod
    def shortest_period(self) -> float:
        """About the distance from 0 to the nearest other zero of [u]."""

    @property
    def rough_eta(self) -> fmpq:
        """About Re η. It is 0 where the bracket has no real period."""
        return fmpq(0)

    def lost_bits(self) -> int:
        """Next to η = 1, where [1] is nearly zero."""
        return Number(1 / (1 - self.rough_eta)).whole_bits

    def away_from_one(self) -> Regime:
        """Itself, or a stand-in with nearly the same real roots if η is too near 1 for doubles."""
        return self

    def elongation(self) -> float:
        """About the long side of the period cell over the short one, up to `LONGEST_CELL`."""
        return LONGEST_CELL

    @property
    def is_thin(self) -> bool:
        """Whether Im τ is so small that tables of brackets are slow."""
        return False


class Elliptic(Regime):
    @abstractmethod
    def balls(self) -> tuple[acb, acb]:
        """η and τ at the working precision."""

    @abstractmethod
    def rough_tau(self) -> Number:
        """An exact number near τ, which may choose a modular transformation."""

    def gaussian(self) -> acb:
        """The g of a further factor exp(iπ g u²) in the bracket."""
        return acb(0)

    def nearest_period(self, u: acb) -> NearestPeriod:
        # θ1(z + j + kτ) = exp(iπ(j + k − k²τ) − 2πikz)·θ1(z)
        eta, tau = self.balls()
        k = near_integer((eta * u).imag / tau.imag)
        along_tau = k * tau
        j = near_integer((eta * u - along_tau).real)
        return NearestPeriod((j + along_tau) / eta, k * eta, j + k - k * along_tau)

    def periodic_function(self, u: acb) -> acb:
        # With ηu = a + bτ for real a and b, the periods are at integer a and b.
        eta, tau = self.balls()
        z = eta * u
        a_plus_b = z.real + z.imag / tau.imag * (1 - tau.real)
        return acb(2 * a_plus_b).exp_pi_i()

    def elongation(self) -> float:
        tau = self.rough_tau()
        inverse = fmpq(1) if tau.real else 1 / tau.imag
        return float(min(max(tau.imag, inverse), fmpq(LONGEST_CELL)))

    @property
    def is_thin(self) -> bool:
        return bool(10 * self.rough_tau().imag <= 1)


@dataclass(frozen=True)
class Sine(Regime):
    """[u] = sin(πbu)/(πb), with Δ = cos πb."""

    anisotropy: fmpq
    """Δ"""

    @abstractmethod
    def rate(self) -> acb:
        """b at the working precision. Each difference from Δ = ±1 is taken exactly."""

    def nearest_period(self, u: acb) -> NearestPeriod:
        rate = self.rate()
        j = near_integer((rate * u).real)
        return NearestPeriod(j / rate, acb(0), acb(j))

    def periodic_function(self, u: acb) -> acb:
        return (2 * self.rate() * u).exp_pi_i()

    def input_bits(self) -> int:
        return int(self.anisotropy.height_bits())

    def shortest_period(self) -> float:
        with working_precision(ROUGH_BITS):
            return float(1 / abs(self.rate()))


class Trigonometric(Sine):
    """For −1 < Δ < 1. The rate is η, between 0 and 1."""

    @property
    def has_free_fermions(self) -> bool:
        return not self.anisotropy

    def rate(self) -> acb:
        tangent_of_half = arb((1 - self.anisotropy) / (1 + self.anisotropy)).sqrt()
        return acb(2 * tangent_of_half.atan() / arb.pi())

    @cached_property
    def rough_eta(self) -> fmpq:
        with working_precision(AMPLE_BITS + Number(1 / (1 + self.anisotropy)).whole_bits):
            return to_number(self.rate().mid()).real

    def away_from_one(self) -> Regime:
        return Trigonometric(max(self.anisotropy, _CLOSEST_TO_FERROMAGNET))


class Hyperbolic(Sine):
    """For Δ > 1. The rate is i/P."""

    def rate(self) -> acb:
        sinh_of_half = arb((self.anisotropy - 1) / 2).sqrt()
        return acb(0, 2 * sinh_of_half.asinh() / arb.pi())


@dataclass(frozen=True)
class Rational(Regime):
    """For Δ = 1."""

    def nearest_period(self, u: acb) -> NearestPeriod:
        return NearestPeriod(acb(0), acb(0), acb(0))

    def periodic_function(self, u: acb) -> acb:
        return u

    def input_bits(self) -> int:
        return 1

    def shortest_period(self) -> float:
        return inf
