"""The generating function as a sum over a complete twisted spectrum."""

from functools import partial

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number
from ..balls.linear import product
from ..balls.parallel_sum import parallel_sum
from ..bethe.eigenstate import Eigenstate
from ..bethe.spectrum import find_states
from ..errors import NotCertified
from .eigenvalue import eigenvalue_ratio
from .generating import Window
from .norm import gaudin
from .scalar_product import scalar_product

SECONDS_PER_ENTRY = 4e-4
"""About what one term takes, over n². Tuning: it only decides whether workers share the sum."""


def twisted_states(state: Eigenstate, kappa: Number) -> tuple[Eigenstate, ...]:
    """A basis of eigenstates whose twist is κ times that of the state."""
    sector = find_states(state.model, state.kappa * kappa, state.n)
    if not acceptance_check("twisted-spectrum-is-complete", not sector.missing):
        raise NotCertified(
            f"{sector.missing} of the {sector.dimension} twisted states were not certified, so their sum is "
            "not proved; use a method that needs no spectrum, such as `residues`"
        )
    return sector.states


def term(state: Eigenstate, window: Window, twisted: Eigenstate) -> acb:
    """One term of (6.6), which with the determinants written out is (6.11)."""
    growth = product(eigenvalue_ratio(twisted, state, state.model.xi[site - 1]) for site in window)
    overlaps = scalar_product(state, twisted) * scalar_product(twisted, state)
    return growth * overlaps / (gaudin(state) * gaudin(twisted))


def generating_function(state: Eigenstate, window: Window, kappa: Number) -> acb:
    """⟨Q^κ⟩. Raises NotCertified unless the twisted spectrum is proved complete."""
    states = twisted_states(state, kappa)
    seconds = SECONDS_PER_ENTRY * state.n**2 * len(states)
    return parallel_sum(partial(term, state, window), states, seconds, "form factors")
