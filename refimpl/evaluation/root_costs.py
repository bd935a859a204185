"""How many rounding errors a double-precision code inherits from the Bethe roots that it works with.

This is a heuristic, in doubles and to first order. It enters the default tolerance of a comparison, and no
certified value.
"""

from enum import Enum, auto
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..bethe.counting import CountingOnBalls
from ..bethe.eigenstate import Eigenstate
from ..bethe.floating import FloatEquations
from ..bethe.real_states import RealState
from ..runtime.precision import working_precision

LARGEST_MATRIX = 1024  # Tuning: with more real roots than this, Gaudin's matrix is not formed.
_BITS = 128  # Tuning: ample for numbers that become doubles.


class Cause(Enum):
    ROUNDING = auto()
    """Each root is rounded, which takes the state off shell."""
    SOLVING = auto()
    """The Bethe equations are evaluated with rounding errors, so the solver finds other roots."""


Costs: TypeAlias = dict[Cause, float]
"""In units of roundoff. A cost may be infinite, or nan."""


def root_costs(state: Eigenstate) -> Costs:
    """At most what rounding the roots, and solving for them in doubles, cost."""
    if not state.n:
        return {Cause.ROUNDING: 0, Cause.SOLVING: 0}
    with working_precision(_BITS), np.errstate(all="ignore"):
        v = np.array([complex(root) for root in state.balls()])
        if isinstance(state, RealState) and state.n > LARGEST_MATRIX:
            return _without_the_matrix(state, v)
        return _from_the_matrix(state, v)


def _from_the_matrix(state: Eigenstate, v: NDArray[np.complex128]) -> Costs:
    jacobian = FloatEquations(state.model).at(v).jacobian  # Gaudin's matrix Φ, up to its sign

    # rounding = Σ_j (|v_j| + 1)·max_k |Φ_jk|
    rounding = ((np.abs(v) + 1) * np.abs(jacobian).max(axis=1)).sum()

    # solving = n·max_j Σ_k |(Φ^-1)_jk|
    try:
        solving = state.n * np.abs(np.linalg.inv(jacobian)).sum(axis=1).max()
    except np.linalg.LinAlgError:
        solving = np.inf
    return {Cause.ROUNDING: float(rounding), Cause.SOLVING: float(solving)}


def _without_the_matrix(state: RealState, v: NDArray[np.complex128]) -> Costs:
    """The same costs from Φ = 2F', where F' is a diagonal matrix plus a kernel."""
    roots = state.real_roots
    equations = CountingOnBalls(state.counting)
    diagonal = np.array([float(entry) for entry in equations.diagonal(roots.enclosure)])

    # rounding = Σ_j (|v_j| + 1)·2·diagonal_j: the diagonal part stands for the largest entry of each row.
    rounding = 2 * (np.abs(v[: len(diagonal)]) + 1) @ diagonal

    # solving = n/(2·least_slope), as F' has no eigenvalue below least_slope.
    solving = state.n / float(2 * roots.neighbourhood.least_slope)
    return {Cause.ROUNDING: float(rounding), Cause.SOLVING: solving}
