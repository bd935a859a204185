"""The canonical ensemble: Boltzmann sums, and the thermal values that are their ratios."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from flint import arb

Observable: TypeAlias = Literal["free_energy", "energy", "specific_heat", "magnetisation"]
OBSERVABLES: tuple[Observable, ...] = get_args(Observable)


@dataclass(frozen=True, slots=True)
class Sums:
    """Of exp(−βE) times 1, E, E² and the spin along the field, over some states."""

    weight: arb
    energy: arb
    square: arb
    spin: arb

    @staticmethod
    def of_nothing() -> Sums:
        return Sums(arb(0), arb(0), arb(0), arb(0))

    @staticmethod
    def of_state(beta: arb, energy: arb, spin: arb) -> Sums:
        weight = (-beta * energy).exp()
        return Sums(weight, weight * energy, weight * energy * energy, weight * spin)

    def __add__(self, other: Sums) -> Sums:
        """Over the states of both."""
        return Sums(
            self.weight + other.weight,
            self.energy + other.energy,
            self.square + other.square,
            self.spin + other.spin,
        )

    def __mul__(self, other: Sums) -> Sums:
        """Over the pairs of states of two independent parts, whose energies and spins add."""
        return Sums(
            self.weight * other.weight,
            self.energy * other.weight + self.weight * other.energy,
            self.square * other.weight + 2 * self.energy * other.energy + self.weight * other.square,
            self.spin * other.weight + self.weight * other.spin,
        )

    def value(self, observable: Observable, beta: arb, origin: arb) -> arb:
        """For the whole chain, if the energies were counted from `origin`."""
        if observable == "free_energy":
            return origin - self.weight.log() / beta
        if observable == "magnetisation":
            return self.spin / self.weight
        mean = self.energy / self.weight
        if observable == "energy":
            return origin + mean
        return beta * beta * (self.square / self.weight - mean * mean)
