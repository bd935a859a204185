"""The spin Hamiltonian from its definition, in blocks of one momentum and one S^z or parity of S^z.

A configuration's bit j is set when site j holds a down spin. The basis vector of a configuration a with
period R under translation T is R^(-1/2)·Σ_{t<R} exp(iPt)·T^t a, so that a magnon is exp(iPx).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

from flint import acb, acb_mat, arb, fmpq

from ..balls.hermitian import Hermitian, adjoint
from ..balls.magnitude import Indeterminate
from ..errors import FAULT, NotCertified
from ..model.spin_chain import SpinChain


@lru_cache(maxsize=4)
def _orbits(N: int) -> tuple[list[tuple[int, int]], dict[int, int]]:
    """For each configuration (a, t) with T^t a equal to it and a least; and the period of each such a."""
    places: list[tuple[int, int]] = [(-1, 0)] * 2**N
    periods = {}
    for least in range(2**N):
        current, shift = least, 0
        while places[current][0] < 0:
            places[current] = least, shift
            current, shift = (current << 1 | current >> N - 1) & 2**N - 1, shift + 1
        if shift:
            periods[least] = shift
    return places, periods


@dataclass(frozen=True)
class Block:
    chain: SpinChain
    down: int
    """The number of down spins where S^z is conserved, else its parity."""
    momentum: int
    """In units of 2π/N."""

    @cached_property
    def basis(self) -> dict[int, int]:
        N = self.chain.sites
        modulus = N + 1 if self.chain.conserves_sz else 2
        orbits = _orbits(N)[1].items()
        members = (
            a for a, R in orbits if a.bit_count() % modulus == self.down and self.momentum * R % N == 0
        )
        return {a: index for index, a in enumerate(members)}

    def bonds(self, couplings: Sequence[fmpq], distance: int = 1) -> acb_mat:
        """Σ_i Σ_a couplings_a·S^a_i S^a_(i+distance), within the block."""
        N, (places, periods), (jx, jy, jz) = self.chain.sites, _orbits(self.chain.sites), couplings
        phases = [acb(fmpq(-2 * self.momentum * t, N)).exp_pi_i() for t in range(N)]
        masks = [1 << i | 1 << (i + distance) % N for i in range(N)]
        matrix = acb_mat(len(self.basis), len(self.basis))
        for a, column in self.basis.items():
            parallel = [a & mask in (0, mask) for mask in masks]
            matrix[column, column] += jz * (2 * sum(parallel) - N) / 4
            for mask, same in zip(masks, parallel):
                (b, shift), weight = places[a ^ mask], (jx - jy if same else jx + jy) / 4
                if weight and b in self.basis:
                    matrix[self.basis[b], column] += (
                        phases[shift] * arb(fmpq(periods[a], periods[b])).sqrt() * weight
                    )
        return matrix

    @property
    def unit(self) -> fmpq:
        return self.chain.largest_coupling or fmpq(1)

    @property
    def spectrum(self) -> Hermitian:
        """In units of the largest coupling."""
        return _spectrum(self)


@lru_cache(maxsize=256)
def _spectrum(block: Block) -> Hermitian:
    return Hermitian(lambda: block.bonds([j / block.unit for j in block.chain.couplings]))


@dataclass(frozen=True)
class Eigenpair:
    block: Block
    index: int

    def rough_energy(self) -> arb:
        """An enclosure that costs nothing more, and is as wide as doubles make it."""
        return self.block.spectrum.rough_eigenvalue(self.index) * self.block.unit

    def energy(self) -> arb:
        return self.block.spectrum.eigenvalue(self.index) * self.block.unit

    def vector(self) -> acb_mat:
        return self.block.spectrum.eigenvector(self.index)

    def correlation(self, axis: int, distance: int) -> acb:
        vector, operator = self.vector(), self.block.bonds([fmpq(a == axis) for a in range(3)], distance)
        return acb((adjoint(vector) * operator * vector)[0, 0].real / self.block.chain.sites)


def blocks(chain: SpinChain, down: int | None = None) -> list[Block]:
    """Of one sector or of all, but for mirror images: −P, −S^z, and on an odd ring the other parity."""
    N = chain.sites
    sectors = [down] if down is not None else range(N // 2 + 1 if chain.conserves_sz else 2 - N % 2)
    return [block for d in sectors for k in range(N // 2 + 1) if (block := Block(chain, d, k)).basis]


def _contenders(among: Sequence[Block], rank: int) -> list[Eigenpair]:
    """They include the lowest rank + 1 levels, each as often as it occurs."""
    N = among[0].chain.sites
    copies = [(1 + (2 * b.momentum % N > 0)) * (1 + N % 2) if rank else 1 for b in among]
    pairs = [
        Eigenpair(b, i) for b, k in zip(among, copies) for i in [*range(min(rank + 1, len(b.basis)))] * k
    ]
    # At least rank + 1 levels are no higher than this, so one that is proved to be above it is not needed.
    ceiling = sorted(pair.rough_energy().upper() for pair in pairs)[rank]
    return [pair for pair in pairs if not pair.rough_energy() > ceiling]


def energy(among: Sequence[Block], rank: int = 0) -> arb:
    """The level of this rank from the lowest, whichever block has it."""
    energies = [pair.energy() for pair in _contenders(among, rank)]
    return sorted(e.lower() for e in energies)[rank].union(sorted(e.upper() for e in energies)[rank])


def level(among: Sequence[Block], rank: int = 0) -> Eigenpair:
    """Raises Indeterminate unless it is proved which block has it."""
    pairs = sorted(_contenders(among, rank), key=lambda pair: pair.energy().mid())
    chosen = pairs[rank]
    # Balls that are disjoint from the chosen one lie on the side that their midpoints put them on.
    if any(pair != chosen and pair.energy().overlaps(chosen.energy()) for pair in pairs):
        raise Indeterminate
    return chosen


def levels_within(block: Block, energy: arb) -> list[Eigenpair]:
    """Given a ball that holds an eigenvalue of the block: every level that is not proved to be outside it."""
    pairs = (Eigenpair(block, index) for index in range(len(block.basis)))
    near = (pair for pair in pairs if pair.rough_energy().overlaps(energy))
    if candidates := [pair for pair in near if pair.energy().overlaps(energy)]:
        return candidates
    raise NotCertified(f"{FAULT}: H has no level of this energy and momentum")


def energy_within(block: Block, energy: arb) -> arb:
    """That eigenvalue by H alone. The hull holds it, whichever of the candidates it is."""
    return reduce(arb.union, (pair.energy() for pair in levels_within(block, energy)))


def level_within(block: Block, energy: arb) -> Eigenpair:
    """That level. Raises Indeterminate while there is more than one candidate."""
    chosen, *others = levels_within(block, energy)
    if others:
        raise Indeterminate
    return chosen


def sz_weight(bra: Eigenpair, ket: Eigenpair) -> acb:
    """|⟨bra|S^z_1|ket⟩|²."""
    N, change = bra.block.chain.sites, ket.block.momentum - bra.block.momentum
    left, right, element = bra.vector().conjugate(), ket.vector(), acb(0)
    phases = [acb(fmpq(2 * change * t, N)).exp_pi_i() for t in range(N)]
    for a in bra.block.basis.keys() & ket.block.basis.keys():
        R = _orbits(N)[1][a]
        spin = sum((phases[t] * (0.5 - (a >> -t % N & 1)) for t in range(R)), acb(0)) / R
        element += left[bra.block.basis[a], 0] * spin * right[ket.block.basis[a], 0]
    return acb((element * element.conjugate()).real)
