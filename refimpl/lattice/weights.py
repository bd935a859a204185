"""The weights (2.3), (2.4), and the R-matrix (2.2) acting on vectors."""

from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple, TypeAlias, TypeVar

from flint import acb

from ..balls.exact import ONE, Number
from ..balls.linear import Matrix
from ..elliptic.bracket import Bracket
from ..elliptic.periods import Periods

Vector: TypeAlias = dict[int, acb]
"""Components by spin configuration: bit j is set when space j holds a down spin."""

UP, DOWN = 0, 1
"""A spin, as the value of its bit."""

T = TypeVar("T", acb, Number)


class Spins(NamedTuple):
    """The row and the column of an entry of a 2 × 2 matrix, each `UP` or `DOWN`."""

    outgoing: int
    incoming: int


class Weights(NamedTuple):
    b: acb
    c: acb
    c_bar: acb
    b_bar: acb


def weights(bracket: Callable[[T], acb], one: acb, u: T, s: T) -> Weights:
    """The four entries of R(u; s) that are neither 0 nor 1. `one` is the bracket [1]."""
    denominator = bracket(s) * bracket(u + 1)
    straight = bracket(u) / denominator
    turning = one / denominator
    return Weights(
        b=bracket(s + 1) * straight,
        c=bracket(s + u) * turning,
        c_bar=bracket(s - u) * turning,
        b_bar=bracket(s - 1) * straight,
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
    """R(u; s) from exact arguments, so that a weight that vanishes is exactly zero."""
    return as_matrix(weights(periods.bracket, periods.bracket(ONE), u, s))


def spin_at(configuration: int, space: int) -> int:
    """`UP` or `DOWN`. Spaces count from 0, so site j is space j − 1."""
    return (configuration >> space) & 1


def height_step(spin: int) -> int:
    """The spin's h, by which the height changes across it: +1 for `UP` and −1 for `DOWN`."""
    return 1 - 2 * spin


def first_spaces(count: int) -> int:
    """The set of the spaces 0 … count − 1, as bits."""
    return (1 << count) - 1


def bits_of_sites(sites: Iterable[int]) -> int:
    """The set of these distinct sites, which count from 1, as bits."""
    return sum(1 << (site - 1) for site in sites)


def total_spin(configuration: int, spaces: int) -> int:
    """The sum of h over the spaces whose bits are set in `spaces`."""
    return spaces.bit_count() - 2 * (configuration & spaces).bit_count()


def configurations(sites: int, down: int) -> list[int]:
    """All with `down` down spins, ordered by their lists of down sites: (1,2), (1,3), …, (2,3), …"""
    if down < 0:
        return []
    return [sum(1 << j for j in chosen) for chosen in combinations(range(sites), down)]


def add_to(target: Vector, source: Vector, factor: acb | int = 1) -> Vector:
    """Add factor·source to `target` in place, and return `target`."""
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
    first_space, second_space = pair
    first = 1 << first_space
    both = first | (1 << second_space)
    weights_by_count: dict[int, Weights] = {}
    result: Vector = {}
    for configuration, value in vector.items():
        if (configuration & both) in (0, both):  # R is the identity on ++ and on −−
            result[configuration] = value
            continue
        down_count = (configuration & shifted_by).bit_count()
        if down_count not in weights_by_count:
            w = weights(bracket, bracket.one, u, s + total_spin(configuration, shifted_by))
            if dual:  # the transpose of R
                w = Weights(b=w.b, c=w.c_bar, c_bar=w.c, b_bar=w.b_bar)
            weights_by_count[down_count] = w
        w = weights_by_count[down_count]
        if configuration & first:  # the column −+ of `as_matrix`
            stay, swap = w.b_bar, w.c
        else:  # the column +−
            stay, swap = w.b, w.c_bar
        for target, term in ((configuration, stay * value), (configuration ^ both, swap * value)):
            result[target] = result[target] + term if target in result else term
    return result
