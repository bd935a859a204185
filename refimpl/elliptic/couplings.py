"""From a spin chain's couplings to the regime of its bracket. docs/reference/spin_chains.md has the map."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from flint import acb, arb, fmpq

from ..balls.exact import Number, to_number
from ..runtime.precision import AMPLE_BITS, precision, working_precision
from .periods import Periods
from .regimes import Elliptic, Hyperbolic, Rational, Regime, Trigonometric


def regime_of(jy: fmpq, jz: fmpq) -> Regime:
    """For couplings (1, jy, jz) with 1 > jy > |jz|, or with jy = 1 and jz > −1."""
    if jy != 1:
        return ThreeCouplings(jy, jz)
    if jz < 1:
        return Trigonometric(jz)
    if jz > 1:
        return Hyperbolic(jz)
    return Rational()


@dataclass(frozen=True)
class ThreeCouplings(Elliptic):
    """The XYZ chain (1, jy, jz). Its η and τ are irrational."""

    jy: fmpq
    jz: fmpq

    @property
    def has_free_fermions(self) -> bool:
        return not self.jz

    def balls(self) -> tuple[acb, acb]:
        return _eta_and_tau(self.jy, self.jz, precision())

    def input_bits(self) -> int:
        return int(max(self.jy.height_bits(), self.jz.height_bits()))

    @cached_property
    def nearby(self) -> Periods:
        """Exact parameters near the true ones, for proposals."""
        with working_precision(AMPLE_BITS + Number(1 / (1 + self.jz)).whole_bits):
            eta, tau = self.balls()
            return Periods(to_number(eta.mid()), to_number(tau.mid()))

    def rough_tau(self) -> Number:
        return self.nearby.tau

    @property
    def rough_eta(self) -> fmpq:
        return self.nearby.eta.real

    def shortest_period(self) -> float:
        return self.nearby.shortest_period()

    def away_from_one(self) -> Regime:
        return self.nearby.away_from_one()


def _complete_integral(complement: fmpq) -> arb:
    """K(m), given 1 − m."""
    return arb.pi() / 2 / arb(complement).sqrt().agm(1)


@lru_cache(maxsize=64)
def _eta_and_tau(jy: fmpq, jz: fmpq, _bits: int) -> tuple[acb, acb]:
    """Every difference of couplings is taken exactly, so that no digit is lost next to an edge."""
    sine_squared = 1 - jz**2
    m = (1 - jy**2) / sine_squared
    quarter_period = _complete_integral(1 - m)
    tau = acb(0, _complete_integral(m) / quarter_period)
    # F(arccos|jz| | m), in Carlson's symmetric form.
    incomplete = arb(sine_squared).sqrt() * acb.elliptic_rf(acb(jz**2), acb(jy**2), acb(1)).real
    eta = incomplete / (2 * quarter_period)
    if jz < 0:
        eta = 1 - eta
    return acb(eta), tau
