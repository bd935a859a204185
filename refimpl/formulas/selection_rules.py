"""When a matrix element is zero. Each test is true only when proved, as in docs/zeros.md."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from flint import acb

from ..balls.exact import ZERO, Number
from ..balls.linear import total
from ..balls.magnitude import is_nonzero
from ..bethe.eigenstate import Eigenstate, is_same_state
from ..elliptic.bracket import bracket_for
from ..elliptic.regimes import Elliptic
from ..model.model import Model
from ..model.state import FreeState, State
from ..runtime.precision import precision
from .eigenvalue import eigenvalue_ratio
from .exact_kets import has_an_unmatched_parity, holds_a_full_string
from .on_a_period import Period, has_periodic_heights
from .root_products import shared_roots
from .symmetries import Symmetry, delta, is_image, is_root_of_unity, period_with, relating, symmetries_of


def are_proportional(bra: Eigenstate, ket: Eigenstate) -> bool:
    """Whether they are one state, be its roots in another order or in other cells."""
    return _are_proportional(bra, ket, precision())


@lru_cache(maxsize=4)
def _are_proportional(bra: Eigenstate, ket: Eigenstate, _bits: int) -> bool:
    if is_same_state(bra, ket):
        return True
    if not _share_a_transfer_matrix(bra, ket):
        return False
    is_six_vertex = not isinstance(bra.chain.regime, Elliptic)  # then no period changes the twist
    return (is_six_vertex or _is_like_q(bra, ket)) and is_image(bra, ket, Symmetry())


def are_orthogonal(bra: Eigenstate, ket: State) -> bool:
    if isinstance(ket, Eigenstate) and _share_a_transfer_matrix(bra, ket):
        return _new_roots(bra, ket) > 0 or _is_unlike_q(bra, ket)
    if not has_periodic_heights(bra, ket):
        return False
    if isinstance(ket, FreeState) and holds_a_full_string(ket):
        return True
    return _is_unlike_q(bra, ket) and (
        (isinstance(ket, FreeState) and has_an_unmatched_parity(bra, ket))
        or (_is_like_p(bra, ket) and all(map(_obeys_sum_rule, (ket, bra))))
    )


def vanishing_at(bra: Eigenstate, ket: Eigenstate, inhomogeneities: set[Number]) -> set[Number]:
    """Those of the ξ at which the elements of E++, E-- and σ^z between two different states are zero."""
    chain = bra.chain
    if not _share_a_transfer_matrix(bra, ket):
        return set()
    order = 8 * chain.cycle() * chain.sites  # no other root of unity up to this order is within 4/order of 1
    near = {xi for xi in inhomogeneities if order * abs(eigenvalue_ratio(bra, ket, xi) - 1) < 4}
    if (near and len(chain.multiplicities) == 1) or _vanishes_everywhere(bra, ket, precision()):
        zeros = inhomogeneities
    else:
        moves = list(_moves_of_ratio(bra, ket)) if near else []
        zeros = {xi for xi in near if _is_forced(bra.model, xi, moves)}
    return zeros if zeros and are_orthogonal(bra, ket) else set()


def is_unpolarised(state: Eigenstate, xi: Number) -> bool:
    """Whether ⟨σ^z⟩ is zero at this ξ."""
    moves = ((g, -1 if g.dual else 1) for g in relating(state, state))
    return state.model.sites == 2 * state.n and _is_forced(state.model, xi, moves)


def _share_a_transfer_matrix(bra: Eigenstate, ket: Eigenstate) -> bool:
    """With no heights, ω is a part of the twist."""
    return (
        bra.kappa == ket.kappa
        and bra.n == ket.n
        and (has_periodic_heights(bra, ket) or bra.omega == ket.omega)
    )


def _new_roots(bra: Eigenstate, ket: Eigenstate) -> int:
    """At least so many of the ket's roots are not the bra's."""
    return ket.n - len(shared_roots(bra, ket))


def _closes(model: Model, gap: acb, phase: acb) -> bool:
    """Whether the gap is a period that makes up for the phase, given that 4N times it is a period."""
    return bool(
        period_with(model, gap, phase, 1) and Period.at(bracket_for(model.periods), 4 * model.sites * gap)
    )


def _is_like_q(bra: Eigenstate, ket: State) -> bool:
    """Whether the ket's Q has the multipliers of the bra's, on the premise of `_closes`."""
    gamma = total(ket.balls()) - total(bra.balls())
    return has_periodic_heights(bra, ket) and _closes(bra.model, gamma, ket.omega.ball() / bra.omega.ball())


def _is_like_p(bra: Eigenstate, ket: State) -> bool:
    """The same for those of the bra's P."""
    if not (has_periodic_heights(bra, ket) and bra.chain.sites == 2 * bra.n and is_root_of_unity(bra.kappa)):
        return False
    model = bra.model
    gap = (delta(model, bra.balls()) + delta(model, ket.balls())) / 2
    return _closes(model, gap, bra.omega.ball() * ket.omega.ball() / bra.kappa.ball())


