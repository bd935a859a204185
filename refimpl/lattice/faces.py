"""The monodromy entries once more, as sums over heights around faces: a second route for small chains."""

from typing import NamedTuple

from flint import acb

from ..elliptic.bracket import Bracket, bracket_for
from ..model.model import Model
from .monodromy import ENTRIES
from .weights import Vector, configurations, height_step


class Corners(NamedTuple):
    """The four heights around a face, each less s."""

    top_left: int
    top_right: int
    bottom_left: int
    bottom_right: int


def face_weight(bracket: Bracket, u: acb, s: acb, corners: Corners) -> acb:
    """The weight of a face whose neighbouring heights differ by 1."""
    if corners.top_left != corners.bottom_right:  # all four spins are alike
        return acb(1)
    height = s + corners.top_left
    step = corners.top_right - corners.top_left
    if corners.top_right == corners.bottom_left:  # c or c̄
        return bracket(height - step * u) * bracket.one / (bracket(height) * bracket(u + 1))
    return bracket(height + step) * bracket(u) / (bracket(height) * bracket(u + 1))  # b or b̄


def _heights(start: int, configuration: int, sites: int) -> list[int]:
    """The N + 1 heights along a line of spins, each less s."""
    heights = [start]
    for j in range(sites):
        step = -1 if configuration & (1 << j) else 1
        heights.append(heights[-1] + step)
    return heights


def apply_entry(model: Model, entry: str, u: acb, s: acb, vector: Vector, *, dual: bool = False) -> Vector:
    """The same operator as `monodromy.apply_entry`: one column of faces between two lines of heights."""
    bracket = bracket_for(model.periods)
    N = model.sites
    auxiliary = ENTRIES[entry]
    # The number of down spins is conserved, if the auxiliary one is counted.
    added_down = auxiliary.incoming - auxiliary.outgoing
    if dual:
        added_down = -added_down
    top_right = height_step(auxiliary.incoming)
    arguments = [u - xi.ball() for xi in model.xi]
    result: Vector = {}
    for source, value in vector.items():
        for target in configurations(N, source.bit_count() + added_down):
            if dual:
                outgoing, incoming = source, target
            else:
                outgoing, incoming = target, source
            left = _heights(0, outgoing, N)
            right = _heights(top_right, incoming, N)
            if not all(abs(a - b) == 1 for a, b in zip(left, right)):
                continue
            weight = value
            for j, argument in enumerate(arguments):
                corners = Corners(left[j], right[j], left[j + 1], right[j + 1])
                weight *= face_weight(bracket, argument, s, corners)
            result[target] = result.get(target, acb(0)) + weight
    return result
