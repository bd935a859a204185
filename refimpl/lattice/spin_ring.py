"""The spin Hamiltonian from its definition, in blocks of one momentum and one S^z or parity of S^z.

A configuration's bit j is set when site j + 1 holds a down spin, and T moves each spin to the next site.
docs/proofs/spin_ring.md derives the blocks, and proves that a level has the rank that is asked for.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

from flint import acb, acb_mat, arb, fmpq

from ..balls.hermitian import Hermitian, adjoint
from ..balls.linear import total
from ..balls.magnitude import Indeterminate
from ..errors import FAULT, NotCertified
from ..model.spin_chain import SpinChain
from .weights import first_spaces, height_step, spin_at


class _Orbits(NamedTuple):
    """The orbits of T. Configuration c is T^shift[c] applied to least[c], the least one in its orbit."""

    least: dict[int, int]
    shift: dict[int, int]
    length: dict[int, int]
    """For each least configuration, in increasing order, the number of configurations in its orbit."""


@lru_cache(maxsize=4)
def _orbits(N: int) -> _Orbits:
    orbits = _Orbits(least={}, shift={}, length={})
    all_sites = first_spaces(N)
    for start in range(2**N):
        if start in orbits.least:
            continue
        current = start
        shift = 0
        while current not in orbits.least:
            orbits.least[current] = start
            orbits.shift[current] = shift
            current = ((current << 1) & all_sites) | (current >> (N - 1))  # T
            shift += 1
        orbits.length[start] = shift
    return orbits


def _phases(momentum: int, N: int) -> list[acb]:
    """exp(ipm) for m = 0 … N − 1, where p = 2π·momentum/N."""
    return [acb(fmpq(2 * momentum * m, N)).exp_pi_i() for m in range(N)]


@dataclass(frozen=True)
class Block:
    """The span of the vectors |a, p⟩ = R^(-1/2)·Σ_{m<R} exp(ipm)·T^m a, for a in an orbit of length R."""

    chain: SpinChain
    down: int
    """The number of down spins where S^z is conserved, else its parity."""
    momentum: int
    """p, in units of 2π/N."""

    @cached_property
    def basis(self) -> dict[int, int]:
        """The index of each basis vector |a, p⟩, by its least configuration a."""
        N = self.chain.sites
        conserves_sz = self.chain.conserves_sz
        members = []
        for a, length in _orbits(N).length.items():
            down = a.bit_count() if conserves_sz else a.bit_count() % 2
            # Step 1.1: |a, p⟩ exists where exp(ipR) = 1.
            if down == self.down and (self.momentum * length) % N == 0:
                members.append(a)
        return {a: index for index, a in enumerate(members)}

    def bonds(self, couplings: Sequence[fmpq], distance: int = 1) -> acb_mat:
        """The matrix of Σ_i Σ_a couplings_a·S^a_i S^a_(i+distance) between the block's basis vectors."""
        N = self.chain.sites
        orbits = _orbits(N)
        phases = _phases(-self.momentum, N)
        bonds = [(1 << i) | (1 << ((i + distance) % N)) for i in range(N)]
        # Step 1.2: a bond gives ±jz/4 on the diagonal, and flips both its spins with one of these weights.
        jx, jy, jz = couplings
        flip_parallel = (jx - jy) / 4
        flip_opposite = (jx + jy) / 4
        matrix = acb_mat(len(self.basis), len(self.basis))
        for a, column in self.basis.items():
            parallel = [bond for bond in bonds if (a & bond) in (0, bond)]  # both up, or both down
            opposite_count = N - len(parallel)
            matrix[column, column] += jz * (len(parallel) - opposite_count) / 4
            for bond in bonds:
                weight = flip_parallel if bond in parallel else flip_opposite
                flipped = a ^ bond
                b = orbits.least[flipped]
                if weight != 0 and b in self.basis:
                    # Step 1.3: for flipped = T^m b, entry (b, a) gains exp(−ipm)·√(R_a/R_b)·weight.
                    lengths = arb(fmpq(orbits.length[a], orbits.length[b]))
                    matrix[self.basis[b], column] += phases[orbits.shift[flipped]] * lengths.sqrt() * weight
        return matrix

    @property
    def unit(self) -> fmpq:
        """The largest |coupling|, or 1 if H is zero. In this unit the entries are of moderate size."""
        if self.chain.largest_coupling == 0:
            return fmpq(1)
        return self.chain.largest_coupling

    @property
    def spectrum(self) -> Hermitian:
        """The eigenvalues and eigenvectors of H/`unit` in this block."""
        return _spectrum(self)


@lru_cache(maxsize=256)
def _spectrum(block: Block) -> Hermitian:
    return Hermitian(lambda: block.bonds([j / block.unit for j in block.chain.couplings]))


@dataclass(frozen=True)
class Eigenpair:
    block: Block
    index: int
    """From 0 for the block's lowest level. Levels count as often as they occur."""

    def rough_energy(self) -> arb:
        """An enclosure that costs nothing more, and is as wide as doubles make it."""
        return self.block.spectrum.rough_eigenvalue(self.index) * self.block.unit

    def energy(self) -> arb:
        return self.block.spectrum.eigenvalue(self.index) * self.block.unit

    def vector(self) -> acb_mat:
        """A column that holds a unit eigenvector. Raises Indeterminate unless it is simple in its block."""
        return self.block.spectrum.eigenvector(self.index)

    def correlation(self, axis: int, distance: int) -> acb:
        """⟨S^a_i S^a_(i+distance)⟩, where a is x, y or z for `axis` 0, 1 or 2 (step 4.1)."""
        vector = self.vector()
        couplings = [fmpq(0)] * 3
        couplings[axis] = fmpq(1)
        over_all_sites = adjoint(vector) * self.block.bonds(couplings, distance) * vector
        return acb(over_all_sites[0, 0].real / self.block.chain.sites)