def _is_unlike_q(bra: Eigenstate, ket: State) -> bool:
    """Whether γ is no period, or one that ω_v/ω_u does not make up for."""
    bracket, gamma = bracket_for(bra.chain.regime), total(ket.balls()) - total(bra.balls())
    if period := Period.at(bracket, gamma):
        return is_nonzero(period.chi(bra, ket) - 1)
    return is_nonzero(bracket(gamma))


def _obeys_sum_rule(state: State) -> bool:
    """Whether 2δ is a period. If N ≠ 2n, whether a reflection fixes the sum of the roots."""
    if isinstance(state, FreeState):
        exact_delta = sum(state.parameters, ZERO) * 2 + state.n - sum(state.model.xi, ZERO)
        return state.model.periods.vanishes(exact_delta * 2)
    return isinstance(state, Eigenstate) and any(relating(state, state, inverting=[True]))


@lru_cache(maxsize=4)
def _vanishes_everywhere(bra: Eigenstate, ket: Eigenstate, _bits: int) -> bool:
    """Rules 3 to 5."""
    kinds = [inverts for inverts, like in ((False, _is_like_q), (True, _is_like_p)) if like(bra, ket)]
    if kinds and (all(map(_obeys_sum_rule, (bra, ket))) or any(relating(bra, ket, inverting=kinds))):
        return True
    return bra.chain.regime.has_free_fermions and _vanishes_for_free_fermions(bra, ket)


def _vanishes_for_free_fermions(bra: Eigenstate, ket: Eigenstate) -> bool:
    if new := _new_roots(bra, ket):
        return new > 1
    if not has_periodic_heights(bra, ket):
        return False
    reflections = (Symmetry(-1, g.shift + 1) for g in symmetries_of(bra.model) if g.sign < 0 and not g.dual)
    return is_image(bra, ket, Symmetry()) and any(is_image(bra, bra, g) for g in reflections)


def _moves_of_ratio(bra: Eigenstate, ket: Eigenstate) -> Iterator[tuple[Symmetry, int]]:
    """The maps that keep both eigenvalues, or exchange them, with the power that they raise the ratio to."""
    for power, pairs in ((1, ((bra, bra), (ket, ket))), (-1, ((bra, ket), (ket, bra)))):
        first, second = ({g._replace(dual=False) for g in relating(*pair)} for pair in pairs)
        yield from ((g, power * g.sign) for g in first & second)


def _is_forced(model: Model, xi: Number, moves: Iterable[tuple[Symmetry, int]]) -> bool:
    """Whether f(ξ) = 0, for a periodic f that adds up to 0 over the sites, and has f(gξ) = sign·f(ξ)."""
    in_cell = model.periods.in_cell
    if not (others := set(map(in_cell, model.multiplicities)) - {in_cell(xi)}):
        return True
    for g, sign in moves:
        image = in_cell(g.of_xi(xi))
        others -= {image} if sign > 0 else set()
        if not others or (sign < 0 and image == in_cell(xi)):
            return True
    return False
