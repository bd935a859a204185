"""Newton's method on a rough solution, and the size of a box to try around it. Nothing here proves."""

from collections.abc import Sequence
from math import inf

import numpy as np
from flint import acb, acb_mat

from ..balls.krawczyk import column
from ..balls.linear import approximate_inverse, approximate_solve
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.floating import Array
from ..runtime.precision import precision
from .equations import Equations
from .floating import FloatEquations
from .strings import ball_right_side, find_links

# Tuning: cannot affect correctness.
_BITS_OF_DOUBLES = 44  # that Newton's method in doubles is expected to get right
_MARGIN_BITS = 3  # of a box over the error of its centre
_LEAST_DEPTH = 5  # a larger box is not worth a test
_MAX_STEPS = 24
_STEPS_BEFORE_A_STALL = 4
_CONVERGED = 0.7  # a step below this share of the precision is the last
_POWERS = (0, -1, 1)  # the forms of the equations to try in doubles, in turn


def solution_in_doubles(floats: FloatEquations, guess: Array, twist: complex, reach: float) -> Array | None:
    """One that looks near enough to the guess to be accepted, if Newton's method finds any."""
    for power in _POWERS:
        roots = floats.newton(guess, twist, reach, power)
        if roots is not None and _looks_near(roots, guess, reach):
            return roots
    return None


def _looks_near(roots: Array, guess: Array, reach: float) -> bool:
    distances = np.abs(roots[:, None] - guess[None, :])
    to_own_entry = np.diagonal(distances)
    return bool(np.all(to_own_entry <= reach) and np.all(to_own_entry <= distances.min(axis=0)))


def solution_in_midpoints(equations: Equations, start: Sequence[acb]) -> list[acb]:
    """Where Newton's method ends at the working precision. Raises Indeterminate if it runs away."""
    with np.errstate(all="ignore"):
        in_doubles = np.array(list(map(complex, start)))
        links = find_links(FloatEquations(equations.omega.chain).at(in_doubles).gaps)
    point = _with_open_gaps(start, links)
    previous_log2_step = inf
    for iteration in range(_MAX_STEPS):
        jacobian = acb_mat(equations.jacobian(point))
        right_side = column(ball_right_side(equations.residual(point), links))
        step = approximate_solve(jacobian, right_side).entries()
        log2_step = log2_above(largest(step))
        if log2_step > 0:
            raise Indeterminate
        point = [(root - change).mid() for root, change in zip(point, step)]
        has_converged = log2_step < -_CONVERGED * precision()
        has_stalled = iteration >= _STEPS_BEFORE_A_STALL and log2_step >= previous_log2_step - 1
        if has_converged or has_stalled:
            break
        previous_log2_step = log2_step
    return point


def _with_open_gaps(roots: Sequence[acb], links: Array) -> list[acb]:
    """Rounded roots can make a string exact, which is a pole of the equations.

    So each root that follows another in a string moves a little, and no two by the same amount.
    """
    predecessors = links.sum(0)
    multiples = predecessors * np.arange(1, len(roots) + 1)
    nudge = power_of_two(-precision() // 2)
    return [(root + nudge * multiple).mid() for root, multiple in zip(roots, multiples.tolist())]


def depth_for_doubles(centre: Sequence[acb]) -> int:
    """Of a box around a solution that was found in doubles."""
    return _BITS_OF_DOUBLES - int(log2_above(largest(centre) + 1))


def depth_for_residual(equations: Equations, centre: Sequence[acb]) -> int | None:
    """Of a box a little larger than Newton's next step, or None if that is too large.

    Raises Indeterminate if there is no such step.
    """
    inverse = approximate_inverse(acb_mat(equations.jacobian(centre)))
    step = inverse * column(equations.residual(centre))
    log2_step = log2_above(largest(step.entries()))
    clear_of_rounding = 5 * precision() // 8
    depth = min(clear_of_rounding, -log2_step - _MARGIN_BITS)
    return int(depth) if depth >= _LEAST_DEPTH else None
