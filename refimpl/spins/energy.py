"""The energy of a Bethe state: E = (c/4)·[1]/[0]'·Z, with Z = N·ζ(1) + 2 Σ_j (ζ(v_j) − ζ(v_j + 1))."""

from flint import acb, arb

from ..balls.linear import total
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket, bracket_for
from .frame import Frame


def sum_of_zetas(state: Eigenstate) -> acb:
    """Z"""
    zeta = bracket_for(state.chain.regime).log_derivative
    return state.chain.sites * zeta(1) + 2 * total(zeta(v) - zeta(v + 1) for v in state.balls())


def in_units_of_c(bracket: Bracket, zetas: acb) -> arb:
    """[1]/[0]'·zetas/4. An eigenvalue of a Hermitian matrix is real, so the imaginary part is dropped."""
    return (bracket.one / bracket.slope * zetas).real / 4


def energy(frame: Frame, state: Eigenstate) -> arb:
    return frame.factor() * in_units_of_c(bracket_for(frame.regime), sum_of_zetas(state))
