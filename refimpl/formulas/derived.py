"""Quantities that follow from the paper's formulas by one step of arithmetic."""

from collections.abc import Sequence
from functools import partial

from flint import acb

from ..balls.exact import Number
from ..balls.linear import total
from ..bethe.eigenstate import Eigenstate
from . import generating
from .expectation import Diagonal
from .form_factor import form_factors
from .generating import AtTwist, Window
from .norm import gaudin


def log_modulus(value: acb) -> acb:
    """ln|value|."""
    return acb(abs(value).log())


def expectations_by_circle(state: Eigenstate, operator: Diagonal, sites: Sequence[int]) -> list[acb]:
    """(5.5) between the state and itself, divided by (3.20), at each of the sites."""
    norm = gaudin(state)
    return [element / norm for element in form_factors(state, state, operator, sites, "circle")]


def function_of_height(values: Sequence[Number], projections: Sequence[acb]) -> acb:
    """⟨bra|f|ket⟩ = Σ_h f(s0 + h)·⟨bra|the projector on s0 + h|ket⟩, from the values of f."""
    return total(value.ball() * projection for value, projection in zip(values, projections))


def height_probabilities(at_twist: AtTwist, state: Eigenstate, window: Window) -> list[acb]:
    """The coefficients of κ^0 … κ^m in the generating function, checked to sum to 1."""
    return generating.checked_to_sum_to_one(generating.by_interpolation(at_twist, state, window))


def two_point(at_twist: AtTwist, state: Eigenstate, window: Window) -> acb:
    """⟨σ^z σ^z⟩ at the two ends of the window, from values of the generating function."""
    return generating.two_point(partial(height_probabilities, at_twist), state, window)
