"""The integrals of users' functions: over a torus, and along a polygon."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import pairwise
from math import prod, sqrt
from typing import Any

from flint import acb, arb

from .. import limits
from ..balls.exact import Number, all_exact, to_integer, to_numbers
from ..balls.linear import product, total
from ..balls.loop import ZERO_DEPTH, to_digits
from ..balls.magnitude import Indeterminate, is_nonzero, log2_above, power_of_two, square
from ..balls.result import Ball
from ..balls.speed import exponential_seconds, multiplication_seconds
from ..errors import InvalidInput, LimitExceeded, NotCertified, quoted
from ..runtime.precision import one_turn, precision, working_precision
from .annuli import WIDTHS, Annuli, Sector
from .expression import Expression
from .holomorphic import Holomorphic
from .paths import NOT_HOLOMORPHIC, OnInterval, unit_integral
from .recording import record

_SAMPLES = 24
_SPARE_BITS = 56  # of the working precision, which only absorb rounding
_FEW_NODES = 20_000


def zero_depth(variables: int) -> int:
    """In several variables the nodes grow with a power of the bits, so a zero is not followed far."""
    return ZERO_DEPTH if variables == 1 else 64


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

    The arguments support + - * / **, `theta1`, `bracket`, `np.polyval`, and exp, log, sqrt, sin, cos, tan,
    sinh, cosh and tanh as methods or through NumPy. Constants may be any exact number or Arb ball. Raises
    NotCertified if a pole or a branch cut is on or very near the torus.

    >>> print(torus_integral(lambda z, w: (z * w).exp() / (z * w) ** 3, [0, 0], [1, 2], digits=10))
    0.5 +/- 1e-12
    """
    points, lengths = to_numbers(centre, "centre"), to_numbers(radii, "radii")
    if not 0 < len(points) == len(lengths) or not all(r.is_real and r.real > 0 for r in lengths):
        raise InvalidInput(
            "`centre` and `radii` need one entry for each variable, and each radius is positive"
        )
    seconds = to_integer(max_seconds, "max_seconds")
    return _integral(
        integrand, len(points), lambda f: _Torus(f, points, seconds, lengths), digits, zero_depth(len(points))
    )


