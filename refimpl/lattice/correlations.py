"""Correlation functions of a state, by contraction."""

from collections.abc import Sequence

from flint import acb

from ..balls.linear import total
from ..model.state import State
from . import vectors
from .weights import Vector, add_to, bits_of_sites


def _distribution(state: State) -> Vector:
    """bra·ket for each configuration, summed over the heights and normalised."""
    weights: Vector = {}
    for row, column in zip(vectors.bra(state), vectors.ket(state)):
        add_to(weights, {key: value * column[key] for key, value in row.items()})
    return add_to({}, weights, 1 / total(weights.values()))


def height_probabilities(state: State, window: Sequence[int]) -> list[acb]:
    """Entry k: the weight of the configurations with k down spins on these sites."""
    mask = bits_of_sites(window)
    coefficients = [acb(0)] * (len(window) + 1)
    for key, weight in _distribution(state).items():
        coefficients[(key & mask).bit_count()] += weight
    return coefficients


def two_point(state: State, first: int, second: int) -> acb:
    """⟨σ^z_first σ^z_second⟩."""
    # The two bits cancel if the sites are the same, as (σ^z)² = 1.
    mask = (1 << (first - 1)) ^ (1 << (second - 1))
    value = acb(0)
    for key, weight in _distribution(state).items():
        spins_differ = (key & mask).bit_count() == 1
        if spins_differ:
            value -= weight
        else:
            value += weight
    return value
