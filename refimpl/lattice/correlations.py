"""Correlation functions of a state, by contraction."""

from collections.abc import Sequence

from flint import acb

from ..balls.linear import total
from ..model.state import State
from . import vectors
from .weights import Vector, add_to


def _distribution(state: State) -> Vector:
    """bra·ket for each configuration, summed over the heights and normalised."""
    weights: Vector = {}
    for row, column in zip(vectors.bra(state), vectors.ket(state)):
        add_to(weights, {key: value * column[key] for key, value in row.items()})
    return add_to({}, weights, 1 / total(weights.values()))


def height_probabilities(state: State, window: Sequence[int]) -> list[acb]:
    """Entry k: the weight of the configurations with k down spins on these sites."""
    mask = sum(1 << site - 1 for site in window)
    coefficients = [acb(0)] * (len(window) + 1)
    for key, weight in _distribution(state).items():
        coefficients[(key & mask).bit_count()] += weight
    return coefficients


def two_point(state: State, first: int, second: int) -> acb:
    mask = 1 << first - 1 ^ 1 << second - 1
    return total(-w if (key & mask).bit_count() % 2 else w for key, w in _distribution(state).items())
