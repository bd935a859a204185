"""The bracket of a spin chain. Its η and τ are irrational, so they follow the working precision."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from flint import acb, arb, fmpq

from ..balls.exact import Number, to_number
from ..runtime.precision import precision, working_precision
from .periods import Periods

_FLAT_TAU = Number(imag=fmpq(10**9))
_TINY_ETA = Number(fmpq(1, 2**60))


@lru_cache(maxsize=64)
def _parameters(jy: fmpq, jz: fmpq, _bits: int) -> tuple[acb | None, acb | None]:
    """docs/spin_chains.md has the map. Every difference of couplings is taken exactly."""
    if jy == 1:
        if jz == 1:
            return None, None
        half_angle = arb(abs(1 - jz) / (1 + jz)).sqrt()
        if jz < 1:
            return acb(2 * half_angle.atan() / arb.pi()), None
        return acb(0, 2 * arb((jz - 1) / 2).sqrt().asinh() / arb.pi()), None
    spread = 1 - jz**2
    period, other = (arb.pi() / 2 / arb(x / spread).sqrt().agm(1) for x in (jy**2 - jz**2, 1 - jy**2))
    eta = arb(spread).sqrt() * acb.elliptic_rf(acb(jz**2), acb(jy**2), acb(1)).real / (2 * period)
    return acb(1 - eta if jz < 0 else eta), acb(0, other / period)


@dataclass(frozen=True)
class Anisotropy(Periods):
    """For couplings (1, jy, jz) with 1 > jy > |jz|, or with jy = 1 and jz > −1.

    Here `eta` and `tau` are only near the true ones, for the doubles that propose. Proofs use `balls`.
    """

    jy: fmpq = fmpq(1)  # noqa: RUF009
    jz: fmpq = fmpq(1)  # noqa: RUF009

    @staticmethod
    def of(jy: fmpq, jz: fmpq) -> Anisotropy:
        with working_precision(128 + Number(1 / (1 + jz)).whole_bits):
            eta, tau = _parameters(jy, jz, precision())
            near_eta = _TINY_ETA if eta is None else to_number(eta.mid())
            return Anisotropy(near_eta, _FLAT_TAU if tau is None else to_number(tau.mid()), jy=jy, jz=jz)

    def __hash__(self) -> int:
        return hash((self.jy, self.jz))

    @property
    def has_free_fermions(self) -> bool:
        return not self.jz

    def balls(self) -> tuple[acb | None, acb | None]:
        return _parameters(self.jy, self.jz, precision())

    def input_bits(self) -> int:
        return int(max(self.jy.height_bits(), self.jz.height_bits()))

    def vanishes(self, u: Number) -> bool:
        return u.is_zero
