"""The diagonal matrix element of E++, E-- or σ^z in closed form.

By (inv-pb1), ⟨E--⟩ at a site is ⟨κD(ξ)⟩/τ(ξ). The roots are simple, so the state is analytic in κ, and
differentiating (A + κD)|v⟩ = τ|v⟩ and pairing with ⟨v| gives ⟨κD⟩ = κ·dτ/dκ. At u = ξ the eigenvalue
depends on κ through the roots alone, and the Bethe equations give κ·dv/dκ = Φ^-1·(1, …, 1).
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TypeAlias

from flint import acb, fmpq

from ..balls.exact import Number
from ..balls.linear import total
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import solve_gaudin
from ..elliptic.bracket import bracket_for
from ..runtime.precision import precision
from .selection_rules import is_unpolarised

Diagonal: TypeAlias = tuple[int, int]
"""A diagonal operator's eigenvalues on an up and on a down spin."""


@lru_cache(maxsize=4)
def _velocities(state: Eigenstate, _bits: int) -> list[acb]:
    return solve_gaudin(state.omega, state.balls(), [acb(1)] * state.n)


def expectations(state: Eigenstate, operator: Diagonal, sites: Sequence[int]) -> list[acb]:
    (up, down), zeta = operator, bracket_for(state.model.periods).log_derivative

    @cache
    def weight_of_down(xi: Number) -> acb:
        offsets, rates = (root - xi.ball() for root in state.balls()), _velocities(state, precision())
        weight = total((zeta(x + 1) - zeta(x)) * rate for x, rate in zip(offsets, rates))
        return acb(0.5) if weight.contains(acb(0.5)) and is_unpolarised(state, xi) else weight

    return [up + (down - up) * weight_of_down(state.model.xi[site - 1]) for site in sites]


def by_translation(state: Eigenstate, operator: Diagonal) -> acb:
    """With all ξ equal, t(ξ) moves a local operator by one site and only scales the state, so every site has
    the same share of the n down spins."""
    up, down = operator
    return acb(up + (down - up) * fmpq(state.n, state.chain.sites))
