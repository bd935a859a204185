"""Partial scalar products of an eigenstate with itself, up to a few replaced roots.

By (3.13) each is a sum of L determinants. With γ held fixed, replacing k roots changes k columns of
each, so after L inversions a determinant is the diagonal one times a k × k minor. Part 5 of
docs/proofs/scalar_products.md has the steps.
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


class OwnMatrices:
    """The matrices G_ℓ: (3.14) at v = u, with column j divided by A_j = ε·Π_l [u_l − u_j + 1]."""

    def __init__(self, state: Eigenstate) -> None:
        u = state.balls()
        bracket = bracket_for(state.chain.regime)
        heights = height_factors(state.chain)
        self._state = state
        self.gamma = heights.free_gamma()
        self.markers = heights.markers()
        self._shifted_differences = bracket.table(u, u, 1)
        self.differences = bracket.table(u, u)
        """[u_a − u_b]"""
        # Step 5.1: G_ℓ = −Γ(β = −γ, λ = q^-ℓ)/[0]', and `Dense` holds the transpose of Γ.
        reduced = Dense(bracket, u, own_diagonal(state))
        scale = -1 / bracket.slope
        self._matrices = [
            [[scale * entry for entry in row] for row in transposed(reduced.matrix(kernel))]
            for kernel in height_kernels(-self.gamma, self.markers)
        ]
        self.pairing = heights.pairing(self._matrices)

    @cached_property
    def scaled_inverses(self) -> list[acb_mat]:
        """Each G_ℓ^-1, with row a multiplied by Π_{b≠a} [u_a − u_b]/A_a."""
        n = self._state.n
        A = [self._state.sign * product(column) for column in transposed(self._shifted_differences)]
        factors = [product(row[:a] + row[a + 1 :]) / A[a] for a, row in enumerate(self.differences)]
        identity = acb_mat(n, n, 1).tolist()
        scaled = []
        for matrix in self._matrices:
            inverse = solve(matrix, identity)
            scaled.append(
                acb_mat([[factor * entry for entry in row] for factor, row in zip(factors, inverse)])
            )
        return scaled


def own_matrices(state: Eigenstate) -> OwnMatrices:
    """At the working precision."""
    return _own_matrices(state, precision())


@lru_cache(maxsize=2)
def _own_matrices(state: Eigenstate, _bits: int) -> OwnMatrices:
    return OwnMatrices(state)


class Replacements:
    """Pairings of an eigenstate with the states in which some roots are replaced by some of the points w."""

    def __init__(
        self, bracket: Bracket, state: Eigenstate, w: Sequence[Argument], *, at_inhomogeneity: bool
    ) -> None:
        u = state.balls()
        own = own_matrices(state)
        self._bracket = bracket
        self._u = u
        self._w = w
        self._own = own
        omega = OmegaColumns(bracket, state.chain, u, w, own.gamma, at_inhomogeneity=at_inhomogeneity)
        column_factors = [product(row) for row in bracket.inverse_table(w, u)]  # 1/Π_b [w_i − u_b]
        self._solved: list[Matrix] = []
        """For each ℓ, the matrix X_ℓ of step 5.3. Its rows are the roots, and its columns the w."""
        for marker, inverse in zip(own.markers, own.scaled_inverses):
            columns = omega.columns(marker, state.equations.twist())
            scaled = [[factor * entry for entry in column] for factor, column in zip(column_factors, columns)]
            self._solved.append((inverse * acb_mat(transposed(scaled))).tolist())
        self._to_roots = bracket.table(w, u)
        """[w_i − u_a]"""
        self._over_earlier = [
            [bracket.inverse(point - earlier) for earlier in w[:i]] for i, point in enumerate(w)
        ]
        """1/[w_i − w_h] for h < i"""

    def weights(self, removed: Sequence[int], inserted: Sequence[int]) -> list[acb]:
        """For each height, φ̃·φ·S_n/L over the norm, when the removed roots give way to the inserted w.

        The inserted ones must be in increasing order.
        """
        # Step 5.3: ratio_ℓ = Π [w_i − u_a] / (Π_{h<i} [w_i − w_h] · Π_{a<b} [u_a − u_b]) · det (X_ℓ)_ai,
        # over the removed a, b and the inserted h, i.
        factor = product(self._to_roots[i][a] for i in inserted for a in removed)
        factor *= product(self._over_earlier[i][h] for h, i in combinations(inserted, 2))
        factor /= product(self._own.differences[a][b] for a, b in combinations(removed, 2))
        ratios = [factor * det([[X[a][i] for i in inserted] for a in removed]) for X in self._solved]
        difference = total(self._u[a] for a in removed) - sum(self._w[i] for i in inserted)
        return self._own.pairing(self._bracket, ratios, difference)
