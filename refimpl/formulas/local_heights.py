"""Functions of the height at the reference vertex."""

from flint import acb

from ..balls.linear import product
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import bracket_for
from ..model.state import State
from .nearly_diagonal import diagonal
from .norm import gaudin
from .partial_scalar_product import partial_scalar_products


def projections(bra: Eigenstate, ket: State, *, cyclic: bool) -> list[acb]:
    """⟨bra|the projector on s = s0 + h|ket⟩ for each h: the terms of (scalarproduct)."""
    model, heights = bra.model, range(bra.model.cycle())
    bracket, values = bracket_for(model.periods), []
    for h, partial in zip(heights, partial_scalar_products(bra, ket, heights, cyclic=cyclic)):
        s = model.height(h).ball()
        phi = product(bracket(s + j - 1) / bracket(s - j) for j in range(1, bra.n + 1))
        values.append(ket.omega.power(s) * bra.omega.power(-s) * phi * partial / len(heights))
    return values


def probabilities(state: Eigenstate) -> list[acb]:
    """(result-spL) with its limit v → u taken by hand."""
    L = state.model.cycle()
    return diagonal(state).probabilities if state.n else [acb(1) / L] * L


def probabilities_by_projection(state: Eigenstate) -> list[acb]:
    """The same through the general mean over a circle, and normalised by (gaudin)."""
    norm = gaudin(state)
    return [value / norm for value in projections(state, state, cyclic=True)]
