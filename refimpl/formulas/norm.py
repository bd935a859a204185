"""The pairing of an eigenstate with itself."""

from functools import lru_cache

from flint import acb

from ..balls.linear import det, product
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import gaudin_matrix
from ..elliptic.bracket import bracket_for
from ..runtime.precision import precision
from .root_products import has_many_real_roots, over_own_pairs, sign_of_pairs
from .two_eigenstates import gamma_matrix


def gaudin(state: Eigenstate) -> acb:
    """(3.20). It holds for every twist, and with N = 2n for every η."""
    return norm_factor(state) * gaudin_determinant(state)


def norm_factor(state: Eigenstate) -> acb:
    """All of (3.20) but det Φ: (−t·[0]')^-n · Π_{j,k} [v_j − v_k + 1] / Π_{j≠k} [v_j − v_k].

    The product of the Bethe equations has turned the printed ε^n·Π d(v_j) into t^-n, for the twist t = κ/ω².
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
    v = state.balls()
    shifted_differences = bracket_for(state.chain.regime).table(v, v, 1)
    return det(gaudin_matrix(state.exact_omega, v, shifted_differences))


def jacobian(state: Eigenstate) -> acb:
    """The norm by (6.10), for every ℵ: Π d(v_j)/(−[0]')^n · det(∂Y_j/∂v_k) / Π_{j≠k} [v_j − v_k]."""
    bracket = bracket_for(state.chain.regime)
    v = state.balls()
    one_root_factors = product(state.chain.d(bracket, root) for root in v) / (-bracket.slope) ** state.n
    over_distinct_pairs = sign_of_pairs(state.n) * bracket.vandermonde(v) ** 2
    return one_root_factors / over_distinct_pairs * det(state.equations.y_jacobian(v))
