"""How many rounding errors a double-precision code shows if it sums a state's norm over the lattice.

The pairing is bilinear, so its terms have phases and can cancel. This is a heuristic: it enters the default
tolerance of a comparison, and no certified value.
"""

from functools import lru_cache

from flint import acb

from ..balls.linear import total
from ..balls.loop import to_digits
from ..catalogue import costs
from ..errors import RefimplError
from ..lattice import vectors
from ..model.state import State

# Tuning: golden files store the estimates, so a change to any of these may change the files.
_MOST_TERMS = 3000  # a longer sum is not formed
_MOST_CANCELLATION = 1e6  # past it the sum is no sound method, and must not loosen the others' tolerance
_DIGITS = 15


@lru_cache(maxsize=64)
def cancellation_in_the_norm(state: State) -> float:
    """Σ |terms| / |Σ terms|, over the heights and the configurations; 0 where that is not formed."""

    def share_that_is_left() -> acb:
        at_heights = zip(vectors.bra(state), vectors.ket(state))
        terms = [value * column[key] for row, column in at_heights for key, value in row.items()]
        return total(terms) / sum(map(abs, terms))

    try:
        if costs.dimension(state.model, state.n) > _MOST_TERMS:
            return 0
        share = to_digits(share_that_is_left, _DIGITS, exact_inputs=state.is_exact)
    except RefimplError:  # the lattice has no such sum
        return 0
    return 1 / max(float(abs(share.acb()).mid()), 1 / _MOST_CANCELLATION)
