"""The energies of some sectors in their order, and the states of one of them: part 3 of the proof."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from flint import arb

from ...balls.acceptance import acceptance_check
from ...balls.hermitian import Eigenspace, Hermitian
from ...balls.magnitude import in_order, log2_above
from ...errors import FAULT, NotCertified
from ...runtime.precision import precision
from .hamiltonian import Hamiltonian, Sector

# Tuning: of the working precision, so many bits are spare in an energy that is not small.
SPARE_BITS = 64
_SMALL_BITS = 12


@dataclass(frozen=True)
class Eigenvalue:
    """One eigenvalue of one sector."""

    hamiltonian: Hamiltonian
    sector: Sector
    spectrum: Hermitian
    index: int

    def rough(self) -> arb:
        """An enclosure of the energy that costs nothing more."""
        return self.hamiltonian.energy(self.sector, self.spectrum.rough_eigenvalue(self.index))

    def energy(self) -> arb:
        return self.hamiltonian.energy(self.sector, self.spectrum.eigenvalue(self.index))

    def eigenspace(self) -> Eigenspace:
        return self.spectrum.eigenspace(self.index)

    def flipped(self) -> Eigenvalue:
        """The eigenvalue whose states are this one's with every spin flipped, in a chain with no field."""
        spin = None if self.sector.spin is None else -self.sector.spin
        return replace(self, sector=replace(self.sector, is_flipped=not self.sector.is_flipped, spin=spin))


def known_eigenvalues(
    hamiltonian: Hamiltonian, sectors: Sequence[Sector], count: int | None
) -> list[Eigenvalue]:
    """Step 3.1: the lowest `count` or more of each sector, or all. Its others are strictly higher."""
    eigenvalues = []
    for sector in sectors:
        block = hamiltonian.block(sector.label)
        if block.size:
            spectrum = block.spectrum(count)
            eigenvalues += [
                Eigenvalue(hamiltonian, sector, spectrum, index) for index in range(spectrum.known)
            ]
    return eigenvalues


def _contenders(hamiltonian: Hamiltonian, sectors: Sequence[Sector], count: int) -> list[Eigenvalue]:
    """Step 3.2: the lowest `count`, and all that are not proved to be higher than those."""
    eigenvalues = known_eigenvalues(hamiltonian, sectors, count)
    upper_ends = sorted(item.rough().upper() for item in eigenvalues for _ in range(item.sector.copies))
    if count >= len(upper_ends):
        return eigenvalues
    ceiling = upper_ends[count - 1]
    return [item for item in eigenvalues if not acceptance_check("level-is-higher", item.rough() > ceiling)]


def in_bulk(eigenvalues: Sequence[Eigenvalue], bits: int) -> dict[Eigenvalue, arb]:
    """Their energies, to about so many bits of the unit."""
    counts: dict[Hermitian, int] = {}
    for item in eigenvalues:
        counts[item.spectrum] = max(counts.get(item.spectrum, 0), item.index + 1)
    found = {
        (spectrum, index): value
        for spectrum, count in counts.items()
        for space in spectrum.eigenspaces(count, bits)
        for index, value in zip(space.indices, space.eigenvalues)
    }
    return {
        item: item.hamiltonian.energy(item.sector, found[item.spectrum, item.index]) for item in eigenvalues
    }


class LowestEnergies:
    """At a higher precision only those next to zero are computed again: the others have their digits."""

    def __init__(self, hamiltonian: Hamiltonian, sectors: Sequence[Sector], count: int) -> None:
        self._hamiltonian = hamiltonian
        self._sectors = sectors
        self._count = count
        self._energies: dict[Eigenvalue, arb] = {}

    def __call__(self) -> list[arb]:
        """Increasing, each as often as it occurs."""
        if not self._energies:
            contenders = _contenders(self._hamiltonian, self._sectors, self._count)
            self._energies = in_bulk(contenders, precision() - SPARE_BITS)
        energies = []
        for item, energy in self._energies.items():
            is_small = log2_above(energy / self._hamiltonian.unit) < -_SMALL_BITS
            energies += [item.energy() if is_small else energy] * item.sector.copies
        return in_order(energies)[: self._count]


def _differ(first: arb, second: arb) -> bool:
    return acceptance_check("levels-differ", not first.overlaps(second))


@dataclass(frozen=True)
class Level:
    """An energy, with every eigenvalue that is not proved to differ from it."""

    energy: arb
    members: list[Eigenvalue]

    @staticmethod
    def of_rank(hamiltonian: Hamiltonian, sectors: Sequence[Sector], rank: int) -> Level:
        """Step 3.4. The lowest has the rank 0."""
        energies = {item: item.energy() for item in _contenders(hamiltonian, sectors, rank + 1)}
        energy = in_order([ball for item, ball in energies.items() for _ in range(item.sector.copies)])[rank]
        return Level(energy, [item for item, ball in energies.items() if not _differ(ball, energy)])

    @staticmethod
    def within(hamiltonian: Hamiltonian, sectors: Sequence[Sector], ball: arb) -> Level:
        """Step 3.5, for a ball that is known to hold an eigenvalue of these sectors."""
        every = known_eigenvalues(hamiltonian, sectors, None)
        members = [
            item for item in every if not (_differ(item.rough(), ball) or _differ(item.energy(), ball))
        ]
        if not members:
            raise NotCertified(f"{FAULT}: H has no level of this energy and momentum")
        return Level(reduce(arb.union, (item.energy() for item in members)), members)

    @property
    def multiplicity(self) -> int:
        """An upper bound."""
        return sum(item.sector.copies for item in self.members)

    @property
    def momenta(self) -> set[int]:
        """Of its sectors, without their images."""
        return {item.sector.momentum for item in self.members}
