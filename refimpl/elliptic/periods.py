"""The regime of the height model: η and τ as exact numbers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd

from flint import acb, acb_poly, arb, fmpq

from .. import limits
from ..balls.exact import Number
from ..errors import InvalidInput, Pole, quoted
from ..runtime.precision import ROUGH_BITS, working_precision
from . import theta
from .modular import require_upper_half_plane, split_periods, to_fundamental_domain
from .regimes import CLOSEST_TO_ONE, Elliptic, NearestPeriod, Regime
from .series import theta1_series

_NEARLY_A_FRACTION = 1e-5  # tuning, for hints: the error over 1/denominator²


@dataclass(frozen=True)
class Periods(Elliptic):
    """[u] = θ1(ηu; τ)·exp(iπ r2 η u²/L). In a cyclic model Lη = r1 + r2·τ; otherwise L = 0."""

    eta: Number
    tau: Number
    L: int = 0
    r1: int = 0
    r2: int = 0

    @staticmethod
    def plain(eta: Number, tau: Number) -> Periods:
        """The unmodified bracket. Every exact real η is some r/L."""
        require_upper_half_plane(tau)
        if eta.is_real:
            return Periods(eta, tau, int(eta.real.q), int(eta.real.p))
        return Periods(eta, tau)

    @staticmethod
    def modified(r1: int, r2: int, L: int, tau: Number) -> Periods:
        """The bracket (A.11) for Lη = r1 + r2·τ."""
        require_upper_half_plane(tau)
        if L < 1 or gcd(r1, r2, L) != 1:
            raise InvalidInput("eta needs L ≥ 1, and no factor common to r1, r2 and L")
        return Periods((tau * r2 + r1) * Number(fmpq(1, L)), tau, L, r1, r2)

    @cached_property
    def _hash(self) -> int:
        return hash((self.eta, self.tau, self.L, self.r1, self.r2))

    def __hash__(self) -> int:
        return self._hash

    def __setstate__(self, fields: dict[str, object]) -> None:
        """A pickle may hold the hash of another release, which is left out."""
        vars(self).update({name: value for name, value in fields.items() if name != "_hash"})

    @property
    def is_exact(self) -> bool:
        return self.eta.is_exact and self.tau.is_exact

    @property
    def is_cyclic(self) -> bool:
        """Whether the heights repeat after L steps. If not, L, r1 and r2 mean nothing, and are 0."""
        return self.L != 0

    @property
    def is_modified(self) -> bool:
        """Whether the bracket has the Gaussian factor of (A.11)."""
        return self.r2 != 0

    @property
    def r(self) -> int:
        """The r of the equivalent model η = r/L, so that [u + L] = (−1)^r [u]."""
        return gcd(self.r1, self.r2) if self.is_modified else self.r1

    @property
    def has_free_fermions(self) -> bool:
        return self.L == 2

    def reduced(self) -> Periods:
        """(A.15): the plain bracket with η = r/L that this one is a constant multiple of."""
        if not self.is_modified:
            return self
        # (a, b; c, d) in SL(2, Z) has the lower row (r2, r1)/r.
        c = self.r2 // self.r
        d = self.r1 // self.r
        a = pow(d, -1, abs(c))
        b = (a * d - 1) // c
        tau = (self.tau * a + b) * (self.tau * c + d).reciprocal()
        return Periods.plain(Number(fmpq(self.r, self.L)), tau)

    def balls(self) -> tuple[acb, acb]:
        return self.eta.ball(), self.tau.ball()

    def gaussian(self) -> acb:
        if not self.is_modified:
            return acb(0)
        return self.eta.ball() * self.r2 / self.L

    def nearest_period(self, u: acb) -> NearestPeriod:
        """A modified bracket has the multipliers of its reduction."""
        return Elliptic.nearest_period(self.reduced(), u)

    def input_bits(self) -> int:
        return max(self.eta.height_bits, self.tau.height_bits)

    def rough_tau(self) -> Number:
        return self.tau

    @property
    def rough_eta(self) -> fmpq:
        return self.eta.real

    def lost_bits(self) -> int:
        gap = self.eta - 1
        if gap.is_zero or not gap.is_exact:
            return 0
        return gap.reciprocal().whole_bits

    def away_from_one(self) -> Regime:
        least_gap = CLOSEST_TO_ONE * min(fmpq(1), self.tau.imag)
        if 1 - self.eta.real < least_gap:
            return Periods(Number(1 - least_gap), self.tau)
        return self

    def shortest_period(self) -> float:
        a, b, c, d = to_fundamental_domain(self.tau)
        basis = (self.tau * a + b, self.tau * c + d)
        with working_precision(ROUGH_BITS):
            return min(float(abs(side.ball() / self.eta.ball())) for side in basis)

    def fraction_meant(self) -> Fraction | None:
        """The simple fraction that η approximates, as the float 0.4 does 2/5, if it is not that fraction."""
        if self.is_modified or self.L <= limits.HEIGHTS:
            return None
        eta = Fraction(self.r1, self.L)
        simple = eta.limit_denominator(limits.HEIGHTS)
        is_near = abs(eta - simple) * simple.denominator**2 < _NEARLY_A_FRACTION
        return simple if is_near and simple != 0 else None

    def steepness(self, u: Number) -> int:
        """For the starting precision: about log2 of ζ near u, where that is large; else 0."""
        rate = self.eta * self.eta * (Number(abs(u.imag)) + 1) * Number(1 / self.tau.imag)
        return max(0, rate.whole_bits - 4)

    def vanishes(self, u: Number) -> bool:
        """Whether [u] is exactly zero."""
        return theta.vanishes(self.eta * u, self.tau)

    def in_cell(self, u: Number) -> Number:
        """u less the nearest period, or u itself where a ball leaves that open."""
        if not (self.is_exact and u.is_exact):
            return u
        return split_periods(self.eta * u, self.tau).remainder * self.eta.reciprocal()

    def require_nonzero(self, u: Number, factor: str) -> None:
        """Raises Pole, with this name for the factor, if [u] is exactly zero."""
        if self.vanishes(u):
            raise Pole(f"the factor {factor} in a denominator vanishes; move one of its arguments")

    def require_nonzero_heights(self, s: Number, offsets: Iterable[int], name: str) -> None:
        """Raises Pole if [s + h] is exactly zero for one of these h."""
        if self.eta.is_real:
            # A zero needs Im η(s + h) to be a whole multiple of Im τ, and h does not change it.
            multiple = (self.eta * s).imag / self.tau.imag
            if multiple.q != 1:
                return
        for h in offsets:
            self.require_nonzero(s + h, f"[{name}{_signed(h)}]")

    def bracket(self, u: Number, derivative: int = 0, *, by_series: bool = False) -> acb:
        """The derivative of [u] for an exact u, by Leibniz' rule on the definition."""
        z = self.eta * u
        eta = self.eta.ball()

        def theta_part(order: int) -> acb:
            if by_series and not theta.vanishes(z, self.tau, order):
                return theta1_series(z.ball(), self.tau.ball(), order) * eta**order
            return theta.theta1(z, self.tau, order) * eta**order

        if not self.is_modified:
            return theta_part(derivative)
        # The j-th derivative of exp(a·u²) is p_j(u)·exp(a·u²), with p_0 = 1 and p_{j+1} = p_j' + 2a·u·p_j.
        a = acb.pi() * 1j * self.gaussian()
        point = u.ball()
        polynomial = acb_poly([1])
        value = acb(0)
        for j in range(derivative + 1):
            value += arb.bin_uiui(derivative, j) * polynomial(point) * theta_part(derivative - j)
            polynomial = polynomial.derivative() + polynomial * acb_poly([0, 2 * a])
        return value * (a * point * point).exp()


def _signed(offset: int) -> str:
    """As it is written after a symbol."""
    if not offset:
        return ""
    return f"+{quoted(offset)}" if offset > 0 else quoted(offset)
