"""The paper's determinants for E++, E-- and σ^z at the site of one ξ, without the translation factor T.

An operator is up·E++ + down·E--. The argument `_bits` is the working precision, as a key of the cache.
"""

from functools import lru_cache

from flint import acb

from ..balls.exact import Number
from ..balls.linear import Matrix, det, product, transposed
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value
from .eigenvalue import of_state_at
from .expectation import Diagonal
from .omega import OmegaColumns, gamma_between, height_mean, prefactor, printed_columns


@lru_cache(maxsize=64)
def by_expansion(bra: Eigenstate, ket: Eigenstate, operator: Diagonal, xi: Number, _bits: int) -> acb:
    """up·⟨u|v⟩ + (down − up)·⟨u|κD(ξ)|v⟩/Λ_v(ξ), by (3.18) and (5.5).

    The sum over j in (5.5) is the expansion of Ω with one more column, at ξ, and one more row. Neither term
    uses the ket's Bethe equations, so with Λ_v held fixed the whole is analytic in the ket's parameters.
    """
    chain = bra.chain
    up, down = operator

    def formula(bracket: Bracket, move: Move) -> acb:
        u = bra.balls()
        v = move(ket.balls())
        gamma = gamma_between(chain, u, v)
        x = ket.exact_omega.ball() / bra.exact_omega.ball()
        twist = bra.equations.twist()
        columns = OmegaColumns(bracket, chain, u, v, gamma).columns(x, twist)
        omega_at_xi = OmegaColumns(bracket, chain, u, [xi.ball()], gamma, at_inhomogeneity=True)
        (column_at_xi,) = omega_at_xi.columns(x, twist)
        # factor = (down − up)·ε·κ/(ω_v·Λ_v(ξ)·Π_l [ξ − v_l])
        factor = (down - up) * ket.sign * ket.kappa.ball() / (ket.exact_omega.ball() * of_state_at(ket, xi))
        factor *= product(bracket.inverse(xi.ball() - root) for root in v)
        # On the last row, the factor would swamp every column when the determinant balances them.
        columns.append([factor * entry for entry in column_at_xi])
        # last_row_j = d(v_j)·Π_l [v_j − v_l + 1]
        last_row = [chain.d(bracket, root) * product(row) for root, row in zip(v, bracket.table(v, v, 1))]
        bordered = [*transposed(columns), [*last_row, acb(up)]]
        mean = height_mean(bracket, bra.exact_omega, ket.exact_omega, gamma)
        return mean * prefactor(bracket, chain, u, v) * det(bordered)

    return analytic_value(chain.regime, formula, bra.n)


@lru_cache(maxsize=64)
def by_rank_one(bra: Eigenstate, ket: Eigenstate, operator: Diagonal, xi: Number, _bits: int) -> acb:
    """(5.6), (5.8) and (5.9) as printed. They are 0/0 when γ or some u_i − v_j is a period."""
    chain = bra.chain
    bracket = bracket_for(chain.regime)
    u = bra.balls()
    v = ket.balls()
    gamma = gamma_between(chain, u, v)
    omega = transposed(printed_columns(bra, ket))
    left, right = _factors_of_p(bracket, bra, ket, gamma, xi.ball())

    def less_p(times: int) -> Matrix:
        return [[entry - times * a * b for entry, b in zip(row, right)] for row, a in zip(omega, left)]

    up, down = operator
    if up == -down:  # σ^z
        determinant = det(less_p(2))
    elif down == 0:  # E++
        determinant = det(less_p(1))
    else:  # E--
        determinant = det(omega) - det(less_p(1))
    return (
        height_mean(bracket, bra.exact_omega, ket.exact_omega, gamma)
        * prefactor(bracket, chain, u, v)
        * determinant
    )


def _factors_of_p(
    bracket: Bracket, bra: Eigenstate, ket: Eigenstate, gamma: acb, xi: acb
) -> tuple[list[acb], list[acb]]:
    """(left, right) with P_ij = left_i·right_j, for the matrix (5.7)."""
    u = bra.balls()
    v = ket.balls()
    x = ket.exact_omega.ball() / bra.exact_omega.ball()
    offsets = [root - xi for root in u]
    left = [bracket(z + gamma) / bracket(z) - x * bracket(z + gamma + 1) / bracket(z + 1) for z in offsets]
    # right_j = ε·Π_l [u_l − ξ + 1]/[v_l − ξ + 1] · Π_l [v_l − v_j + 1]/[γ]
    common = ket.sign * product(bracket(u_l - xi + 1) / bracket(v_l - xi + 1) for u_l, v_l in zip(u, v))
    right = [common / bracket(gamma) * product(column) for column in transposed(bracket.table(v, v, 1))]
    return left, right
