"""The scalar product of an eigenstate with any state of Bethe type."""

from contextlib import suppress

from flint import acb

from ..balls.linear import det
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate, is_same_state
from ..elliptic.bracket import Bracket
from ..elliptic.removable import Move, analytic_value
from ..model.state import State
from .norm import gaudin
from .omega import OmegaColumns, excess, height_mean, prefactor
from .on_a_period import has_periodic_heights, scalar_product_by_limits
from .selection_rules import are_orthogonal


def as_printed(bra: Eigenstate, ket: State) -> acb:
    """(scal-prod) and (sc-kappa). In the ket's parameters its only poles are those of the weights."""
    chain = bra.chain

    def formula(bracket: Bracket, move: Move) -> acb:
        u = bra.balls()
        v = move(ket.balls())
        gamma = excess(chain, u, v)
        x = ket.omega.ball() / bra.omega.ball()
        omega = OmegaColumns(bracket, chain, u, v, gamma).matrix(x, bra.equations.twist())
        return (
            height_mean(bracket, bra.omega, ket.omega, gamma) * prefactor(bracket, chain, u, v) * det(omega)
        )

    return analytic_value(chain.regime, formula, bra.n)


def scalar_product(bra: Eigenstate, ket: State, *, short_cuts: bool = True) -> acb:
    if bra.n != ket.n or not bra.n:
        return acb(bra.omega == ket.omega)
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
