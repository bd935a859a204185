"""The pairing of an eigenstate with itself."""

from flint import acb

from ..balls.linear import det, product
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import gaudin_matrix
from ..bethe.real_states import RealState
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.line import Line
from ..elliptic.modes import Modes, needed
from ..model.model import Model
from .long_norm import gaudin_determinant


def _one_root_factors(bracket: Bracket, state: Eigenstate, u: list[acb]) -> acb:
    """Π d(u_t) / (−[0]')^n."""
    return product(state.model.d(bracket, root) for root in u) / (-bracket.slope) ** state.n


def _common_factor(bracket: Bracket, state: Eigenstate, u: list[acb]) -> acb:
    """With 1/Π_{j≠k} [u_j − u_k]."""
    sign: int = (-1) ** (state.n * (state.n - 1) // 2)
    return sign * _one_root_factors(bracket, state, u) / bracket.vandermonde(u) ** 2


def has_low_rank(model: Model, n: int) -> bool:
    """Whether, for so many real roots, the kernel's modes are few enough to pay."""
    return model.has_heights and n >= 1.3 * needed(Line(model.periods)) + 16


def gaudin(state: Eigenstate) -> acb:
    """(gaudin). It holds for every twist, and with N = 2n for every η."""
    bracket, u = bracket_for(state.model.periods), state.balls()
    sign = acb(state.sign) ** state.n
    if isinstance(state, RealState) and not state.counting.pinned and has_low_rank(state.model, state.n):
        y, modes = [root.imag for root in u], Modes(Line(state.model.periods))
        pairs = modes.pair_products(y, state.counting.is_symmetric)
        determinant = gaudin_determinant(state.real_roots, modes, y)
        return sign * _one_root_factors(bracket, state, u) * pairs * determinant
    shifted = bracket.table(u, u, 1)
    factor = sign * product(map(product, shifted))
    return _common_factor(bracket, state, u) * factor * det(gaudin_matrix(state.omega, u, shifted))


def jacobian(state: Eigenstate) -> acb:
    """(norm-kappa), for every ℵ."""
    bracket, u = bracket_for(state.model.periods), state.balls()
    return _common_factor(bracket, state, u) * det(state.equations.y_jacobian(u))
