"""A recorded integrand on a polygon or a torus: its integral at the working precision.

The enclosures come from paths.py and annuli.py, by parts 3 to 5 of docs/proofs/quadrature.md. Samples and
costs only choose the rule and its goal, and cannot affect the correctness of a ball.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import pairwise
from math import prod, sqrt

from flint import acb, arb

from ..balls.exact import Number
from ..balls.linear import product, total
from ..balls.magnitude import Indeterminate, is_nonzero, log2_above, square
from ..balls.speed import exponential_seconds, multiplication_seconds
from ..errors import LimitExceeded, NotCertified, quoted
from ..runtime.precision import precision, working_precision
from .annuli import WIDTHS, Annuli
from .cover import Sector
from .expression import Expression
from .holomorphic import Holomorphic
from .paths import NOT_HOLOMORPHIC, OnInterval, unit_integral
from .torus import Rule

# Tuning.
_SAMPLES = 24
_SAMPLE_BITS = (128, 2048)  # the second is for an integrand that cancels at the first
_SCATTER = 0.382  # far from simple fractions, so that samples miss the special points of a contour
_SPARE_BITS = 56  # of the working precision, which only absorb rounding
_COVER_BITS = 128
_LONGEST_SECONDS = 10**9  # a larger allowance might not fit a double
_MULTIPLICATIONS_PER_STEP = 3
_STEPS_PER_NODE = 4  # what a rule adds to those of the integrand
# Tuning: on one circle FLINT's rule is better than the trapezoid rule on a thinner annulus, or on more nodes.
_THINNEST_SINGLE_WIDTH = 0.01
_FEW_NODES = 20_000


class Contour(ABC):
    """`points` are the corners of a polygon, or the centres of a torus."""

    def __init__(self, expression: Expression, points: tuple[Number, ...], seconds: int) -> None:
        self.points = points
        self._expression = expression
        self._seconds = min(seconds, _LONGEST_SECONDS)
        # The constants are rounded once for each precision.
        self._on_balls = cache(lambda _bits: expression.function(Number.ball))
        self._on_regions = expression.function(Holomorphic.constant)
        inputs = (*points, *expression.constants)
        self.whole_bits = max(number.whole_bits for number in inputs)
        """About how many bits of precision the size of the inputs costs."""
        self._input_bits = max(number.height_bits for number in inputs)

    @abstractmethod
    def integral(self) -> acb:
        """A ball around the integral, about as narrow as the working precision allows."""

    @abstractmethod
    def _sample(self, k: int) -> acb:
        """The integrand times the contour's length, at the k-th of some scattered points."""

    def _at(self, z: Sequence[acb]) -> acb:
        """The integrand. Raises Indeterminate unless it is proved holomorphic on these balls."""
        return self._on_balls(precision())(z)

    def _around(self, z: acb) -> acb:
        """`_at` in one variable, on a ball that may be so wide that only moduli can prove holomorphy."""
        try:
            return self._at([z])
        except Indeterminate:
            return square(self._on_regions([Holomorphic(z)]).bound())

    def _along(self, function: OnInterval, goal: int) -> acb:
        """The integral from 0 to 1 by FLINT's rule, aiming at an error of 2^goal."""
        return unit_integral(function, goal, self._affordable_nodes(), self._input_bits)

    def _affordable_nodes(self) -> int:
        """Heuristic: how many evaluations fit into the allowed time at the working precision."""
        multiplications = _MULTIPLICATIONS_PER_STEP * (len(self._expression.steps) + _STEPS_PER_NODE)
        exponentials = 1 + self._expression.function_calls  # the node itself is one
        for_arithmetic = multiplications * multiplication_seconds(precision())
        for_functions = exponentials * exponential_seconds(precision())
        return int(self._seconds / (for_arithmetic + for_functions))

    @cached_property
    def sampled_sizes(self) -> list[float]:
        """About log2 of each sample that can be told from zero. If none can, the size is taken as 1."""
        for bits in _SAMPLE_BITS:
            with working_precision(bits + self.whole_bits):
                try:
                    values = [self._sample(k) for k in range(1, _SAMPLES + 1)]
                except Indeterminate:
                    continue
                sizes = [log2_above(value) for value in values if is_nonzero(value)]
            if sizes:
                return sizes
        return [0]

    def _top(self) -> int:
        """About log2 of the largest sample."""
        return int(max(self.sampled_sizes))

    def _goal(self) -> int:
        """log2 of the error to aim at: a little above the rounding errors of the largest sample."""
        return self._top() - precision() + self.whole_bits + _SPARE_BITS


