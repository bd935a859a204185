"""The eigenvalues of all the Bethe states of a sector."""

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.eigenvalues import by_decreasing_modulus
from ..balls.exact import Number
from ..bethe.spectrum import Sector
from ..errors import NotCertified
from .eigenvalue import eigenvalue


def of_states(sector: Sector, u: Number) -> list[acb]:
    """Λ(u) of each certified state, in the order of the states."""
    return [eigenvalue(state, u) for state in sector.states]


def of_transfer_matrix(sector: Sector, u: Number) -> list[acb]:
    """Every eigenvalue at u, by decreasing modulus. Raises unless the sector is complete."""
    if not acceptance_check("spectrum-is-complete", not sector.missing):
        raise NotCertified(
            f"{sector.missing} states of this sector were not certified; use the default method"
        )
    return by_decreasing_modulus(of_states(sector, u))
