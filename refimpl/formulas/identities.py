"""Both sides of the identities in the paper's appendices."""

from collections.abc import Sequence

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number
from ..balls.linear import det, product, solve, total
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.periods import Periods
from ..elliptic.removable import Move, analytic_value
from .height_sums import cyclic_weights
from .omega import printed_columns


def addition_product(bracket: Bracket, x: acb, y: acb, u: acb, v: acb) -> acb:
    """The right side of (A.4)."""
    return bracket.product([x + y, x - y, u + v, u - v])


def addition_difference(bracket: Bracket, x: acb, y: acb, u: acb, v: acb) -> acb:
    """The left side of (A.4)."""
    return addition_product(bracket, x, u, y, v) - addition_product(bracket, x, v, y, u)


def frobenius_determinant(bracket: Bracket, x: Sequence[acb], y: Sequence[acb], t: acb) -> acb:
    """The left side of (A.8)."""
    numerators = bracket.table(x, y, t)
    denominators = bracket.table(x, y)
    return det([[a / b for a, b in zip(above, below)] for above, below in zip(numerators, denominators)])


def frobenius_product(bracket: Bracket, x: Sequence[acb], y: Sequence[acb], t: acb) -> acb:
    """The right side of (A.8)."""
    in_t = bracket(t) ** (len(x) - 1) * bracket(total(x) - total(y) + t)
    all_differences = product(map(product, bracket.table(x, y)))
    return in_t * bracket.vandermonde(x) * bracket.vandermonde(y[::-1]) / all_differences


def kronecker_ratio(bracket: Bracket, u: acb, gamma: acb) -> acb:
    """The left side of (A.9)."""
    return bracket(u + gamma) * bracket.slope / (bracket(u) * bracket(gamma))


def kronecker_sum(periods: Periods, u: Number, gamma: Number, terms: int) -> acb:
    """The right side of (A.9), whose single terms have more poles in u than their sum."""

    def formula(bracket: Bracket, move: Move) -> acb:
        (point,) = move([u.ball()])
        if not acceptance_check("kronecker-sum-is-off-its-pole", bracket.are_nonzero([point])):
            raise Indeterminate
        return total(cyclic_weights(bracket, point, gamma.ball(), terms))

    return analytic_value(periods, formula, 1)


def reduced_bracket(periods: Periods, u: Number, derivative: int) -> acb:
    """[u] or a derivative, from the reduced bracket of (A.15). The slopes at 0 fix the constant."""
    reduced = periods.reduced()
    zero = Number()
    return reduced.bracket(u, derivative) * periods.bracket(zero, 1) / reduced.bracket(zero, 1)


def null_vector(bra: Eigenstate, ket: Eigenstate) -> list[acb]:
    """w of the appendix on orthogonality: Σ_i w_i Ω_ij = 0 for two different eigenstates."""
    bracket = bracket_for(bra.model.periods)
    u = bra.balls()
    v = ket.balls()
    # w_i = Π_l [u_i − v_l] / Π_{l≠i} [u_i − u_l]
    return [
        bracket.product([a - b for b in v]) / bracket.product([a - b for b in u[:i] + u[i + 1 :]])
        for i, a in enumerate(u)
    ]


def null_vector_by_elimination(bra: Eigenstate, ket: Eigenstate) -> list[acb]:
    """The solution of all but one of those equations, with the last entry of `null_vector`."""
    columns = printed_columns(bra, ket)[:-1]
    last = null_vector(bra, ket)[-1]
    # Σ_{i<n} Ω_ij·w_i = −Ω_nj·w_n, for each j < n.
    matrix = [column[:-1] for column in columns]
    right_side = [[-last * column[-1]] for column in columns]
    solution = solve(matrix, right_side)
    return [*(entry for (entry,) in solution), last]
