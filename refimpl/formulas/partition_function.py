"""The partition function with domain wall boundary conditions."""

from collections.abc import Sequence
from typing import Literal

from flint import acb

from ..balls.exact import Number
from ..balls.linear import det, product, products_omitting_one, transposed
from ..elliptic.bracket import Bracket
from ..elliptic.removable import Move, analytic_value
from ..model.model import Model
from .height_sums import at_roots_of_unity, cyclic_sum, free_gamma, weighted_coefficients


def partition_function(
    model: Model, parameters: Sequence[Number], height: Number, form: Literal["shift_u", "shift_xi", "cyclic"]
) -> acb:
    """(Z-1) shifts rows of N_γ and (Z-2) columns. The true poles are [u − ξ + 1] and [s] … [s + N − 1]."""
    N = model.sites

    def formula(bracket: Bracket, move: Move) -> acb:
        u, xi = move([x.ball() for x in parameters]), move([x.ball() for x in model.xi], -1)
        (s,), gamma = move([height.ball()]), free_gamma(model.periods)
        bracket.require_nonzero(s + j for j in range(N))
        # Row α of N_γ is multiplied by its share Π_ℓ [u_α − ξ_ℓ] of the prefactor, which clears its poles.
        differences = bracket.table(u, xi)
        plain = [
            [a * b for a, b in zip(row, products_omitting_one(factors))]
            for row, factors in zip(bracket.table(u, xi, gamma), differences)
        ]
        shifted = [
            [share * a / b for a, b in zip(row, poles)]
            for row, poles, share in zip(
                bracket.table(u, xi, gamma + 1), bracket.table(u, xi, 1), map(product, differences)
            )
        ]
        if form == "shift_xi":
            plain, shifted = transposed(plain), transposed(shifted)

        @at_roots_of_unity
        def determinant(x: acb) -> acb:
            return det([[a - x * b for a, b in zip(*lines)] for lines in zip(plain, shifted)])

        top = s + N
        if form == "cyclic":
            total = bracket(top) * cyclic_sum(bracket, determinant, top, gamma)
        else:
            weights = [bracket(top) * bracket(gamma + top - k) / bracket(top - k) for k in range(1, N + 1)]
            total = weighted_coefficients(determinant, 0, [bracket(gamma + top), *weights])
        vandermondes = bracket.inverse_vandermonde(u) * bracket.inverse_vandermonde(xi[::-1])
        return total * vandermondes * bracket.inverse(sum(u) - sum(xi) + gamma + top) / bracket(gamma) ** N

    return analytic_value(model.periods, formula, N)
