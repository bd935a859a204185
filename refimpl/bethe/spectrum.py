"""All L·C(N, n) eigenstates of a sector.

search.py finds states, and here they are proved to differ and are counted. That many different states are a
basis of the sector, by parts 8 and 9 of docs/proofs/eigenstates.md.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import comb

from flint import acb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.exact import ONE, Number
from ..balls.linear import product
from ..elliptic.bracket import bracket_for
from ..model.model import Model
from ..model.state import Omega
from ..runtime.precision import ROUGH_BITS, working_precision
from .eigenstate import Eigenstate, without_roots
from .equations import Equations
from .search import PATHS_PER_TASK, sort_key, states_of_attempt

# Tuning: cannot affect correctness.
_MAX_ATTEMPTS = 12
_FRUITLESS_ATTEMPTS = 3  # in a row, after which the search ends
_GUARD_BITS = 96  # of the invariant, past the depth of the box
_POINT_OF_THE_INVARIANT = 0.3713 + 0.2311j  # the a of part 8: any point serves, and an irregular one is best


@dataclass(frozen=True)
class Sector:
    states: tuple[Eigenstate, ...]
    """Proved distinct modulo the periods, in an order that depends only on the states."""
    dimension: int

    @property
    def missing(self) -> int:
        return self.dimension - len(self.states)


class _DifferentStates:
    """States whose invariants are pairwise disjoint."""

    def __init__(self) -> None:
        self.states: list[Eigenstate] = []
        self._invariants: list[acb] = []

    def add_if_new(self, state: Eigenstate) -> None:
        # Step 8.3: a state is kept only if it is proved to differ from all the others.
        invariant = _invariant(state)
        differs = invariant.is_finite() and not any(map(invariant.overlaps, self._invariants))
        if acceptance_check("spectrum-state-differs", differs):
            self.states.append(state)
            self._invariants.append(invariant)


def _invariant(state: Eigenstate) -> acb:
    """A number that stays the same when the roots are permuted, or moved by periods along with ω."""
    with working_precision(state.depth + _GUARD_BITS):
        bracket = bracket_for(state.model.periods)
        a = acb(_POINT_OF_THE_INVARIANT)
        # Step 8.1: μ = ω·Π_j [v_j − a + 1]/[v_j − a]
        return state.exact_omega.ball() * product(bracket(v - a + 1) / bracket(v - a) for v in state.balls())


@lru_cache(maxsize=16)
def find_states(model: Model, kappa: Number, n: int) -> Sector:
    """As many of the states with n roots as were certified."""
    L = model.cycle()
    dimension = L * comb(model.sites, n)
    systems = [Equations(Omega.labelled(model, n, label), kappa) for label in range(L)]
    if n == 0:
        return Sector(tuple(map(without_roots, systems)), dimension)  # step 9.5
    found = _DifferentStates()
    fruitless = 0
    for attempt in range(_MAX_ATTEMPTS):
        count_before = len(found.states)
        for state in states_of_attempt(systems, attempt, search_seconds(model, n)):
            found.add_if_new(state)
        if len(found.states) > count_before:
            fruitless = 0
        else:
            fruitless += 1
        if len(found.states) >= dimension or fruitless == _FRUITLESS_ATTEMPTS:
            break
    assert len(found.states) <= dimension, "distinct eigenstates are independent"  # step 9.4
    return Sector(tuple(sorted(found.states, key=_order)), dimension)


def _order(state: Eigenstate) -> tuple[int, list[float]]:
    """By the label, and then by the roots."""
    with working_precision(ROUGH_BITS):
        return int(state.exact_omega), [sort_key(complex(root)) for root in state.centre]


def search_seconds(model: Model, n: int) -> float:
    """Tuning: roughly what the search takes, by a fit to measurements."""
    L = model.cycle()
    states = L * float(min(comb(model.sites, n), 10**80))  # capped, to fit a double
    to_follow_one = 3e-4 * n * model.sites
    to_compare_one = 1e-7 * states
    # At a small Im τ paths get lost, so it needs more attempts.
    attempts = 1 + float(min(fmpq(8), 1 / (20 * model.periods.tau.imag)))
    return attempts * (0.05 * L + states * (to_follow_one + to_compare_one))


def seconds_on_singular_states(model: Model, kappa: Number, n: int) -> float:
    """Tuning: what the search takes besides, if some states of the sector are likely to be singular.

    Their paths creep on to the limit of steps, and then every fruitless attempt is made as well.
    """
    L = model.cycle()
    square = kappa * kappa
    is_untwisted = square == ONE or (L % 2 == 0 and square == -ONE)
    has_repeated_xi = len(model.multiplicities) < model.sites
    has_singular_states = is_untwisted and (n >= L or (has_repeated_xi and 2 <= n <= model.sites - 2))
    if not has_singular_states:
        return 0
    batches = L * (1 + float(min(comb(model.sites, n), 10**80)) / PATHS_PER_TASK)
    creeping = 0.1 * n * n * batches if has_repeated_xi and L > 2 else 0
    return _FRUITLESS_ATTEMPTS * search_seconds(model, n) + (1 + _FRUITLESS_ATTEMPTS) * creeping
