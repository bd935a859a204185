"""From an approximate solution to a certified one.

proposals.py suggests boxes, and box.py proves them. The only other claim is that a state is near its guess,
which is part 4 of docs/proofs/eigenstates.md.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from flint import acb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number, all_exact
from ..balls.magnitude import Indeterminate
from ..elliptic.regimes import Regime
from ..errors import NotCertified
from ..runtime.precision import AMPLE_BITS, ROUGH_BITS, working_precision
from .eigenstate import Eigenstate, from_guess, require_memory_for_proof, state_in_box, without_roots
from .equations import Equations
from .floating import FloatEquations, log_twist
from .labels import CLOSE_FIT, LOOSE_FIT, advice_on_eta, refuse_other_label
from .proposals import depth_for_doubles, depth_for_residual, solution_in_doubles, solution_in_midpoints

DEFAULT_REACH = fmpq(1, 5)
"""Of a guess, as docs/reference/certified.md states it: times the shortest period, if that is below 1."""

# Tuning: cannot affect correctness.
PRECISIONS = (128, 256, 512, 1024, 2048, 4096)
_PRECISION_FOR_DOUBLES = 112  # of the first test, around a solution in doubles
_SMALL_SYSTEM = 16  # up to this many roots, a guess that defeats doubles is retried in balls


def certify_candidate(
    equations: Equations,
    start: Callable[[], list[acb]],
    *,
    converged: bool,
    precisions: Sequence[int] = PRECISIONS,
    project: Callable[[acb], acb] = acb.mid,
) -> Eigenstate | None:
    """The state that Newton's method reaches from `start`, or None if none is proved.

    `start` is called at each precision, and is `converged` if it is good to 13 digits.
    `project` turns a proposed root into the exact centre of its box.
    """
    if converged:
        with working_precision(_PRECISION_FOR_DOUBLES):
            centre = list(map(project, start()))
            state = state_in_box(equations, centre, depth_for_doubles(centre))
        if state is not None:
            return state
    for bits in precisions:
        with working_precision(bits):
            try:
                centre = list(map(project, solution_in_midpoints(equations, start())))
                depth = depth_for_residual(equations, centre)
            except Indeterminate:
                continue
            if depth is None:
                continue
            state = state_in_box(equations, centre, depth)
        if state is not None:
            return state
    return None


@lru_cache(maxsize=256)
def near_guess(equations: Equations, guess: tuple[Number, ...], within: fmpq | None = None) -> Eigenstate:
    """An eigenstate whose roots are within reach of the guess, each nearest to its own entry."""
    if not guess:
        return without_roots(equations)
    require_memory_for_proof(len(guess))
    chain = equations.omega.chain
    reach = _default_reach(chain.regime) if within is None else within

    with working_precision(ROUGH_BITS):
        start = np.array([complex(entry) for entry in guess])
    floats = FloatEquations(chain)
    twist = log_twist(equations)
    with np.errstate(all="ignore"):
        log_ratio = floats.at(start).log_ratio + twist
        refuse_other_label(equations.omega, log_ratio, CLOSE_FIT, may_move=within is not None)
        candidate = solution_in_doubles(floats, start, twist, float(reach))

    state = None
    if candidate is not None:
        state = certify_candidate(equations, lambda: list(map(acb, candidate.tolist())), converged=True)
    if state is None and len(guess) <= _SMALL_SYSTEM:
        state = certify_candidate(equations, lambda: [entry.ball() for entry in guess], converged=False)
    if state is not None and _is_proved_near(state, guess, reach):
        return from_guess(state, guess)

    # The guess is refused either way, so a looser fit to another label is now worth reporting.
    with np.errstate(all="ignore"):
        refuse_other_label(equations.omega, log_ratio, LOOSE_FIT)
    raise NotCertified(
        "no admissible, off-diagonal, simple solution of the Bethe equations was proved within "
        f"{float(reach):.3g} of these roots. {_advice(equations)}"
    )


def _default_reach(regime: Regime) -> fmpq:
    unit = min(1.0, regime.shortest_period())
    return DEFAULT_REACH * fmpq(*unit.as_integer_ratio())


def _is_proved_near(state: Eigenstate, guess: Sequence[Number], reach: fmpq) -> bool:
    """Each root is within `reach` of its entry of the guess, and every other root is further from it."""
    with working_precision(state.depth + AMPLE_BITS + max(entry.whole_bits for entry in guess)):
        roots = state.first_enclosure()
        for j, entry in enumerate(number.ball() for number in guess):
            # Step 4.2: |v_j − g_j| ≤ R, and |v_l − g_j| > |v_j − g_j| for every l ≠ j
            own_distance = abs(roots[j] - entry)
            if not acceptance_check("guess-root-is-within-reach", own_distance <= reach):
                return False
            other_roots = roots[:j] + roots[j + 1 :]
            is_nearest = all(abs(root - entry) > own_distance for root in other_roots)
            if not acceptance_check("guess-own-root-is-nearest", is_nearest):
                return False
    return True


def _advice(equations: Equations) -> str:
    """What to try when a guess is refused."""
    if advice := advice_on_eta(equations.omega):
        return advice
    advice = (
        "Check `omega` and `kappa`, give more digits, raise `within`, or list the states with `spectrum`."
    )
    if all_exact((equations.omega.chain, equations.kappa, equations.omega.value)):
        return advice
    return f"{advice} The inputs that are balls may also be too wide."
