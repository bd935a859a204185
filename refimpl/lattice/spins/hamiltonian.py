"""H as a sum of blocks, in the axes that show its symmetries: part 2 of the proof."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from math import lcm
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from ...model.spin_chain import AXES, COUPLING_NAMES, FIELD_NAMES, SpinChain, X, Y, Z
from .blocks import Block
from .orbits import Character, count_down


def own_axes(chain: SpinChain) -> tuple[int, ...]:
    """Step 2.1: the user's axis for each of ours.

    Our z is a conserved axis, or else one with a field, and the user's z if that will do. Our y has no field,
    if one of the other two has none, so that H is real.
    """
    by_preference = (Z, X, Y)
    suitable = [axis for axis in by_preference if chain.conserves(axis)]
    suitable += [axis for axis in by_preference if chain.field[axis]]
    z = suitable[0] if suitable else Z
    x, y = (axis for axis in AXES if axis != z)
    return (y, x, z) if chain.field[y] and not chain.field[x] else (x, y, z)


def _unit(numbers: list[fmpq]) -> fmpq:
    """Tuning: it makes the largest term about 1, and every coupling a dyadic number, which is quick."""
    denominator = lcm(*(int(number.q) for number in numbers))
    largest = int(max(map(abs, numbers)) * denominator)
    return fmpq(1 << max(0, largest - 1).bit_length(), denominator)


class Charge(NamedTuple):
    """The configurations whose number of down spins is `down` modulo `modulus`."""

    down: int
    modulus: int


class Label(NamedTuple):
    """Of a block."""

    charge: Charge
    character: Character


@dataclass(frozen=True)
class Sector:
    """A part of H that has the spectrum of one block, up to a shift."""

    label: Label
    is_flipped: bool
    """Whether its states are the block's with every spin flipped."""
    copies: int
    """2 if it stands for its image of the opposite momentum too."""
    spin: fmpq | None
    """Along our z, if that is conserved."""

    @property
    def momentum(self) -> int:
        """Of a ring, in units of 2π/N."""
        return self.label.character.wave


class Hamiltonian:
    def __init__(self, chain: SpinChain) -> None:
        """The chain is written with S."""
        self.chain = chain
        self.axes = own_axes(chain)
        self.is_conserving = chain.conserves(self.axes[Z])
        couplings = [chain.couplings[axis] for axis in self.axes]
        field = [chain.field[axis] for axis in self.axes]
        if self.is_conserving:
            field[Z] = fmpq(0)  # it only shifts each sector
        self.unit = _unit(couplings + field)
        terms = zip(COUPLING_NAMES + FIELD_NAMES, couplings + field)
        self._scaled = chain.changed(**{name: term / self.unit for name, term in terms})
        self.block = cache(self._block)

    def _block(self, label: Label) -> Block:
        configurations = np.arange(2**self.chain.sites)
        down = count_down(configurations, self.chain.sites)
        has_the_charge = down % label.charge.modulus == label.charge.down
        return Block(self._scaled, configurations[has_the_charge], label.character)

    def energy(self, sector: Sector, eigenvalue: arb) -> arb:
        """From an eigenvalue of its block."""
        energy = eigenvalue * self.unit
        return energy if sector.spin is None else energy + self.chain.field[self.axes[Z]] * sector.spin

    def sectors(self, down: int | None = None, momentum: int | None = None) -> list[Sector]:
        """Those with so many down spins along a conserved z, and with this momentum. Some may be empty."""
        N = self.chain.sites
        if self.chain.is_open:
            copies_by_wave = {0: 1, 1: 1}
        elif momentum is None:
            # Step 2.3: the reflection takes the momentum p to −p.
            copies_by_wave = {wave: 2 if 2 * wave % N else 1 for wave in range(N // 2 + 1)}
        else:
            copies_by_wave = {momentum % N: 1}
        sectors = []
        for charge in self._charges(down):
            spin = fmpq(N - 2 * charge.down, 2) if self.is_conserving else None
            # Step 2.2: with no field in the blocks, the flip maps a charge to itself, or to one with the same
            # spectrum.
            mirror = Charge((N - charge.down) % charge.modulus, charge.modulus)
            can_flip = not self._scaled.has_field
            flips: list[int | None] = [0, 1] if can_flip and mirror == charge else [None]
            is_flipped = can_flip and mirror < charge
            for wave, copies in copies_by_wave.items():
                labels = (Label(mirror if is_flipped else charge, Character(wave, flip)) for flip in flips)
                sectors += [Sector(label, is_flipped, copies, spin) for label in labels]
        return sectors

    def _charges(self, down: int | None) -> Iterator[Charge]:
        N = self.chain.sites
        if self.is_conserving:
            yield from (Charge(n, N + 1) for n in range(N + 1) if down in (None, n))
        elif self._scaled.field[X] or self._scaled.field[Y]:
            yield Charge(0, modulus=1)
        else:  # bonds flip the spins in pairs
            yield from (Charge(parity, modulus=2) for parity in (0, 1))


@lru_cache(maxsize=2)
def hamiltonian_of(chain: SpinChain) -> Hamiltonian:
    """It keeps the spectra that have been found."""
    return Hamiltonian(chain)