@one_turn
def contour_integral(
    f: Callable[[Any], Any], path: Any, *, digits: int = 30, max_seconds: int = limits.SECONDS
) -> Ball:
    """∫ f(z) dz along the straight segments between the points of `path`. To close it, repeat the first.

    `f` is written as for `torus_integral`. Raises NotCertified if a pole or a branch cut is on the path.

    >>> print(contour_integral(lambda z: 1 / z, [1, 1j, -1, -1j, 1], digits=10))
    0 + 6.28318530718j +/- 1e-11
    """
    points, seconds = to_numbers(path, "path"), to_integer(max_seconds, "max_seconds")
    if len(points) < 2:
        raise InvalidInput("`path` needs at least two points")
    return _integral(f, 1, lambda expression: _Polygon(expression, points, seconds), digits, ZERO_DEPTH // 2)


def _integral(
    integrand: Callable[..., Any],
    variables: int,
    over: "Callable[[Expression], _Contour]",
    digits: int,
    depth: int,
) -> Ball:
    if (digits := to_integer(digits, "digits")) < 1:
        raise InvalidInput("`digits` must be at least 1")
    limits.require_within("`digits`", digits, limits.DIGITS)
    with working_precision(4 * digits + 128):
        first, contour_of = record(integrand, variables), cache(over)

    def contour() -> _Contour:
        """Constants such as arb.pi() narrow with the precision, so those are recorded anew."""
        return contour_of(first if first.is_exact else record(integrand, variables))

    value: Ball = to_digits(
        lambda: contour().integral(),
        digits,
        exact_inputs=first.is_exact and all_exact(contour_of(first).points),
        # From samples and not from a bound, which may be loose.
        scale=lambda: power_of_two(int(min(0, *contour().sampled_sizes))),
        extra_bits=contour_of(first).whole_bits,
        zero_depth=depth,
    )
    return value


class _Contour(ABC):
    def __init__(self, expression: Expression, points: tuple[Number, ...], seconds: int) -> None:
        self.expression, self.points, self._seconds = expression, points, min(seconds, 10**9)
        self._function = cache(lambda _bits: expression.function(Number.ball))
        self._on_regions = expression.function(Holomorphic.constant)
        inputs = (*points, *expression.constants)
        self.whole_bits = max(number.whole_bits for number in inputs)
        self._input_bits = max(number.height_bits for number in inputs)

    def at(self, z: Sequence[acb]) -> acb:
        return self._function(precision())(z)

    def around(self, z: acb) -> acb:
        """A wide ball may defeat ball arithmetic, where bounds on the moduli still prove holomorphy."""
        try:
            return self.at([z])
        except Indeterminate:
            return square(self._on_regions([Holomorphic(z)]).bound())

    def affordable_nodes(self) -> int:
        each = 3 * (len(self.expression.steps) + 4) * multiplication_seconds(precision())
        return int(
            self._seconds / (each + (1 + self.expression.function_calls) * exponential_seconds(precision()))
        )

    def along(self, function: OnInterval, goal: int) -> acb:
        return unit_integral(function, goal, self.affordable_nodes(), self._input_bits)

    @abstractmethod
    def sample(self, k: int) -> acb:
        """The integrand times the contour's length, at the k-th of some scattered points."""

    @abstractmethod
    def integral(self) -> acb: ...

    @cached_property
    def sampled_sizes(self) -> list[float]:
        """Their log2, leaving out what is inseparable from zero."""
        for bits in (128, 2048):
            with working_precision(bits + self.whole_bits):
                try:
                    values = [self.sample(k) for k in range(1, _SAMPLES + 1)]
                except Indeterminate:
                    continue
                if sizes := [log2_above(value) for value in values if is_nonzero(value)]:
                    return sizes
        return [0]

    def top_and_goal(self) -> tuple[int, int]:
        top = int(max(self.sampled_sizes))
        return top, top - precision() + self.whole_bits + _SPARE_BITS


class _Polygon(_Contour):
    def _segment(self, start: Number, end: Number) -> OnInterval:
        start_and_step = cache(lambda _bits: (start.ball(), (end - start).ball()))

        def on_segment(t: acb) -> acb:
            origin, step = start_and_step(precision())
            return self.around(origin + t * step) * step

        return on_segment

    def _segments(self) -> list[OnInterval]:
        return [self._segment(start, end) for start, end in pairwise(self.points)]

    def sample(self, k: int) -> acb:
        segments, place = self._segments(), (k - 0.382) / _SAMPLES
        return segments[int(place * len(segments))](acb(place * len(segments) % 1))

    def integral(self) -> acb:
        segments, (_, goal) = self._segments(), self.top_and_goal()
        return total(self.along(segment, goal) for segment in segments)


class _Torus(_Contour):
    def __init__(
        self, expression: Expression, centre: tuple[Number, ...], seconds: int, radii: Sequence[Number]
    ) -> None:
        super().__init__(expression, centre, seconds)
        self._radii = [r.real for r in radii]
        self._input_bits = max(self._input_bits, *(radius.height_bits for radius in radii))
        self._centre = cache(lambda _bits: [c.ball() for c in centre])
        self.whole_bits += max(radius.reciprocal().whole_bits for radius in radii) * any(
            not c.is_zero for c in centre
        )
        # On one circle FLINT's rule is better than the trapezoid rule on a thin annulus.
        widths = [width for width in WIDTHS if len(centre) > 1 or width > 0.01]
        self._annuli = Annuli(self._bound, self._radii, 128 + self.whole_bits, widths)

    def _bound(self, sectors: list[Sector]) -> arb:
        return self._on_regions([Holomorphic(*sector, c) for sector, c in zip(sectors, self.points)]).bound()

    def _at_offsets(self, offsets: Sequence[acb]) -> acb:
        return self.at([c + w for c, w in zip(self._centre(precision()), offsets)])

    def _weighted(self, turns: Sequence[acb]) -> acb:
        offsets = [(2 * turn).exp_pi_i() * radius for turn, radius in zip(turns, self._radii)]
        return self._at_offsets(offsets) * product(offsets)

    def _along_the_circle(self, turn: acb) -> acb:
        offset = (2 * turn).exp_pi_i() * self._radii[0]
        return self.around(self._centre(precision())[0] + offset) * offset

    def sample(self, k: int) -> acb:
        return self._weighted([acb(k * sqrt(j + 0.382)) for j in range(len(self._radii))])

    def integral(self) -> acb:
        (top, goal), d = self.top_and_goal(), len(self._radii)
        rule = self._annuli.rule(top, goal)
        # Where the modulus changes by k bits around a circle, the argument swings about as far.
        is_wild = top - min(self.sampled_sizes) > self.affordable_nodes()
        if d == 1 and (rule is None or (rule.nodes[0] > _FEW_NODES and not is_wild)):
            return self.along(self._along_the_circle, goal)
        if rule is None:
            raise NotCertified(NOT_HOLOMORPHIC)
        if prod(rule.nodes) > self.affordable_nodes():
            raise LimitExceeded(
                f"the torus needs {quoted(prod(rule.nodes))} nodes at {precision()} bits, which is past "
                "`max_seconds`; move the circles away from singularities, or to where the integrand is "
                "smaller, or ask for fewer digits"
            )
        return rule.integrate(self._at_offsets)
