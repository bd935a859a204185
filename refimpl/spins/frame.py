"""Rotations that bring a ring's couplings to a standard form, and the vertex model that solves that form."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from flint import acb, arb, fmpq

from ..balls.exact import ONE, ZERO
from ..bethe.equations import Equations
from ..elliptic.anisotropy import Anisotropy
from ..model.model import Model
from ..model.spin_chain import SpinChain
from ..model.state import Omega


class VertexModel(Model):
    """A homogeneous chain with no heights: with a degenerate bracket, the six-vertex model."""

    has_heights = False

    def __init__(self, periods: Anisotropy, sites: int) -> None:
        vars(self).update(periods=periods, s0=None, xi=(ZERO,) * sites)

    def sector_sign(self, n: int) -> int:
        return 1

    def cycle(self) -> int:
        return 1


class _OmegaOfNextLevel(Omega):
    """ω^-2 = exp(2πiJ) at J = 1 − η."""

    def logarithm(self) -> acb:
        eta, _ = self.model.periods.balls()
        return acb(0) if eta is None else eta


@dataclass(frozen=True)
class Frame:
    """The frame's axis a is the user's axes[a], and on every other site its spin has the sign signs[a]."""

    chain: SpinChain
    axes: tuple[int, ...]
    signs: tuple[int, ...]

    @staticmethod
    def of(chain: SpinChain) -> Frame:
        """With two equal couplings first if a rotation can make them so; else with jx > jy > |jz|."""
        j, can_flip = chain.couplings, chain.sites % 2 == 0
        for axes in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
            if j[axes[0]] == j[axes[1]]:
                return Frame(chain, axes, (1, 1, 1))
        for axes in ((0, 1, 2), (1, 2, 0), (2, 0, 1)) if can_flip else ():
            if j[axes[0]] == -j[axes[1]]:
                return Frame(chain, axes, (1, -1, -1))
        order = sorted(range(3), key=lambda axis: -abs(j[axis]))
        x, y = (-1 if j[axis] < 0 and can_flip else 1 for axis in order[:2])
        return Frame(chain, tuple(order), (x, y, x * y))

    @property
    def couplings(self) -> list[fmpq]:
        return [sign * self.chain.couplings[axis] for axis, sign in zip(self.axes, self.signs)]

    @property
    def is_axial(self) -> bool:
        return bool(self.couplings[0] == self.couplings[1])

    @property
    def is_ferromagnet(self) -> bool:
        return self.is_axial and bool(self.couplings[2] <= -abs(self.couplings[0]))

    @property
    def unit(self) -> fmpq:
        """H is this times the chain (1, jy, jz) of `periods`."""
        return -abs(self.couplings[0]) if self.is_ferromagnet else abs(self.couplings[0])

    @property
    def is_staggered(self) -> bool:
        """Whether that takes a rotation of every other spin about z, which twists an odd ring by −1."""
        return bool(self.unit != self.couplings[0])

    @cached_property
    def periods(self) -> Anisotropy:
        jx, jy, jz = self.couplings
        return Anisotropy.of(jy / jx, jz / self.unit)

    @cached_property
    def model(self) -> VertexModel:
        return VertexModel(self.periods, self.chain.sites)

    def equations(self, n: int, *, next_level: bool = False) -> Equations:
        omega = _OmegaOfNextLevel(self.model, n, 1) if next_level else Omega(self.model, n, None, ONE)
        return Equations(omega, -ONE if self.is_staggered and self.chain.sites % 2 else ONE)

    def factor(self) -> arb:
        """The c that turns the transfer matrix's logarithmic derivative into H."""
        eta, tau = self.periods.balls()
        if eta is None or tau is None:
            return arb(self.unit)
        return (acb.modular_theta(acb(0), tau)[3] / acb.modular_theta(eta, tau)[3]).real * self.unit
