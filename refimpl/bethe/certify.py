"""From an approximate solution to a certified one."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import inf

import numpy as np
from flint import acb, acb_mat, fmpq

from ..balls.exact import Number, all_exact
from ..balls.krawczyk import column
from ..balls.linear import approximate_inverse, approximate_solve
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.floating import Array
from ..errors import NotCertified
from ..runtime.precision import precision, working_precision
from .eigenstate import (
    Eigenstate,
    from_guess,
    from_isolation,
    isolate,
    require_memory_for_proof,
    without_roots,
)
from .equations import Equations
from .floating import FloatEquations, log_twist
from .labels import advice_on_eta, refuse_other_label
from .strings import ball_right_side, find_links

PRECISIONS = (128, 256, 512, 1024, 2048, 4096)
DEFAULT_REACH = fmpq(1, 5)
_SMALL_SYSTEM = 16  # up to this many roots, a guess that defeats doubles is retried in balls


def certify_candidate(
    equations: Equations,
    start: Callable[[], list[acb]],
    *,
    converged: bool,
    precisions: Sequence[int] = PRECISIONS,
    project: Callable[[acb], acb] = acb.mid,
) -> Eigenstate | None:
    """The state that Newton's method reaches from `start`, which is `converged` if good to 13 digits."""
    if converged:
        with working_precision(112):
            centre = list(map(project, start()))
            depth = 44 - int(log2_above(largest(centre) + 1))
            if isolation := isolate(equations, centre, depth):
                return from_isolation(equations, isolation)
    for bits in precisions:
        with working_precision(bits):
            try:
                centre = list(map(project, _newton(equations, start())))
                inverse = approximate_inverse(acb_mat(equations.jacobian(centre)))
                error = log2_above(largest((inverse * column(equations.residual(centre))).entries()))
            except Indeterminate:
                continue
            depth = int(max(0, min(5 * bits // 8, -error - 3)))
            if depth > 4 and (isolation := isolate(equations, centre, depth)):
                return from_isolation(equations, isolation)
    return None


def _newton(equations: Equations, start: list[acb]) -> list[acb]:
    with np.errstate(all="ignore"):
        links = find_links(FloatEquations(equations.omega.chain).at(np.array(list(map(complex, start)))).gaps)
    # Rounded roots can make a string exact, which is a pole of the equations.
    nudges = links.sum(0) * np.arange(1, len(start) + 1)
    point = [(x + power_of_two(-precision() // 2) * nudge).mid() for x, nudge in zip(start, nudges.tolist())]
    previous = inf
    for iteration in range(24):
        jacobian = acb_mat(equations.jacobian(point))
        residual = column(ball_right_side(equations.residual(point), links))
        step = approximate_solve(jacobian, residual).entries()
        size = log2_above(largest(step))
        if size > 0:
            raise Indeterminate
        point = [(x - dx).mid() for x, dx in zip(point, step)]
        if size < -0.7 * precision() or (iteration >= 4 and size >= previous - 1):
            break
        previous = size
    return point


@lru_cache(maxsize=256)
def near_guess(equations: Equations, guess: tuple[Number, ...], within: fmpq | None = None) -> Eigenstate:
    """The eigenstate whose roots are within reach of the guess, each nearest to its own entry."""
    chain = equations.omega.chain
    if not guess:
        return without_roots(equations)
    require_memory_for_proof(len(guess))
    distance = within or DEFAULT_REACH * fmpq(*min(1.0, chain.regime.shortest_period()).as_integer_ratio())
    reach = float(distance)
    with working_precision(64):
        start = np.array([complex(v) for v in guess])
    floats, twist = FloatEquations(chain), log_twist(equations)
    with np.errstate(all="ignore"):
        log_ratio = floats.at(start).log_ratio + twist
        refuse_other_label(equations.omega, log_ratio, 0.03, may_move=within is not None)
        found = (floats.newton(start, twist, reach, power) for power in (0, -1, 1))
        candidate = next((v for v in found if v is not None and _looks_near(v, start, reach)), None)
    state = None
    if candidate is not None:
        state = certify_candidate(equations, lambda: list(map(acb, candidate.tolist())), converged=True)
    if state is None and len(guess) <= _SMALL_SYSTEM:
        state = certify_candidate(equations, lambda: [v.ball() for v in guess], converged=False)
    if state is not None and _is_proved_near(state, guess, distance):
        return from_guess(state, guess)
    with np.errstate(all="ignore"):
        refuse_other_label(equations.omega, log_ratio, 1)
    raise NotCertified(
        f"no admissible, off-diagonal, simple solution of the Bethe equations was proved within {reach:.3g} "
        f"of these roots. {_advice(equations)}"
    )


def _is_proved_near(state: Eigenstate, guess: Sequence[Number], distance: fmpq) -> bool:
    """Each root is within `distance` of its entry of the guess, and every other root is further from it."""
    with working_precision(state.depth + 128 + max(v.whole_bits for v in guess)):
        roots = state.first_enclosure()
        for j, entry in enumerate(v.ball() for v in guess):
            own = abs(roots[j] - entry)
            if not (own <= distance and all(abs(root - entry) > own for root in roots[:j] + roots[j + 1 :])):
                return False
    return True


def _looks_near(roots: Array, guess: Array, reach: float) -> bool:
    distances = np.abs(roots[:, None] - guess[None, :])
    own = np.diagonal(distances)
    return bool(np.all(own <= reach) and np.all(own <= distances.min(axis=0)))


def _advice(equations: Equations) -> str:
    chain = equations.omega.chain
    if advice := advice_on_eta(equations.omega):
        return advice
    advice = (
        "Check `omega` and `kappa`, give more digits, raise `within`, or list the states with `spectrum`."
    )
    exact = all_exact((chain, equations.kappa, equations.omega.value))
    return advice if exact else f"{advice} The inputs that are balls may also be too wide."
