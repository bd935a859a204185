"""Rotations that bring a chain's couplings to a standard form, and the vertex model that solves that form.

docs/proofs/spin_chains.md has the rotations in part 1.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import acb, arb, fmpq

from ..balls.exact import ONE
from ..bethe.equations import Equations
from ..elliptic.couplings import regime_of
from ..elliptic.regimes import Elliptic, Regime
from ..errors import ForOtherChains
from ..model.chain import VertexChain
from ..model.spin_chain import SpinChain, X, Y, Z
from ..model.state import Omega
from .field import Orientation

_CYCLIC_ORDERS = ((X, Y, Z), (Y, Z, X), (Z, X, Y))


class Couplings(NamedTuple):
    jx: fmpq
    jy: fmpq
    jz: fmpq


@dataclass(frozen=True, repr=False)
class _OmegaOfNextLevel(Omega):
    """exp(iπη), so that ω^-2 = exp(2πiJ) at J = 1 − η. It is irrational, so it has no label and no value."""

    def logarithm(self) -> acb:
        assert isinstance(self.chain.regime, Elliptic)
        eta, _ = self.chain.regime.balls()
        return eta


@dataclass(frozen=True)
class Frame:
    """The frame's axis a is the user's axes[a], and on every other site its spin has the sign signs[a]."""

    spin_chain: SpinChain
    """Written with S."""
    axes: tuple[int, ...]
    signs: tuple[int, ...] = (1, 1, 1)

    @staticmethod
    def of(spin_chain: SpinChain) -> Frame:
        """Raises LimitExceeded for a field that the Bethe Ansatz does not allow."""
        frame = Frame.if_any(spin_chain)
        if frame is None:
            raise ForOtherChains(
                "the Bethe Ansatz needs two equal couplings, with the field along the third axis"
            )
        return frame

    @staticmethod
    def if_any(spin_chain: SpinChain) -> Frame | None:
        """With two equal couplings first if a rotation can make them so; else with jx > jy > |jz|.

        Rotating every other spin changes the signs of two couplings. That does not close on an odd ring.
        """
        spin_chain = spin_chain.in_spins()
        j = spin_chain.couplings
        for first, second, third in _CYCLIC_ORDERS:
            if spin_chain.conserves(third):
                return Frame(spin_chain, (first, second, third))
        if spin_chain.has_field:
            return Frame(spin_chain, (X, Y, Z)) if len(set(j)) == 1 else None
        is_bipartite = spin_chain.is_open or spin_chain.sites % 2 == 0
        for first, second, third in _CYCLIC_ORDERS:
            if is_bipartite and j[first] == -j[second]:
                return Frame(spin_chain, (first, second, third), signs=(1, -1, -1))
        first, second, third = sorted((X, Y, Z), key=lambda axis: -abs(j[axis]))
        if not is_bipartite:
            return Frame(spin_chain, (first, second, third))
        sign_x = -1 if j[first] < 0 else 1
        sign_y = -1 if j[second] < 0 else 1
        return Frame(spin_chain, (first, second, third), signs=(sign_x, sign_y, sign_x * sign_y))

    @cached_property
    def orientation(self) -> Orientation:
        return Orientation.of(self.axes, self.spin_chain.field)

    @property
    def is_saturated(self) -> bool:
        """Whether a field makes the polarised state the only lowest one of each bond: |h| > |jx| + jz."""
        threshold = max(fmpq(0), abs(self.couplings.jx) + self.couplings.jz)
        return self.is_axial and bool(self.orientation.field_squared > threshold**2)

    @property
    def sites(self) -> int:
        return self.spin_chain.sites

    @property
    def couplings(self) -> Couplings:
        given = self.spin_chain.couplings
        return Couplings(*(sign * given[axis] for axis, sign in zip(self.axes, self.signs)))

    def own_axis(self, users_axis: int) -> int:
        return self.axes.index(users_axis)

    def sign_at(self, own_axis: int, distance: int) -> int:
        """The user's correlation over the frame's."""
        return self.signs[own_axis] if distance % 2 else 1

    @property
    def is_axial(self) -> bool:
        return bool(self.couplings.jx == self.couplings.jy)

    @property
    def is_ising(self) -> bool:
        """Whether jx = jy = 0, where there is no vertex model."""
        return self.is_axial and not self.couplings.jx

    @property
    def is_ferromagnet(self) -> bool:
        return self.is_axial and bool(self.couplings.jz <= -abs(self.couplings.jx))

    @property
    def unit(self) -> fmpq:
        """H is this times the chain (1, jy, jz) of the `regime`."""
        size = abs(self.couplings.jx)
        return -size if self.is_ferromagnet else size

    @property
    def is_staggered(self) -> bool:
        """Whether that takes a rotation of every other spin about z."""
        return bool(self.unit != self.couplings.jx)

    @property
    def is_twisted(self) -> bool:
        """On an odd ring that rotation does not close, and leaves the twist −1."""
        return self.is_staggered and self.sites % 2 == 1 and not self.spin_chain.is_open

    @cached_property
    def regime(self) -> Regime:
        jx, jy, jz = self.couplings
        return regime_of(jy / jx, jz / self.unit)

    @cached_property
    def chain(self) -> VertexChain:
        return VertexChain.of(self.regime, self.sites)

    def equations(self, n: int, *, next_level: bool = False) -> Equations:
        omega = Omega(self.chain, n, label=None, value=ONE)
        if next_level:
            omega = _OmegaOfNextLevel(self.chain, n, label=None)
        return Equations(omega, kappa=-ONE if self.is_twisted else ONE)

    def factor(self) -> arb:
        """The c that turns the transfer matrix's logarithmic derivative into H."""
        if not isinstance(self.regime, Elliptic):
            return arb(self.unit)
        eta, tau = self.regime.balls()
        *_, theta4_at_zero = acb.modular_theta(acb(0), tau)
        *_, theta4_at_eta = acb.modular_theta(eta, tau)
        return (theta4_at_zero / theta4_at_eta).real * self.unit
