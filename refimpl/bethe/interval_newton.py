"""The roots once more, from the other form of the equations: part 6 of docs/proofs/eigenstates.md."""

from flint import acb

from ..balls.linear import solve
from ..elliptic.bracket import bracket_for
from .eigenstate import Eigenstate


def interval_newton(state: Eigenstate) -> list[acb]:
    """Balls that hold every zero of Y in the state's own balls, and so its roots."""
    enclosure = state.balls()
    if not enclosure:
        return []
    midpoint = [root.mid() for root in enclosure]
    # Step 6.3: v ∈ m − Y'(E)^-1·Y(m), for the enclosure E and its midpoint m
    residual = state.equations.y(bracket_for(state.chain.regime), midpoint)
    steps = solve(state.equations.y_jacobian(enclosure), [[value] for value in residual])
    return [m - step for m, (step,) in zip(midpoint, steps)]
