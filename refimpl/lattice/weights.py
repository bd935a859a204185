"""The weights (bc1), (bc2), and the R-matrix (R-mat) acting on vectors."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple, TypeAlias, TypeVar

from flint import acb

from ..balls.exact import ONE, Number
from ..balls.linear import Matrix
from ..elliptic.bracket import Bracket
from ..elliptic.periods import Periods

Vector: TypeAlias = dict[int, acb]
"""Components by spin configuration: bit j is set when space j holds a down spin."""

T = TypeVar("T", acb, Number)


class Weights(NamedTuple):
    b: acb
    c: acb
    c_bar: acb
    b_bar: acb


def weights(bracket: Callable[[T], acb], one: acb, u: T, s: T) -> Weights:
    denominator = bracket(s) * bracket(u + 1)
    straight, turning = bracket(u) / denominator, one / denominator
    return Weights(
        bracket(s + 1) * straight,
        bracket(s + u) * turning,
        bracket(s - u) * turning,
        bracket(s - 1) * straight,
    )


def as_matrix(w: Weights) -> Matrix:
    """Rows outgoing and columns incoming, in the order ++, +−, −+, −−."""
    zero, one = acb(0), acb(1)
    return [
        [one, zero, zero, zero],
        [zero, w.b, w.c, zero],
        [zero, w.c_bar, w.b_bar, zero],
        [zero, zero, zero, one],
    ]


def r_matrix(periods: Periods, u: Number, s: Number) -> Matrix:
    """From exact arguments, so that a weight that vanishes is exactly zero."""
    return as_matrix(weights(periods.bracket, periods.bracket(ONE), u, s))


def total_spin(configuration: int, spaces: int) -> int:
    """The sum of h over the spaces whose bits are set in `spaces`."""
    return spaces.bit_count() - 2 * (configuration & spaces).bit_count()


def configurations(sites: int, down: int) -> list[int]:
    """Ordered by their lists of down sites: (1,2), (1,3), …, (2,3), …"""
    if down < 0:
        return []
    return [sum(1 << j for j in chosen) for chosen in combinations(range(sites), down)]


def add_to(target: Vector, source: Vector, factor: acb | int = 1) -> Vector:
    for configuration, value in source.items():
        term = value * factor
        target[configuration] = target[configuration] + term if configuration in target else term
    return target


def apply_r(
    bracket: Bracket,
    vector: Vector,
    pair: tuple[int, int],
    u: acb,
    s: acb,
    shifted_by: int = 0,
    *,
    dual: bool = False,
) -> Vector:
    """R_pair(u; s + h), h the total spin of the spaces in `shifted_by`. With `dual`, a row vector times R."""
    first, both = 1 << pair[0], (1 << pair[0]) | (1 << pair[1])
    by_shift: dict[int, Weights] = {}
    result: Vector = {}
    for configuration, value in vector.items():
        if configuration & both in (0, both):
            result[configuration] = value
            continue
        count = (configuration & shifted_by).bit_count()
        if count not in by_shift:
            w = weights(bracket, bracket.one, u, s + total_spin(configuration, shifted_by))
            by_shift[count] = Weights(w.b, w.c_bar, w.c, w.b_bar) if dual else w
        w = by_shift[count]
        stay, swap = (w.b_bar, w.c) if configuration & first else (w.b, w.c_bar)
        for target, term in ((configuration, stay * value), (configuration ^ both, swap * value)):
            result[target] = result[target] + term if target in result else term
    return result
