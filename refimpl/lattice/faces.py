"""The monodromy entries once more, as sums over heights around faces: a second route for small chains."""

from flint import acb

from ..elliptic.bracket import Bracket, bracket_for
from ..model.model import Model
from .monodromy import ENTRIES
from .weights import Vector, configurations


def face_weight(bracket: Bracket, u: acb, s: acb, corners: tuple[int, int, int, int]) -> acb:
    """W for the heights s + corners: top left, top right, bottom left, bottom right."""
    start, right, below, end = corners
    if start != end:
        return acb(1)
    height, step = s + start, right - start
    if right == below:
        return bracket(height - step * u) * bracket.one / (bracket(height) * bracket(u + 1))
    return bracket(height + step) * bracket(u) / (bracket(height) * bracket(u + 1))


def _heights(start: int, configuration: int, sites: int) -> list[int]:
    heights = [start]
    for j in range(sites):
        heights.append(heights[-1] + (-1 if configuration >> j & 1 else 1))
    return heights


def apply_entry(model: Model, entry: str, u: acb, s: acb, vector: Vector, *, dual: bool = False) -> Vector:
    """The same operator as `monodromy.apply_entry`: one column of faces between two lines of heights."""
    bracket, N = bracket_for(model.periods), model.sites
    out_spin, in_spin = ENTRIES[entry]
    change = out_spin - in_spin if dual else in_spin - out_spin
    arguments = [u - xi.ball() for xi in model.xi]
    result: Vector = {}
    for known, value in vector.items():
        for other in configurations(N, known.bit_count() + change):
            outgoing, incoming = (known, other) if dual else (other, known)
            left, right = _heights(0, outgoing, N), _heights(1 - 2 * in_spin, incoming, N)
            if all(abs(a - b) == 1 for a, b in zip(left, right)):
                weight = value
                for j, x in enumerate(arguments):
                    weight *= face_weight(bracket, x, s, (left[j], right[j], left[j + 1], right[j + 1]))
                result[other] = result.get(other, acb(0)) + weight
    return result
