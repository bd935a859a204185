"""The matrix of H in one symmetry sector: steps 1.2 and 1.3 of the proof."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb, fmpq

from ...balls.exact import Number
from ...balls.fixed_point import Integers
from ...balls.hermitian import Hermitian
from ...balls.sparse import SparseMatrix, as_objects
from ...model.spin_chain import SpinChain
from .orbits import Character, Orbits, count_down


class _Term(NamedTuple):
    """It takes some basis vectors' least configurations to others, with one weight."""

    columns: Integers
    images: Integers
    weight: Number


def _terms(chain: SpinChain, a: Integers) -> Iterator[_Term]:
    """Step 1.2: H on the configurations a."""
    N = chain.sites
    jx, jy, jz = chain.couplings
    hx, hy, hz = chain.field
    opposite_bonds = np.zeros_like(a)
    for site in range(chain.bonds):
        bond = (1 << site) | (1 << ((site + 1) % N))
        is_opposite = (a & bond != 0) & (a & bond != bond)
        opposite_bonds += is_opposite
        yield from _flip(a, is_opposite, bond, Number((jx + jy) / 4))
        yield from _flip(a, ~is_opposite, bond, Number((jx - jy) / 4))
    for site in range(N):
        is_down = a & (1 << site) != 0
        yield from _flip(a, is_down, 1 << site, Number(hx / 2, -hy / 2))
        yield from _flip(a, ~is_down, 1 << site, Number(hx / 2, hy / 2))
    down = count_down(a, N)
    for opposite, n in sorted(set(zip(opposite_bonds.tolist(), down.tolist()))):
        columns = np.flatnonzero((opposite_bonds == opposite) & (down == n))
        yield _Term(columns, a[columns], Number(jz * (chain.bonds - 2 * opposite) / 4 + hz * (N - 2 * n) / 2))


def _flip(a: Integers, where: np.typing.NDArray[np.bool_], spins: int, weight: Number) -> Iterator[_Term]:
    if not weight.is_zero:
        yield _Term(np.flatnonzero(where), a[where] ^ spins, weight)


def _phase(turn: int, sites: int) -> acb:
    return acb(fmpq(turn, sites)).exp_pi_i()


class Block:
    def __init__(self, chain: SpinChain, configurations: Integers, character: Character) -> None:
        """The chain is written with S, and its terms are of moderate size."""
        self._chain = chain
        self._orbits = Orbits(configurations, chain.sites, character, is_open=chain.is_open)
        self.size = len(self._orbits.representatives)
        self._spectra: list[Hermitian] = []

    def spectrum(self, count: int | None) -> Hermitian:
        """With at least so many of the lowest eigenvalues, or all of them."""
        needed = min(count or self.size, self.size)
        if not self._spectra or self._spectra[0].known < needed:
            self._spectra = [Hermitian(self._matrix(), needed)]
        return self._spectra[0]

    def _matrix(self) -> SparseMatrix:
        """Step 1.3: an image c in the orbit of b adds weight·exp(−iπ·turn_c/N)·√(R_a/R_b) at (b, a)."""
        N = self._chain.sites
        orbits = self._orbits
        weights: dict[Number, int] = {}
        parts = []
        for term in _terms(self._chain, orbits.representatives):
            found, places = orbits.find(term.images)
            which_weight = np.full(len(found), weights.setdefault(term.weight, len(weights)))
            parts.append([orbits.vector_of[places], term.columns[found], which_weight, orbits.turns[places]])
        rows, columns, which_weight, turns = np.concatenate(parts, axis=1)
        factors = np.array([which_weight, turns, orbits.lengths[columns], orbits.lengths[rows]])
        distinct, kinds = np.unique(factors, axis=1, return_inverse=True)
        listed = list(weights)

        def values() -> list[acb]:
            return [
                listed[which].ball() * _phase(-turn, N) * arb(fmpq(length_a, length_b)).sqrt()
                for which, turn, length_a, length_b in distinct.T.tolist()
            ]

        is_real = all(weight.is_real for weight in weights) and not np.any(turns % N)
        return SparseMatrix(self.size, rows, columns, kinds.ravel(), values, is_real)

    def total_sz(self) -> SparseMatrix:
        """Where the group has no flip, it is diagonal."""
        N = self._chain.sites
        diagonal = np.arange(self.size)
        down = count_down(self._orbits.representatives, N)
        return SparseMatrix(
            self.size, diagonal, diagonal, down, lambda: [acb(N - 2 * n) / 2 for n in range(N + 1)], True
        )

    def on_configurations(self, vectors: acb_mat) -> tuple[Integers, np.typing.NDArray[np.object_]]:
        """The configurations of the block, and one row for each with these columns' components."""
        orbits = self._orbits
        pairs = list(zip(orbits.turns.tolist(), orbits.lengths[orbits.vector_of].tolist()))
        amplitude = {(turn, R): _phase(turn, self._chain.sites) / arb(R).sqrt() for turn, R in set(pairs)}
        components = as_objects(vectors.entries()).reshape(self.size, -1)
        amplitudes = as_objects([amplitude[pair] for pair in pairs])
        return orbits.configurations, components[orbits.vector_of] * amplitudes[:, None]
