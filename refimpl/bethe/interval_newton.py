"""The roots once more, from the other form of the equations."""

from flint import acb

from ..balls.linear import solve
from ..elliptic.bracket import bracket_for
from .eigenstate import Eigenstate


def interval_newton(state: Eigenstate) -> list[acb]:
    """m − J(X)^-1·Y(m), for an enclosure X with midpoint m. By the mean value theorem it holds every
    zero of Y in X, so it would miss X if the two forms of the equations disagreed."""
    box = state.balls()
    if not box:
        return []
    centre = [root.mid() for root in box]
    residual = state.equations.y(bracket_for(state.chain.regime), centre)
    steps = solve(state.equations.y_jacobian(box), [[value] for value in residual])
    return [point - step for point, (step,) in zip(centre, steps)]
