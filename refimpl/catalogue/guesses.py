"""Foreseeing the 0/0 points and the zeros that a method meets, before any state is certified.

These are guesses, from labels and doubles. They set prices, and a wrong one cannot make a result wrong.
"""

from functools import lru_cache

import numpy as np
from flint import arb

from ..balls.loop import ZERO_DEPTH
from ..elliptic.floating import Array, float_bracket
from ..model.state import FreeState, State
from .state_forms import GroundSummary, PendingState, approximate_roots, share_a_twist, twist_of

# Tuning.
_SAME_ROOT = 1e-6  # roots, or sums of roots, that are this close are taken to be equal
_SAME_MOMENTUM = 1e-3  # likewise for the ratio of two eigenvalues of the translation, and 1
_ROOTS_COMPARED = 8  # of the bra, each with all those of the ket
_MOST_BITS = 1e9  # keeps a huge Im s0 within the doubles


def _ground_summary(state: State) -> GroundSummary | None:
    """That of a ground state that is not yet certified."""
    return state.ground if isinstance(state, PendingState) else None


@lru_cache(maxsize=4)
def seem_to_share_roots(bra: State, ket: State) -> bool:
    """Whether a formula between them is likely to be 0/0, since γ or some u_i − v_j is zero."""
    of_bra = _ground_summary(bra)
    of_ket = _ground_summary(ket)
    if of_bra is not None and of_ket is not None:
        return of_bra.J == of_ket.J
    u = approximate_roots(bra)
    v = approximate_roots(ket)
    if not 0 < len(u) == len(v):
        return False
    with np.errstate(all="ignore"):
        if abs(u.sum() - v.sum()) < _SAME_ROOT:
            return True
        return bool(np.abs(u[:_ROOTS_COMPARED, None] - v).min() < _SAME_ROOT)


def seem_the_same(bra: State, ket: State) -> bool:
    return (
        bra.exact_omega == ket.exact_omega
        and twist_of(bra) == twist_of(ket)
        and seem_to_share_roots(bra, ket)
    )


def seem_orthogonal(bra: State, ket: State) -> bool:
    """Whether they look like two different eigenstates of one transfer matrix."""
    return share_a_twist(bra, ket) and not seem_the_same(bra, ket)


@lru_cache(maxsize=4)
def seem_to_share_momentum(bra: State, ket: State) -> bool:
    """Whether they look like eigenstates of a homogeneous chain, on which a translation acts alike."""
    model = bra.model
    if not model.is_homogeneous or isinstance(bra, FreeState) or isinstance(ket, FreeState):
        return False
    of_bra = _ground_summary(bra)
    of_ket = _ground_summary(ket)
    if of_bra is not None and of_ket is not None:
        return of_bra.momentum_parity == of_ket.momentum_parity
    u = approximate_roots(bra)
    v = approximate_roots(ket)
    if not 0 < len(u) == len(v):
        return False
    bracket = float_bracket(model.periods)

    def log_of_shift(roots: Array) -> complex:
        """ln Π_j [v_j + 1]/[v_j]."""
        above, _ = bracket.logarithm(roots + 1)
        at_roots, _ = bracket.logarithm(roots)
        return complex((above - at_roots).sum())

    with np.errstate(all="ignore"):
        ratio_of_omegas = complex(bra.exact_omega.ball() / ket.exact_omega.ball())
        ratio = ratio_of_omegas * np.exp(log_of_shift(u) - log_of_shift(v))
        return bool(abs(ratio - 1) < _SAME_MOMENTUM)


def _bits_to_zero(bra: State, ket: State) -> float:
    """How far a matrix element that vanishes is followed before it is marked as zero."""
    if seem_to_share_roots(bra, ket):
        return ZERO_DEPTH
    # Between different states, the terms that cancel grow exponentially with Im s0.
    height = bra.model.periods.eta * bra.model.height(0)
    return ZERO_DEPTH + float(min(abs(arb(height.imag)), arb(_MOST_BITS)))


def _is_traceless(operator: str, state: State) -> bool:
    """Whether the operator's sum over all sites is zero in the state's sector."""
    return operator == "sigma_z" and state.model.sites == 2 * state.n


def bits_to_zero_of_scalar_product(bra: State, ket: State) -> float:
    """0 unless the value is likely to vanish. The same goes for the three functions below."""
    return _bits_to_zero(bra, ket) if seem_orthogonal(bra, ket) else 0


def bits_to_zero_of_form_factor(bra: State, ket: State, operator: str) -> float:
    """With equal momenta every site gives the same value, which is 1/N of that of the sum over the sites."""
    if not seem_to_share_momentum(bra, ket):
        return 0
    if _is_traceless(operator, bra) or not seem_the_same(bra, ket):
        return _bits_to_zero(bra, ket)
    return 0


def bits_to_zero_of_expectation(state: State, operator: str) -> float:
    if state.model.is_homogeneous and _is_traceless(operator, state):
        return _bits_to_zero(state, state)
    return 0


def bits_to_zero_of_null_vector(bra: State, ket: State) -> float:
    return ZERO_DEPTH if seem_to_share_roots(bra, ket) else 0
