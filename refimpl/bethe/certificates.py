"""Reading a saved certificate, and proving it again."""

from fractions import Fraction

from .. import limits
from ..balls.exact import ONE, to_integer, to_numbers
from ..errors import InvalidInput, RefimplError
from ..model.model import read_model
from ..runtime.precision import one_turn, working_precision
from ..text.named_fields import read_fields
from .eigenstate import (
    CERTIFICATE_VERSION,
    Eigenstate,
    read_omega,
    read_twist,
    require_memory_for_proof,
)
from .ground import is_long, plain_counting, require_ground_states
from .real_states import by_contraction

_LARGEST_MATRIX = 256  # past so many roots, a proof without one is tried first


@one_turn
def load_certificate(data: object) -> Eigenstate:
    """The state of a saved `Eigenstate.certificate()`, after running its proof again."""
    return proved(read_certificate(data))


def _as_a_ground_state(state: Eigenstate) -> Eigenstate | None:
    """A long chain's state, if the box holds its roots and lies in the disc where they are the only ones."""
    model, p = state.model, state.model.periods
    try:
        require_ground_states(model)
    except RefimplError:
        return None
    if not (
        is_long(model) and 2 * state.n == model.sites and state.kappa == ONE and state.omega.label is not None
    ):
        return None
    residue = -(p.r * state.n + 2 * state.omega.label) % p.L
    for J in (Fraction(x, p.L) for x in (residue, residue - p.L) if p.r - p.L < x <= p.L - p.r):
        found = by_contraction(state.equations, plain_counting(model, J))
        if found is not None and found.is_alone_in(state):
            return found
    return None


def proved(state: Eigenstate) -> Eigenstate:
    if state.n > _LARGEST_MATRIX and (found := _as_a_ground_state(state)):
        return found
    require_memory_for_proof(state.n)
    with working_precision(64):
        state.balls()
    return state


def read_certificate(data: object) -> Eigenstate:
    required = ("format_version", "model", "kappa", "centre", "log2_radius")
    fields = read_fields(data, "a certificate", (*required, "omega", "omega_value"), required)
    if to_integer(fields["format_version"], "format_version") != CERTIFICATE_VERSION:
        raise InvalidInput("this certificate has a format that this release does not know; upgrade refimpl")
    centre = to_numbers(fields["centre"], "centre", limits.SITES)
    depth = -to_integer(fields["log2_radius"], "log2_radius")
    limits.require_within("|log2_radius|", abs(depth), 4 * limits.DIGITS)
    omega = read_omega(read_model(fields["model"]), len(centre), fields)
    return Eigenstate(omega, read_twist(fields["kappa"]), centre, depth)
