"""What the Bethe equations and their determinants need to know of a chain, with heights or without."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from flint import acb

from ..balls.exact import ZERO, Number
from ..balls.linear import product, total
from ..elliptic.bracket import Argument, Bracket
from ..elliptic.regimes import Regime


class Chain(ABC):
    xi: tuple[Number, ...]

    @property
    @abstractmethod
    def regime(self) -> Regime:
        """That of its bracket."""

    @property
    @abstractmethod
    def is_exact(self) -> bool:
        """False if a parameter was given as a ball."""

    @abstractmethod
    def sector_sign(self, n: int) -> int:
        """The sign ε in the Bethe equations of n roots."""

    @abstractmethod
    def cycle(self) -> int:
        """How many terms a sum over the heights has."""

    @property
    def sites(self) -> int:
        """The length of the chain; 0 if there is none."""
        return len(self.xi)

    @cached_property
    def multiplicities(self) -> dict[Number, int]:
        """How often each distinct ξ occurs."""
        if self.xi and all(xi is self.xi[0] for xi in self.xi):  # quicker than hashing each
            return {self.xi[0]: self.sites}
        return dict(Counter(self.xi))

    @property
    def is_homogeneous(self) -> bool:
        return list(self.multiplicities) == [ZERO]

    def d(self, bracket: Bracket, u: Argument) -> acb:
        """(2.12): the vacuum eigenvalue of D. That of A is a = 1."""
        offsets = [(u - xi.ball(), count) for xi, count in self.multiplicities.items()]
        return product((bracket(offset) / bracket(offset + 1)) ** count for offset, count in offsets)

    def log_d_derivative(self, bracket: Bracket, u: acb) -> acb:
        zeta = bracket.log_derivative
        offsets = [(u - xi.ball(), count) for xi, count in self.multiplicities.items()]
        return total((zeta(offset) - zeta(offset + 1)) * count for offset, count in offsets)


@dataclass(frozen=True)
class VertexChain(Chain):
    """The homogeneous chain of the vertex model that solves a spin ring. It has no heights, and any n."""

    couplings: Regime
    xi: tuple[Number, ...]

    @staticmethod
    def of(regime: Regime, sites: int) -> VertexChain:
        return VertexChain(regime, (ZERO,) * sites)

    def __hash__(self) -> int:
        return hash((self.couplings, self.sites))

    @property
    def regime(self) -> Regime:
        return self.couplings

    @property
    def is_exact(self) -> bool:
        return True

    def sector_sign(self, n: int) -> int:
        return 1

    def cycle(self) -> int:
        return 1
