"""Improving a point towards a zero of the counting equations. This proposes, and every constant is tuning."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb

from ..balls.linear import approximate_solve
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.line import Line, PeriodicLine
from ..elliptic.regimes import Elliptic
from ..runtime.precision import working_precision
from .counting import Counting, CountingOnBalls
from .float_counting import Proposal

_BITS_OF_A_PROPOSAL = 30.0
_STEP_BITS = 46  # what one step with the inverse in doubles can gain
_LEAST_GAIN = 2  # in bits; a step that gains less has stalled
_MOST_STALLS = 4  # in a row
_LOG2_OF_LEAST_RESIDUAL = -(2**22)


def guard_bits(counting: Counting, line: Line) -> int:
    """What evaluating F loses: to its n terms of size n, to a narrow strip or period, and to a small η."""
    finest_scale = min(line.strip(1).lower(), arb(0.5))
    if isinstance(line, PeriodicLine):
        finest_scale = min(finest_scale, line.period.lower())
    bits = 12 + 2 * counting.sites.bit_length() - 2 * int(log2_above(finest_scale))
    if isinstance(counting.regime, Elliptic):
        bits += int(max(0, -log2_above(line.eta)))
    return bits


class Step(NamedTuple):
    hoped_bits: float
    """Of the point after it."""
    is_newtons: bool
    """With the Jacobian in balls, which doubles the digits. Otherwise it uses the inverse in doubles."""


class Iteration:
    def __init__(self, counting: Counting, proposal: Proposal, guard: int) -> None:
        self._counting = counting
        self._proposal = proposal
        self._guard = guard
        self.point = counting.layout.imposed(list(map(arb, proposal.y.tolist())))
        """Exact, and symmetric if the roots are."""
        self.expected_bits = _BITS_OF_A_PROPOSAL
        """How good the point probably is."""
        self.seen_bits = -inf
        """How good the smallest step so far showed its starting point to be."""
        self._stalls = 0

    def plain_step(self) -> Step:
        return Step(self.expected_bits + _STEP_BITS, is_newtons=False)

    def step_towards(self, goal_bits: float) -> Step:
        known = self.expected_bits
        cost_of_newtons = 4 + len(self.point) // 16  # in plain steps
        is_newtons = goal_bits - known > _STEP_BITS * cost_of_newtons
        reach = 2 * known if is_newtons else known + _STEP_BITS
        return Step(max(known, min(goal_bits, reach)), is_newtons)

    def precision_for(self, step: Step) -> working_precision:
        """In which to evaluate the residual, and to take the step."""
        return working_precision(int(step.hoped_bits) + self._guard)

    def take(self, step: Step, residual: Sequence[arb]) -> None:
        """Raises Indeterminate once the steps have stopped shrinking."""
        corrections = self._solve_in_balls(residual) if step.is_newtons else self.solve_in_doubles(residual)
        moved = [(y - correction).mid() for y, correction in zip(self.point, corrections)]
        self.point = self._counting.layout.imposed(moved)
        size = largest(correction.mid() for correction in corrections)
        bits_before = min(step.hoped_bits, -log2_above(size))
        gain = bits_before if step.is_newtons else _STEP_BITS
        self.expected_bits = min(step.hoped_bits, bits_before + gain)
        self._note_progress(bits_before)

    def _note_progress(self, bits: float) -> None:
        if bits < self.seen_bits + _LEAST_GAIN:
            self._stalls += 1
        else:
            self._stalls = 0
        self.seen_bits = max(bits, self.seen_bits)
        if self._stalls > _MOST_STALLS:
            raise Indeterminate

    def solve_in_doubles(self, right_side: Sequence[arb]) -> list[arb]:
        """About F'^-1·right_side. The vector is scaled into the range of doubles first."""
        size = largest(entry.mid() for entry in right_side)
        if not size.is_finite():
            raise Indeterminate
        unit = power_of_two(int(max(log2_above(size), _LOG2_OF_LEAST_RESIDUAL)))
        over_unit = 1 / unit
        solution = self._proposal.inverse_jacobian(
            np.array([float(entry * over_unit) for entry in right_side])
        )
        factor = unit / self._proposal.shrinking
        return [factor * entry for entry in solution.tolist()]

    def _solve_in_balls(self, right_side: Sequence[arb]) -> list[arb]:
        with working_precision(int(self.expected_bits) + self._guard):
            jacobian = acb_mat(CountingOnBalls(self._counting).jacobian(self.point))
            column = acb_mat(len(right_side), 1, list(map(acb, right_side)))
            return [entry.real for entry in approximate_solve(jacobian, column).entries()]
