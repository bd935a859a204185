"""A certified real solution of the counting equations, which can be narrowed to any precision.

real_iteration.py proposes points, and contraction.py proves what is said about them.
"""

from collections.abc import Sequence
from operator import add

from flint import arb

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, log2_above, power_of_two
from ..elliptic.line import SLOPE, line_of
from ..elliptic.pair_sums import pair_sums
from ..runtime.precision import AMPLE_BITS, precision, working_precision
from .contraction import Neighbourhood, Smoothness, length
from .counting import Counting, CountingOnBalls
from .float_counting import Proposal
from .real_iteration import Iteration, guard_bits

# Tuning. These decide only whether a proof is found, and how soon.
_ATTEMPTS = 6
_SPARE_BITS = 12  # of the centre, at the first attempt
_BITS_PER_ATTEMPT = 40
_BITS_OF_A_SLOPE = 24
_BITS_OF_A_LATE_CORRECTION = 32
_RAISE_OF_THE_GOAL = 16
_LEAST_REFINEMENT = 16  # the factor that a step of a linear solution must gain


class RealRoots:
    """Raises Indeterminate if the proof fails. A pinned root is not among them."""

    def __init__(self, counting: Counting, proposal: Proposal) -> None:
        self._counting = counting
        with working_precision(AMPLE_BITS + 2 * counting.regime.lost_bits()):
            line = line_of(counting.regime)
            self._guard = guard_bits(counting, line)
            smoothness = Smoothness.of(counting, line)
        self._iteration = Iteration(counting, proposal, self._guard)
        self._error = arb.pos_inf()
        self.enclosure: list[arb] = []
        # The neighbourhood shrinks with the stiffness, so its centre must be that much better.
        wanted_bits = log2_above(smoothness.stiffness / arb(proposal.shrinking))
        wanted_bits += counting.sites.bit_length() + _SPARE_BITS
        for attempt in range(_ATTEMPTS):
            self._improve_to(wanted_bits + _BITS_PER_ATTEMPT * attempt)
            if self._is_proved_around_the_point(smoothness):
                return
        raise Indeterminate

    def _residual(self) -> list[arb]:
        """At the iteration's point."""
        return CountingOnBalls(self._counting).residual(self._iteration.point)

    def _improve_to(self, bits: float) -> None:
        iteration = self._iteration
        while iteration.expected_bits < bits:
            step = iteration.plain_step()
            with iteration.precision_for(step):
                iteration.take(step, self._residual())

    def _is_proved_around_the_point(self, smoothness: Smoothness) -> bool:
        iteration = self._iteration
        with working_precision(self._guard + _BITS_OF_A_SLOPE):
            equations = CountingOnBalls(self._counting)
            self.neighbourhood = Neighbourhood.around(iteration.point, equations, smoothness)
        step = iteration.plain_step()
        with iteration.precision_for(step):
            residual = self._residual()
            is_proved = acceptance_check("real-roots-exist", self.neighbourhood.holds_a_zero(residual))
            if is_proved:
                self._enclose(residual)
            iteration.take(step, residual)  # the residual is dear, so it serves for a step as well
        return is_proved

    def _enclose(self, residual: Sequence[arb]) -> None:
        """Around the iteration's point, if that is tighter than before."""
        point = self._iteration.point
        error = self.neighbourhood.distance_to_zero(point, residual)
        if error < self._error:
            self._error = error
            self.enclosure = [arb(y, error_term("real-roots-error", error)) for y in point]

    def narrowed(self, bits: int) -> list[arb]:
        """The roots to 2^-bits."""
        iteration = self._iteration
        tolerance = power_of_two(-bits)
        goal_bits = bits + 2 * self._counting.sites.bit_length() + 4  # tuning: what the bound gives away
        while not self._error <= tolerance:
            if iteration.seen_bits >= goal_bits:
                goal_bits += _RAISE_OF_THE_GOAL
            step = iteration.step_towards(goal_bits)
            with iteration.precision_for(step):
                residual = self._residual()
                self._enclose(residual)
                if not self._error <= tolerance:
                    iteration.take(step, residual)
        return self.enclosure

    def solve(self, right_side: Sequence[arb]) -> list[arb]:
        """F'^-1·right_side, at the zero. Doubles propose corrections, and balls keep the residual."""
        y = self.narrowed(precision())
        diagonal = CountingOnBalls(self._counting).diagonal(y)
        solution = [arb(0)] * len(y)
        residual = list(right_side)
        if not length(residual).is_finite():
            raise Indeterminate
        while not length(residual).is_zero():
            correction = [entry.mid() for entry in self._iteration.solve_in_doubles(residual)]
            # Later corrections are so small that their products with the kernel need few bits.
            gained_bits = log2_above(length(right_side) / length(residual))
            with working_precision(
                int(max(self._guard + _BITS_OF_A_LATE_CORRECTION, precision() - gained_bits))
            ):
                of_kernel = pair_sums(line_of(self._counting.regime), SLOPE, y, correction)
            terms = zip(residual, diagonal, correction, of_kernel, strict=True)
            next_residual = [entry - b * step - product for entry, b, step, product in terms]
            if not length(next_residual) < length(residual) / _LEAST_REFINEMENT:
                break
            solution = list(map(add, solution, correction))
            residual = next_residual
        # |solution − F'^-1·right_side| ≤ 2|residual|/μ
        left_out = arb(
            0, error_term("real-roots-linear-residual", self.neighbourhood.inverse_bound(residual))
        )
        return [entry + left_out for entry in solution]
