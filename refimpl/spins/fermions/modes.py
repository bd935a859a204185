"""The modes of a finite chain: part 2 of the proof. In each sector, H = Σ_m ε_m·(n_m − 1/2)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import TypeAlias

import numpy as np
from flint import acb, acb_mat, arb, fmpq

from ...balls.acceptance import acceptance_check
from ...balls.hermitian import Eigenspace, Hermitian
from ...balls.linear import adjoint, solve, total
from ...balls.magnitude import Indeterminate
from ...balls.sparse import SparseMatrix
from ...runtime.precision import precision
from .chain import XYChain

Covariance: TypeAlias = Callable[[int, int], arb]
"""G_jl of a Gaussian state, for two sites that are counted from 0."""

_SPARE_BITS = 48  # tuning


class Modes(ABC):
    """Of one sector, at the working precision of their construction."""

    energies: list[arb]
    """ε_m, of either sign."""
    parity: int | None
    """That of the number of occupied modes in the states of H. None if every state is one."""

    def momentum(self, mode: int) -> int:
        """In units of π/N, where the modes have one."""
        return 0

    @abstractmethod
    def covariances(self, occupied: Set[int], sites: range) -> list[Covariance]:
        """Of Gaussian states whose mean has this state's correlations between these sites."""


class Waves(Modes):
    """Those of a ring, at k = πq/N for q even or q odd."""

    def __init__(self, chain: XYChain, *, is_periodic: bool) -> None:
        N = self._sites = chain.sites
        self._q = range(0 if is_periodic else 1, 2 * N, 2)
        # Step 2.2: the fermions are periodic if the number of empty modes is odd.
        self.parity = (N + 1) % 2 if is_periodic else N % 2
        self.energies = []
        self.phases: list[acb] = []
        """m(k)/ε"""
        h = chain.orientation.field()
        for q in self._q:
            sine, cosine = arb.sin_cos_pi_fmpq(fmpq(q, N))
            symbol = acb(h - cosine * (chain.a + chain.b) / 2, sine * (chain.a - chain.b) / 2)
            is_real = chain.conserves_number or q % N == 0
            # A classical chain's |m| is constant. As one ball, it gives equal levels equal roundings.
            modulus = arb(abs(chain.a + chain.b)) / 2 if chain.is_classical else abs(symbol)
            self.energies.append(symbol.real if is_real else modulus)
            self.phases.append(acb(1) if is_real else symbol / modulus)

    def momentum(self, mode: int) -> int:
        return self._q[mode] + self._sites

    @cached_property
    def _unit_roots(self) -> list[acb]:
        return [acb(fmpq(q, self._sites)).exp_pi_i() for q in range(2 * self._sites)]

    def _wave(self, mode: int, site: int) -> acb:
        return self.phases[mode] * self._unit_roots[self._q[mode] * site % (2 * self._sites)]

    def covariances(self, occupied: Set[int], sites: range) -> list[Covariance]:
        N = self._sites
        opposite = [self._q.index(-q % (2 * N)) for q in self._q]
        full = [mode for mode in occupied if opposite[mode] in occupied]
        empty = [mode for mode in range(N) if mode not in occupied and opposite[mode] not in occupied]
        alone = [mode for mode in occupied if opposite[mode] not in occupied]
        if not acceptance_check("fermion-state-has-one-lone-wave", len(alone) <= 1):
            raise Indeterminate

        @cache
        def uniform(offset: int) -> arb:
            of_full, of_empty = (total(self._wave(mode, offset) for mode in modes) for modes in (full, empty))
            return (of_full - of_empty).real / N

        if not alone:
            return [lambda j, k: uniform(j - k)]

        # Step 4.3: one fermion in the pair ±k has the mean of the correlations of its two standing waves.
        def standing(sign: int) -> Covariance:
            return lambda j, k: uniform(j - k) + sign * 2 * self._wave(alone[0], j + k).real / N

        return [standing(1), standing(-1)]


