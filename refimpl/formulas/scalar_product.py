"""The scalar product of an eigenstate with any state of Bethe type."""

from flint import acb

from ..balls.linear import det
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket
from ..elliptic.removable import Move, analytic_value
from ..model.state import State
from .omega import OmegaColumns, height_mean, prefactor


def scalar_product(bra: Eigenstate, ket: State) -> acb:
    """(scal-prod) and (sc-kappa). In the ket's parameters its only poles are those of the weights."""
    model = bra.model
    if bra.n != ket.n or not bra.n:
        return acb(bra.omega == ket.omega)

    def formula(bracket: Bracket, move: Move) -> acb:
        u, v = bra.balls(), move(ket.balls())
        gamma = sum(v) - sum(u)
        omega = OmegaColumns(bracket, model, u, v, gamma)
        matrix = omega.matrix(ket.omega.ball() / bra.omega.ball(), bra.equations.twist())
        return (
            height_mean(bracket, bra.omega, ket.omega, gamma) * prefactor(bracket, model, u, v) * det(matrix)
        )

    return analytic_value(model.periods, formula, bra.n)
