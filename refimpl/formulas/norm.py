"""The pairing of an eigenstate with itself."""

from functools import lru_cache

from flint import acb

from ..balls.linear import det, product
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import gaudin_matrix
from ..elliptic.bracket import bracket_for
from ..runtime.precision import precision
from .root_products import has_many_real_roots, over_own_pairs
from .two_eigenstates import gamma_matrix


def gaudin(state: Eigenstate) -> acb:
    """(gaudin). It holds for every twist, and with N = 2n for every η."""
    return norm_factor(state) * gaudin_determinant(state)


def norm_factor(state: Eigenstate) -> acb:
    """All of (gaudin) but det Φ.

    The product of the Bethe equations turns (−1)^(nrℵ)·Π d(u_j) into t^-n, for the twist t = κ/ω².
    """
    return _norm_factor(state, precision())


@lru_cache(maxsize=4)
def _norm_factor(state: Eigenstate, _bits: int) -> acb:
    slope = bracket_for(state.chain.regime).slope
    one_root_factors = (-slope * state.equations.twist()) ** -state.n
    return one_root_factors * over_own_pairs(state)


def gaudin_determinant(state: Eigenstate, *, interpolated: bool = False) -> acb:
    """det Φ. `interpolated` is passed to `LowRank`."""
    return _gaudin_determinant(state, interpolated, precision())


@lru_cache(maxsize=4)
def _gaudin_determinant(state: Eigenstate, interpolated: bool, _bits: int) -> acb:
    if has_many_real_roots(state):
        return gamma_matrix(state, state, interpolated=interpolated).det()
    u = state.balls()
    return det(gaudin_matrix(state.omega, u, bracket_for(state.chain.regime).table(u, u, 1)))


def jacobian(state: Eigenstate) -> acb:
    """(norm-kappa), for every ℵ."""
    bracket, u, n = bracket_for(state.chain.regime), state.balls(), state.n
    one_root_factors = product(state.chain.d(bracket, root) for root in u) / (-bracket.slope) ** n
    over_distinct_pairs: acb = (-1) ** (n * (n - 1) // 2) * bracket.vandermonde(u) ** 2
    return one_root_factors / over_distinct_pairs * det(state.equations.y_jacobian(u))