@dataclass(frozen=True)
class _Matrix:
    """Step 2.3: the symmetric S = MJ, over `unit`. J reverses the sites, or is 1 if M is symmetric."""

    chain: XYChain
    closure: int
    """The factor of the bond from site N to site 1: 1, −1, or 0 for open ends."""

    @property
    def unit(self) -> fmpq:
        parts = (self.chain.orientation.multiple * part for part in self.chain.orientation.direction)
        return max(map(abs, (self.chain.a, self.chain.b, *parts))) or fmpq(1)

    def partner(self, sites: np.typing.NDArray[np.int64]) -> np.typing.NDArray[np.int64]:
        """J"""
        return sites if self.chain.conserves_number else self.chain.sites - 1 - sites

    def sparse(self) -> SparseMatrix:
        chain = self.chain
        N = chain.sites
        sites = np.arange(N)
        before, after = sites[:-1], sites[1:]
        rows = np.concatenate([sites, after, before, [0, N - 1]])
        columns = np.concatenate([sites, before, after, [N - 1, 0]])
        kinds = np.repeat(np.arange(5), [N, N - 1, N - 1, 1, 1])

        def values() -> list[acb]:
            hops = [-chain.a / 2, -chain.b / 2]
            entries: list[arb | fmpq] = [
                chain.orientation.field(),
                *hops,
                *(self.closure * hop for hop in hops),
            ]
            return [acb(entry / self.unit) for entry in entries]

        return SparseMatrix(N, rows, self.partner(columns), kinds, values, is_real=True)

    def of_the_field(self) -> SparseMatrix:
        """J, which is the derivative of MJ in h."""
        sites = np.arange(self.chain.sites)
        return SparseMatrix(len(sites), sites, self.partner(sites), 0 * sites, lambda: [acb(1)], is_real=True)


@lru_cache(maxsize=2)
def _spectrum(matrix: _Matrix) -> Hermitian:
    return Hermitian(matrix.sparse())


@lru_cache(maxsize=2)
def _eigenspaces(matrix: _Matrix, bits: int) -> list[Eigenspace]:
    spaces = _spectrum(matrix).eigenspaces(matrix.chain.sites, bits - _SPARE_BITS)
    return sorted(spaces, key=lambda space: space.indices.start)


class Diagonalised(Modes):
    """Those of an open chain, or of a ring without use of its momentum."""

    def __init__(self, chain: XYChain, closure: int) -> None:
        N = chain.sites
        self._matrix = _Matrix(chain, closure)
        self._spaces = _eigenspaces(self._matrix, precision())
        self.energies = [value * self._matrix.unit for space in self._spaces for value in space.eigenvalues]
        self.parity = None
        if closure:
            # Step 2.4: the product of all σ^z is det J·(−1)^(N − n), and must be −closure.
            exchanges = 0 if chain.conserves_number else N // 2
            self.parity = (N + exchanges + (1 + closure) // 2) % 2

    def spin(self, occupations: Sequence[arb]) -> arb:
        """The total S^z, where the modes have these values of n_m − 1/2."""
        J = self._matrix.of_the_field()
        traces = (
            space.trace_of(J, arb(1), [occupations[mode] for mode in space.indices]) for space in self._spaces
        )
        return sum(traces, arb(0))

    def covariances(self, occupied: Set[int], sites: range) -> list[Covariance]:
        """G = Σ ±V(V*V)^-1·V*·J over the eigenspaces, with + for those that are occupied."""
        partners = self._matrix.partner(np.array(sites)).tolist()
        left: list[list[acb]] = [[] for _ in sites]
        right: list[list[acb]] = []
        for space in self._spaces:
            are_occupied = {mode in occupied for mode in space.indices}
            if not acceptance_check("fermion-eigenspace-is-full-or-empty", len(are_occupied) == 1):
                raise Indeterminate
            sign = 1 if are_occupied.pop() else -1
            basis = space.basis
            rows = basis.tolist()
            for entries, site in zip(left, sites):
                entries += [sign * entry for entry in rows[site]]
            duals = adjoint(acb_mat([rows[site] for site in partners]))
            right += solve((adjoint(basis) * basis).tolist(), duals.tolist())
        G = (acb_mat(left).real * acb_mat(right).real).tolist()
        return [lambda j, k: G[j - sites.start][k - sites.start]]


def sectors_of(chain: XYChain, *, by_matrix: bool = False) -> list[Modes]:
    if chain.is_open:
        return [Diagonalised(chain, closure=0)]
    if by_matrix:
        return [Diagonalised(chain, closure) for closure in (-1, 1)]
    return [Waves(chain, is_periodic=is_periodic) for is_periodic in (False, True)]
