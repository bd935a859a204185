"""The integral over a torus of any holomorphic expression."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from math import inf, sqrt
from typing import Any

from flint import acb, arb

from .. import limits
from ..balls.exact import Number, all_exact, to_integer, to_numbers
from ..balls.linear import product
from ..balls.loop import ZERO_DEPTH, to_digits
from ..balls.magnitude import is_nonzero, log2_above, power_of_two
from ..balls.result import Ball
from ..balls.speed import exponential_seconds, multiplication_seconds
from ..errors import InvalidInput, LimitExceeded, NotCertified, quoted
from ..runtime.precision import one_turn, precision, working_precision
from .annuli import Cover
from .expression import Expression, record
from .torus import Rule

_WIDTHS = (32, 8, 4, 2, 1, 0.5, 0.25, 0.125, 2**-4, 2**-6, 2**-8)  # log2 of the annuli's ratio
_ZERO_DEPTH = 64  # in several variables the nodes grow with a power of the bits
_SAMPLES = 24
_REFINEMENTS = 400


@one_turn
def torus_integral(
    integrand: Callable[..., Any],
    centre: Any,
    radii: Any,
    *,
    digits: int = 30,
    max_seconds: int = limits.SECONDS,
) -> Ball:
    """(2πi)^-d ∮ integrand(z_1, …, z_d) dz over the circles |z_j − centre_j| = radii_j, counterclockwise.

    The arguments support + - * / ** and the methods exp, sin, cos, log and sqrt. Constants may be any exact
    number or Arb ball. Raises NotCertified if a pole or a branch cut is on or very near the torus.

    >>> print(torus_integral(lambda z, w: (z * w).exp() / (z * w) ** 3, [0, 0], [1, 2], digits=10))
    0.5 +/- 1e-12
    """
    points, lengths = to_numbers(centre, "centre"), to_numbers(radii, "radii")
    if not 0 < len(points) == len(lengths) or not all(r.is_real and r.real > 0 for r in lengths):
        raise InvalidInput(
            "`centre` and `radii` need one entry for each variable, and each radius is positive"
        )
    digits, seconds = to_integer(digits, "digits"), to_integer(max_seconds, "max_seconds")
    if digits < 1:
        raise InvalidInput("`digits` must be at least 1")
    limits.require_within("`digits`", digits, limits.DIGITS)
    torus_of = cache(lambda expression: _Torus(expression, points, lengths, seconds))
    with working_precision(4 * digits + 128):
        first = record(integrand, len(points))

    def torus() -> _Torus:
        """Constants such as arb.pi() narrow with the precision, so those are recorded anew."""
        return torus_of(first if first.is_exact else record(integrand, len(points)))

    value: Ball = to_digits(
        lambda: torus().integral(),
        digits,
        exact_inputs=first.is_exact and all_exact(points),
        scale=lambda: torus().natural_size(),
        zero_depth=ZERO_DEPTH if len(points) == 1 else _ZERO_DEPTH,
    )
    return value


class _Torus:
    def __init__(
        self, expression: Expression, centre: Sequence[Number], radii: Sequence[Number], seconds: int
    ) -> None:
        self._expression, self._centre, self._radii, self._seconds = expression, centre, radii, seconds
        self._cover = cache(lambda width: Cover(expression, centre, radii, width))
        self._at_precision = cache(lambda _: (expression.function(Number.ball), [c.ball() for c in centre]))

    def _at(self, offsets: Sequence[acb]) -> acb:
        function, centre = self._at_precision(precision())
        return function([c + w for c, w in zip(centre, offsets)])

    @cached_property
    def _sampled_sizes(self) -> list[float]:
        """log2 |f·Π w| at scattered points of the torus, leaving out what is inseparable from zero."""
        whole = max(number.whole_bits for number in (*self._centre, *self._expression.constants))
        fine = max(radius.reciprocal().whole_bits for radius in self._radii)
        for bits in (128, 2048):
            with working_precision(bits + whole + fine):
                points = [
                    [acb(k * sqrt(j + 0.382)).exp_pi_i() * r.real for j, r in enumerate(self._radii)]
                    for k in range(1, _SAMPLES + 1)
                ]
                values = [self._at(w) * product(w) for w in points]
                if sizes := [log2_above(value) for value in values if is_nonzero(value)]:
                    return sizes
        return [0]

    def natural_size(self) -> arb:
        """What a zero is measured against: never a bound, which may be far above the integral."""
        return power_of_two(int(min(0, *self._sampled_sizes)))

    def _nodes(self, cover: Cover, goal: int) -> int:
        return max(2, -(-int(max(cover.log2_bound, goal) - goal) * 256 // int(256 * cover.width)))

    def _best_cover(self, top: int, goal: int) -> Cover:
        best, least = None, inf
        for width in _WIDTHS:
            if (top - goal) / width >= least:
                break
            if (cover := self._cover(width)).is_holomorphic and self._nodes(cover, goal) < least:
                best, least = cover, self._nodes(cover, goal)
        if best is None:
            raise NotCertified(
                "the integrand could not be proved holomorphic near the torus: a pole or a branch cut is on "
                "it or close to it. Move the circles."
            )
        steps = int(min(_REFINEMENTS, min(least, 10**6) ** min(len(self._radii), 4) / 50))
        for width in _WIDTHS:
            if 1.5 * (top - goal) / width < least and (cover := self._cover(width)).is_holomorphic:
                cover.refine(steps, enough=top + (top - goal) // 8)
                if self._nodes(cover, goal) < least:
                    best, least = cover, self._nodes(cover, goal)
        return best

    def _require_affordable(self, nodes: int) -> None:
        expression, bits, d = self._expression, precision(), len(self._radii)
        each = 3 * (len(expression.steps) + 2 * d) * multiplication_seconds(bits)
        each += (expression.function_calls + (d == 1)) * exponential_seconds(bits)
        if min(nodes, 10**30) ** d > min(self._seconds, 10**20) / each:
            raise LimitExceeded(
                f"the torus needs {quoted(nodes)} nodes in each of {d} variables at {bits} bits, which is "
                f"past the limit of {quoted(self._seconds)} seconds; move the circles away from "
                "singularities, or to where the integrand is smaller, or ask for fewer digits"
            )

    def integral(self) -> acb:
        top = int(max(self._sampled_sizes))
        goal = top - precision()
        cover = self._best_cover(top, goal)
        nodes = self._nodes(cover, goal)
        self._require_affordable(nodes)
        with working_precision(2 * precision()):
            radii = [arb(radius.real) for radius in self._radii]
        bound = arb(0) if cover.log2_bound == -inf else power_of_two(int(cover.log2_bound))
        return Rule.on_annuli(bound, radii, arb(2) ** cover.width, nodes, goal).integrate(self._at)
