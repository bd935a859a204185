"""Partial scalar products of an eigenstate with itself, up to a few replaced roots.

By (result-spL) each is a sum of L determinants. With γ held fixed, replacing k roots changes k columns of
each, so after L inversions a determinant is the diagonal one times a k × k minor.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import combinations

from flint import acb, acb_mat

from ..balls.linear import Matrix, det, product, solve, total, transposed
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.gaudin_type import Dense
from ..runtime.precision import precision
from .height_factors import height_factors
from .omega import OmegaColumns
from .two_eigenstates import height_kernels, own_diagonal


class Diagonal:
    """What depends on the eigenstate alone, at one precision."""

    def __init__(self, state: Eigenstate) -> None:
        u = state.balls()
        bracket = bracket_for(state.chain.regime)
        heights = height_factors(state.chain)
        self.gamma = heights.free_gamma()
        self.markers = heights.markers()
        self.shifted, self.differences = bracket.table(u, u, 1), bracket.table(u, u)
        self._state = state
        # (def-OmegaL) at v = u, with column j divided by (−1)^(rℵ)·Π_t [u_t − u_j + 1], is −Γᵀ/[0]' at β =
        # −γ.
        gamma_matrix = Dense(bracket, u, own_diagonal(state))
        scale = -1 / bracket.slope
        self._matrices = [
            [[scale * entry for entry in column] for column in zip(*gamma_matrix.matrix(kernel))]
            for kernel in height_kernels(-self.gamma, self.markers)
        ]
        self.pairing = heights.pairing(self._matrices)

    @cached_property
    def inverses(self) -> list[acb_mat]:
        """Row a also undoes the scaling of column a, and has the Vandermonde factors of u_a."""
        n, sign = self._state.n, self._state.sign
        factors = [
            product(row[:a] + row[a + 1 :]) / (sign * product(column))
            for a, (row, column) in enumerate(zip(self.differences, zip(*self.shifted)))
        ]
        identity = [[acb(i == j) for j in range(n)] for i in range(n)]
        inverses = (solve(matrix, identity) for matrix in self._matrices)
        return [acb_mat([[f * entry for entry in row] for f, row in zip(factors, rows)]) for rows in inverses]


def diagonal(state: Eigenstate) -> Diagonal:
    return _cached(state, precision())


@lru_cache(maxsize=2)
def _cached(state: Eigenstate, _bits: int) -> Diagonal:
    return Diagonal(state)


class Replacements:
    """Pairings of an eigenstate with the states in which some roots are replaced by some of the points w."""

    def __init__(
        self, bracket: Bracket, state: Eigenstate, w: Sequence[Argument], at_inhomogeneity: bool
    ) -> None:
        self._bracket, self._u, self._w, self._diagonal = bracket, state.balls(), w, diagonal(state)
        omega = OmegaColumns(
            bracket, state.chain, self._u, w, self._diagonal.gamma, at_inhomogeneity=at_inhomogeneity
        )
        arriving = list(map(product, bracket.inverse_table(w, self._u)))
        self._solved: list[Matrix] = []
        for x, inverse in zip(self._diagonal.markers, self._diagonal.inverses):
            columns = omega.columns(x, state.equations.twist())
            scaled = [[factor * entry for entry in column] for factor, column in zip(arriving, columns)]
            self._solved.append((inverse * acb_mat(transposed(scaled))).tolist())
        self._crossing = bracket.table(w, self._u)
        self._between = [[bracket.inverse(b - a) for a in w[:j]] for j, b in enumerate(w)]

    def weights(self, removed: Sequence[int], inserted: Sequence[int]) -> list[acb]:
        """For each height, φ̃·φ·S_n/L over the norm, when root removed[i] gives way to w[inserted[i]]."""
        bracket, known = self._bracket, self._diagonal
        factor = product(self._crossing[t][a] for t in inserted for a in removed)
        factor *= product(self._between[later][earlier] for earlier, later in combinations(inserted, 2))
        factor /= product(known.differences[a][b] for a, b in combinations(removed, 2))
        minors = [factor * det([[rows[a][t] for t in inserted] for a in removed]) for rows in self._solved]
        difference = total(self._u[a] for a in removed) - sum(self._w[t] for t in inserted)
        return known.pairing(bracket, minors, difference)
