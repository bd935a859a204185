"""Matrix elements divided by norms, all by contraction. None depends on how the states are scaled."""

from collections.abc import Sequence

from flint import acb

from ..balls.exact import Number
from ..balls.linear import product, total
from ..model.state import State
from .observables import eigenvalue, form_factors, height_projections, scalar_product


def expectations(state: State, operator: str, sites: Sequence[int]) -> list[acb]:
    """⟨state|operator|state⟩/⟨state|state⟩ at each of the sites."""
    norm = scalar_product(state, state)
    return [element / norm for element in form_factors(state, state, operator, sites)]


def transition_weights(bra: State, ket: State, operator: str, sites: Sequence[int]) -> list[acb]:
    """⟨bra|operator|ket⟩⟨ket|operator|bra⟩/(⟨bra|bra⟩⟨ket|ket⟩) at each of the sites."""
    forwards = form_factors(bra, ket, operator, sites)
    backwards = form_factors(ket, bra, operator, sites)
    norms = scalar_product(bra, bra) * scalar_product(ket, ket)
    return [there * back / norms for there, back in zip(forwards, backwards)]


def local_height_probabilities(state: State) -> list[acb]:
    """The share of the norm that each of the heights s0, …, s0 + L − 1 has at the reference vertex."""
    projections = height_projections(state, state)
    norm = total(projections)
    return [projection / norm for projection in projections]


def term_of_average(u: State, kappa_u: Number, v: State, kappa_v: Number, m: int) -> acb:
    """The term of v in (6.6), for the sites 1 … m. Each state is an eigenstate for its own twist.

    It is Π_{j≤m} Λ_v(ξ_j)/Λ_u(ξ_j) · ⟨u|v⟩⟨v|u⟩/(⟨u|u⟩⟨v|v⟩).
    """
    growth = product(eigenvalue(v, kappa_v, xi) / eigenvalue(u, kappa_u, xi) for xi in u.model.xi[:m])
    numerator = growth * scalar_product(u, v) * scalar_product(v, u)
    return numerator / (scalar_product(u, u) * scalar_product(v, v))
