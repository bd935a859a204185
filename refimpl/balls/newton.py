"""The points and precisions with which krawczyk.py narrows a zero. They are proposals, and prove nothing."""

from collections.abc import Sequence
from math import isqrt

from flint import acb, acb_mat, arb

from ..runtime.precision import precision, working_precision
from .linear import approximate_solve
from .magnitude import Indeterminate, accuracy, largest, log2_above
from .system import System

# All tuning: none can affect correctness.
MAX_STEPS = 60
_LEAST_BITS = 64  # a lower precision is no quicker
_GUARD_BITS = 32
_SPARE_BITS_OF_A_JACOBIAN = 20
_BITS_PER_CHEAP_STEP = 44  # what one step with a double-precision inverse gains
_MOST_CHEAP_STEPS = 6  # past these, Newton's method is quicker
_LEAST_GAIN = 16  # a step that gains fewer bits has stalled
_OVERLAP_OF_RUNGS = 24  # what a step of Newton's method may lose of its doubled bits


def midpoints(balls: Sequence[acb]) -> list[acb]:
    return [x.mid() for x in balls]


def bits_for_a_jacobian(centre: Sequence[acb], radius: arb) -> int:
    """The precision for a Jacobian over a box. That is known only to about the radius, so few bits serve."""
    resolving_the_box = log2_above(largest(centre) + 1) - log2_above(radius)
    return int(min(precision(), max(_LEAST_BITS, resolving_the_box + _SPARE_BITS_OF_A_JACOBIAN)))


class Schedule:
    """How to take an enclosure to `bits` of absolute accuracy.

    A cheap step uses the preconditioner of the test, and gains a fixed number of bits. A step of Newton's
    method solves with a new Jacobian, and doubles them.
    """

    def __init__(self, enclosure: Sequence[acb], bits: int) -> None:
        self._goal = bits
        whole_bits = max(0, int(log2_above(largest(enclosure) + 1)))
        self.guard_bits = _GUARD_BITS + whole_bits
        self._most_guard_bits = self.guard_bits + 4 * bits + 4096  # tuning: where narrowing gives up
        self.uses_newton = bits - accuracy(enclosure) > _MOST_CHEAP_STEPS * _BITS_PER_CHEAP_STEP
        if self.uses_newton:
            self.guard_bits += isqrt(bits)  # a theta series has about so many terms, and each may lose a bit

    @property
    def is_exhausted(self) -> bool:
        """Whether precision has stopped helping, as it does when the system's inputs are wide balls."""
        return self.guard_bits > self._most_guard_bits

    def bits_for_a_step(self, reached: float) -> int:
        """The working precision of the next step, from an enclosure with `reached` bits."""
        hoped = 2 * reached + 2 * _GUARD_BITS if self.uses_newton else reached + 2 * _BITS_PER_CHEAP_STEP
        return int(min(self._goal, max(hoped, _LEAST_BITS))) + self.guard_bits

    def next_point(
        self, system: System, point: Sequence[acb], residual: Sequence[acb], enclosure: Sequence[acb]
    ) -> list[acb]:
        """The exact point to try after `point`, which gave this residual and this enclosure."""
        if self.uses_newton and accuracy(enclosure) < precision() - _GUARD_BITS:
            return _moved(point, _newton_correction(system, point, residual))
        return midpoints(enclosure)

    def record_step(self, reached: float, gained: float) -> None:
        """After a step that stalled, take more guard bits and Newton's method."""
        has_stalled = gained < min(_LEAST_GAIN, self._goal - reached)
        if not has_stalled:
            return
        if self.uses_newton:
            self.guard_bits *= 2
        else:
            self.guard_bits += _GUARD_BITS
            self.uses_newton = True


def newton_ladder(system: System, point: list[acb], known: float, bits: int, guard: int) -> list[acb] | None:
    """An exact point that may be good to `bits`, from one that is good to `known`. None if a step fails.

    Each step doubles the bits, and needs the Jacobian only to half of them.
    """
    if known >= bits:
        return point
    half = bits // 2 + _OVERLAP_OF_RUNGS
    start = newton_ladder(system, point, known, half, guard) if half > _LEAST_BITS else point
    if start is None:
        return None
    try:
        with working_precision(bits + guard):
            residual = system.residual(start)
        with working_precision(half + guard):
            correction = _newton_correction(system, start, residual)
    except Indeterminate:
        return None
    with working_precision(bits + guard):
        return _moved(start, correction)


def _newton_correction(system: System, point: Sequence[acb], residual: Sequence[acb]) -> list[acb]:
    """About f'(m)^-1·f(m)."""
    right_side = acb_mat(len(residual), 1, residual)
    return approximate_solve(acb_mat(system.jacobian(point)), right_side).entries()


def _moved(point: Sequence[acb], correction: Sequence[acb]) -> list[acb]:
    return [(x - step).mid() for x, step in zip(point, correction)]
