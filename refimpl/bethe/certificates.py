"""Reading a saved certificate, and proving it again: part 3 of docs/proofs/eigenstates.md."""

from fractions import Fraction

from .. import limits
from ..balls.acceptance import acceptance_check
from ..balls.exact import ONE, to_integer, to_numbers
from ..errors import InvalidInput, RefimplError
from ..model.model import read_model
from ..model.state import read_omega, read_twist
from ..runtime.precision import ROUGH_BITS, one_turn, working_precision
from ..text.named_fields import read_fields
from .eigenstate import CERTIFICATE_VERSION, Eigenstate, require_memory_for_proof
from .ground import is_long, plain_counting, require_ground_states
from .real_states import by_contraction

_GREATEST_DEPTH = 4 * limits.DIGITS  # a digit is under 4 bits

# Tuning: cannot affect correctness.
_LARGEST_MATRIX = 256  # past so many roots, a proof without one is tried first


@one_turn
def load_certificate(data: object) -> Eigenstate:
    """The state of a saved certificate, after running its proof again.

    Parameters
    ----------
    data : mapping
        What `Eigenstate.certificate` gave.

    Returns
    -------
    Eigenstate
        The state, proved anew: nothing in the data is taken on trust.

    Raises
    ------
    InvalidInput
        If the data is not a certificate.
    NotCertified
        If its proof fails.

    Examples
    --------
    >>> import refimpl
    >>> state = refimpl.ground_state(refimpl.Model("1/3", "0.75j", sites=4))
    >>> load_certificate(state.certificate()).n
    2
    """
    return proved(read_certificate(data))


def read_certificate(data: object) -> Eigenstate:
    """The box that it names, with no proof run yet."""
    required = ("format_version", "model", "kappa", "centre", "log2_radius")
    fields = read_fields(data, "a certificate", (*required, "omega", "omega_value"), required)
    if to_integer(fields["format_version"], "format_version") != CERTIFICATE_VERSION:
        raise InvalidInput("this certificate has a format that this release does not know; upgrade refimpl")
    centre = to_numbers(fields["centre"], "centre", limits.SITES)
    depth = -to_integer(fields["log2_radius"], "log2_radius")
    limits.require_within("|log2_radius|", abs(depth), _GREATEST_DEPTH)
    omega = read_omega(read_model(fields["model"]), len(centre), fields)
    return Eigenstate(omega, read_twist(fields["kappa"]), centre, depth)


def proved(state: Eigenstate) -> Eigenstate:
    """The one solution in that state's box, with its proof run. Raises NotCertified if it fails."""
    if state.n > _LARGEST_MATRIX:
        ground_state = _as_a_ground_state(state)
        if ground_state is not None:
            return ground_state
    require_memory_for_proof(state.n)
    with working_precision(ROUGH_BITS):
        state.balls()  # the first use of the roots runs the proof
    return state


def _as_a_ground_state(state: Eigenstate) -> Eigenstate | None:
    """Step 3.3: a long chain's ground state, if it is proved to be the only solution in this state's box."""
    model = state.model
    try:
        require_ground_states(model)
    except RefimplError:
        return None
    if not is_long(model):
        return None
    for J in _ground_labels(state):
        found = by_contraction(state.equations, plain_counting(model, J))
        if found is not None and found.is_alone_in(state):
            return found
    return None


def _ground_labels(state: Eigenstate) -> list[Fraction]:
    """The J of the ground states that solve this state's Bethe equations. There are at most two."""
    label = state.exact_omega.label
    if label is None:
        return []
    if not acceptance_check("certificate-is-half-filled", 2 * state.n == state.model.sites):
        return []
    if not acceptance_check("certificate-has-no-twist", state.kappa == ONE):
        return []
    r = state.model.periods.r
    L = state.model.periods.L
    # J = m/L, with m ≡ −(rn + 2k) mod L and −(L − r) < m ≤ L − r
    residue = -(r * state.n + 2 * label) % L
    return [Fraction(m, L) for m in (residue, residue - L) if -(L - r) < m <= L - r]
