"""Exact parameters of a free ket that make a scalar product zero: rules 6 and 7 of docs/proofs/zeros.md.

Each test is true only when proved. Both states have labels for their ω.
"""

from collections.abc import Iterable
from typing import NamedTuple

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number, all_exact
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import bracket_for
from ..model.state import FreeState
from .eigenvalue import SOME_POINT, baxter_terms, eigenvalue
from .exact_phases import is_fourth_root_of_unity, is_one
from .symmetries import Symmetry, reflections_of, relating


def holds_a_full_string(ket: FreeState) -> bool:
    """Whether the parameters include some v, v + 1, …, v + L − 1, up to periods (rule 6)."""
    in_cell = ket.model.periods.in_cell
    parameters = {in_cell(v) for v in ket.parameters if v.is_exact}

    def starts_a_string(v: Number) -> bool:
        return all(in_cell(v + k) in parameters for k in range(1, ket.model.cycle()))

    return any(map(starts_a_string, parameters))


def has_an_unmatched_parity(bra: Eigenstate, ket: FreeState) -> bool:
    """Whether rule 7 applies, for some reflection of the chain. Premise: the states are not alike.

    Section 10 of docs/proofs/symmetries.md shows that these tests prove its hypotheses.
    """
    in_cell = bra.model.periods.in_cell
    parameters = {in_cell(v) for v in ket.parameters}
    are_distinct = len(parameters) == ket.n
    if not (are_distinct and all_exact(ket.parameters) and is_fourth_root_of_unity(bra.kappa)):
        return False
    for reflection in reflections_of(bra.model):
        image_of = {v: in_cell(_mirrored(v, reflection)) for v in parameters}
        if set(image_of.values()) != parameters or not _exchanges_baxter_terms(bra, ket, reflection):
            continue
        fixed = [v for v in parameters if image_of[v] == v]
        if _leave_a_parity_unmatched(bra, ket, fixed):
            return True
    return False


def _mirrored(z: Number, reflection: Symmetry) -> Number:
    """z̄ = b − 1 − z."""
    return reflection.shift - 1 - z


def _leave_a_parity_unmatched(bra: Eigenstate, ket: FreeState, fixed: Iterable[Number]) -> bool:
    """Whether all the fixed parameters are opposite, or at least two are equal."""
    bracket = bracket_for(bra.chain.regime)
    signs = []  # A₋/A₊, which is ±1 wherever it is finite and not zero (step 4 of the rule)
    for v in fixed:
        minus, plus = baxter_terms(bracket, ket, bra.kappa, v.ball())
        signs.append(minus / plus)
    opposite = [sign for sign in signs if is_one(bra.chain, -sign)]
    if acceptance_check("parity-all-fixed-are-opposite", len(opposite) == len(signs)):
        return True
    equal = [sign for sign in signs if is_one(bra.chain, sign)]
    return acceptance_check("parity-two-fixed-are-equal", len(equal) >= 2)


def _exchanges_baxter_terms(bra: Eigenstate, ket: FreeState, reflection: Symmetry) -> bool:
    """Whether a₊(z̄) = a₋(z) for all z. Premises: κ⁴ = 1, and z → z̄ permutes the ket's parameters."""
    try:
        here = _scaled_terms(bra, ket, SOME_POINT)
        there = _scaled_terms(bra, ket, _mirrored(SOME_POINT, reflection))
        if not acceptance_check("parity-terms-are-exchanged", is_one(bra.chain, here.minus / there.plus)):
            return False
        # The premise of `is_one`, last since it costs most. If the reflection fixes the bra, with duality or
        # without, then that ratio is a constant 4L-th root of unity (claim 3d of symmetries.md).
        fixes_the_bra = any(g._replace(dual=False) == reflection for g in relating(bra, bra))
        return acceptance_check("parity-reflection-fixes-the-bra", fixes_the_bra)
    except Indeterminate:
        return False


class _ScaledTerms(NamedTuple):
    minus: acb
    plus: acb


def _scaled_terms(bra: Eigenstate, ket: FreeState, z: Number) -> _ScaledTerms:
    """a₋(z) and a₊(z): the two terms of Baxter's equation for the ket, each over Λ_u(z)·Q_v(z)."""
    bracket = bracket_for(bra.chain.regime)
    denominator = eigenvalue(bra, z) * bracket.product([v - z.ball() for v in ket.balls()])
    minus, plus = baxter_terms(bracket, ket, bra.kappa, z.ball())
    return _ScaledTerms(minus / denominator, plus / denominator)
