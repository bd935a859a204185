"""The pairing of an eigenstate with itself."""

from flint import acb

from ..balls.linear import det, product
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import gaudin_matrix
from ..elliptic.bracket import Bracket, bracket_for


def _common_factor(bracket: Bracket, state: Eigenstate, u: list[acb]) -> acb:
    """Π d(u_t) / ((−[0]')^n Π_{j≠k} [u_j − u_k])."""
    n = state.n
    vacuum = product(state.model.d(bracket, root) for root in u)
    return vacuum * acb(-1) ** (n * (n + 1) // 2) / (bracket.slope**n * bracket.vandermonde(u) ** 2)


def gaudin(state: Eigenstate) -> acb:
    """(gaudin). It holds for every twist, and with N = 2n for every η."""
    bracket, u = bracket_for(state.model.periods), state.balls()
    shifted = bracket.table(u, u, 1)
    factor = acb(state.sign) ** state.n * product(map(product, shifted))
    return _common_factor(bracket, state, u) * factor * det(gaudin_matrix(state.omega, u, shifted))


def jacobian(state: Eigenstate) -> acb:
    """(norm-kappa), for every ℵ."""
    bracket, u = bracket_for(state.model.periods), state.balls()
    return _common_factor(bracket, state, u) * det(state.equations.y_jacobian(u))
