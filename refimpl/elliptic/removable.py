"""The value of a formula through its removable singularities.

Move the formula's free parameters along a line, x_j → x_j + d_j·t. Its value f(t) is holomorphic except at
true poles, so f(0) is the mean of f over a small circle, where the formula is regular. One evaluation with
`TorusBracket` bounds |f| on a larger circle |t| = R; it is finite only if no true pole lies in |t| ≤ R,
because formulas divide by true poles with `/` and by apparent ones with `Bracket.inverse`. Then
contours/trapezoid.py bounds the error. Nothing here decides whether the point is exactly singular.

The k-th derivative in t is the mean of k!·f(t)/t^k. With more than k nodes the same bound holds for it.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf
from typing import Protocol, TypeAlias

from flint import acb, arb

from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two, square
from ..contours.trapezoid import aliasing, first_node, grid_mean, sufficient_precision
from ..runtime.precision import precision, working_precision
from .bracket import Argument, Bracket, bracket_for
from .moving import Moving, TorusBracket
from .regimes import Regime

_MAX_NODES = 64
_LEAST_ORDER = 3  # a determinant's loss can set in only on smaller circles than the probes'
_CHEAP_BITS = 768  # below this, more precision costs less than another node


class Move(Protocol):
    def __call__(self, values: Sequence[acb], step: int = 1) -> list[Argument]:
        """The values, with slopes step, 2·step, 3·step, …"""


Formula: TypeAlias = Callable[[Bracket, Move], list[acb]]
"""It must build its balls anew on each call, since the precision changes."""


def at_rest(values: Sequence[acb], step: int = 1) -> list[Argument]:
    return list(values)


def analytic_values(periods: Regime, formula: Formula, moved: int, derivative: int = 0) -> list[acb]:
    """Evaluate directly where the denominators allow it, else by a mean. `moved` counts the parameters."""
    if not derivative:
        with suppress(Indeterminate):
            return formula(bracket_for(periods), at_rest)
    depth, bounds = _bound_on_a_circle(periods, formula, moved)

    def on_line(point: list[acb]) -> list[acb]:
        t = point[0]
        return formula(
            bracket_for(periods), lambda xs, step=1: [x + j * step * t for j, x in enumerate(xs, 1)]
        )

    sizes, lost = _probe(on_line, depth, moved)
    # At a large Im s or a small Im τ the formula is so steep that only a far smaller circle has a fair bound.
    while (slack := _excess(bounds, sizes)) > 2 * precision():
        closer = _bounds(periods, formula, depth + slack.bit_length())
        if closer is None or 2 * _excess(closer, sizes) > slack:
            break
        depth, bounds = depth + slack.bit_length(), closer
        sizes, lost = _probe(on_line, depth, moved)
    # About how many powers of t cancel in the formula, from what a smaller circle loses.
    order = max(_LEAST_ORDER, min(round((_probe(on_line, depth + 8, moved)[1] - lost) / 8), 2 * moved + 2))
    goals = [size - precision() for size in sizes]
    bounds = [bound * power_of_two(depth * derivative) for bound in bounds]
    excess = _excess(bounds, goals)
    nodes = min(_MAX_NODES, -(-order * excess // max(2 * (precision() + lost), _CHEAP_BITS)))
    if derivative:  # every bit of the radius is lost, also from the roots, which cost more than nodes
        nodes = min(_MAX_NODES, -(-excess // 12)) + derivative
    shrink = -(-excess // nodes)

    def weighted(point: list[acb]) -> list[acb]:
        return [value / point[0] ** derivative for value in on_line(point)]

    start = precision() + lost + (derivative * (depth + shrink) if derivative else order * shrink) + 32
    bits = sufficient_precision(
        lambda: weighted(first_node([power_of_two(-depth - shrink)], [nodes])), goals, start
    )
    if bits is None:  # the inputs are balls wider than that circle
        nodes, shrink, bits = _MAX_NODES + derivative, 2, precision() + lost
    with working_precision(bits):
        means = grid_mean(weighted, [power_of_two(-depth - shrink)], [nodes])
    error = aliasing([(power_of_two(-shrink), nodes)])
    errors = [square(error_term("circle-mean-aliasing", bound * error)) for bound in bounds]
    return [(mean + left_out) * arb.fac_ui(derivative) for mean, left_out in zip(means, errors)]


def analytic_value(
    periods: Regime, formula: Callable[[Bracket, Move], acb], moved: int, derivative: int = 0
) -> acb:
    return analytic_values(periods, lambda bracket, move: [formula(bracket, move)], moved, derivative)[0]


def _excess(bounds: Sequence[arb], sizes: Sequence[float]) -> int:
    """By how many bits a bound is above its size, at most."""
    return int(max([log2_above(bound) - size for bound, size in zip(bounds, sizes) if bound != 0] + [1]))


def _bounds(periods: Regime, formula: Formula, depth: int) -> list[arb] | None:
    """M with |f| ≤ M on |t| = 2^-depth, and no true pole inside."""
    with working_precision(precision() + 2 * depth):
        try:
            values = formula(
                TorusBracket(periods, [power_of_two(-depth)]),
                lambda xs, step=1: [Moving(x, (j * step,)) for j, x in enumerate(xs, 1)],
            )
        except Indeterminate:
            return None
    return [value.abs_upper() for value in values] if largest(values).is_finite() else None


def _bound_on_a_circle(periods: Regime, formula: Formula, moved: int) -> tuple[int, list[arb]]:
    """The first depth that has `_bounds`, with them."""
    usual = max(10, 2 * moved.bit_length())
    # Smaller circles exclude nearby poles; the larger ones are for inputs that are wide balls.
    depths = [usual, *(usual + (8 << k) for k in range(16) if 8 << k <= precision()), usual - 3, usual - 6]
    for depth in depths:
        if (bounds := _bounds(periods, formula, depth)) is not None:
            return depth, bounds
    raise Indeterminate


def _probe(on_line: Callable[[list[acb]], list[acb]], depth: int, moved: int) -> tuple[list[float], int]:
    """The sizes of the values at |t| = 2^-depth, and how many bits their evaluation loses."""
    bits = precision() + 2 * depth
    ceiling = 4 * (precision() + moved * depth)
    while True:
        with working_precision(bits):
            try:
                values = on_line(first_node([power_of_two(-depth)], [1]))
            except Indeterminate:
                values = [acb("nan")]
        best = max(value.rel_accuracy_bits() for value in values)
        if (best > 0 and largest(values).is_finite()) or bits >= ceiling:
            break
        bits *= 2
    if not largest(values).is_finite():
        raise Indeterminate
    lost = bits - best if 0 < best < bits else 0
    sizes = [log2_above(value) for value in values]
    return [0 if size == -inf else size for size in sizes], lost
