"""The paper's determinants for E++, E-- and σ^z, at the site of one ξ and without the factor T of
translation."""

from functools import lru_cache

from flint import acb

from ..balls.exact import Number
from ..balls.linear import det, product, transposed
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value
from .eigenvalue import of_state_at
from .expectation import Diagonal
from .omega import OmegaColumns, excess, height_mean, prefactor, printed_columns


@lru_cache(maxsize=64)
def by_expansion(bra: Eigenstate, ket: Eigenstate, operator: Diagonal, xi: Number, _bits: int) -> acb:
    """up·⟨u|v⟩ + (down − up)·⟨u|κD(ξ)|v⟩/τ(ξ; v), by (scal-prod) and (ff4).

    The sum over j in (ff4) is the expansion of Ω with one more column, at ξ, and one more row. Neither term
    uses the ket's Bethe equations, so with τ held fixed the whole is analytic in the ket's parameters.
    """
    chain = bra.chain
    up, down = operator

    def formula(bracket: Bracket, move: Move) -> acb:
        u = bra.balls()
        v = move(ket.balls())
        gamma = excess(chain, u, v)
        x = ket.omega.ball() / bra.omega.ball()
        twist = bra.equations.twist()
        columns = OmegaColumns(bracket, chain, u, v, gamma).columns(x, twist)
        (at_xi,) = OmegaColumns(bracket, chain, u, [xi.ball()], gamma, at_inhomogeneity=True).columns(
            x, twist
        )
        factor = (down - up) * ket.sign * ket.kappa.ball() / (ket.omega.ball() * of_state_at(ket, xi))
        factor *= product(bracket.inverse(xi.ball() - root) for root in v)
        # On the last row, the factor would swamp every column when the determinant balances them.
        columns.append([factor * entry for entry in at_xi])
        last_row = [chain.d(bracket, root) * product(row) for root, row in zip(v, bracket.table(v, v, 1))]
        bordered = [*transposed(columns), [*last_row, acb(up)]]
        return (
            height_mean(bracket, bra.omega, ket.omega, gamma)
            * prefactor(bracket, chain, u, v)
            * det(bordered)
        )

    return analytic_value(chain.regime, formula, bra.n)


@lru_cache(maxsize=64)
def by_rank_one(bra: Eigenstate, ket: Eigenstate, operator: Diagonal, xi: Number, _bits: int) -> acb:
    """(ff5), (ff6) and (ff-sigmaz) as printed, with (mat-P). They are 0/0 when γ or u_a − v_b is a period."""
    chain, (up, down) = bra.chain, operator
    bracket, u, v, point = bracket_for(chain.regime), bra.balls(), ket.balls(), xi.ball()
    gamma, x = excess(chain, u, v), ket.omega.ball() / bra.omega.ball()
    omega = transposed(printed_columns(bra, ket))
    common = ket.sign * product(bracket(a - point + 1) / bracket(b - point + 1) for a, b in zip(u, v))
    left = [
        bracket(a + gamma) / bracket(a) - x * bracket(a + gamma + 1) / bracket(a + 1)
        for a in (root - point for root in u)
    ]
    right = [common / bracket(gamma) * product(column) for column in zip(*bracket.table(v, v, 1))]
    c = 2 if up == -down else 1
    perturbed = det([[entry - c * a * b for entry, b in zip(row, right)] for row, a in zip(omega, left)])
    value = perturbed if up else det(omega) - perturbed
    return height_mean(bracket, bra.omega, ket.omega, gamma) * prefactor(bracket, chain, u, v) * value
