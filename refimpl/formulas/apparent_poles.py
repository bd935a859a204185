"""The denominators of the printed formulas whose zeros cancel, each divided by [0]'.

They tell how near an input is to a 0/0 point. No certified value depends on them.
"""

from flint import acb

from ..balls.exact import Number
from ..balls.linear import total
from ..elliptic.bracket import bracket_for
from ..elliptic.coincidences import near_coincidences
from ..model.state import State


def of_eigenvalue(state: State, u: Number) -> list[acb]:
    """[v_j − u]/[0]' for each root."""
    bracket = bracket_for(state.model.periods)
    return [bracket(root - u.ball()) / bracket.slope for root in state.balls()]


def of_determinant(bra: State, ket: State) -> list[acb]:
    """[u_i − v_j]/[0]' for the pairs that nearly coincide, and then [γ]/[0]'."""
    periods = bra.model.periods
    u = bra.balls()
    v = ket.balls()
    bracket = bracket_for(periods)
    differences = [u[i] - v[j] for i, j in near_coincidences(periods, u, v)]
    gamma = total(v) - total(u)
    return [bracket(argument) / bracket.slope for argument in (*differences, gamma)]
