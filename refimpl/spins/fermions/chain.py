"""Axes in which a chain is H = Σ (a S^x S^x + b S^y S^y) + h Σ S^z."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import permutations

from flint import fmpq

from ...errors import ForOtherChains
from ...model.spin_chain import AXES, SpinChain, Z
from ..field import Orientation


@dataclass(frozen=True)
class XYChain:
    a: fmpq
    b: fmpq
    orientation: Orientation
    sites: int
    """0 for the infinite chain."""
    is_open: bool

    @staticmethod
    def of(chain: SpinChain) -> XYChain:
        """With the user's z as ours, if it can be. Raises LimitExceeded for a chain that has no such axes."""
        chain = chain.in_spins()
        j = chain.couplings
        h = chain.field
        for x, y, z in sorted(permutations(AXES), key=lambda axes: axes[Z] != Z):
            # An Ising chain can be turned about its axis, so its field may point anywhere across that.
            is_transverse = not h[x] and not (j[y] and h[y])
            if not j[z] and is_transverse:
                return XYChain(j[x], j[y], Orientation.of((x, y, z), h), chain.sites, chain.is_open)
        if not any(j):
            return XYChain(fmpq(0), fmpq(0), Orientation.of(tuple(AXES), h), chain.sites, chain.is_open)
        raise ForOtherChains("free fermions need an axis with no coupling, and no field across that axis")

    @property
    def conserves_number(self) -> bool:
        """Then a fermion is a spin up along our z."""
        return bool(self.a == self.b)

    @property
    def is_classical(self) -> bool:
        """An Ising chain with no field."""
        return not (self.orientation.multiple or (self.a and self.b))

    @property
    def is_ordered(self) -> bool:
        """Whether the infinite chain has two ground states: a ≠ b and |h| < |a + b|/2."""
        return not self.conserves_number and bool(4 * self.orientation.field_squared < (self.a + self.b) ** 2)
