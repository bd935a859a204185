"""The expectation value of E++, E-- or σ^z in closed form: ⟨E--⟩ is a derivative of log Λ(ξ) in the twist.

The sections are those of docs/proofs/expectation.md.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import acb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number
from ..balls.linear import total
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import solve_gaudin
from ..elliptic.bracket import bracket_for
from ..runtime.precision import precision
from .selection_rules import is_unpolarised

Diagonal: TypeAlias = tuple[int, int]
"""A diagonal operator's eigenvalues on an up and on a down spin."""


def expectations(state: Eigenstate, operator: Diagonal, sites: Sequence[int]) -> list[acb]:
    """⟨state|operator|state⟩/⟨state|state⟩ at each of the sites."""
    up, down = operator
    inhomogeneities = [state.chain.xi[site - 1] for site in sites]
    weights = {xi: _weight_of_down(state, xi) for xi in set(inhomogeneities)}
    return [up + (down - up) * weights[xi] for xi in inhomogeneities]


def by_translation(state: Eigenstate, operator: Diagonal) -> acb:
    """The same at any site of a chain whose ξ are all equal, where ⟨E--⟩ = n/N (section 3)."""
    up, down = operator
    return acb(up + (down - up) * fmpq(state.n, state.chain.sites))


def _weight_of_down(state: Eigenstate, xi: Number) -> acb:
    """⟨E--⟩ at a site with this ξ. It is exactly 1/2 where symmetry proves that."""
    zeta = bracket_for(state.chain.regime).log_derivative
    velocities = _velocities(state, precision())
    # ⟨E--⟩ = Σ_j (ζ(v_j − ξ + 1) − ζ(v_j − ξ))·t·∂v_j/∂t (section 2)
    offsets = [root - xi.ball() for root in state.balls()]
    weight = total((zeta(z + 1) - zeta(z)) * velocity for z, velocity in zip(offsets, velocities))
    # Solving for the velocities proved that Φ is invertible, the premise of `is_unpolarised`.
    half = acb(0.5)
    if weight.contains(half) and acceptance_check("zero-polarisation-is-forced", is_unpolarised(state, xi)):
        return half
    return weight


@lru_cache(maxsize=4)
def _velocities(state: Eigenstate, _bits: int) -> list[acb]:
    """t·∂v/∂t = Φ^-1·(1, …, 1)."""
    return solve_gaudin(state.exact_omega, state.balls(), [acb(1)] * state.n)