def blocks(chain: SpinChain, down: int | None = None) -> list[Block]:
    """The blocks of the sector `down`, or of all sectors. Of mirror images only one is given (part 2)."""
    N = chain.sites
    sectors: Sequence[int]
    if down is not None:
        sectors = [down]
    elif chain.conserves_sz:
        sectors = range(N // 2 + 1)  # S^z ≥ 0
    elif N % 2 == 1:
        sectors = [0]  # flipping all spins gives the other parity
    else:
        sectors = [0, 1]
    momenta = range(N // 2 + 1)  # 0 ≤ p ≤ π
    candidates = (Block(chain, sector, momentum) for sector in sectors for momentum in momenta)
    return [block for block in candidates if block.basis]


def _copies(block: Block) -> int:
    """How many blocks it stands for, itself included, on a chain that does not conserve S^z (step 2.3)."""
    N = block.chain.sites
    copies = 1
    if (2 * block.momentum) % N != 0:  # −p is another momentum
        copies *= 2
    if N % 2 == 1:  # flipping all spins gives the other parity
        copies *= 2
    return copies


def _contenders(among: Sequence[Block], rank: int) -> list[Eigenpair]:
    """Levels that include the lowest rank + 1, each as often as it occurs.

    A rank above 0 needs all the `blocks` of a chain that does not conserve S^z.
    """
    pairs: list[Eigenpair] = []
    for block in among:
        # Step 3.1: no block has more than rank + 1 of them.
        lowest = [Eigenpair(block, index) for index in range(min(rank + 1, len(block.basis)))]
        if rank == 0:  # how often a level occurs does not change which is the lowest
            pairs += lowest
        else:
            pairs += lowest * _copies(block)
    # Step 3.2: at least rank + 1 levels are no higher than this, so one that is above it is not needed.
    ceiling = sorted(pair.rough_energy().upper() for pair in pairs)[rank]
    return [pair for pair in pairs if not pair.rough_energy() > ceiling]


def energy(among: Sequence[Block], rank: int = 0) -> arb:
    """The energy of this rank from the lowest, whichever block has it."""
    energies = [pair.energy() for pair in _contenders(among, rank)]
    # Step 3.3: it lies between the lower end of this rank and the upper end of this rank.
    lower_ends = sorted(ball.lower() for ball in energies)
    upper_ends = sorted(ball.upper() for ball in energies)
    return lower_ends[rank].union(upper_ends[rank])


def level(among: Sequence[Block], rank: int = 0) -> Eigenpair:
    """The level of this rank from the lowest. Raises Indeterminate unless it is proved which block has it."""
    pairs = sorted(_contenders(among, rank), key=lambda pair: pair.energy().mid())
    chosen = pairs[rank]
    # Step 3.4: balls that are disjoint from the chosen one lie on the side that their midpoints put them on.
    if any(pair != chosen and pair.energy().overlaps(chosen.energy()) for pair in pairs):
        raise Indeterminate
    return chosen


def levels_within(block: Block, energy: arb) -> list[Eigenpair]:
    """Given a ball that holds an eigenvalue of the block: every level that is not proved to be outside it."""
    pairs = (Eigenpair(block, index) for index in range(len(block.basis)))
    near = (pair for pair in pairs if pair.rough_energy().overlaps(energy))
    candidates = [pair for pair in near if pair.energy().overlaps(energy)]
    if not candidates:
        raise NotCertified(f"{FAULT}: H has no level of this energy and momentum")
    return candidates


def energy_within(block: Block, energy: arb) -> arb:
    """The eigenvalue in the ball `energy`, enclosed by H alone: the hull of all the `levels_within`."""
    return reduce(arb.union, (pair.energy() for pair in levels_within(block, energy)))


def level_within(block: Block, energy: arb) -> Eigenpair:
    """The level in the ball `energy`. Raises Indeterminate while there is more than one candidate."""
    chosen, *others = levels_within(block, energy)
    if others:
        raise Indeterminate
    return chosen


def sz_weight(bra: Eigenpair, ket: Eigenpair) -> acb:
    """|⟨bra|S^z_1|ket⟩|²."""
    N = bra.block.chain.sites
    row = bra.vector().conjugate()
    column = ket.vector()
    phases = _phases(ket.block.momentum - bra.block.momentum, N)
    element = acb(0)
    for a in bra.block.basis.keys() & ket.block.basis.keys():
        # Step 4.2: ⟨a, p'|S^z_1|a, p⟩ = (1/R)·Σ_{m<R} exp(i(p − p')m)·(S^z of a at site 1 − m).
        length = _orbits(N).length[a]
        spins = [height_step(spin_at(a, -m % N)) / 2 for m in range(length)]
        entry = total(phase * spin for phase, spin in zip(phases, spins)) / length
        element += row[bra.block.basis[a], 0] * entry * column[ket.block.basis[a], 0]
    return acb((element * element.conjugate()).real)
