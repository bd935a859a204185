"""The scalar product of an eigenstate with any state of Bethe type."""

from contextlib import suppress

from flint import acb

from ..balls.linear import det
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate, is_same_state
from ..elliptic.bracket import Bracket
from ..elliptic.removable import Move, analytic_value
from ..model.state import Omega, State
from .norm import gaudin
from .omega import OmegaColumns, Points, gamma_between, height_mean, prefactor
from .omega_limits import scalar_product_by_limits
from .on_a_period import has_periodic_heights
from .selection_rules import are_orthogonal


def determinant_formula(bracket: Bracket, bra: Eigenstate, v: Points, omega_v: Omega) -> acb:
    """⟨u, ω_u|v, ω_v⟩ by (3.18), or by (6.7) if the bra has a twist:

        (1/L) Σ_s (ω_v^s/ω_u^s)·[γ + s]/[s]  ·  Π_j d(u_j) / Π_{j<k} [u_j − u_k][v_k − v_j]  ·  det Ω_γ(u; v)

    with γ = Σv − Σu. It is 0/0 where γ, some u_i − v_j or some v_j − v_k is a period.
    """
    chain = bra.chain
    u = bra.balls()
    omega_u = bra.exact_omega
    gamma = gamma_between(chain, u, v)
    x = omega_v.ball() / omega_u.ball()
    matrix = OmegaColumns(bracket, chain, u, v, gamma).matrix(x, bra.equations.twist())
    return height_mean(bracket, omega_u, omega_v, gamma) * prefactor(bracket, chain, u, v) * det(matrix)


def as_printed(bra: Eigenstate, ket: State) -> acb:
    """The `determinant_formula`, and at its 0/0 points its mean over a circle.

    By (3.2), its only poles in the ket's parameters are those of the weights.
    """

    def at_moved_ket(bracket: Bracket, move: Move) -> acb:
        return determinant_formula(bracket, bra, move(ket.balls()), ket.exact_omega)

    return analytic_value(bra.chain.regime, at_moved_ket, bra.n)


def scalar_product(bra: Eigenstate, ket: State, *, short_cuts: bool = True) -> acb:
    """⟨bra|ket⟩. Without `short_cuts` it is `as_printed`, also where a quicker or an exact value is known."""
    if bra.n != ket.n:
        return acb(0)
    if bra.n == 0:
        return overlap_of_vacua(bra, ket)
    if not short_cuts:
        return as_printed(bra, ket)
    if isinstance(ket, Eigenstate) and is_same_state(bra, ket):
        return gaudin(bra)
    if are_orthogonal(bra, ket):
        return acb(0)
    if has_periodic_heights(bra, ket):
        with suppress(Indeterminate):
            value = scalar_product_by_limits(bra, ket)
            if value.is_finite():
                return value
    return as_printed(bra, ket)


def overlap_of_vacua(bra: State, ket: State) -> acb:
    """⟨bra|ket⟩ for states with no roots: the mean over the heights of the powers of a root of unity."""
    return acb(1) if bra.exact_omega == ket.exact_omega else acb(0)
