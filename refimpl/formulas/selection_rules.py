"""When a scalar product or a matrix element is exactly zero. Each test is true only when proved.

The rules are those of docs/proofs/zeros.md. Numbered sections and claims are in docs/proofs/symmetries.md,
which shows how balls prove the rules' hypotheses. Both states have the same number n ≥ 1 of roots.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import ZERO, Number
from ..balls.linear import total
from ..balls.magnitude import is_nonzero
from ..bethe.eigenstate import Eigenstate, is_same_state
from ..elliptic.bracket import bracket_for
from ..elliptic.regimes import Elliptic
from ..model.model import Model
from ..model.state import FreeState, State
from ..runtime.precision import precision
from .dual_roots import delta
from .eigenvalue import eigenvalue_ratio
from .exact_kets import has_an_unmatched_parity, holds_a_full_string
from .exact_phases import is_fourth_root_of_unity, is_period_cancelling
from .on_a_period import Period, has_periodic_heights
from .root_products import shared_roots
from .symmetries import IDENTITY, Effect, Symmetry, is_image, reflections_of, relating


def are_proportional(bra: Eigenstate, ket: Eigenstate) -> bool:
    """Whether they are one state, be its roots in another order or in other cells (zeros.md, claim A3)."""
    return _are_proportional(bra, ket, precision())


@lru_cache(maxsize=4)
def _are_proportional(bra: Eigenstate, ket: Eigenstate, _bits: int) -> bool:
    if is_same_state(bra, ket):
        return True
    if not _share_a_transfer_matrix(bra, ket):
        return False
    # Only an elliptic bracket has periods that change ω. `is_image` proves the premise of this test.
    is_elliptic = isinstance(bra.chain.regime, Elliptic)
    if is_elliptic and not acceptance_check("proportional-states-are-alike", _seem_alike(bra, ket)):
        return False
    return acceptance_check("proportional-states-share-roots", is_image(bra, ket, IDENTITY))


def are_orthogonal(bra: Eigenstate, ket: State) -> bool:
    """Whether ⟨bra|ket⟩ is zero, by rule 1, 3, 6 or 7."""
    if isinstance(ket, Eigenstate) and _share_a_transfer_matrix(bra, ket):
        return acceptance_check("orthogonal-states-differ", _are_different(bra, ket))  # rule 1
    if not has_periodic_heights(bra, ket):
        return False
    if isinstance(ket, FreeState) and holds_a_full_string(ket):  # rule 6
        return True
    if not acceptance_check("orthogonal-states-are-unlike", _are_unlike(bra, ket)):
        return False
    if isinstance(ket, FreeState) and has_an_unmatched_parity(bra, ket):  # rule 7
        return True
    return (  # rule 3
        acceptance_check("orthogonal-ket-is-like-the-dual", _seems_like_the_dual(bra, ket))
        and acceptance_check("orthogonal-ket-obeys-the-sum-rule", _obeys_sum_rule(ket))
        and acceptance_check("orthogonal-bra-obeys-the-sum-rule", _obeys_sum_rule(bra))
    )


def vanishing_at(bra: Eigenstate, ket: Eigenstate, inhomogeneities: set[Number]) -> set[Number]:
    """Those of the ξ at which the elements of E++, E-- and σ^z are zero, by rules 2 to 5."""
    if not _share_a_transfer_matrix(bra, ket):
        return set()
    zeros = _vanishing_if_different(bra, ket, inhomogeneities)
    if zeros and acceptance_check("zero-element-states-differ", _are_different(bra, ket)):
        return zeros
    return set()


def is_unpolarised(state: Eigenstate, xi: Number) -> bool:
    """Whether ⟨σ^z⟩ is zero at this ξ, by sections 4 and 5 of docs/proofs/expectation.md.

    Premise: Gaudin's matrix is invertible.
    """
    if state.chain.sites != 2 * state.n:
        return False
    moves = (_Move(g, changes_sign=g.dual) for g in relating(state, state))
    return _is_forced(state.model, xi, moves)


# How two states are related


def _share_a_transfer_matrix(bra: Eigenstate, ket: Eigenstate) -> bool:
    if bra.kappa != ket.kappa or bra.n != ket.n:
        return False
    # With no heights, ω is a part of the twist.
    return has_periodic_heights(bra, ket) or bra.exact_omega == ket.exact_omega


def _are_different(bra: Eigenstate, ket: Eigenstate) -> bool:
    """Whether the ket has a new root, or the states are not alike (zeros.md, section A)."""
    return _new_roots(bra, ket) > 0 or _are_unlike(bra, ket)


def _new_roots(bra: Eigenstate, ket: Eigenstate) -> int:
    """How many of the ket's roots are proved not to be the bra's, up to periods."""
    return ket.n - len(shared_roots(bra, ket))


def _gamma(bra: Eigenstate, ket: State) -> acb:
    return total(ket.balls()) - total(bra.balls())


def _are_unlike(bra: Eigenstate, ket: State) -> bool:
    """Whether γ is no period, or χ ≠ 1 (section 5, part 3)."""
    bracket = bracket_for(bra.chain.regime)
    gamma = _gamma(bra, ket)
    period = Period.at(bracket, gamma)
    if period is None:
        return acceptance_check("unlike-gamma-is-no-period", is_nonzero(bracket(gamma)))
    return acceptance_check("unlike-chi-is-not-one", is_nonzero(period.chi(bra, ket) - 1))


def _seem_alike(bra: Eigenstate, ket: State) -> bool:
    """Whether γ is a period and χ = 1, on the premise that 4Nγ is a period. The caller must prove that."""
    if not has_periodic_heights(bra, ket):
        return False
    x = ket.exact_omega.ball() / bra.exact_omega.ball()
    return is_period_cancelling(bra.chain, _gamma(bra, ket), x)


def _seems_like_the_dual(bra: Eigenstate, ket: State) -> bool:
    """Whether γ* is a period and χ* = 1, on the premise that 4Nγ* is a period. The caller must prove that."""
    has_a_dual = has_periodic_heights(bra, ket) and bra.chain.sites == 2 * bra.n
    if not (has_a_dual and is_fourth_root_of_unity(bra.kappa)):
        return False
    # γ* = (δ_u + δ_v)/2 and χ* = e_γ*·ω_u·ω_v/κ (rule 3)
    dual_gamma = (delta(bra) + delta(ket)) / 2
    dual_x = bra.exact_omega.ball() * ket.exact_omega.ball() / bra.kappa.ball()
    return is_period_cancelling(bra.chain, dual_gamma, dual_x)


def _obeys_sum_rule(state: State) -> bool:
    """The hypothesis of claim 3b. If both states meet it, 4Nγ is a period, and so is 4Nγ* at N = 2n.

    Premise, for a free state: N = 2n.
    """
    if isinstance(state, FreeState):
        exact_delta = sum(state.parameters, ZERO) * 2 + state.n - sum(state.chain.xi, ZERO)
        return state.model.periods.vanishes(exact_delta * 2)
    return isinstance(state, Eigenstate) and _are_related(state, state, [Effect.INVERTS_TWIST])


def _are_related(bra: Eigenstate, ket: Eigenstate, effects: list[Effect]) -> bool:
    """Whether some symmetry with one of these effects takes the ket to the bra."""
    return next(relating(bra, ket, effects), None) is not None


# Rules 2 to 5, for eigenstates of one transfer matrix that the caller proves to be different


def _vanishing_if_different(bra: Eigenstate, ket: Eigenstate, inhomogeneities: set[Number]) -> set[Number]:
    candidates = {xi for xi in inhomogeneities if _ratio_seems_one(bra, ket, xi)}
    if candidates and len(bra.chain.multiplicities) == 1:  # rule 2, by case (b) of section 9
        return candidates
    if _vanishes_everywhere(bra, ket, precision()):
        return inhomogeneities
    if not candidates:
        return set()
    moves = list(_moves_of_ratio(bra, ket))
    return {  # rule 2, by section 9
        xi
        for xi in candidates
        if acceptance_check("zero-element-ratio-is-forced", _is_forced(bra.model, xi, moves))
    }


def _ratio_seems_one(bra: Eigenstate, ket: Eigenstate, xi: Number) -> bool:
    """Whether ρ(ξ) = 1, on the premise that ρ(ξ)^(8LN) = 1. The caller must prove that."""
    # Any other root of unity of that order has |ρ − 1| ≥ 4/order (section 4).
    order = 8 * bra.chain.cycle() * bra.chain.sites
    distance = abs(eigenvalue_ratio(bra, ket, xi) - 1)
    return acceptance_check("zero-element-ratio-is-near-one", order * distance < 4)


@lru_cache(maxsize=4)
def _vanishes_everywhere(bra: Eigenstate, ket: Eigenstate, _bits: int) -> bool:
    return _vanishes_by_sums_of_roots(bra, ket) or _vanishes_for_free_fermions(bra, ket)


def _vanishes_by_sums_of_roots(bra: Eigenstate, ket: Eigenstate) -> bool:
    """Whether rule 4 or rule 3 applies."""
    # By claim 3a, a symmetry with such an effect would prove the premise of the test that passed.
    wanted = []
    if acceptance_check("zero-element-states-are-alike", _seem_alike(bra, ket)):
        wanted.append(Effect.KEEPS_TWIST)
    if acceptance_check("zero-element-ket-is-like-the-dual", _seems_like_the_dual(bra, ket)):
        wanted.append(Effect.INVERTS_TWIST)
    if not wanted:
        return False
    # Claim 3b proves the premises of both.
    bra_obeys = acceptance_check("zero-element-bra-obeys-the-sum-rule", _obeys_sum_rule(bra))
    if bra_obeys and acceptance_check("zero-element-ket-obeys-the-sum-rule", _obeys_sum_rule(ket)):
        return True
    return acceptance_check("zero-element-states-are-related", _are_related(bra, ket, wanted))


def _vanishes_for_free_fermions(bra: Eigenstate, ket: Eigenstate) -> bool:
    """Whether rule 5 applies."""
    if not bra.chain.regime.has_free_fermions:
        return False
    new_roots = _new_roots(bra, ket)
    if new_roots > 0:
        return acceptance_check("zero-element-has-two-new-roots", new_roots >= 2)  # case (a)
    # Case (b). The first image proves that no root is new, and that the bra's are simple.
    if not has_periodic_heights(bra, ket):
        return False
    if not acceptance_check("zero-element-has-no-new-root", is_image(bra, ket, IDENTITY)):
        return False
    # A reflection acts on roots as v → shift − 1 − v, so the rule's map v → b − v has the shift b + 1.
    # Section 6 proves the premise of `is_image` for it.
    maps = (Symmetry(sign=-1, shift=reflection.shift + 1) for reflection in reflections_of(bra.model))
    return acceptance_check("zero-element-roots-are-mirrored", any(is_image(bra, bra, g) for g in maps))


# A function of the site that symmetries force to vanish


class _Move(NamedTuple):
    """The fact that a function f on the ξ has f(gξ) = f(ξ), or f(gξ) = −f(ξ)."""

    symmetry: Symmetry
    changes_sign: bool


def _moves_of_ratio(bra: Eigenstate, ket: Eigenstate) -> Iterator[_Move]:
    """The moves of f = log ρ, taken up to logarithms of 4L-th roots of unity (claim 3c)."""

    def maps(first: Eigenstate, second: Eigenstate) -> set[Symmetry]:
        return {g._replace(dual=False) for g in relating(first, second)}

    for g in maps(bra, bra) & maps(ket, ket):  # it fixes both states
        yield _Move(g, changes_sign=g.is_reflection)
    for g in maps(bra, ket) & maps(ket, bra):  # it exchanges them
        yield _Move(g, changes_sign=not g.is_reflection)


def _is_forced(model: Model, xi: Number, moves: Iterable[_Move]) -> bool:
    """Whether the moves show that 2f(ξ) = 0 or N·f(ξ) = 0.

    Premises: f is unchanged by periods, and its values at the N sites add up to zero.
    """
    in_cell = model.periods.in_cell
    here = in_cell(xi)
    unreached = {in_cell(other) for other in model.multiplicities} - {here}
    if not unreached:
        return True
    for move in moves:
        image = in_cell(move.symmetry.of_xi(xi))
        if move.changes_sign:
            if image == here:  # f(ξ) = −f(ξ)
                return True
        else:
            unreached.discard(image)
            if not unreached:  # f is the same at every site
                return True
    return False
