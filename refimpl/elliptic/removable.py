"""The value of a formula through its removable singularities, and its derivatives.

The formula's free parameters move along a line, each by a multiple of w. The value f(w) at w = 0 is then the
mean of f over a small circle, where the formula is regular. Nothing here decides whether the point is exactly
singular. A formula must divide by true poles with `/`, and by apparent ones with `Bracket.inverse`.

docs/proofs/removable.md has the proof. The circles are chosen in circles.py, which it does not rest on.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Protocol, TypeAlias

from flint import acb, arb

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, largest, power_of_two, square
from ..contours.trapezoid import aliasing, grid_mean
from ..runtime.precision import precision, working_precision
from . import circles
from .bracket import Argument, Bracket, bracket_for
from .circles import Disc, InnerCircle, OnLine
from .moving import Moving, TorusBracket
from .regimes import Regime


class Move(Protocol):
    def __call__(self, values: Sequence[acb], step: int = 1) -> list[Argument]:
        """The values, with slopes step, 2·step, 3·step, …"""


Formula: TypeAlias = Callable[[Bracket, Move], list[acb]]
"""It must build its balls anew on each call, since the precision changes."""


def at_rest(values: Sequence[acb], step: int = 1) -> list[Argument]:
    """The `Move` to w = 0."""
    return list(values)


def _round_the_circle(values: Sequence[acb], step: int = 1) -> list[Argument]:
    """The `Move` to every w of a `TorusBracket`'s circle at once."""
    return [Moving(value, (j * step,)) for j, value in enumerate(values, 1)]


def analytic_values(regime: Regime, formula: Formula, moved: int, derivative: int = 0) -> list[acb]:
    """The formula's values, or their derivatives in w: directly where the denominators allow, else by a mean.

    `moved` counts the parameters that move, and only guides the choice of circles. Raises Indeterminate at
    or too near a true pole.
    """
    if derivative == 0:
        with suppress(Indeterminate):
            return formula(bracket_for(regime), at_rest)
    on_line = partial(_on_line, regime, formula)
    disc, circle = circles.choose(
        _bound_on_a_circle(regime, formula, moved),
        prove_disc=partial(_prove_disc, regime, formula),
        on_line=on_line,
        moved=moved,
        derivative=derivative,
    )
    return _mean_over_circle(on_line, derivative, disc, circle)


def analytic_value(
    regime: Regime, formula: Callable[[Bracket, Move], acb], moved: int, derivative: int = 0
) -> acb:
    """`analytic_values` for a formula with one value."""
    (value,) = analytic_values(regime, lambda bracket, move: [formula(bracket, move)], moved, derivative)
    return value


def _prove_disc(regime: Regime, formula: Formula, depth: int) -> Disc | None:
    """Part 1, for the radius 2^-depth. None if a true pole may be inside, or an apparent one on the rim."""
    # Tuning: brackets next to their zeros lose about `depth` bits.
    with working_precision(precision() + 2 * depth):
        try:
            values = formula(TorusBracket(regime, [power_of_two(-depth)]), _round_the_circle)
        except Indeterminate:
            return None
    if not largest(values).is_finite():
        return None
    return Disc(depth, [value.abs_upper() for value in values])


def _bound_on_a_circle(regime: Regime, formula: Formula, moved: int) -> Disc:
    """The first of the proposed discs that can be proved."""
    for depth in circles.depths_to_try(moved):
        disc = _prove_disc(regime, formula, depth)
        if disc is not None:
            return disc
    raise Indeterminate


def _on_line(regime: Regime, formula: Formula, w: acb) -> list[acb]:
    """The formula's values at one point w."""

    def to_the_point(values: Sequence[acb], step: int = 1) -> list[Argument]:
        return [value + j * step * w for j, value in enumerate(values, 1)]

    return formula(bracket_for(regime), to_the_point)


def _mean_over_circle(on_line: OnLine, derivative: int, disc: Disc, circle: InnerCircle) -> list[acb]:
    """Part 2: the derivatives of order k = `derivative` at w = 0."""
    if not acceptance_check("circle-has-more-nodes-than-the-order", circle.nodes > derivative):
        raise Indeterminate
    if not acceptance_check("circle-is-inside-its-disc", circle.shrink > 0):
        raise Indeterminate

    def weighted(point: list[acb]) -> list[acb]:
        (w,) = point
        return [value / w**derivative for value in on_line(w)]

    with working_precision(circle.bits):
        means = grid_mean(weighted, [power_of_two(-disc.depth - circle.shrink)], [circle.nodes])
    # Step 2.4: |mean − f^(k)(0)/k!| ≤ M·R^-k·q^Q/(1 − q^Q), with R = 2^-depth, q = 2^-shrink and Q nodes.
    relative_error = aliasing([(power_of_two(-circle.shrink), circle.nodes)])
    derivatives = []
    for mean, bound in zip(means, disc.bounds):
        weighted_bound = bound * power_of_two(disc.depth * derivative)
        left_out = square(error_term("circle-mean-aliasing", weighted_bound * relative_error))
        derivatives.append((mean + left_out) * arb.fac_ui(derivative))
    return derivatives