class Polygon(Contour):
    """∫ f(z) dz along the segments between the points."""

    def integral(self) -> acb:
        goal = self._goal()
        return total(self._along(segment, goal) for segment in self._segments())

    def _segments(self) -> list[OnInterval]:
        return [self._segment(start, end) for start, end in pairwise(self.points)]

    def _segment(self, start: Number, end: Number) -> OnInterval:
        start_and_step = cache(lambda _bits: (start.ball(), (end - start).ball()))

        def on_segment(t: acb) -> acb:
            # Step 5.1: f(start + t·(end − start))·(end − start)
            origin, step = start_and_step(precision())
            return self._around(origin + t * step) * step

        return on_segment

    def _sample(self, k: int) -> acb:
        segments = self._segments()
        segments_passed = (k - _SCATTER) / _SAMPLES * len(segments)
        segment = segments[int(segments_passed)]
        return segment(acb(segments_passed % 1))


class Torus(Contour):
    """(2πi)^-d ∮ f(centre + w) dw over the circles |w_j| = radii_j."""

    def __init__(
        self, expression: Expression, centre: tuple[Number, ...], seconds: int, radii: Sequence[Number]
    ) -> None:
        super().__init__(expression, centre, seconds)
        self._radii = [radius.real for radius in radii]
        self._centre = cache(lambda _bits: [point.ball() for point in centre])
        self._input_bits = max(self._input_bits, *(radius.height_bits for radius in radii))
        if not all(point.is_zero for point in centre):  # then adding a small w to it loses bits of w
            self.whole_bits += max(radius.reciprocal().whole_bits for radius in radii)
        widths = list(WIDTHS)
        if len(centre) == 1:
            widths = [width for width in WIDTHS if width > _THINNEST_SINGLE_WIDTH]
        self._annuli = Annuli(self._bound, self._radii, _COVER_BITS + self.whole_bits, widths)

    def integral(self) -> acb:
        goal = self._goal()
        rule = self._annuli.rule(self._top(), goal)
        if self._is_better_as_a_path(rule):
            return self._along(self._along_the_circle, goal)
        if rule is None:
            raise NotCertified(NOT_HOLOMORPHIC)
        if prod(rule.nodes) > self._affordable_nodes():
            raise LimitExceeded(
                f"the torus needs {quoted(prod(rule.nodes))} nodes at {precision()} bits, which is past "
                "`max_seconds`; move the circles away from singularities, or to where the integrand is "
                "smaller, or ask for fewer digits"
            )
        return rule.integrate(self._at_offsets)

    def _is_better_as_a_path(self, rule: Rule | None) -> bool:
        """Heuristic: whether this is a single circle that FLINT's adaptive rule should take."""
        if len(self._radii) > 1:
            return False
        if rule is None:
            return True
        # Where the modulus changes by k bits around a circle, the argument swings about as far. If so many
        # swings are past the allowance, an adaptive rule would only be slow to fail.
        swings = self._top() - min(self.sampled_sizes)
        return rule.nodes[0] > _FEW_NODES and swings <= self._affordable_nodes()

    def _bound(self, sectors: list[Sector]) -> arb:
        """A bound for |f| there. Raises Indeterminate unless f is proved holomorphic."""
        variables = [
            Holomorphic(sector.ball, sector.low, sector.high, offset=centre)
            for sector, centre in zip(sectors, self.points)
        ]
        return self._on_regions(variables).bound()

    def _at_offsets(self, offsets: Sequence[acb]) -> acb:
        return self._at([centre + w for centre, w in zip(self._centre(precision()), offsets)])

    def _along_the_circle(self, t: acb) -> acb:
        # Step 5.1: f(centre + w)·w, where w = radius·exp(2πit)
        (centre,) = self._centre(precision())
        w = (2 * t).exp_pi_i() * self._radii[0]
        return self._around(centre + w) * w

    def _sample(self, k: int) -> acb:
        # Each variable turns at an irrational rate of its own.
        turns = [acb(k * sqrt(j + _SCATTER)) for j in range(len(self._radii))]
        offsets = [(2 * turn).exp_pi_i() * radius for turn, radius in zip(turns, self._radii)]
        return self._at_offsets(offsets) * product(offsets)
