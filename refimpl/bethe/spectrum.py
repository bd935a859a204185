"""All L·C(N, n) eigenstates of a sector."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np
from flint import acb, fmpq

from ..balls.exact import Number
from ..balls.linear import product
from ..balls.magnitude import log2_above, power_of_two
from ..elliptic.bracket import bracket_for
from ..elliptic.floating import Array
from ..model.model import Model
from ..model.state import Omega
from ..runtime.precision import precision, working_precision
from ..runtime.workers import ordered_map
from .certify import PRECISIONS, certify_candidate
from .continuation import follow
from .eigenstate import Eigenstate
from .equations import Equations

MAX_ATTEMPTS = 12
_FRUITLESS_ATTEMPTS = 3
_PATHS_PER_TASK = 128
_TINY_TWIST_BITS = 24

# Irregular constants, so that no symmetry of a model puts a root on a cell's edge or two roots in a tie.
_CELL_CENTRE = -0.4871 + 0.0137j
_SORT_DIRECTION = 0.9553 - 0.2955j


@dataclass(frozen=True)
class Sector:
    states: tuple[Eigenstate, ...]
    """Proved distinct modulo the periods, in an order that depends only on the states."""
    dimension: int

    @property
    def missing(self) -> int:
        return self.dimension - len(self.states)


def search_seconds(model: Model, n: int) -> float:
    """Roughly what the search takes. At a small Im τ paths get lost, so it needs more attempts."""
    states = model.cycle() * float(min(comb(model.sites, n), 10**80))
    attempts = 1 + float(min(fmpq(8), 1 / (20 * model.periods.tau.imag)))
    return attempts * (0.05 * model.cycle() + states * (3e-4 * n * model.sites + 1e-7 * states))


@lru_cache(maxsize=16)
def find_states(model: Model, kappa: Number, n: int) -> Sector:
    L = model.cycle()
    systems = [Equations(Omega.labelled(model, n, label), kappa) for label in range(L)]
    dimension = L * comb(model.sites, n)
    if not n:
        return Sector(tuple(Eigenstate(system.omega, kappa, (), 0) for system in systems), dimension)
    subsets = list(combinations(range(model.sites), n))
    batches = [subsets[i : i + _PATHS_PER_TASK] for i in range(0, len(subsets), _PATHS_PER_TASK)]
    found: list[tuple[acb, Eigenstate]] = []
    fruitless = 0
    for attempt in range(MAX_ATTEMPTS):
        tasks = [(system, batch, attempt) for system in systems for batch in batches]
        before = len(found)
        for states in ordered_map(_states_of_paths, tasks, search_seconds(model, n), "batches of paths"):
            for state in states:
                mark = _invariant(state)
                if mark.is_finite() and not any(mark.overlaps(other) for other, _ in found):
                    found.append((mark, state))
        fruitless = 0 if len(found) > before else fruitless + 1
        if len(found) >= dimension or fruitless == _FRUITLESS_ATTEMPTS:
            break
    assert len(found) <= dimension, "distinct eigenstates are independent"
    return Sector(tuple(sorted((state for _, state in found), key=_order)), dimension)


def _invariant(state: Eigenstate) -> acb:
    """ω·Π[v − a + 1]/[v − a]. Permuting the roots or moving them by periods leaves it unchanged, so
    disjoint balls prove that two states are distinct. Eigenvalues would not do: states can share them."""
    with working_precision(state.depth + 96):
        bracket, a = bracket_for(state.model.periods), acb(0.3713, 0.2311)
        return state.omega.ball() * product(bracket(v - a + 1) / bracket(v - a) for v in state.balls())


def _key(root: complex) -> float:
    return round((root * _SORT_DIRECTION).real + 0.1 / 3, 8)


def _order(state: Eigenstate) -> tuple[int, list[float]]:
    with working_precision(64):
        return state.omega.label or 0, [_key(complex(root)) for root in state.centre]


def _states_of_paths(task: tuple[Equations, Sequence[Sequence[int]], int]) -> list[Eigenstate]:
    equations, subsets, attempt = task
    with working_precision(64):
        smallness = -log2_above(equations.kappa.ball())
    if attempt == 0 and smallness > _TINY_TWIST_BITS:
        states = [_near_poles(equations, subset, int(smallness)) for subset in subsets]
    else:
        states = [
            _certify_in_cell(equations, v)
            for v in follow(equations, subsets, attempt)
            if np.isfinite(v).all()
        ]
    return [state for state in states if state is not None]


def _certify_in_cell(equations: Equations, v: Array) -> Eigenstate | None:
    """Move the roots into one period cell. Each step by τ/η changes the label of ω by r."""
    omega, reduced = equations.omega, equations.omega.model.periods.reduced()
    with working_precision(64):
        eta, tau = complex(reduced.eta), complex(reduced.tau)
    z = eta * (v - _CELL_CENTRE)
    steps = np.round(z.imag / tau.imag)
    v = v - (steps * tau + np.round((z - steps * tau).real)) / eta
    label = (omega.label or 0) - reduced.r * int(steps.sum())
    moved = Equations(Omega.labelled(omega.model, omega.n, label), equations.kappa)
    roots = sorted(v.tolist(), key=_key)
    return certify_candidate(moved, lambda: list(map(acb, roots)), converged=True, precisions=PRECISIONS[:4])


def _near_poles(equations: Equations, subset: Sequence[int], smallness: int) -> Eigenstate | None:
    """(sol-0) itself, for a twist so small that doubles cannot tell a root from its pole."""

    def start() -> list[acb]:
        poles = [equations.omega.model.xi[site].ball() - 1 for site in subset]
        probe = power_of_two(-precision() // 3)
        residuals = equations.residual([pole + probe for pole in poles])
        return [pole + probe * (residual + 1) for pole, residual in zip(poles, residuals)]

    return certify_candidate(equations, start, converged=False, precisions=(4 * smallness + 128,))
