"""The size that a value has when nothing cancels. A value far below it is marked as zero."""

from collections.abc import Callable

from flint import acb, arb

from ..balls.magnitude import largest
from ..balls.result import leaves
from ..bethe.eigenstate import Eigenstate
from ..formulas.norm import gaudin
from ..model.state import State
from .declaration import Value


def of_derivative(derivative: Callable[[int], acb], order: int, *, is_exact: bool) -> arb:
    """The value itself if it is known not to vanish; else about its size a little way off."""
    here = abs(derivative(order))
    if is_exact and order == 0 and not here.is_zero():
        return here
    return here + abs(derivative(order + 1)) / arb.pi()


def of_entries(value: Value) -> arb:
    """The largest modulus of an entry."""
    return largest(leaves(value))


def of_norm(state: State) -> arb:
    """The modulus of an eigenstate's norm; 1 for free parameters."""
    return abs(gaudin(state)) if isinstance(state, Eigenstate) else arb(1)


def of_matrix_element(bra: State, ket: State) -> arb:
    """The geometric mean of the norms of the eigenstates among bra and ket; 1 if there are none."""
    sizes = [of_norm(state) for state in (bra, ket) if isinstance(state, Eigenstate)]
    if not sizes:
        return arb(1)
    return (sizes[0] * sizes[-1]).sqrt()
