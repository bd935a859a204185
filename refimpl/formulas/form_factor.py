"""Matrix elements of E++, E-- and σ^z between eigenstates of one transfer matrix.

Between two different states, with ρ = Λ_u(ξ)/Λ_v(ξ) at the site, T the product of the ρ of the sites before
it, and the x and Γ of two_eigenstates.py,

    ⟨u|E--|v⟩ = norm_factor(v) · T · (ρ − 1) · [0]' · mean/[γ] · x^-n · det ⎛Γ   1⎞
                                                                            ⎝1ᵀ  0⎠

So one determinant serves all sites. This is claim A of docs/proofs/form_factors.md.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, TypeAlias

from flint import acb

from ..balls.linear import product
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import bracket_for
from ..runtime.precision import precision
from . import printed_form_factor
from .eigenvalue import eigenvalue_ratio
from .expectation import Diagonal, by_translation, expectations
from .norm import gaudin, gaudin_determinant, norm_factor
from .on_a_period import mean_over_gamma
from .scalar_product import overlap_of_vacua, scalar_product
from .selection_rules import are_proportional, vanishing_at
from .two_eigenstates import gamma_matrix

Form: TypeAlias = Literal["bordered", "interpolated", "circle", "rank_one"]
"""How an element is computed:

- "bordered": by the formula above.
- "interpolated": the same, with no Fourier modes in its determinants.
- "circle", "rank_one": by the paper's two determinants, with no short cut.
"""

_PRINTED = {"circle": printed_form_factor.by_expansion, "rank_one": printed_form_factor.by_rank_one}


def form_factors(
    bra: Eigenstate, ket: Eigenstate, operator: Diagonal, sites: Sequence[int], form: Form = "bordered"
) -> list[acb]:
    """⟨bra|operator|ket⟩ at each of the sites."""
    if bra.n != ket.n:
        return [acb(0)] * len(sites)
    if bra.n == 0:  # every spin is up
        up, _ = operator
        return [up * overlap_of_vacua(bra, ket)] * len(sites)
    if form in _PRINTED:
        return [_printed(bra, ket, operator, site, form) for site in sites]
    if are_proportional(bra, ket):
        overlap = scalar_product(bra, ket)
        return [overlap * mean for mean in _means(bra, operator, sites)]
    values = _over_norm_factor(bra, ket, operator, sites, form)
    if all(value.is_zero() for value in values):
        return values
    factor = norm_factor(ket)
    return [factor * value for value in values]


def transition_weights(
    bra: Eigenstate, ket: Eigenstate, operator: Diagonal, sites: Sequence[int], form: Form = "bordered"
) -> list[acb]:
    """⟨bra|operator|ket⟩·⟨ket|operator|bra⟩/(⟨bra|bra⟩·⟨ket|ket⟩) at each of the sites."""
    if form in _PRINTED or bra.n != ket.n or bra.n == 0:
        there = form_factors(bra, ket, operator, sites, form)
        back = form_factors(ket, bra, operator, sites, form)
        norms = gaudin(bra) * gaudin(ket)
        return [a * b / norms for a, b in zip(there, back)]
    if are_proportional(bra, ket):
        return [mean * mean for mean in _means(bra, operator, sites)]
    there = _over_norm_factor(bra, ket, operator, sites, form)
    if all(value.is_zero() for value in there):
        return there
    back = _over_norm_factor(ket, bra, operator, sites, form)
    # The two `norm_factor`s cancel against those of the norms.
    interpolated = form == "interpolated"
    determinants = product(gaudin_determinant(state, interpolated=interpolated) for state in (bra, ket))
    return [a * b / determinants for a, b in zip(there, back)]


def _means(state: Eigenstate, operator: Diagonal, sites: Sequence[int]) -> list[acb]:
    """⟨state|operator|state⟩/⟨state|state⟩ at each of the sites."""
    if len(state.chain.multiplicities) == 1:
        return [by_translation(state, operator)] * len(sites)
    return expectations(state, operator, sites)


def _translation(bra: Eigenstate, ket: Eigenstate, site: int) -> acb:
    """T, the product of ρ(ξ_k) over the sites k before this one."""
    chain = bra.chain
    counts = {chain.xi[0]: site - 1} if chain.is_homogeneous else Counter(chain.xi[: site - 1])
    return product(eigenvalue_ratio(bra, ket, xi) ** count for xi, count in counts.items() if count > 0)


def _printed(bra: Eigenstate, ket: Eigenstate, operator: Diagonal, site: int, form: Form) -> acb:
    """The element by one of the paper's determinants."""
    xi = bra.chain.xi[site - 1]
    return _translation(bra, ket, site) * _PRINTED[form](bra, ket, operator, xi, precision())


def _over_norm_factor(
    bra: Eigenstate, ket: Eigenstate, operator: Diagonal, sites: Sequence[int], form: Form
) -> list[acb]:
    """The elements over `norm_factor`(ket), for states that are not known to be proportional.

    Where claim A applies the states are orthogonal, so the element of E++ is minus that of E--.
    """
    chain = bra.chain
    up, down = operator
    zeros = vanishing_at(bra, ket, {chain.xi[site - 1] for site in sites})

    def at_site(site: int) -> acb:
        xi = chain.xi[site - 1]
        if xi in zeros:
            return acb(0)
        common = _common_to_all_sites(bra, ket, form, precision())
        if common is None:
            return _printed(bra, ket, operator, site, "circle") / norm_factor(ket)
        rho = eigenvalue_ratio(bra, ket, xi)
        return (down - up) * _translation(bra, ket, site) * (rho - 1) * common

    return list(map(at_site, sites))


@lru_cache(maxsize=8)
def _common_to_all_sites(bra: Eigenstate, ket: Eigenstate, form: Form, _bits: int) -> acb | None:
    """[0]'·mean/[γ]·x^-n times the bordered determinant. None where that may be 0/0."""
    of_heights = mean_over_gamma(bra, ket)
    if of_heights is None:
        return None
    slope = bracket_for(bra.chain.regime).slope
    x = ket.exact_omega.ball() / bra.exact_omega.ball()
    matrix = gamma_matrix(bra, ket, interpolated=form == "interpolated")
    return slope * of_heights * x**-ket.n * matrix.bordered_det()
